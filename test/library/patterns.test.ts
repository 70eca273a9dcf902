import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { Team } from '../../solvers/bem/team.js';
import { readProcess } from '../../src/formats/itf/read.js';
import { extractCapacitance } from '../../src/index.js';
import { fitsOf } from '../../src/library/fits.js';
import { planesOf } from '../../src/library/grids.js';
import { interpolate } from '../../src/library/interpolate.js';
import { solveDiagonal, solveWires } from '../../src/library/sections.js';
import { settingOf, solveCrossing, solveLineEnd } from '../../src/library/solids.js';
import { areaCapacitance } from '../../src/technology/planes.js';
import { edit, SHARED, withoutShared } from '../formats/fixtures.js';
import { processOf, TWO_METALS } from '../support/process.js';
import { build } from '../support/structures.js';

const team = new Team(1);
const off = (value, right) => Math.abs(value / right - 1);
const point = (width, spacing, variation) => ({ width: 1e-6 * width, spacing: 1e-6 * spacing, variation });
const totalOf = ({ coupling, toCrossing, toPlanes }) => 2 * coupling + toCrossing + toPlanes;
let process, m1, m2;

beforeAll(async () => {
  process = await processOf(TWO_METALS);
  [m1, m2] = process.conductors;
});

describe('cross-sections', () => {
  it.skipIf(withoutShared).each(JSON.parse(readFileSync('golden/lookups.json', 'utf8')).lookups)(
    'of $layer, $width wide and $spacing apart, match finite volumes',
    async (want) => {
      const process = await readProcess(`${SHARED}/public/itf/${want.itf}`, { onWarning() {} });
      const metal = process.conductors.find(({ name }) => name === want.layer);
      const [got] = await solveWires(
        team,
        { process, metal, ...planesOf(process, want) },
        [point(want.width, want.spacing)],
        0.002,
      );
      expect(off(got.total, want.total)).toBeLessThan(got.error + 0.0005);
      expect(off(got.coupling, want.coupling)).toBeLessThan(got.error + 0.001);
    },
  );

  it('with coats and an etch match the general solver on a structure written out in full', async () => {
    const coat =
      'DIELECTRIC liner { THICKNESS=0 ER=7 IS_CONFORMAL SW_T=0.05 TW_T=0.1 }\nCONDUCTOR M1 { ETCH=0.02';
    const process = await processOf(edit(TWO_METALS, 'CONDUCTOR M1 {', coat));
    const [metal, above] = process.conductors;
    const [got] = await solveWires(team, { process, metal, above }, [point(0.24, 0.26)], 0.0005);
    const wires = [-0.5, 0, 0.5].map((x) => [x - 0.1, 0, 0.8, x + 0.1, 1, 1.2]);
    const structure = build({
      dimensions: 2,
      box: [-12, 0, 0, 12, 1, 2],
      boundary: 'nngnnn',
      layers: [
        [0.8, 3.9],
        [2, 4],
      ],
      regions: [
        { permittivity: 7, boxes: wires.map(([x0, , , x1]) => [x0 - 0.05, 0, 0.8, x1 + 0.05, 1, 1.3]) },
      ],
      conductors: {
        left: [wires[0]],
        middle: [wires[1]],
        right: [wires[2]],
        above: [[-12, 0, 1.8, 12, 1, 2]],
      },
    });
    const {
      matrix: [row],
    } = await extractCapacitance(structure, {
      solver: 'bem',
      masters: ['middle'],
      accuracy: 0.0005,
      threads: 1,
    });
    [got.coupling, -got.total, got.coupling, got.above, got.below].forEach((value, j) =>
      expect(off(-value, row[j])).toBeLessThan(0.001),
    );
  });

  it('grow by the area capacitance as a wide wire widens', async () => {
    const [a, b] = await solveWires(
      team,
      { process, metal: m1, above: m2 },
      [point(10, Infinity), point(11, Infinity)],
      1e-4,
    );
    expect(off(b.below - a.below, 1e-6 * areaCapacitance(process, undefined, m1))).toBeLessThan(1e-4);
    expect(off(b.above - a.above, 1e-6 * areaCapacitance(process, m1, m2))).toBeLessThan(1e-4);
    expect(a.coupling).toBe(0);
  });

  it('at a corner, solved among others, equal a process drawn that way and solved afresh', async () => {
    const corners = [-0.1, 0, 0.1].map((width) => point(0.2, 0.3, { width, spacing: -0.1, thickness: 0.1 }));
    const [, , got] = await solveWires(team, { process, metal: m1, above: m2 }, corners, 0.001);
    const thick = await processOf(edit(TWO_METALS, 'THICKNESS=0.4', 'THICKNESS=0.44'));
    const [metal, above] = thick.conductors;
    const [fresh] = await solveWires(team, { process: thick, metal, above }, [point(0.22, 0.27)], 0.0001);
    for (const key of ['coupling', 'below', 'above'])
      expect(off(got[key], fresh[key])).toBeLessThan(got.error + fresh.error);
  });

  it('on two layers match the general solver', async () => {
    const { gaps, coupling } = await solveDiagonal(team, process, m1, m2, 0.002);
    const x = 0.2 + 1e6 * gaps[2];
    const structure = build({
      dimensions: 2,
      box: [-300, 0, 0, 300, 1, 300],
      boundary: 'nngnnn',
      layers: [
        [0.8, 3.9],
        [1.8, 4],
        [3.3, 7],
      ],
      conductors: { lower: [[0, 0, 0.8, 0.2, 1, 1.2]], upper: [[x, 0, 1.8, x + 0.4, 1, 2.3]] },
    });
    const { matrix } = await extractCapacitance(structure, { solver: 'bem', accuracy: 0.001, threads: 1 });
    expect(off(coupling[2], -matrix[0][1])).toBeLessThan(0.003);
  });
});

describe('3-D patterns by walks and by elements', () => {
  const methods = ['frw', 'bem'].map((solver) => ({ solver, accuracy: 0.004, seed: 'patterns' }));

  it.each([
    [0, 1],
    [1, 0],
  ])('agree on a crossing of layer %i by layer %i', async (own, other) => {
    const [metal, crosser] = [own, other].map((i) => process.conductors[i]);
    const [walked, solved] = await Promise.all(
      methods.map((method) =>
        solveCrossing(settingOf(process, metal), crosser, point(0.4, 0.5), 0.25, method),
      ),
    );
    expect(off(totalOf(walked), totalOf(solved))).toBeLessThan(4 * walked.error + solved.error);
    expect(Math.abs(walked.toCrossing - solved.toCrossing) / totalOf(solved)).toBeLessThan(
      4 * walked.error + solved.error,
    );
    // Wires across a quarter of a layer do more than none, and less than a plane.
    const plane = own < other ? { above: crosser } : { below: crosser };
    const [[none], [solid]] = [
      await solveWires(team, { process, metal }, [point(0.4, 0.5)], 0.002),
      await solveWires(team, { process, metal, ...plane }, [point(0.4, 0.5)], 0.002),
    ];
    expect(totalOf(solved)).toBeGreaterThan(none.total);
    expect(totalOf(solved)).toBeLessThan(solid.total);
  });

  it('agree on a line end', async () => {
    const end = (method) => solveLineEnd(team, settingOf(process, m1), 0.2e-6, 0.25e-6, method);
    const [walked, solved] = [await end(methods[0]), await end(methods[1])];
    for (const key of ['added', 'facing']) {
      expect(Math.abs(walked[key] - solved[key])).toBeLessThan(4 * walked.error + solved.error);
      expect(solved[key]).toBeGreaterThan(4 * walked.error);
    }
  });
});

it("fits recover the coefficients of samples that follow the thesis's formulas", () => {
  const samples = [1, 2, 4].flatMap((w) =>
    [1, 2, 4, 8].flatMap((s) =>
      [0, 0.1, 0.2, 0.4].map((r) => ({
        width: w * m1.minWidth,
        spacing: s * m1.minSpacing,
        density: r,
        coupling: 1 + 2 / s + 3 / s ** 2,
        toCrossing: r && 4 + 5 * w + 6 * r + 7 * w * r,
        toPlanes: r ? 1 + w * r ** 2 : 2 + w + s,
      })),
    ),
  );
  const { empty, crossed, joint } = fitsOf(m1, samples);
  const near = (...values) => values.map((value) => expect.closeTo(value, 8));
  expect(empty.coupling.coefficients).toEqual(near(1, 2, 3));
  expect(empty.toPlanes.coefficients).toEqual(near(2, 1, 1, 0));
  expect(crossed.toCrossing.coefficients).toEqual(near(4, 5, 6, 7));
  expect(crossed.toPlanes.coefficients).toEqual(near(1, 0, 0, 0, 0, 1));
  expect(crossed.toPlanes.worstMiss).toBeLessThan(1e-10);
  expect(joint.toCrossing.worstMiss).toBeGreaterThan(1e-3);
});

describe('interpolation', () => {
  const axes = { widths: [1, 2, 4, 8], spacings: [1, 2, 4, 8, 16] };
  const at = (law, width, spacing, how) => {
    const grid = axes.widths.map((w) => [...axes.spacings, Infinity].map((s) => law(w, s)));
    return interpolate(axes, { coupling: grid, toBelow: grid, toAbove: grid }, width, spacing, how).coupling;
  };

  it("by the paper's rule is exact for a bilinear law", () => {
    expect(at((w, s) => 1 + w * s + 2 * s, 3, 5, 'bilinear')).toBeCloseTo(26, 12);
  });

  it('by default is exact for a power law, beyond the last spacing too', () => {
    expect(at((w, s) => w ** 0.5 / s, 3, 5, 'smooth')).toBeCloseTo(3 ** 0.5 / 5, 12);
    expect(at((w, s) => w / s ** 3, 3, 50, 'smooth')).toBeCloseTo(3 / 50 ** 3, 12);
    expect(at((w, s) => w + 1 / s, 3, Infinity, 'smooth')).toBeCloseTo(3, 12);
  });
});
