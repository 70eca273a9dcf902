// Trees against an independent solver: the best spanning tree over every small set of Hanan points.
import fc from 'fast-check';
import seedrandom from 'seedrandom';
import { expect, it } from 'vitest';
import { flute } from '../../solvers/steiner/flute.js';
import { spanningTree } from '../../solvers/steiner/spanning.js';
import { entriesFor } from '../../solvers/steiner/table.js';
import { Tree } from '../../solvers/steiner/tree.js';
import { Unions } from '../../solvers/structure/unions.js';
import { SEEDED } from '../support/structures.js';

const distance = (p, q) => Math.abs(p[0] - q[0]) + Math.abs(p[1] - q[1]);

function prim(points) {
  const nearest = points.map((p) => distance(p, points[0]));
  let length = 0;
  for (let step = 0; step < points.length; step++) {
    let next = -1;
    nearest.forEach((gap, k) => gap >= 0 && (next < 0 || gap < nearest[next]) && (next = k));
    length += nearest[next];
    nearest[next] = -1;
    nearest.forEach((gap, k) => (nearest[k] = Math.min(gap, distance(points[k], points[next]))));
  }
  return length;
}

/** An optimal tree has at most n - 2 Steiner points, none on the outermost lines. */
function shortest(pins) {
  const [xs, ys] = [0, 1].map((axis) => [
    ...new Set(
      pins
        .map((p) => p[axis])
        .sort((a, b) => a - b)
        .slice(1, -1),
    ),
  ]);
  const grid = xs.flatMap((x) => ys.map((y) => [x, y])).filter((p) => pins.every((q) => distance(p, q) > 0));
  const best = (points, from) =>
    points.length >= 2 * pins.length - 2
      ? prim(points)
      : grid
          .slice(from)
          .reduce((least, p, k) => Math.min(least, best([...points, p], from + k + 1)), prim(points));
  return best(pins, 0);
}

function treeOver(pins) {
  const tree = new Tree();
  for (const [x, y] of pins) tree.add(x, y);
  return tree;
}

/** It also checks that the edges make one tree that leaves the pins where they were. */
function lengthOver(pins) {
  const tree = treeOver(pins);
  flute(tree);
  const joined = new Unions(tree.points);
  for (let k = 0; k < 2 * tree.edges; k += 2) joined.join(tree.ends[k], tree.ends[k + 1]);
  expect([joined.sets().length, tree.edges]).toEqual([1, tree.points - 1]);
  expect(pins.map((_, k) => [tree.x[k], tree.y[k]])).toEqual(pins);
  return tree.length();
}

/** Pins on so many lines each way, unevenly spaced. Few lines give ties, and keep the search above small. */
const pinsOn = (lines, count) =>
  fc
    .tuple(
      fc.array(fc.integer({ min: -1e6, max: 1e6 }), { minLength: 2 * lines, maxLength: 2 * lines }),
      fc.array(fc.tuple(fc.nat(lines - 1), fc.nat(lines - 1)), { minLength: count, maxLength: count }),
    )
    .map(([at, places]) => places.map(([i, j]) => [at[i], at[lines + j]]));

it.each([
  [2, 9, 20],
  [3, 9, 50],
  [4, 12, 150],
  [5, 12, 150],
  [6, 12, 150],
  [7, 8, 25],
  [8, 6, 25],
  [9, 5, 30],
])('%i pins are joined optimally', (count, lines, numRuns) => {
  fc.assert(
    fc.property(pinsOn(lines, count), (pins) => void expect(lengthOver(pins)).toBe(shortest(pins))),
    { ...SEEDED, numRuns },
  );
});

it.each([
  [4, 1.667, 2],
  [5, 2.467, 3],
  [6, 4.433, 8],
])('the table for %i pins has as many vectors as Chu counts', (degree, mean, most) => {
  const orders = (left) =>
    left.length === 0
      ? [[]]
      : left.flatMap((first) => orders(left.filter((k) => k !== first)).map((rest) => [first, ...rest]));
  const counts = orders([...Array(degree).keys()]).map((order) => entriesFor(order, degree).length);
  expect(counts.reduce((a, b) => a + b) / counts.length).toBeCloseTo(mean, 3);
  expect(Math.max(...counts)).toBe(most);
});

const random = seedrandom('pins');
const scattered = (count, side = 1e5) =>
  Array.from({ length: count }, () => [0, 1].map(() => Math.floor(side * random())));

it.each([
  [12, 40],
  [24, 20],
  [25, 20],
  [300, 3],
])('a tree over %i random pins is 8 percent or more shorter than their spanning tree', (count, nets) => {
  const all = Array.from({ length: nets }, () => scattered(count));
  const [ours, spanning] = [lengthOver, prim].map((length) =>
    all.reduce((sum, pins) => sum + length(pins), 0),
  );
  expect(ours / spanning).toBeLessThan(0.92);
});

it.each([1e5, 12, 1])('the spanning tree is the least, with pins on %i lines', (side) => {
  const pins = scattered(200, side);
  const length = spanningTree(treeOver(pins)).reduce(
    (sum, others, k) => others.reduce((all, other) => all + distance(pins[k], pins[other]), sum),
    0,
  );
  expect(length).toBe(2 * prim(pins));
  expect(lengthOver(pins)).toBeLessThanOrEqual(prim(pins));
  expect(lengthOver(pins.slice(0, 20))).toBeLessThanOrEqual(1.5 * prim(pins.slice(0, 20)));
});
