// The resistance and substrate commands, run as a user runs them.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readFrequencies } from '../../src/cli/frequencies.js';
import { engineering } from '../../src/formats/output/columns.js';
import { ADMITTANCE_WRITERS, CONDUCTANCE_WRITERS } from '../../src/formats/output/network/index.js';
import { extractAdmittance } from '../../src/index.js';
import { edit, read, save, scratch } from '../formats/fixtures.js';

const run = (...args) =>
  spawnSync(process.execPath, [resolve('dist/cli.js'), ...args, '--quiet'], {
    cwd: scratch,
    encoding: 'utf8',
  });
const json = (...args) => JSON.parse(run(...args, '--format', 'json').stdout);
const manual = (page) => readFileSync(`docs/${page}.md`, 'utf8');
const example = (page) => /```yaml\n([^]*?)```/.exec(manual(page))[1];
const [VIAS, RING, TWO] = [
  'structures/via-array.yaml',
  'structures/guard-ring.yaml',
  'golden/substrate-two-contacts-ac.json',
].map((file) => resolve(file));
save('wire.yaml', example('resistance'));

describe('ngspice', () => {
  const absent = spawnSync('ngspice', ['--version']).error !== undefined && process.env.CI !== 'true';

  /** The real and imaginary currents into every port, with each master driven in turn. */
  function simulate(subcircuit, { conductors, masters }, hertz) {
    const ports = conductors.map((_, j) => j + 1);
    return masters.map((master) => {
      const sources = conductors.map((name, j) => `V${j + 1} ${j + 1} 0 0 AC ${Number(name === master)}`);
      const prints = ports.map((port) => `print real(-i(V${port})) imag(-i(V${port}))`);
      const instance = `X1 ${ports.join(' ')} ${/^\.subckt (\S+)/m.exec(subcircuit)[1]}`;
      const deck = [
        'test',
        subcircuit,
        instance,
        ...sources,
        '.control',
        `ac lin 1 ${hertz} ${hertz}`,
        ...prints,
        '.endc',
        '.end',
      ];
      const { stdout } = spawnSync('ngspice', ['-b', save('deck.cir', deck.join('\n'))], {
        encoding: 'utf8',
      });
      return ['real', 'imag'].map((part) =>
        [...stdout.matchAll(new RegExp(`^${part}.* = (\\S+)`, 'gm'))].map((match) => Number(match[1])),
      );
    });
  }
  const ratios = (row, expected) => expected.map((value, j) => row[j] / value);
  const ones = (row) => row.map(() => expect.closeTo(1, 5));

  test.skipIf(absent).each([
    ['resistance', VIAS],
    ['substrate', RING],
  ])('gives the matrix of %s back', (...job) => {
    const result = json(...job);
    simulate(run(...job, '--format', 'spice').stdout, result, 1).forEach(([real], i) =>
      expect(ratios(real, result.matrix[i])).toEqual(ones(result.matrix[i])),
    );
  });

  test.skipIf(absent)('gives an admittance back, through a negative capacitor', () => {
    const job = ['substrate', TWO, '--frequencies', '100MHz'];
    const [result, subcircuit] = [json(...job), run(...job, '--format', 'spice').stdout];
    expect(subcircuit).toMatch(/^C\d+ a b -/m);
    simulate(subcircuit, result, 1e8).forEach((parts, i) =>
      [result.real[0][i], result.imag[0][i]].forEach((row, k) =>
        expect(ratios(parts[k], row)).toEqual(ones(row)),
      ),
    );
  });
});

describe('the manual', () => {
  const noRing = (text) => edit(text, / {2}- name: ring[^]*(?=masters)/, '');
  const heavy = (text) =>
    edit(text, 'layers:\n', 'layers:\n  - { top: -8, resistivity: 0.01 ohm cm, permittivity: 11.9 }\n');
  test.each([
    ['No ring', noRing],
    ['Floating ring', (text) => edit(text, 'name: ring\n', 'name: ring\n    floating: true\n')],
    ['Wider ring', (text) => edit(text, 'width: 3', 'width: 10')],
    ['Closer ring', (text) => edit(text, 'inner: 10', 'inner: 7')],
    ['Heavy bulk, no ring', (text) => heavy(noRing(text))],
    ['Heavy bulk, with ring', heavy],
  ])('has the isolation of: %s', async (name, change) => {
    const { real, imag } = await extractAdmittance(await read(change(readFileSync(RING, 'utf8'))), {
      frequencies: [1e8, 1e10],
      accuracy: 0.03,
      threads: 1,
    });
    const printed = new RegExp(`^\\| ${name} .* (\\S+) dB +\\| (\\S+) dB`, 'm')
      .exec(manual('guard-ring'))
      .slice(1);
    printed.forEach((decibels, f) => {
      const [own, coupled] = [0, 1].map((j) => Math.hypot(real[f][0][j], imag[f][0][j]));
      expect(Math.abs(20 * Math.log10(own / coupled) - decibels)).toBeLessThan(0.1);
    });
  });
});

test('open ports are called so in every output', () => {
  const file = save('broken.yaml', edit(example('resistance'), '0.3, 19.9', '0.35, 19.9'));
  const [table, csv, spice] = ['table', 'csv', 'spice'].map((format) =>
    run('resistance', file, '--format', format),
  );
  expect(table).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/open +open +out\n/),
    stderr: expect.stringContaining('no path joins ("in") to ("out")'),
  });
  expect(csv.stdout).toContain('"in","out",0,0,"open"\n');
  expect(spice.stdout).not.toMatch(/^R/m);
  expect(json('resistance', file).resistance).toEqual([
    [0, null],
    [null, 0],
  ]);
});

test.each([
  [
    [
      'resistance',
      save('stray.yaml', edit(example('resistance'), '19.5, 30, 0.6, 20, 30', '19.5, 31, 0.6, 20, 31')),
    ],
    /stray\.yaml:9: port "out" touches no metal/,
  ],
  [['resistance', 'wire.yaml', '--frequencies', '1e9'], /unknown argument/],
  [['resistance', VIAS, '--elements', 'galerkin'], /galerkin elements take no solid with a slanted side/],
  [['substrate', TWO, '--format', 'touchstone'], /add --frequencies/],
  [
    ['substrate', TWO, '--frequencies', '1e8,1e9', '--output', 'x.sp'],
    /SPICE network holds at one frequency/,
  ],
  [['substrate', TWO, '--frequencies', '1e9', '--output', 'x.s3p'], /must end in \.s2p/],
])('%j is refused', (words, message) => {
  expect(run(...words)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});

test('a name ending in .s2p gets a Touchstone file', () => {
  expect(run('substrate', TWO, '--frequencies', '1e9,1e8', '--output', 'die.S2P').status).toBe(0);
  const lines = readFileSync(join(scratch, 'die.S2P'), 'utf8')
    .split('\n')
    .filter((line) => /^[#\d]/.test(line));
  expect(lines.map((line) => line.split(' ').slice(0, 1).concat(line.split(' ').length))).toEqual([
    ['#', 6],
    ['1e+8', 9],
    ['1e+9', 9],
  ]);
});

describe('writers', () => {
  const base = { unit: 'S', error: [0.001], converged: true, warnings: [], stats: { unknowns: 9 } };
  /** Port i has its own shunt of (i + 1) (1 + j) / 50 siemens, and ports 0 and 1 have 1 / 50 between them. */
  function star(conductors) {
    const matrix = (link) =>
      conductors.map((_, i) =>
        conductors.map(
          (_, j) => ((i === j ? i + 1 : 0) + (i < 2 && j < 2 ? (i === j ? link : -link) : 0)) / 50,
        ),
      );
    const errors = [matrix(0).map((row) => row.map(() => 1e-6))];
    return {
      ...base,
      kind: 'admittance',
      conductors,
      masters: conductors,
      frequencies: [1e9],
      real: [matrix(1)],
      imag: [matrix(0)],
      realError: errors,
      imagError: errors,
    };
  }

  test('Touchstone has the scattering matrix, a row at a time and four pairs a line', () => {
    const lines = [...ADMITTANCE_WRITERS.touchstone(star([...'abcde']))]
      .join('')
      .split('\n')
      .filter((line) => /^[ \d]/.test(line));
    const numbers = lines.map((line) => line.trim().split(' ').map(Number));
    expect(numbers.map((line) => line.length)).toEqual([9, 2, 8, 2, 8, 2, 8, 2, 8, 2]);
    // S12 = 2 / ((3 + j) (4 + 2 j) - 1), and S55 = 2 / (6 + 5 j) - 1.
    expect([...numbers[0].slice(3, 5), ...numbers[9]]).toEqual(
      [18 / 181, -20 / 181, 12 / 61 - 1, -10 / 61].map((x) => expect.closeTo(x, 13)),
    );
  });

  test('the table shows no more of a weak coupling than its error allows', () => {
    const conductors = ['a', 'near', 'far', 'behind'];
    const result = {
      ...base,
      kind: 'conductance',
      conductors,
      masters: ['a'],
      groups: [conductors],
      matrix: [[1, -1, 1e-12, 0]],
      entryError: [[1e-3, 1e-3, 4e-12, 0]],
    };
    expect([...CONDUCTANCE_WRITERS.table(result)].join('')).toMatch(
      /1\.000 ohm +± 0\.1 % +near\n +none +behind\n +over 200 Gohm +far\n/,
    );
    expect([...CONDUCTANCE_WRITERS.spice(result, 'x')].join('')).toContain('* Below zero, left out: a far');
  });

  test('no name starts a line, steers a terminal or runs in a spreadsheet', () => {
    const swept = star(['a\x1b[2J', 'b\nINJECTED', '=c\r\x9b\u202e']);
    const steady = {
      ...swept,
      kind: 'conductance',
      matrix: swept.real[0],
      entryError: swept.realError[0],
      groups: swept.conductors.map((name) => [name]),
    };
    for (const [writers, result] of [
      [ADMITTANCE_WRITERS, swept],
      [CONDUCTANCE_WRITERS, steady],
    ]) {
      for (const write of Object.values(writers))
        expect([...write(result, 'x')].join('')).not.toMatch(/^INJECTED|(?!\n)[\p{Cc}\p{Bidi_Control}]/mu);
      expect([...writers.csv(result)].join('')).toContain(`"'=c`);
    }
  });

  test.each([
    [999.96, 4, '1.000 kohm'],
    [-0.01234, 2, '-12 mohm'],
    [456e3, 1, '456 kohm'],
    [2e-30, 2, '2.0e-30 ohm'],
  ])('%f to %i digits is %s', (value, digits, text) => {
    expect(engineering(value, 'ohm', digits)).toBe(text);
  });
});

describe('--frequencies', () => {
  test.each([
    ['1e8, 2.4GHz,100 kHz,5meg,0', [1e8, 2.4e9, 1e5, 5e6, 0]],
    ['1e8:1e10:3,1e10:1e12:2', [1e8, 1e9, 1e10, 1e12]],
    ['0:1GHz:3:LIN', [0, 5e8, 1e9]],
  ])('reads %s', (text, expected) => expect(readFrequencies([text])).toEqual(expected));

  test.each([
    ',',
    '-1e9',
    '5mHz',
    '1e9Hzz',
    '1e8:1e10',
    '1e8:1e10:1',
    '1e8:1e10:2.5',
    '0:1e9:5',
    '1:2:3:cubic',
  ])('refuses %s', (text) => {
    expect(() => readFrequencies([text])).toThrow(/^--frequencies/);
  });
});
