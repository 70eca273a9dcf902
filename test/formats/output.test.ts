import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { formatOfFile, OUTPUT_FORMATS, WRITERS } from '../../src/formats/output/index.js';
import { spiceNames } from '../../src/formats/output/spice-names.js';
import { save } from './fixtures.js';

const RESULT = {
  kind: 'capacitance',
  unit: 'F',
  solver: 'frw',
  device: 'cpu',
  conductors: ['a', 'b', 'c'],
  masters: ['b', 'a'],
  matrix: [
    [-1e-15, 4e-15, -2.5e-15],
    [2e-15, -1e-15, -0.75e-15],
  ],
  sigma: [
    [8e-18, 2e-17, 1.5e-17],
    [1e-17, 8e-18, 6e-18],
  ],
  toInfinity: [0.5e-15, 0.25e-15],
  error: [0.005, 0.005],
  converged: true,
  warnings: [],
  seed: '1',
  stats: { walks: 1000, hops: 9000 },
};

const write = (format, changes = {}) => [...WRITERS[format]({ ...RESULT, ...changes }, 'cell')].join('');
const named = (a, b, c) => ({ conductors: [a, b, c], masters: [b, a] });

describe('the table', () => {
  test('gives the total, then the couplings from the largest down', () => {
    expect(write('table')).toContain(`
Master b
  Capacitance       Error    Share  To
     4.000 fF  ± 0.020 fF  100.0 %  (total)
     2.500 fF  ± 0.015 fF   62.5 %  c
     1.000 fF  ± 0.008 fF   25.0 %  a
     0.500 fF               12.5 %  (infinity)
`);
  });

  test('sums the small couplings of a wide row', () => {
    const conductors = Array.from({ length: 2013 }, (_, i) => `n${i}`);
    const row = conductors.map((_, i) => (i === 0 ? 140e-18 : i > 2000 ? -10e-18 : -0.01e-18));
    const table = write('table', {
      conductors,
      masters: ['n0'],
      matrix: [row],
      sigma: [row.map(() => 0.1e-18)],
      toInfinity: undefined,
    });
    expect(table.match(/ n20\d\d\n/g)).toHaveLength(12);
    expect(table).toMatch(/20.00 aF +± 4.47 aF +14.3 % +\(2000 others\)\n$/);
  });

  test('gives a cross-section per micrometre', () => {
    const section = {
      unit: 'F/m',
      conductors: ['a'],
      masters: ['a'],
      matrix: [[1.5e-10]],
      sigma: [[2e-12]],
      toInfinity: undefined,
    };
    expect(write('table', section)).toContain('150.0 aF/um  ± 2.0 aF/um');
  });

  test('shows a run stopped before it had an estimate', () => {
    const table = write('table', {
      converged: false,
      masters: ['a'],
      matrix: [[0, 0, 0]],
      sigma: [Array(3).fill(Infinity)],
    });
    expect(table).toContain('Stopped short');
    expect(table).not.toMatch(/NaN|Infinity|undefined/);
  });
});

test('JSON holds the whole result, whatever the names', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'binary' }), (name) => {
      const names = named(name, '\x9b\u202e', 'c');
      expect(JSON.parse(write('json', names))).toEqual({ format: 1, ...RESULT, ...names });
    }),
    { seed: 1 },
  );
});

test('CSV has a line an entry, and no name that a spreadsheet would run', () => {
  expect(
    write('csv', named('=A1', 'say "x,y"', '-b'))
      .split('\n')
      .slice(0, 4),
  ).toEqual([
    'master,conductor,capacitance (F),sigma (F)',
    `"say ""x,y""","'=A1",-1e-15,8e-18`,
    `"say ""x,y""","say ""x,y""",4e-15,2e-17`,
    `"say ""x,y""","'-b",-2.5e-15,1.5e-17`,
  ]);
});

describe('SPICE', () => {
  test('lists each coupling once, and infinity as node 0', () => {
    expect(write('spice')).toContain(`.subckt cell a b c
C1 b a 1.00000e-15
C2 b c 2.50000e-15
C3 b 0 5.00000e-16
C4 a c 7.50000e-16
C5 a 0 2.50000e-16
.ends cell
`);
  });

  test('makes a comment of a coupling below zero', () => {
    const deck = write('spice', { masters: ['a'], matrix: [[1e-15, 1e-20, 0]], toInfinity: undefined });
    expect(deck).toContain('a b c\n* Below zero, left out: a b -1.00000e-20\n.ends');
  });

  test('keeps legal names and mends the rest', () => {
    expect(spiceNames(['a b', 'a_b', 'Net', 'net', '0', 'GND', '=A1', 'd<3>'])).toEqual([
      'a_b_1',
      'a_b',
      'Net',
      'net_1',
      'n0',
      'GND_1',
      'n_A1',
      'd_3_',
    ]);
  });

  test('never joins two nets', () => {
    const name = fc.string({ unit: fc.constantFrom('a', 'A', '_', '1', '0', ' ', 'n', 'gnd', 'é') });
    fc.assert(
      fc.property(fc.uniqueArray(name, { maxLength: 200, size: 'max' }), (names) => {
        const nodes = spiceNames(names).map((node) => node.toLowerCase());
        expect(new Set([...nodes, 'gnd']).size).toBe(names.length + 1);
        for (const node of nodes) expect(node).toMatch(/^[a-z]\w*$/);
      }),
      { seed: 1 },
    );
  });

  const withoutNgspice = spawnSync('ngspice', ['--version']).error !== undefined && process.env.CI !== 'true';
  test.skipIf(withoutNgspice)('gives a row of the matrix back in ngspice', () => {
    // At 1 rad/s, the current into each port is its entry in the driven master's row.
    const deck = `test\n${write('spice', named('gnd', '0', 'GND\n.end'))}X1 1 2 3 cell
V1 1 0 0\nV2 2 0 0 AC 1\nV3 3 0 0
.control\nac lin 1 0.15915494 0.15915494\nprint imag(-i(V1)) imag(-i(V2)) imag(-i(V3))\n.endc\n.end\n`;
    const { stdout } = spawnSync('ngspice', ['-b', save('deck.cir', deck)], { encoding: 'utf8' });
    const row = [...stdout.matchAll(/^imag.* = (\S+)/gm)].map((match) => match[1] * 1e15);
    expect(row).toEqual([-1, 4, -2.5].map((x) => expect.closeTo(x, 4)));
  });
});

test.each(OUTPUT_FORMATS)('%s lets no name start a line or steer a terminal', (format) => {
  const text = write(format, {
    ...named('a\x1b[2J', 'b\nINJECTED', 'c\r\x9b\u202e'),
    seed: '\x07',
    warnings: ['\x1b'],
  });
  expect(text.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\p{Bidi_Control}]/u);
  expect(text).not.toMatch(/^INJECTED/m);
});

test('an extension chooses the format', () => {
  expect(['a.JSON', 'a.csv', 'a.sp', 'a.cir', 'a.txt', 'json'].map(formatOfFile)).toEqual([
    'json',
    'csv',
    'spice',
    'spice',
    'table',
    'table',
  ]);
});
