import fc from 'fast-check';
import seedrandom from 'seedrandom';
import { describe, expect, it } from 'vitest';
import { gaussianSurface } from '../../solvers/frw/gaussian-surface.js';
import { buildScene } from '../../solvers/frw/scene.js';
import { prepareSource } from '../../solvers/frw/source.js';
import { buildStage } from '../../solvers/frw/stage.js';
import { Walker } from '../../solvers/frw/walker.js';
import { checkStructure } from '../../solvers/structure/check.js';
import { toLattice } from '../../solvers/structure/lattice.js';
import { anyBox, apart, build, gapBetween, SEEDED } from '../support/structures.js';

function staged(description) {
  const structure = build(description);
  const scene = buildScene(structure, checkStructure(structure));
  const snap = (numbers) => numbers.map((x, k) => toLattice(scene.geometry.lattice, x * 1e-6, k % 3));
  return { scene, snap, walker: new Walker(buildStage(scene, false)) };
}

const around = (point, room = [0, 0, 0, 0, 0, 0]) => room.map((offset, k) => point[k % 3] + offset);
const radius = (room) => Math.min(...room.map(Math.abs));

describe('the space management', () => {
  it.each([1, 3, 5, 8])('gives the very distance of brute force among %d boxes', (count) => {
    const boxes = Array.from({ length: count }, (_, i) => [3 * i, i % 3, 0, 3 * i + 1, 4, 1 + (i % 2)]);
    const { snap, walker } = staged({ conductors: apart(boxes) });
    const random = seedrandom('few');
    for (let i = 0; i < 500; i++) {
      const point = snap([(3 * count - 2) * random(), 4 * random(), (count > 1 ? 2 : 1) * random()]);
      const distance = Math.min(...boxes.map((box) => gapBetween(snap(box), around(point))));
      const room = walker.clearance(point);
      expect(room && radius(room)).toBe(distance > 0 ? distance : undefined);
    }
  });

  it('never offers a box that holds a conductor, and seldom a small one, among thousands', () => {
    const random = seedrandom('many');
    const boxes = Array.from({ length: 3000 }, (_, i) => {
      const [x, y, z] = [200 * random(), 200 * random(), 2 * (i % 4)];
      return i % 2
        ? [x, y, z, x + 0.5, y + 30 * random() + 1, z + 1]
        : [x, y, z, x + 30 * random() + 1, y + 0.5, z + 1];
    });
    const { snap, walker } = staged({ conductors: { net: boxes } });
    const solids = boxes.map(snap);
    const shares = [];
    for (let i = 0; i < 200; i++) {
      const point = snap([200 * random(), 200 * random(), 7 * random()]);
      const nearest = (box) =>
        solids.reduce((least, solid) => Math.min(least, gapBetween(solid, box)), Infinity);
      const room = walker.clearance(point);
      expect(room === undefined).toBe(nearest(around(point)) <= 0);
      if (!room) continue;
      expect(nearest(around(point, room))).toBeGreaterThanOrEqual(0);
      shares.push(radius(room) / nearest(around(point)));
    }
    expect(shares.filter((share) => share === 1).length / shares.length).toBeGreaterThan(0.9);
  });

  it('offers boxes whose octants are each of one medium, among overlapping regions', () => {
    const region = fc.record({ permittivity: fc.constantFrom(2, 4, 7), boxes: fc.tuple(anyBox(0, 12, 7)) });
    fc.assert(
      fc.property(fc.array(region, { minLength: 10, maxLength: 40 }), (regions) => {
        const layers = [
          [3, 4],
          [6, 7],
          [9, 2],
        ];
        const { scene, snap, walker } = staged({
          layers,
          regions,
          conductors: { a: [[-2, -2, -2, -1, 14, 14]] },
        });
        const mediumAt = (p) =>
          regions.findLast(({ boxes }) => gapBetween(boxes[0], around(p)) < 0)?.permittivity ??
          layers.find(([top]) => p[2] < top)?.[1] ??
          1;
        const random = seedrandom('media');
        for (let i = 0; i < 100; i++) {
          // Half of the coordinates are whole numbers, so many points are on faces, edges and corners.
          const point = [0, 1, 2].map(() => Math.floor(24 * random()) / 2);
          const room = walker
            .clearance(snap(point))
            .map((steps) => steps * scene.geometry.lattice.step * 1e6);
          for (let trial = 0; trial < 16; trial++) {
            const reach = [0, 1, 2].map((a) => room[a + 3 * ((trial >> a) & 1)]);
            const [far, near] = [0.999 * random() ** 0.2, 1e-6].map((t) =>
              point.map((x, a) => x + t * reach[a]),
            );
            expect(mediumAt(far)).toBe(mediumAt(near));
          }
        }
      }),
      { ...SEEDED, numRuns: 15 },
    );
  });

  it('sees no face where two regions of one permittivity meet', () => {
    const regions = [
      {
        permittivity: 4,
        boxes: [
          [0, 0, 0, 5, 10, 10],
          [5, 0, 0, 10, 10, 10],
        ],
      },
    ];
    const { snap, walker } = staged({ regions, conductors: { a: [[20, 0, 0, 21, 10, 10]] } });
    expect(radius(walker.clearance(snap([4.9, 5, 5])))).toBe(snap([4.9])[0] - snap([0])[0]);
  });
});

it('gives a batch the same tally whether its cells had to be built or were there', () => {
  const wires = Array.from({ length: 200 }, (_, i) =>
    i % 2 ? [i, 0, 0, i + 1, 200, 1] : [0, i, 3, 200, i + 1, 4],
  );
  const { scene, walker } = staged({ conductors: apart(wires) });
  const batches = { source: prepareSource(scene, walker, 100, 'c100', 'seed'), first: 0, count: 4 };
  const used = walker.arena.used;
  const cold = walker.run(batches);
  expect(walker.arena.used).toBeGreaterThan(used);
  expect(walker.run(batches)).toEqual(cold);
});

describe('the Gaussian surface', () => {
  it('is closed, holds the whole net and keeps clear of others', () => {
    fc.assert(
      fc.property(
        fc.array(anyBox(0, 20, 8), { minLength: 1, maxLength: 15 }),
        fc.array(anyBox(0, 20, 4)),
        (net, others) => {
          const foreign = others.filter((box) => net.every((own) => gapBetween(box, own) > 0));
          const { scene, snap } = staged({ conductors: { net, ...apart(foreign) } });
          const patches = gaussianSurface(scene, 0, Infinity);
          // Along a ray from a point, outward crossings outnumber inward ones by one if the point is inside.
          const winding = (box, axis) => {
            const p = snap(box)
              .slice(0, 3)
              .map((x) => x + 0.5);
            const isAhead = (patch) =>
              [0, 1, 2].every((a) => (a === axis ? patch[a] > p[a] : patch[a] < p[a] && p[a] < patch[a + 3]));
            return patches.reduce((sum, { box, face }) => sum + (isAhead(box) ? (face < 3 ? -1 : 1) : 0), 0);
          };
          const neighbours = Object.values(apart(foreign)).flat();
          for (const axis of [0, 1, 2]) {
            for (const box of net) expect(winding(box, axis)).toBe(1);
            for (const box of neighbours) expect(winding(box, axis)).toBe(0);
          }
          for (const box of [...net, ...neighbours]) {
            expect(Math.min(...patches.map((patch) => gapBetween(patch.box, snap(box))))).toBeGreaterThan(0);
          }
        },
      ),
      { ...SEEDED, numRuns: 40 },
    );
  });
});
