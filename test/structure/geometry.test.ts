import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { buildBoxTree, closePairs, search } from '../../solvers/structure/box-tree.js';
import { checkStructure } from '../../solvers/structure/check.js';
import { latticeAround, toLattice } from '../../solvers/structure/lattice.js';
import { area } from '../../solvers/structure/polygon.js';
import { trapezoids } from '../../solvers/structure/trapezoids.js';
import { anyBox, build, gapBetween, SEEDED, turned } from '../support/structures.js';

describe('the box tree', () => {
  const boxes = fc.array(anyBox(0, 60, 15), { maxLength: 200, size: 'max' });

  it('finds what brute force finds in a window', () => {
    fc.assert(
      fc.property(boxes, anyBox(0, 60, 30), (all, window) => {
        const found = [];
        search(buildBoxTree(Int32Array.from(all.flat())), window, (i) => found.push(i));
        expect(found.sort((a, b) => a - b)).toEqual(
          all.flatMap((box, i) => (gapBetween(box, window) <= 0 ? [i] : [])),
        );
      }),
      SEEDED,
    );
  });

  it('finds each close pair of different groups once', () => {
    fc.assert(
      fc.property(boxes, fc.integer({ min: 1, max: 50 }), (all, run) => {
        const group = Int32Array.from(all, (_, i) => Math.floor(i / run));
        const found = [];
        closePairs(buildBoxTree(Int32Array.from(all.flat())), group, 1, (a, b) =>
          found.push(`${Math.min(a, b)} ${Math.max(a, b)}`),
        );
        const expected = all.flatMap((a, i) =>
          all.flatMap((b, j) =>
            i < j && group[i] !== group[j] && gapBetween(a, b) <= 1 ? [`${i} ${j}`] : [],
          ),
        );
        expect(found.sort()).toEqual(expected.sort());
      }),
      { ...SEEDED, numRuns: 30 },
    );
  });

  it('takes many copies of one box', () => {
    let count = 0;
    search(
      buildBoxTree(Int32Array.from({ length: 60000 }, (_, k) => (k % 6 < 3 ? 0 : 5))),
      [1, 1, 1, 2, 2, 2],
      () => count++,
    );
    expect(count).toBe(10000);
  });
});

describe('trapezoids', () => {
  const covered = (polygon) => trapezoids([polygon]).reduce((sum, { corners }) => sum + area(corners), 0);

  it('cover a star-shaped polygon of either winding', () => {
    fc.assert(
      fc.property(
        fc.array(fc.integer({ min: 1000, max: 9000 }), { minLength: 4, maxLength: 30 }),
        (radii) => {
          const star = radii.map((r, i) =>
            [Math.cos, Math.sin].map((f) => Math.round(r * f((2 * Math.PI * i) / radii.length))),
          );
          expect(covered(star) / area(star)).toBeCloseTo(1, 4);
          expect(covered(star.toReversed()) / area(star)).toBeCloseTo(1, 4);
        },
      ),
      SEEDED,
    );
  });

  it('are plain boxes for a ring drawn with a slit', () => {
    const ring = [
      [0, 0],
      [30, 0],
      [30, 30],
      [0, 30],
      [0, 10],
      [10, 10],
      [10, 20],
      [20, 20],
      [20, 10],
      [0, 10],
    ];
    expect(covered(ring)).toBe(800);
    expect(trapezoids([ring]).flatMap(({ slants }) => slants)).toEqual([]);
  });

  it.each([
    [
      [
        [0, 0],
        [100, 100],
        [100, 0],
        [0, 100],
      ],
    ],
    [
      [
        [0, 0],
        [100, 0],
        [0, 100],
        [100, 100],
      ],
    ],
    [
      [
        [0, 0],
        [100, 0],
        [50, 50],
        [0, 100],
        [100, 100],
        [50, 50],
      ],
    ],
  ])('refuse the bow tie %j', (polygon) => {
    expect(trapezoids([polygon])).toBeUndefined();
  });
});

describe('the lattice', () => {
  it('holds decimal coordinates exactly, whatever the unit', () => {
    const steps = [1e-9, 1e-6, 1].map((unit) => {
      const lattice = latticeAround([0, 0, 0, 28 * unit, 28 * unit, unit]);
      return [0.1 + 0.2, 0.3, 0.6].map((x) => toLattice(lattice, x * unit, 0) - toLattice(lattice, 0, 0));
    });
    expect(steps).toEqual(Array(3).fill([2400000, 2400000, 4800000]));
  });
});

describe('the geometric checks', () => {
  const diagonal = (offset) => ({ prisms: [turned([0, offset, 0, 10, offset + 1, 1], Math.PI / 4)] });

  it('pass slanted wires whose boxes overlap, and refuse them when they touch', () => {
    expect(
      checkStructure(build({ conductors: { a: diagonal(0), b: diagonal(1.001) } })).conductors.owner,
    ).toContain(1);
    expect(() => checkStructure(build({ conductors: { a: diagonal(0), b: diagonal(1) } }))).toThrow(
      '"a" and "b" touch',
    );
  });

  it('count a shared corner as touching, and say where', () => {
    const check = () =>
      checkStructure(build({ conductors: { a: [[0, 0, 0, 1, 1, 1]], b: [[1, 1, 1, 2, 2, 2]] } }));
    expect(check).toThrow(expect.objectContaining({ place: Array(6).fill(expect.closeTo(1e-6, 12)) }));
  });

  it.each([
    ['touches "ground", the face zmin', [1, 1, -1, 2, 2, 1]],
    ['wholly outside the domain', [4, 1, 1, 5, 2, 2]],
    ['a line or a point', [1, 1, 1, 1, 1, 2]],
  ])('refuse a conductor that is or %s', (message, box) => {
    expect(() =>
      checkStructure(build({ box: [0, 0, 0, 4, 4, 4], boundary: 'nngnnn', conductors: { a: [box] } })),
    ).toThrow(message);
  });
});
