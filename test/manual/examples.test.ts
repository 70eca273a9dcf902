// Follows each page from top to bottom. docs/architecture.md has the rules for writing examples.
import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'rolldown/utils';
import { describe, expect, test } from 'vitest';
import { readStructure } from '../../src/formats/read-structure.js';
import { excerptOf } from './excerpt.js';
import { PAGES, textOf, tokensOf } from './pages.js';
import { bash, emptyFolder, expectToStart, readersFolder, withoutBash } from './shell.js';

const UPDATING = process.env.UPDATE_MANUAL === '1';
const NEEDS = /^# Needs /;

/** Libraries take seconds, so pages that build one with the same words share it. */
const built = new Map();

function run(command, folder) {
  const [, library] = /^greenwalk library build .*--output (\S+)$/.exec(command) ?? [];
  if (built.has(command)) {
    copyFileSync(built.get(command).file, join(folder, library));
    return built.get(command).stdout;
  }
  const { status, stdout, stderr } = bash(command, folder);
  expect(status, `${command}\n${stderr}`).toBe(Number(/# exits with (\d+)/.exec(command)?.[1] ?? 0));
  if (library) built.set(command, { file: join(folder, library), stdout });
  return stdout;
}

const commandsIn = (script) =>
  script
    .replace(/\s*\\\n\s*/g, ' ')
    .split('\n')
    .filter((line) => /^[^#\s]/.test(line));

/** Pairs of a command after `$ ` and what it is shown to print. */
const exchangesIn = (transcript) =>
  [...transcript.matchAll(/^\$ ((?:.*\\\n)*.*)\n?((?:(?!\$ ).*\n?)*)/gm)].map(([whole, typed, shown]) => ({
    whole: whole.trimEnd(),
    typed,
    shown: shown.trimEnd(),
  }));

function checkUnrun(command) {
  expect(bash(`set -n\n${command}`, emptyFolder()).status, command).toBe(0);
  if (command.startsWith('greenwalk')) expectToStart(command);
}

/** `blocks` are the page's fenced ones. `isShown(old, real)` judges or mends a piece of the page. */
async function follow(blocks, isShown) {
  const folder = readersFolder();
  let printed;
  for (const { lang, text } of blocks) {
    const isTranscript = /^(# Needs .*\n)?\$ /.test(text);
    const before = printed;
    printed = undefined;
    if (NEEDS.test(text)) {
      const scripts = isTranscript ? exchangesIn(text).map(({ typed }) => typed) : [text];
      scripts.flatMap(commandsIn).forEach(checkUnrun);
    } else if (isTranscript) {
      for (const { whole, typed, shown } of exchangesIn(text)) {
        const output = run(commandsIn(typed)[0], folder);
        isShown(whole, `$ ${typed}\n${excerptOf(output, shown)}`.trimEnd());
      }
    } else if (lang === 'sh') {
      const commands = commandsIn(text).filter((command) => !command.startsWith('npm test'));
      printed = commands.map((command) => run(command, folder)).join('');
    } else if (lang === 'ts') {
      writeFileSync(join(folder, 'example.mjs'), transformSync('example.ts', text).code);
      printed = run('node example.mjs', folder);
    } else if (lang === 'yaml' || lang === 'json') {
      if (!/\bconductors"?:/.test(text)) continue;
      const file = join(folder, /^# (\S+\.yaml)$/m.exec(text)?.[1] ?? `example.${lang}`);
      writeFileSync(file, `${text}\n`);
      await readStructure(file, { onWarning: expect.unreachable });
    } else {
      expect(before, `nothing is run that prints this:\n${text}`).toBeDefined();
      isShown(text, excerptOf(before, text));
    }
  }
}

const expectShown = (shown, real) => expect(shown, 'UPDATE_MANUAL=1 rewrites the page').toBe(real);

describe.skipIf(withoutBash)('the examples', () => {
  test.each(PAGES.filter((page) => tokensOf(page, 'code').length > 0))('of %s work as shown', (page) => {
    const mend = (shown, real) =>
      shown === real ||
      writeFileSync(
        page,
        textOf(page).replace(shown, () => real),
      );
    return follow(tokensOf(page, 'code'), UPDATING ? mend : expectShown);
  });

  test.each([
    ['a failing command', 'sh', 'greenwalk stack nowhere.itf', /no such file/],
    ['a wrong exit code', 'sh', 'greenwalk --version # exits with 1', /expected \+?0 to be 1/],
    ['a wrong digit', 'text', '$ echo 1.25 fF\n1.26 fF', /UPDATE_MANUAL/],
    ['a line left out unmarked', 'text', '$ echo a; echo b\na', /UPDATE_MANUAL/],
    ['output of no command', 'text', '1.25 fF', /nothing is run/],
    ['a wrong flag that is not run', 'sh', '# Needs a file.\ngreenwalk stack a.itf --gound top', /gound/],
    ['a wrong structure', 'yaml', 'units: um\nconductors: [{ name: a }]', /no shapes/],
    ['a program that throws', 'ts', "import { nothing } from 'greenwalk'; nothing();", /nothing/],
  ])('would fail on %s', (_, lang, text, message) =>
    expect(follow([{ lang, text }], expectShown)).rejects.toThrow(message),
  );
});

test('an excerpt is found again after its digits have changed', () => {
  const output = 'Title 2\n\nrow  9.5 a\nrow 10.25 b\nrow 3 c\nend\n';
  expect(excerptOf(output, 'Title 1\n...\nrow 9.75 b\nrow 4 c\n...')).toBe(
    'Title 2\n...\nrow 10.25 b\nrow 3 c\n...',
  );
});
