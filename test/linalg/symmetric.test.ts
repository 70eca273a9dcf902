import fc from 'fast-check';
import { inverse, Matrix } from 'ml-matrix';
import seedrandom from 'seedrandom';
import { expect, it } from 'vitest';
import { reduce } from '../../solvers/bem/conduction/reduction.js';
import { FieldSpace } from '../../solvers/bem/cuboid/fields.js';
import { Team } from '../../solvers/bem/team.js';
import { ContinuedFraction, orthonormalise } from '../../solvers/linalg/lanczos.js';
import { addEntry, triangleBytes } from '../../solvers/linalg/triangle.js';
import { Arena } from '../../solvers/runtime/arena.js';
import { Pool } from '../../solvers/runtime/pool.js';
import { SEEDED } from '../support/structures.js';

const team = new Team(1);
const { arena } = team.algebra;
const random = seedrandom('symmetric');
const range = (from, to) => Array.from({ length: to - from }, (_, i) => from + i);
const gram = (n, depth = n + 2) => {
  const a = Matrix.rand(n, depth, { random: () => random() - 0.5 });
  return a.mmul(a.transpose());
};

function leafOf(variables, entry) {
  const triangle = { size: variables.length, address: arena.allocate(triangleBytes(variables.length)) };
  variables.forEach((_, i) =>
    range(0, i + 1).forEach((j) => addEntry(arena.doubles, triangle, i, j, entry(i, j))),
  );
  return { triangle, variables };
}

const resistors = (list, terminals, size) => ({
  leaves: list.map(([a, b, siemens]) => leafOf([a, b], (i, j) => (i === j ? -siemens : siemens))),
  terminals,
  potentials: size,
  size,
});

function expectMatrix(actual, expected, digits) {
  const scale = new Matrix(expected).norm();
  expect(new Matrix(actual).sub(expected).norm() / scale).toBeLessThan(10 ** -digits);
}

/** Two terminals joined through a chain of blocks, with `width` currents on each face. */
function chain(blocks, width) {
  const potentials = 2 + blocks;
  const size = potentials + (blocks + 1) * width;
  const whole = Matrix.zeros(size, size);
  const leaves = range(0, blocks).map((b) => {
    const fluxes = range(potentials + b * width, potentials + (b + 2) * width);
    const variables = [...fluxes, 2 + b, b > 0 ? 1 + b : 0, b + 1 < blocks ? 3 + b : 1];
    const dense = Matrix.zeros(variables.length, variables.length).setSubMatrix(gram(2 * width), 0, 0);
    dense.set(2 * width, 0, 1).set(2 * width, width, -1);
    if (b === 0) dense.set(2 * width + 1, 0, -1);
    if (b + 1 === blocks) dense.set(2 * width + 2, width, 1);
    const entry = (i, j) => dense.get(Math.max(i, j), Math.min(i, j));
    variables.forEach((v, i) => variables.forEach((w, j) => whole.set(v, w, whole.get(v, w) + entry(i, j))));
    return { ...leafOf(variables, entry), delay: 1 + b };
  });
  const [kept, gone] = [range(0, 2), range(2, size)];
  const solution = inverse(whole.selection(gone, gone)).mmul(whole.selection(gone, kept));
  return {
    equations: { leaves, terminals: 2, potentials, size },
    expected: whole.selection(kept, gone).mmul(solution),
  };
}

it.each([
  [1, 1],
  [3, 7],
  [5, 2],
  [2, 110],
])('eliminates %i blocks of %i currents a face as a dense inverse does', async (blocks, width) => {
  const { equations, expected } = chain(blocks, width);
  const { matrix, waves } = await reduce(team, equations, true);
  expectMatrix(matrix, expected, 8);

  // The fields of a volt on each terminal lose just that power, and nothing is left of them once those are grounded.
  const space = new FieldSpace(team, equations, waves, [0, 1], 0);
  const fields = space.create();
  await space.excite(fields);
  expectMatrix((await space.moments(fields))[0], expected, 8);
  await space.project(fields);
  expect(Math.abs((await space.moments(fields))[0][0][0])).toBeLessThan(1e-14 * matrix[0][0]);
});

it('loses no digits to a contrast of 1e18', async () => {
  const { matrix } = await reduce(
    team,
    resistors(
      [
        [0, 2, 1e-9],
        [2, 3, 1e9],
        [3, 4, 1e9],
        [2, 4, 1e9],
        [4, 1, 1e-9],
      ],
      2,
      5,
    ),
  );
  expect(matrix[0][1] / -0.5e-9).toBeCloseTo(1, 13);
});

it('gives exactly nil between islands, and lets one with no terminal be', async () => {
  const { matrix } = await reduce(
    team,
    resistors(
      [
        [0, 3, 2],
        [3, 1, 2],
        [2, 4, 1],
        [5, 6, 1],
        [6, 7, 1],
        [7, 5, 1],
      ],
      3,
      8,
    ),
  );
  expect(matrix[0]).toEqual([expect.closeTo(1, 14), expect.closeTo(-1, 14), 0]);
  expect(matrix[2]).toEqual([0, 0, 0]);
});

it('finds half an ohm between neighbours in a large grid of one-ohm resistors', async () => {
  const n = 60;
  const middle = (n / 2) * (n + 1);
  const node = (k) => (k === middle ? 0 : k === middle - 1 ? 1 : k + 2);
  const list = range(0, n * n).flatMap((k) =>
    [k % n > 0 && k - 1, k >= n && k - n].filter((m) => m !== false).map((m) => [node(k), node(m), 1]),
  );
  expect(1 / (await reduce(team, resistors(list, 2, n * n + 2))).matrix[0][0]).toBeCloseTo(0.5, 3);
});

it('makes columns orthonormal, and drops those that depend on the rest', () => {
  const products = gram(6, 4);
  const { factor, combination } = orthonormalise(products.to2DArray(), products.diag());
  expect(factor).toHaveLength(4);
  expectMatrix(new Matrix(factor).transpose().mmul(factor), products, 12);
  expectMatrix(new Matrix(combination).transpose().mmul(products).mmul(combination), Matrix.eye(4), 10);
});

it('sums a block continued fraction as the whole complex inverse does', () => {
  const [re, im] = [-0.3, 2];
  const [first, below] = [Matrix.rand(2, 3, { random }), Matrix.rand(1, 2, { random })];
  const diagonals = [gram(2), gram(1)];
  const fraction = new ContinuedFraction([re, im], first.to2DArray(), 3);
  fraction.advance(diagonals[0].to2DArray(), below.to2DArray());
  fraction.advance(diagonals[1].to2DArray(), []);

  const t = Matrix.zeros(3, 3)
    .setSubMatrix(diagonals[0], 0, 0)
    .setSubMatrix(diagonals[1], 2, 2)
    .setSubMatrix(below, 2, 0)
    .setSubMatrix(below.transpose(), 0, 2);
  const r = Matrix.zeros(3, 3).setSubMatrix(first, 0, 0);
  const times = (a) =>
    new Matrix([
      [re, -im],
      [im, re],
    ]).kroneckerProduct(a);
  const whole = times(r.transpose())
    .mmul(inverse(times(t).add(Matrix.eye(6))))
    .mmul(times(r))
    .neg();
  fraction.sum().forEach((part, k) => expectMatrix(part, whole.subMatrix(3 * k, 3 * k + 2, 0, 2), 12));
});

it('hands out zeroed blocks that never overlap, and reuses what is given back', () => {
  const own = new Arena();
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.integer({ min: 1, max: 5000 }), fc.boolean()), { maxLength: 40 }),
      (moves) => {
        const [pool, mark, held] = [new Pool(own), own.used, []];
        const bytesAt = ([address, size]) => new Uint8Array(own.ints.buffer, address, size);
        for (const [size, gives] of moves) {
          if (gives && held.length > 0) pool.give(...held.splice(size % held.length, 1)[0]);
          held.push([pool.take(size), size]);
          expect(bytesAt(held.at(-1)).some(Boolean)).toBe(false);
          bytesAt(held.at(-1)).fill(1);
          expect(held.every((block) => bytesAt(block).every(Boolean))).toBe(true);
        }
        for (const block of held) pool.give(...block);
        expect(pool.take(1e6)).toBe(mark);
        own.release(mark);
      },
    ),
    { ...SEEDED, numRuns: 25 },
  );
});
