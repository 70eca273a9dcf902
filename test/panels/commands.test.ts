// `capacitance` on lists, `convert`, and the drop-ins as their callers parse them.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { EPSILON_0 } from '../../solvers/structure/structure.js';
import { general } from '../../src/formats/panels/peers.js';
import { readStructure } from '../../src/index.js';
import { save, scratch } from '../formats/fixtures.js';
import { rowError } from '../support/golden.js';
import { circle, faces, lines, section } from '../support/panels.js';
import { json, run, succeed } from '../support/process.js';

const EXAMPLE = resolve('structures/coated-plates.lst');
/** From a dense boundary-element solve on graded meshes, good to 0.04 %. */
const ROW = [9.39819e-11, -5.8043e-11];
const CUBE = 4 * Math.PI * EPSILON_0 * 0.66067815;
const program = (name) => (args, input) =>
  spawnSync(process.execPath, [resolve(`dist/${name}.js`), ...args], {
    cwd: scratch,
    encoding: 'utf8',
    input,
  });

save('cube.qui', `0 cube\n${lines('c', faces([0, 0, 0, 1, 1, 1]))}`);
save('three.lst', 'C cube.qui 1 0 0 0\nG mid\nC cube.qui 1 2 0 0\nC cube.qui 1 4 0 0\n');
save(
  'coax.lst',
  `* 2D\nC a 2-j0.5 0 0\nC b 2-j0.5 0 0\n${section('a', 'core', circle(1, 60))}${section('b', 'shield', circle(Math.E, 60))}`,
);

describe('capacitance', () => {
  it('solves the example in any unit', () => {
    const { matrix, conductors } = json('capacitance', EXAMPLE, '--units', 'µm', '--accuracy', '0.002');
    expect(conductors).toEqual(['lower', 'upper']);
    expect(
      rowError(
        matrix[0].map((value) => 1e6 * value),
        ROW,
      ),
    ).toBeLessThan(0.002);
  });

  it('gives the same bits on one thread and on two', () => {
    save(
      'grid.lst',
      Array.from(
        { length: 9 },
        (_, k) => `C cube.qui 1 ${1.5 * (k % 3)} ${1.5 * Math.floor(k / 3)} 0\n`,
      ).join(''),
    );
    const [one, two] = ['1', '2'].map((threads) =>
      json('capacitance', 'grid.lst', '--accuracy', '0.001', '--threads', threads),
    );
    expect(one.stats.unknowns).toBeGreaterThan(1500);
    expect(two).toEqual(one);
  });

  it("names a cross-section's reference, and shows its losses, in every format", () => {
    const text = (format) => succeed('capacitance', 'coax.lst', '--format', format).stdout;
    expect(text('table')).toMatch(/111\.\d+ aF\/um .* 0\.250 +shield \(reference\)/);
    expect(text('csv')).toMatch(/imaginary \(F\/m\)\n"core","core",1\.11\d+e-10,,-2\.78\d+e-11/);
    expect(text('spice')).toMatch(/Node 0 is conductor "shield"[^]*C1 core 0 1\.11\d+e-10/);
  });

  it.each([
    ['cube.qui --seed 3', '--seed would have no effect'],
    ['cube.qui --solver frw', '--solver frw would have no effect'],
    ['cube.qui --units inch', '--units does not take "inch"'],
    ['cube.qui --masters d', 'no conductor is named "d"'],
    ['coax.lst --masters shield', 'it is the reference'],
    [`${resolve('golden/cube.json')} --units um`, 'this file has its own'],
  ])('refuses %s', (words, message) => {
    expect(run('capacitance', ...words.split(' '))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });
});

describe('greenwalk-fastercap', () => {
  const fasterCap = program('fastercap');
  const matrixIn = ({ stdout }) => {
    const [size, ...rest] = stdout.split('Capacitance matrix is:\n').at(-1).split('\n');
    const count = Number(/^Dimension (\d+) x \1$/.exec(size)[1]);
    return rest
      .slice(0, count)
      .map((line) => /^(\S+) {2}(.*) $/.exec(line))
      .map(([, name, cells]) => [name, ...cells.split(' ')]);
  };

  it("takes klayout-pex's flags, meets -a, and writes the CSV", () => {
    save('with blank.lst', readFileSync(EXAMPLE));
    const outcome = fasterCap([
      '-b',
      '-i',
      '-v',
      '-a0.003',
      '-d0.5',
      '-m0.5',
      '-f2',
      '-ap',
      '-g',
      '-pj',
      '-e',
      '"with blank.lst"',
    ]);
    expect(outcome).toMatchObject({ status: 0, stderr: '' });
    const rows = matrixIn(outcome);
    expect(rows.map(([name]) => name)).toEqual(['lower', 'upper']);
    expect(rowError(rows[0].slice(1).map(Number), ROW)).toBeLessThan(0.003);
    expect(outcome.stdout).toMatch(
      /^Running FasterCap version 6.0.7\n[^]*no effect here: -d0.5 -m0.5 -f2 -ap -g -pj[^]*\nTotal time: [\d.]+s \(0 days, 0 hours, \d+ mins, \d+ s\)\n$/,
    );
    expect(readFileSync(join(scratch, 'with blank.csv'), 'utf8')).toBe(
      rows.map((row) => `${row.slice(1).join(', ')}\n`).join(''),
    );
  });

  it("prints complex values, and with -v the reference's column", () => {
    expect(matrixIn(fasterCap(['-b', 'coax.lst']))).toEqual([
      ['g1_core', expect.stringMatching(/^1\.11\d+e-10-2\.78\d+e-11j$/)],
    ]);
    expect(matrixIn(fasterCap(['-b', '-v', 'coax.lst']))[0][2]).toMatch(/^-1\.11\d+e-10\+2\.78\d+e-11j$/);
  });

  it.each([
    [['-b', '-z', 'cube.qui'], 64],
    [['-b', '-afine', 'cube.qui'], 64],
    [['-b', 'absent.lst'], 66],
    [['-b', save('lost.lst', 'C absent 1 0 0 0')], 66],
    [['-b'], 74],
    [['-b', save('none.lst', '* nothing')], 1],
  ])('exits on %j with %i', (args, status) => {
    expect(fasterCap(args)).toMatchObject({ status, stdout: expect.stringContaining('Error: ') });
  });
});

describe('greenwalk-fastcap', () => {
  const fastCap = program('fastcap');
  const tableIn = ({ stdout }) =>
    stdout
      .slice(stdout.search(/^(PARTIAL )?CAPACITANCE MATRIX, /m))
      .trimEnd()
      .split('\n');

  it('reads standard input, and scales by -p', () => {
    const [head, , row] = tableIn(
      fastCap(['-o2', '-p2', '-t0.001'], readFileSync(join(scratch, 'cube.qui'))),
    );
    expect(head).toBe('CAPACITANCE MATRIX, nanofarads');
    expect(row).toMatch(/^c%GROUP1 1 {5,6}0\.14\d+$/);
    expect((1e-9 * Number(row.split(/ +/)[2])) / (2 * CUBE)).toBeCloseTo(1, 3);
  });

  it('leaves blank what -rs skips, and drops what -ri removes', () => {
    expect(tableIn(fastCap(['-lthree.lst', '-rsc%m', '-ric%GROUP3']))).toEqual([
      'PARTIAL CAPACITANCE MATRIX, picofarads',
      '                   1          2 ',
      expect.stringMatching(/^c%GROUP1 1 +83\.\d+ +-27\.\d+$/),
      expect.stringMatching(/^c%mid {4}2 +-27\.\d+$/),
    ]);
  });

  it.each(['-z', '-labsent.lst', '-lthree.lst -rsc', '-tnone cube.qui'])('exits on %s with 255', (words) => {
    expect(fastCap(words.split(' '))).toMatchObject({
      status: 255,
      stderr: expect.stringMatching(/^ERROR: /),
    });
  });
});

it.each([
  [7.761794e-11, '7.76179e-11'],
  [-0.00012, '-0.00012'],
  [1e-5, '1e-05'],
  [100, '100'],
  [999999.7, '1e+06'],
  [0, '0'],
])('%d is printed as C prints it', (value, text) => {
  expect(general(value)).toBe(text);
});

describe('convert', () => {
  const rounded = (structure) =>
    JSON.parse(
      JSON.stringify(structure, (_, value) =>
        typeof value === 'number' ? Number(value.toPrecision(12)) : value,
      ),
    );
  const examples = readdirSync('structures').filter((name) => /\.(yaml|cap3d)$/.test(name));

  it.each([...examples.map((name) => `structures/${name}`), 'golden/wires3-2d.json'])(
    'writes %s as YAML that reads back the same',
    async (file) => {
      succeed('convert', resolve(file), '--output', 'same.yaml', '--units', 'nm');
      expect(rounded(await readStructure(join(scratch, 'same.yaml')))).toEqual(
        rounded(await readStructure(file)),
      );
    },
  );

  it('writes a structure as a list that gives its capacitance, and says what had to change', () => {
    const file = save(
      'wedge.yaml',
      'units: um\ndomain: { box: [-3, -3, 0, 3, 3, 3], boundary: { default: open, zmin: ground } }\nregions: [{ permittivity: 4, prisms: [{ polygon: [[-1, -1], [3, 0], [0, 3]], z: [0, 1] }] }]\nconductors: [{ name: my net, prisms: [{ polygon: [[0, 0], [1, 0], [0.3, 1]], z: [1, 1.5] }] }]',
    );
    expect(succeed('convert', file, '--output', 'wedge.lst').stderr).toContain('cut off 100 times');
    const [solids, panels] = [
      json('capacitance', file, '--solver', 'bem'),
      json('capacitance', 'wedge.lst', '--masters', 'my_net'),
    ];
    expect(rowError(panels.matrix[0], solids.matrix[0])).toBeLessThan(0.005);
  });

  it('gathers a list into one file, and refuses to make YAML of it', () => {
    succeed('convert', 'three.lst', '--output', 'one.lst');
    const [one, three] = ['one.lst', 'three.lst'].map((file) =>
      json('capacitance', file, '--accuracy', '0.05'),
    );
    expect(one.matrix).toEqual(three.matrix);
    expect(run('convert', 'three.lst')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('panels are surfaces'),
    });
  });
});
