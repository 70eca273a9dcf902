import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { EPSILON_0 } from '../../solvers/structure/structure.js';
import { extractCapacitance } from '../../src/index.js';
import { anyBox, apart, build, SEEDED } from '../support/structures.js';

const solve = (structure, options) =>
  extractCapacitance(structure, { solver: 'bem', threads: 1, accuracy: 0.01, ...options });
const miss = ({ matrix: [[total]] }, expected) => Math.abs(total / expected - 1);
const ROOM = { box: [0, 0, 0, 4, 4, 4], boundary: 'nngnnn' };

describe('sheets', () => {
  const flattened = (box, axis) => box.with(axis + 3, box[axis]);

  it.each([0, 1, 2])('gives the square plate normal to axis %d', async (axis) => {
    const result = await solve(build({ conductors: { a: [flattened([0, 0, 0, 1, 1, 1], axis)] } }));
    expect(miss(result, 0.3667874 * 4 * Math.PI * EPSILON_0 * 1e-6)).toBeLessThan(2 * result.error[0]);
  });

  it('gives the same for random sheets and boxes whichever way the axes are named', async () => {
    const shape = fc
      .tuple(anyBox(1, 7, 4), fc.integer({ min: 0, max: 3 }))
      .map(([box, axis]) => (axis < 3 ? flattened(box, axis) : box));
    const shapes = fc.array(shape, { minLength: 1, maxLength: 3 });
    const property = fc.asyncProperty(
      shapes,
      anyBox(0, 8, 8),
      fc.boolean(),
      async (boxes, coat, isOneNet) => {
        const totals = [];
        for (const by of [0, 1, 2]) {
          const roll = (six) => six.map((_, k) => six[3 * Math.floor(k / 3) + ((k + by) % 3)]);
          const result = await solve(
            build({
              box: [0, 0, 0, 8, 8, 8],
              boundary: roll([...'nngnnn']),
              regions: [{ permittivity: 4, boxes: [roll(coat)] }],
              conductors: isOneNet ? { c0: boxes.map(roll) } : apart(boxes.map(roll)),
            }),
            { masters: ['c0'] },
          );
          totals.push(result);
        }
        for (const other of totals.slice(1))
          expect(miss(other, totals[0].matrix[0][0])).toBeLessThan(2 * (other.error[0] + totals[0].error[0]));
      },
    );
    await fc.assert(property, { ...SEEDED, numRuns: 6 });
  });

  it('solves three that cross at their centres, as walks do', async () => {
    const cross = build({
      conductors: { a: [0, 1, 2].map((a) => [-1, -1, -1, 1, 1, 1].with(a, 0).with(a + 3, 0)) },
    });
    const walked = await solve(cross, { solver: 'frw', accuracy: 0.004 });
    expect(miss(await solve(cross), walked.matrix[0][0])).toBeLessThan(4 * walked.error[0]);
  });

  it('keeps its error where a cut and an interface pass through one', async () => {
    const b = {
      floating: true,
      boxes: [
        [1, 1, 1, 3, 3, 1],
        [3.5, 1, 0.5, 3.5, 3, 3],
      ],
    };
    const structure = build({ ...ROOM, layers: [[1, 4]], conductors: { a: [[1, 1, 2, 3, 3, 2]], b } });
    const fine = await solve(structure, { accuracy: 0.001 });
    const cut = await solve(structure, { cut: [3, 2] });
    expect(miss(cut, fine.matrix[0][0])).toBeLessThan(2 * cut.error[0]);
  });

  it('is graded where its edges pierce a cut', async () => {
    const pierced = build({
      box: [0, 0, -1, 8, 8, 8],
      boundary: 'nngnnn',
      layers: [[4, 2]],
      conductors: { a: [[5, 7, 3, 7, 7, 5]], b: [[1, 7, 0, 1, 8, 3]], c: [[6, 6, 0, 8, 6, 2]] },
    });
    const fine = await solve(pierced, { masters: ['a'], accuracy: 0.001 });
    expect(miss(await solve(pierced, { masters: ['a'], cut: [3, 1] }), fine.matrix[0][0])).toBeLessThan(
      0.002,
    );
  });
});

it("integrates from a node in line with a triangle's apex", async () => {
  const regions = [
    {
      permittivity: 25,
      prisms: [
        {
          polygon: [
            [0, 0],
            [4, 0.5],
            [1, 4],
          ],
          z: [0, 1.5],
        },
      ],
    },
  ];
  const structure = build({ ...ROOM, regions, conductors: { a: [[1, 1, 1, 3, 3, 2]] } });
  const cut = await solve(structure, { cut: [2, 2] });
  expect(miss(await solve(structure), cut.matrix[0][0])).toBeLessThan(0.005);
});

describe('a distant ground', () => {
  const column = (depth) =>
    build({ ...ROOM, box: [0, 0, -depth, 4, 4, 4], conductors: { a: [[1, 1, 1, 2, 2, 2]] } });

  it('adds a plate capacitor in series down a column between mirrors', async () => {
    const near = (await solve(column(8), { accuracy: 0.002 })).matrix[0][0];
    for (const depth of [30, 100, 300, 1000]) {
      const expected = 1 / (1 / near + (depth - 8) / (16e-6 * EPSILON_0));
      expect(miss(await solve(column(depth), { accuracy: 0.005 }), expected)).toBeLessThan(0.005);
    }
  });

  it('gives no result where rounding swamps the flux', async () => {
    await expect(solve(column(1e5))).rejects.toThrow(/so there is no result/);
  });

  it.each(['bem', 'frw'])('takes all the flux of a cube in the open, by %s', async (solver) => {
    const cube = build({
      box: [-5, -5, -3000, 5, 5, 5],
      boundary: 'oogooo',
      conductors: { a: [[0, 0, 0, 1, 1, 1]] },
    });
    const { matrix, toInfinity, converged } = await solve(cube, { solver, accuracy: 0.002 });
    expect({ toInfinity, converged }).toEqual({ toInfinity: [0], converged: true });
    expect(Math.abs(matrix[0][1] / (0.6606785 * 4 * Math.PI * EPSILON_0 * 1e-6) + 1)).toBeLessThan(0.008);
  });

  it('is left to boundary elements in a cross-section when walks cannot reach it', async () => {
    const wire = {
      ...build({ box: [-5, 0, -1e6, 5, 1, 5], boundary: 'ongono', conductors: { a: [[0, 0, 0, 1, 1, 1]] } }),
      dimensions: 2,
    };
    await expect(solve(wire, { solver: 'frw' })).rejects.toThrow(/too far for random walks/);
    // A square acts as a circle of 0.59017 times its side.
    const expected = (2 * Math.PI * EPSILON_0) / Math.log(2e6 / 0.59017);
    expect(miss(await solve(wire, { solver: 'auto' }), expected)).toBeLessThan(0.001);
  });
});
