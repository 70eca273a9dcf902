// The kernels' entries against plain quadrature, and the compressed matrix against the whole one.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { pointOn } from '../../solvers/bem/quad.js';
import { BLOCK_BYTES } from '../../solvers/charge/blocks.js';
import { Gang } from '../../solvers/charge/gang.js';
import * as at from '../../solvers/charge/kernels/layout.js';
import { writeRecords } from '../../solvers/charge/records.js';
import { gaussRule } from '../../solvers/linalg/gauss.js';
import { cross, dot, minus, norm, unit } from '../../solvers/structure/vectors.js';
import { SEEDED } from '../support/structures.js';

const sides = { conductor: -1, front: [2, 0], back: [1, 0], origin: 0 };
const gang = new Gang(1);

/** The block of the first `rows` elements against the rest, or against all if `isOwn`. */
async function blockOf(quads, rows, flags, tolerance, isOwn = false) {
  gang.clear();
  const { arena } = gang;
  const { job } = writeRecords(
    gang.hand,
    quads.map((quad) => ({ quad, sides })),
    false,
    tolerance,
  );
  const [block, square] = [arena.allocate(BLOCK_BYTES), arena.allocate(8 * quads.length ** 2)];
  const first = isOwn ? 0 : rows;
  arena.ints.set([0, rows, first, quads.length - first, flags], block >> 2);
  await gang.run(job, [{ kind: 'fill', blocks: [block, block + BLOCK_BYTES], size: 2 * quads.length }]);
  gang.hand.kernels.expandBlock(block, square, quads.length, 0);
  const entries = quads
    .slice(first)
    .flatMap((_, j) =>
      quads.slice(0, rows).map((_, i) => arena.doubles[(square >> 3) + (first + j) * quads.length + i]),
    );
  return { entries, rank: arena.ints[(block >> 2) + at.BLOCK_RANK] };
}

const RULE = gaussRule(20);
const areaAt = (quad, u, v) =>
  cross(minus(pointOn(quad, 1, v), pointOn(quad, 0, v)), minus(pointOn(quad, u, 1), pointOn(quad, u, 0)));
function pointsOf(quad) {
  const points = RULE.flatMap((s) =>
    RULE.map((t) => {
      const [u, v] = [(1 + s.x) / 2, (1 + t.x) / 2];
      return { p: pointOn(quad, u, v), weight: s.weight * t.weight * norm(areaAt(quad, u, v)) };
    }),
  );
  const total = points.reduce((sum, { weight }) => sum + weight, 0);
  return points.map(({ p, weight }) => ({ p, weight: weight / total }));
}

/** A trapezoid or a triangle about 0.01 long, tilted, with its lowest point at a height. */
function tilted([width, taper, turn, tilt], height) {
  const place = (x, y) => [
    0.01 * (x * Math.cos(turn) - y * Math.sin(turn)),
    0.01 * (x * Math.sin(turn) + y * Math.cos(turn)) * Math.cos(tilt),
    0.01 * (x * Math.sin(turn) + y * Math.cos(turn)) * Math.sin(tilt),
  ];
  const flat = [place(0, 0), place(1, 0), place(0, width), place(taper, width)];
  const lowest = Math.min(...flat.map((p) => p[2]));
  return flat.map(([x, y, z]) => [x, y, z - lowest + height]);
}

const between = (min, max) => fc.integer({ min: 0, max: 1000 }).map((k) => min + ((max - min) * k) / 1000);
const shape = fc.tuple(between(0.002, 1), fc.constantFrom(0, 0.4, 1), between(0, 6), between(0, 3));

it('potentials and fluxes agree with quadrature at any distance, on triangles and slivers', async () => {
  await fc.assert(
    fc.asyncProperty(shape, shape, between(Math.log(0.002), Math.log(0.3)), async (a, b, apart) => {
      const test = tilted(a, 0);
      const source = tilted(b, Math.max(...test.map((p) => p[2])) + Math.exp(apart));
      const [normal, sources] = [unit(areaAt(test, 0.5, 0.2)), pointsOf(source)];
      let [potential, field] = [0, 0];
      for (const { p, weight } of pointsOf(test))
        for (const other of sources) {
          const offset = minus(p, other.p);
          potential += (weight * other.weight) / norm(offset);
          field += (weight * other.weight * dot(normal, offset)) / norm(offset) ** 3;
        }
      const [[first], [second]] = [
        (await blockOf([test, source], 1, 0, 1e-5)).entries,
        (await blockOf([test, source], 1, at.IS_FLUX, 1e-5)).entries,
      ];
      expect(Math.abs(first / potential - 1)).toBeLessThan(4e-5);
      expect(Math.abs(second - field) / potential ** 2).toBeLessThan(2e-4);
    }),
    { ...SEEDED, numRuns: 60 },
  );
});

const square = (x, y, z, side = 0.01) => [
  [x, y, z],
  [x + side, y, z],
  [x, y + side, z],
  [x + side, y + side, z],
];
const upright = (quad) => quad.map(([x, y, z]) => [x, z, y]);

it("a square's own potential, and the flux through a cube's side from the face next to it, have their exact values", async () => {
  const own = 4 * Math.asinh(1) - (4 / 3) * (Math.SQRT2 - 1);
  expect((await blockOf([square(0, 0, 0)], 1, 0, 1e-6, true)).entries[0] * 0.01).toBeCloseTo(own, 4);
  // The other five faces take the half of a face's flux that goes inward.
  const [beside, opposite] = (
    await blockOf([square(0, 0, 0), upright(square(0, 0, 0)), square(0, 0, 0.01)], 1, at.IS_FLUX, 1e-6)
  ).entries;
  expect((4 * beside + opposite) * 1e-4).toBeCloseTo(-2 * Math.PI, 4);
});

it.each([0, at.IS_FLUX])(
  'crosses reach the tolerance at a low rank, though coplanar parts give no field (flags %i)',
  async (flags) => {
    const corner = (x) =>
      Array.from({ length: 61 }, (_, k) => square(x + 0.002 * (k % 8), 0.002 * (k >> 3), 0, 0.002)).map(
        (quad, k) => (k % 20 === 7 ? upright(quad) : quad),
      );
    const quads = [...corner(0), ...corner(0.05)];
    const [whole, crossed] = [
      await blockOf(quads, 61, flags, 1e-4),
      await blockOf(quads, 61, flags | at.IS_LOW_RANK, 1e-4),
    ];
    const miss = Math.hypot(...whole.entries.map((value, k) => value - crossed.entries[k]));
    expect(miss / Math.hypot(...whole.entries)).toBeLessThan(2e-4);
    expect(crossed.rank).toBeGreaterThan(1);
    expect(crossed.rank).toBeLessThan(16);
  },
);

it('single precision agrees with double on elements that touch, in one plane or at an angle', async () => {
  const hinged = ([width, taper, angle], length, shift) =>
    [
      [shift, 0],
      [shift + length, 0],
      [shift, width],
      [shift + taper * length, width],
    ].map(([x, y]) => [0.01 * x, 0.01 * y * Math.cos(angle), 0.01 * y * Math.sin(angle)]);
  const width = between(Math.log(3e-3), 0).map(Math.exp);
  const taper = fc.constantFrom(0, 0.4, 1);
  const flap = fc.tuple(width, taper, fc.constantFrom(0.05, 1, Math.PI / 2, Math.PI));
  await fc.assert(
    fc.asyncProperty(
      width,
      taper,
      flap,
      between(0.05, 1),
      between(-1, 1),
      async (a, b, other, length, shift) => {
        const quads = [hinged([a, b, 0], 1, 0), hinged(other, length, shift)];
        // Elements this much smaller are left to double precision.
        const small = 2 ** -13;
        const shrunk = quads.map((quad) => quad.map((p) => p.map((x) => small * x)));
        const entry = async (of, flags) => (await blockOf(of, 1, flags, 1e-4)).entries[0];
        expect(Math.abs((await entry(quads, 0)) / (small * (await entry(shrunk, 0))) - 1)).toBeLessThan(5e-5);
        // As a share of all the flux that leaves one side of the source.
        const area = (1e-4 * a * (1 + b)) / 2;
        const miss = (await entry(quads, at.IS_FLUX)) - small ** 2 * (await entry(shrunk, at.IS_FLUX));
        expect((Math.abs(miss) * area) / (2 * Math.PI)).toBeLessThan(5e-5);
      },
    ),
    { ...SEEDED, numRuns: 150 },
  );
});
