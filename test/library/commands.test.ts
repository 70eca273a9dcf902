// A library's life, as a user leads it: build, query, export and check.
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { beforeAll, describe, expect, it } from 'vitest';
import { Team } from '../../solvers/bem/team.js';
import { readRules, writeRules } from '../../src/formats/library/rules.js';
import { lookUp, readLibrary } from '../../src/index.js';
import { rulesOf } from '../../src/library/rules.js';
import { solveWires } from '../../src/library/sections.js';
import { edit, save, scratch, SHARED, withoutShared } from '../formats/fixtures.js';
import { json, run, succeed, TWO_METALS } from '../support/process.js';

const textOf = (file) => readFileSync(resolve(scratch, file), 'utf8');
const rulesIn = (text) => readRules({ file: 'in.rules', text });
const off = (value, right) => Math.abs(value / right - 1);
const wire = ['--layer', 'M1', '--width', '0.2', '--spacing', '0.25'];
let summary, library;

beforeAll(async () => {
  save('two.itf', TWO_METALS);
  summary = json('library', 'build', 'two.itf', '--accuracy', '0.005', '--output', 'two.json');
  library = await readLibrary(join(scratch, 'two.json'));
});

describe('build', () => {
  it('covers every pair of planes, and records its process and options', () => {
    expect(
      library.layers.map(({ sections }) => sections.map(({ below, above }) => `${below} ${above}`)),
    ).toEqual([
      ['null null', 'null M2'],
      ['null null', 'M1 null'],
    ]);
    expect(summary.patterns3d).toBe(2 * (36 + 9));
    expect(library).toMatchObject({
      format: 1,
      process: { name: 'two' },
      options: { accuracy: 0.005 },
      vias: [{ resistance: 5 }],
    });
    expect(readdirSync(scratch)).not.toContain('two.json.journal');
  });

  it('states an interpolation error that holds at other points', async () => {
    const [metal, above] = library.process.conductors;
    const points = [
      [0.23, 0.27],
      [0.9, 0.61],
      [1.5, 1.7],
      [0.37, 4],
    ].map(([w, s]) => ({ width: 1e-6 * w, spacing: 1e-6 * s }));
    const solved = await solveWires(new Team(1), { process: library.process, metal, above }, points, 1e-4);
    for (const interpolation of ['smooth', 'bilinear'])
      points.forEach((point, i) => {
        const found = lookUp(library, { layer: 'M1', above: 'M2', interpolation, ...point });
        for (const key of ['total', 'coupling'])
          expect(off(found[key], solved[i][key])).toBeLessThan(1.5 * found.error[key]);
      });
    const { smooth, bilinear } = library.layers[0].sections[1].interpolationError;
    expect(5 * smooth.total).toBeLessThan(bilinear.total);
  });

  it('fits the crossings closely with all three variables', () => {
    for (const fit of Object.values(library.layers[0].crossings[0].fits.joint))
      expect(fit.worstMiss).toBeLessThan(0.04);
  });

  it.each([
    [[], /--output must name/],
    [['--output', 'x.json', '--layers', 'M3'], /no conductor "M3"/],
    [['--output', 'x.json', '--only', '3d', '--corners'], /--corners would have no effect/],
    [['--output', 'x.json', '--shard', '0/2'], /--shard takes I\/N/],
    [['--output', 'two.itf'], /it is the input file/],
  ])('refuses %j', (words, message) => {
    expect(run('library', 'build', 'two.itf', ...words)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  });
});

describe('query', () => {
  it('gives the stored value on the grid', () => {
    const { coupling, toBelow, toAbove } = library.layers[0].sections[1];
    const found = json('library', 'query', 'two.json', ...wire, '--above', 'M2');
    expect(off(found.total, 2 * coupling[0][0] + toBelow[0][0] + toAbove[0][0])).toBeLessThan(1e-9);
    expect(found.resistance).toBeCloseTo(0.5e6, 3);
  });

  it('flags what is out of range', () => {
    const { status, stdout, stderr } = run(
      'library',
      'query',
      'two.json',
      '--layer',
      'M1',
      '--width',
      '3',
      '--spacing',
      'none',
    );
    expect([status, stdout, stderr]).toEqual([
      1,
      expect.stringMatching(/extrapolated/),
      expect.stringMatching(/widths from 0.2 to 1.6 um/),
    ]);
  });

  it.each([
    [(text) => text, ['--below', 'M2'], /"M2" is no plane below "M1"; there are the substrate/],
    [(text) => text, ['--corner', 'max,min,nom'], /has no corners/],
    [(text) => text.slice(0, 5000), [], /has been cut short/],
    [(text) => edit(text, '"format":1', '"format":2'), [], /format 2 is newer/],
    [(text) => edit(text, /"toAbove":\[\[[^,]*,/, '"toAbove":[['), [], /damaged at layers.0/],
  ])('refuses what it cannot answer (%#)', (change, words, message) => {
    const { status, stderr } = run(
      'library',
      'query',
      save('other.json', change(textOf('two.json'))),
      ...wire,
      ...words,
    );
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  });

  it('opens a stored library of format 1 whole, corners and all', async () => {
    const stored = gunzipSync(readFileSync('test/library/format-1.json.gz'));
    const old = await readLibrary(save('old.json', stored));
    expect(old).toEqual(JSON.parse(stored));
    const query = { layer: 'M1', width: 0.2e-6, spacing: 0.3e-6 };
    expect(off(lookUp(old, query).total, lookUp(library, query).total)).toBeLessThan(0.005);
    const wide = lookUp(old, { ...query, corner: [1, -1, 0] });
    const drawn = lookUp(old, { ...query, width: 0.22e-6, spacing: 0.27e-6 });
    for (const key of ['total', 'coupling', 'resistance'])
      expect(off(wide[key], drawn[key])).toBeLessThan(0.002);
  });
});

describe('export', () => {
  it('gives OpenRCX femtofarads and ohms a nanometre, each halved as its generator does', () => {
    const text = succeed('library', 'export', 'two.json', '--format', 'openrcx').stdout;
    const rowOf = (title) => text.split(`\n${title}\n`)[1].split('\n')[1].split(' ').map(Number);
    const { coupling, below } = lookUp(library, { layer: 'M1', width: 0.2e-6, spacing: 0.25e-6 });
    const ratios = (row, expected) => row.map((value, k) => (expected[k] ? value / expected[k] : 1 + value));
    const ones = Array(4).fill(expect.closeTo(1, 4));
    expect(ratios(rowOf('Metal 1 OVER 0'), [0.25, 1e6 * coupling, 0.5e6 * below, 0.25e-3])).toEqual(ones);
    expect(ratios(rowOf('Metal 1 RESOVER 0'), [0, 0, 0, 0.5e-3])).toEqual(ones);
    expect(
      ratios(rowOf('Metal 1 DIAGUNDER 2'), [
        0,
        0,
        0.5e6 * library.layers[0].diagonals[0].coupling[0],
        0.25e-3,
      ]),
    ).toEqual(ones);
  });

  it('gives set_layer_rc with its units', () => {
    const { stdout } = succeed('library', 'export', 'two.json', '--format', 'set-layer-rc', '--spacing', '1');
    const { total } = lookUp(library, { layer: 'M1', width: 0.2e-6, spacing: 0.25e-6, above: 'M2' });
    expect(stdout).toContain('set_cmd_units -resistance kohm -capacitance pF -distance um\n');
    expect(stdout).toContain(
      `set_layer_rc -layer M1 -resistance 5.00000e-4 -capacitance ${(1e6 * total).toExponential(5)}\n`,
    );
    expect(stdout).toContain('set_layer_rc -via V1 -resistance 5.00000e-3\n');
  });

  it('gives CSV a line for each pattern between planes', () => {
    succeed('library', 'export', 'two.json', '--output', 'two.csv');
    expect(textOf('two.csv').trim().split('\n')).toHaveLength(
      1 + summary.patterns - library.layers[0].diagonals[0].gaps.length,
    );
  });

  it.skipIf(withoutShared)("has the sections of other people's rules, in their order", () => {
    const folder = `${SHARED}/public/rcx-rules`;
    const titles = (text) => text.match(/^(Metal|LayerCount|DensityModel|END DensityModel) .*\S/gm);
    for (const name of readdirSync(folder)) {
      const text = readFileSync(`${folder}/${name}`, 'utf8');
      // Only the order is at stake, so one layer's tables stand for all.
      const [layer, [metal]] = [library.layers[0], library.process.conductors];
      const conductors = Array.from({ length: rulesIn(text).levels }, (_, i) => ({
        ...metal,
        name: `m${i}`,
        bottom: i + 1,
        top: i + 1.5,
      }));
      const planes = [null, ...conductors.map(({ name }) => name)];
      const sections = planes.flatMap((below) =>
        planes.map((above) => ({ ...layer.sections[0], below, above })),
      );
      const tall = {
        ...library,
        process: { ...library.process, conductors },
        layers: conductors.map(({ name }) => ({ ...layer, name, sections })),
      };
      expect(titles([...writeRules(rulesOf(tall, conductors))].join(''))).toEqual(titles(text));
    }
  });
});

describe('check', () => {
  const offIn = (...words) => {
    const { status, stdout } = run('library', 'check', ...words, '--format', 'json');
    expect(status).toBe(1);
    return JSON.parse(stdout).off;
  };

  it('passes a library, and fails it against a changed process', () => {
    expect(json('library', 'check', 'two.json', '--tolerance', '0.02')).toMatchObject({
      off: [],
      checked: 16,
    });
    const changed = save('changed.itf', edit(TWO_METALS, 'ER=4 ', 'ER=5 '));
    expect(offIn('two.json', '--tech', changed, '--tolerance', '0.02')).toContainEqual(
      expect.objectContaining({ layer: 'M1', quantity: 'coupling' }),
    );
  });

  it('passes our rules, and finds the one row that is spoilt', () => {
    succeed('library', 'export', 'two.json', '--output', 'two.rules');
    expect(json('library', 'check', 'two.rules', '--tech', 'two.itf', '--tolerance', '0.005').off).toEqual(
      [],
    );
    const lines = textOf('two.rules').split('\n');
    const at = lines.indexOf('Metal 2 OVER 1') + 2;
    const spoilt = lines.with(at, lines[at].replace(/ \S+/, ' 0.0004')).join('\n');
    expect(offIn(save('spoilt.rules', spoilt), '--tech', 'two.itf')).toMatchObject([
      { line: at + 1, layer: 'M2', below: 'M1' },
    ]);
  });

  it('refuses rules that are cut short', () => {
    const text = [...writeRules(rulesOf(library, library.process.conductors))].join('');
    expect(() => rulesIn(text.slice(0, -200))).toThrow(/in.rules:\d+: this table must have 16 rows/);
    expect(() => rulesIn(text.replace('END DensityModel 0', ''))).toThrow(/cut short/);
  });

  it.skipIf(withoutShared)("flags the 460 aF/um in IHP's Magic rules", () => {
    const found = offIn(resolve(SHARED, 'public/rcx-rules/ihp-sg13g2.nom.magic.rules'), '--tech', 'sg13g2');
    const { stored, solved } = found.find(
      ({ layer, below, above, quantity }) =>
        layer === 'Metal2' && !below && !above && quantity === 'coupling',
    );
    expect(off(stored, 460e-12)).toBeLessThan(0.01);
    expect(solved).toBeLessThan(130e-12);
  });
});
