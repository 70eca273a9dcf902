import { expect, it } from 'vitest';
import { solveByWalks } from '../../solvers/frw/solve.js';
import { EPSILON_0 } from '../../solvers/structure/structure.js';
import { extractCapacitance } from '../../src/index.js';
import { build, expectRow, turned } from '../support/structures.js';

const solve = (description, accuracy = 0.004) =>
  extractCapacitance(build(description), { solver: 'frw', masters: ['a'], accuracy, threads: 1 });
const plates = (areaOverGap) => [1, -1].map((sign) => sign * EPSILON_0 * 1e-6 * areaOverGap);
const CUBE = 4 * Math.PI * EPSILON_0 * 1e-6 * 0.66067815;

it('adds 60 layers in series, 2 nm films among them', async () => {
  const thickness = (i) => (i % 3 === 1 ? 0.002 : 0.03 + 0.001 * i);
  const layers = [];
  for (let i = 0; i < 60; i++) layers.push([(layers.at(-1)?.[0] ?? 0) + thickness(i), [2.6, 22, 7][i % 3]]);
  const top = layers.at(-1)[0];
  const result = await solve({
    box: [0, 0, 0, 3, 2, top],
    boundary: 'nngnnn',
    layers,
    conductors: { a: [[0, 0, top, 3, 2, top]] },
  });
  expectRow(result, plates(6 / layers.reduce((sum, [, eps], i) => sum + thickness(i) / eps, 0)));
});

it('adds layers in parallel when the field runs along them', async () => {
  const layers = [
    [0.1, 7],
    [0.102, 22],
    [0.6, 2.6],
    [0.61, 1],
  ];
  const result = await solve({
    box: [0, 0, 0, 2, 1, 1],
    boundary: 'gnnnnn',
    background: 4,
    layers,
    conductors: { a: [[1.5, 0, 0, 2, 1, 1]] },
  });
  expectRow(result, plates((0.7 + 0.044 + 0.498 * 2.6 + 0.01 + 0.39 * 4) / 1.5));
});

it('adds columns in parallel, where the field runs along their edges and close to mirrors', async () => {
  const regions = [
    { permittivity: 9, boxes: [[0.05, 0.4, 0, 0.7, 0.9, 1]] },
    { permittivity: 3, boxes: [[0.5, 0, 0, 1, 0.6, 1]] },
  ];
  const result = await solve({
    box: [0, 0, 0, 1, 1, 1],
    boundary: 'nngnnn',
    regions,
    conductors: { a: [[0, 0, 1, 1, 1, 1]] },
  });
  expectRow(result, plates(1 + 8 * (0.65 * 0.5 - 0.2 * 0.2) + 2 * 0.3));
});

it.each([
  ['slab', 0.5],
  ['sheet', 0.3],
])('puts two gaps in series across a floating %s', async (_, top) => {
  const fill = {
    floating: true,
    boxes: [
      [0, 0, 0.3, 0.6, 1, top],
      [0.4, 0, 0.3, 1, 1, top],
    ],
  };
  const conductors = { a: [[0, 0, 1, 1, 1, 1]], fill };
  const result = await solve({ box: [0, 0, 0, 1, 1, 1], boundary: 'nngnnn', layers: [[0.3, 5]], conductors });
  expectRow(result, plates(1 / (0.3 / 5 + 1 - top)));
});

it('halves a cube on a mirror, and takes the mean permittivity on an interface', async () => {
  expectRow(
    await solve({
      box: [-1, -1, 0, 2, 2, 2],
      boundary: 'oonooo',
      conductors: { a: [[0, 0, -1, 1, 1, 0.5]] },
    }),
    [CUBE / 2],
  );
  expectRow(await solve({ layers: [[0.5, 9]], conductors: { a: [[0, 0, 0, 1, 1, 1]] } }), [5 * CUBE]);
});

it('gives a turned cube the capacitance of the cube', async () => {
  expectRow(await solve({ conductors: { a: { prisms: [turned([0, 0, 0, 1, 1, 1], 0.4)] } } }), [CUBE]);
});

it('finds its way back from far out in a layered slab', async () => {
  // Both strips span the slab, so the field lies in its plane and the layers add in parallel.
  const strip = (from, to) => [[from, 0, 0, to, 0, 0.5]];
  const conductors = { a: strip(Math.SQRT1_2, 1), b: strip(-1, -Math.SQRT1_2) };
  const result = await solve(
    { box: [-2, -1, 0, 2, 1, 0.5], boundary: 'oonoon', layers: [[0.1, 6]], conductors },
    0.01,
  );
  expectRow(result, plates(0.1 * 6 + 0.4));
});

it('sends no flux to infinity in a plane: coplanar strips', async () => {
  // C = eps K(k') / K(k) with k = inner edge / outer edge, and k = k' at 1 / root 2.
  const strip = (from, to) => [[from, 0, 0, to, 1, 0]];
  const conductors = { a: strip(Math.SQRT1_2, 1), b: strip(-1, -Math.SQRT1_2) };
  const result = await solve({ box: [-2, 0, -1, 2, 1, 1], boundary: 'onoono', conductors });
  expectRow(result, plates(1));
  expect(result.warnings).toEqual([expect.stringContaining('charges sum to zero')]);
});

it('agrees with the walk on octant cubes alone, under thin coats in a fine stack', async () => {
  const coat = (t, permittivity) => ({
    permittivity,
    boxes: [-0.2, 0].map((x) => [x - t, -0.3 - t, 0.2, x + 0.1 + t, 0.3 + t, 0.3 + t]),
  });
  const structure = build({
    box: [-0.6, -0.6, 0, 0.6, 0.6, 0.6],
    boundary: 'nngnnn',
    layers: [
      [0.19, 3.9],
      [0.2, 7],
      [0.25, 2.6],
      [0.26, 6],
      [0.35, 2.6],
      [0.36, 5],
    ],
    regions: [coat(0.02, 6), coat(0.008, 20)],
    conductors: { a: [[0, -0.3, 0.2, 0.1, 0.3, 0.3]], b: [[-0.2, -0.3, 0.2, -0.1, 0.3, 0.3]] },
  });
  const [fast, exact] = await Promise.all(
    [false, true].map((octantsOnly) =>
      solveByWalks(structure, {
        masters: [0],
        accuracy: octantsOnly ? 0.012 : 0.005,
        seed: '1',
        threads: 1,
        octantsOnly,
      }),
    ),
  );
  const [a, b] = [fast, exact].map(({ rows }) => rows[0].entries.get(0));
  expect(Math.abs(a.value - b.value)).toBeLessThan(4 * Math.sqrt(a.variance + b.variance));
  expect(exact.hops).toBeGreaterThan(3 * fast.hops);
});

it('gives up on walks that are caught in an extreme permittivity', async () => {
  const caught = {
    box: [0, 0, 0, 4, 1, 1],
    boundary: 'gnnnnn',
    regions: [{ permittivity: 1e9, boxes: [[1, 0, 0, 2, 1, 1]] }],
    conductors: { a: [[3, 0, 0, 4, 1, 1]] },
  };
  await expect(solve(caught)).rejects.toThrow(/walks take over \d+ hops each.*--solver bem/);
});
