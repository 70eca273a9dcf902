import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { Arguments } from '../../src/cli/arguments.js';
import { placesOf } from '../../src/cli/shells/offers.js';
import { scratch } from '../formats/fixtures.js';
import { run } from '../support/process.js';
import { COMMANDS } from './commands.js';
import { bash, emptyFolder, withoutBash } from './shell.js';

describe.skipIf(withoutBash)('in bash', () => {
  const folder = emptyFolder();
  beforeAll(() => {
    mkdirSync(join(folder, 'models'));
    for (const name of ['my wires.yaml', 'sky.itf']) writeFileSync(join(folder, name), '');
    writeFileSync(join(folder, '../script'), run('completion', 'bash').stdout);
  });

  /** Calls the registered function as readline does, for which `=` is a word. */
  function offered(line) {
    const words = `greenwalk ${line}`.split(/ |(?==)|(?<==)(?=.)/);
    const typed = words.at(-1) === '=' ? '' : words.at(-1);
    const { stdout, stderr } = bash(
      `source ../script
      COMP_WORDS=(${words.map((word) => `'${word}'`).join(' ')}) COMP_CWORD=${words.length - 1}
      read -r _ _ registered _ < <(complete -p greenwalk)
      $registered greenwalk '${typed}' '${words.at(-2)}'
      printf '%s\\n' "\${COMPREPLY[@]}"`,
      folder,
    );
    expect(stderr).toBe('');
    return stdout.split('\n').filter(Boolean).sort();
  }

  test.each([
    ['co', ['compare', 'completion', 'convert']],
    ['--', ['--help', '--version']],
    ['library ', ['build', 'check', 'export', 'merge', 'query']],
    ['nets m', ['merge', 'models', 'my wires.yaml']],
    ['nets a.def m', ['models', 'my wires.yaml']],
    ['nets merge --format s', ['spef', 'spice']],
    ['capacitance a.yaml --solver ', ['auto', 'bem', 'frw']],
    ['capacitance a.yaml --solver=', ['auto', 'bem', 'frw']],
    ['capacitance a.yaml --solver=f', ['frw']],
    ['library build a.itf --solver ', ['bem', 'frw']],
    ['capacitance --quiet my', ['my wires.yaml']],
    ['capacitance --solver bem my', ['my wires.yaml']],
    ['capacitance a.yaml --output m', ['models', 'my wires.yaml']],
    ['capacitance a.yaml --accuracy ', []],
    ['stack sk', ['sky.itf', 'sky130']],
    ['nets a.def --tech s', ['sg13g2', 'sky.itf', 'sky130']],
    ['completion ', ['bash', 'fish', 'zsh']],
    ['devices ', []],
    ['nonsense ', []],
  ])('"%s" offers %j', (line, words) => expect(offered(line)).toEqual(words));

  test.each(COMMANDS)('$name offers its options', ({ name, options }) => {
    const flags = [...Object.keys(options), 'help'].map((option) => `--${option}`);
    expect(offered(`${name} --`)).toEqual(flags.sort());
  });
});

describe('the words offered', () => {
  const choices = placesOf(COMMANDS).flatMap(({ path, flags }) =>
    flags
      .filter(({ values }) => values?.words.length > 0 && !values.files)
      .map(({ name, values }) => [path, name, values.words]),
  );
  const LIBRARY = 'test/library/format-1.json.gz';
  const INPUTS = {
    file: 'structures/cube.json',
    tech: 'structures/chain.itf',
    lef: 'structures/chain.lef',
    layout: 'structures/chain.def',
    design: 'structures/chain.def',
    library: LIBRARY,
    fast: 'fast.spef',
    golden: 'golden.spef',
    output: join(scratch, 'out'),
  };
  const MORE = {
    capacitance: { file: 'structures/coated-plates.lst' },
    'view units': {
      file: 'structures/coated-plates.lst',
      output: join(scratch, 'out.html'),
      tech: undefined,
      lef: undefined,
    },
    'view ground': { file: 'sky130', output: join(scratch, 'out.html'), tech: undefined, lef: undefined },
    'library merge': { shards: ['part.json'] },
    'nets merge': { shards: ['part.json'] },
    'library check': { file: LIBRARY },
    'library query': { layer: 'M1', width: '1', spacing: '1' },
  };

  // A query's corner is three words in one.
  test.each(choices.filter(([path, name]) => `${path} ${name}` !== 'library query corner'))(
    'for %s --%s are those that it takes',
    async (path, name, words) => {
      const args = new Arguments({
        ...INPUTS,
        ...(MORE[`${path} ${name}`] ?? MORE[path]),
        [name]: 'qqqqqqqqq',
      });
      const command = COMMANDS.find((each) => each.name === path);
      const { message } = await Promise.resolve(args)
        .then(command.run)
        .catch((error) => error);
      expect(
        message
          .replace(/.*; choose from /, '')
          .split(', ')
          .sort(),
      ).toEqual([...words].sort());
    },
  );

  test('leave out no option that has choices', () => {
    const names = readdirSync('src/cli', { recursive: true })
      .filter((file) => file.endsWith('.ts'))
      .flatMap((file) => [...readFileSync(`src/cli/${file}`, 'utf8').matchAll(/\.choice\(\s*'([\w-]+)'/g)])
      .map(([, name]) => name);
    expect(new Set(choices.map(([, name]) => name))).toEqual(new Set(names));
  });
});

test('another shell is refused', () => {
  expect(run('completion', 'csh')).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('bash, zsh, fish'),
  });
});
