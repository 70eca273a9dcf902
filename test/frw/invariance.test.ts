import fc from 'fast-check';
import { expect, it } from 'vitest';
import { extractCapacitance } from '../../src/index.js';
import { anyBox, apart, build, expectSameRow, SEEDED, turned } from '../support/structures.js';

const FEW = { ...SEEDED, numRuns: 4, endOnFailure: true };

/** Conductors, the third of them floating, with regions and layers over a ground plane. */
const anyScene = fc.record({
  conductors: fc
    .array(anyBox(1, 9, 3), { minLength: 5, maxLength: 5 })
    .map(apart)
    .map((all) =>
      Object.fromEntries(Object.entries(all).map(([name, boxes], i) => [name, { boxes, floating: i === 2 }])),
    ),
  regions: fc.array(fc.record({ permittivity: fc.constantFrom(2, 7), boxes: fc.tuple(anyBox(0, 10, 6)) }), {
    minLength: 1,
    maxLength: 2,
  }),
  layers: fc.constantFrom(
    [],
    [
      [2, 4],
      [5.5, 2],
    ],
  ),
  box: fc.constant([0, 0, 0, 10, 10, 10]),
  boundary: fc.constantFrom('nngnnn', 'ongnoo', 'gogooo'),
});

const solve = (description, seed, accuracy = 0.008) =>
  extractCapacitance(build(description), { masters: ['c0'], accuracy, seed, threads: 1 });

/** The scene with each list of boxes replaced by the shapes that `change` makes of it. */
function reshaped(scene, change) {
  const each = (entry) => ({ ...entry, boxes: [], ...change(entry.boxes) });
  const conductors = Object.fromEntries(
    Object.entries(scene.conductors).map(([name, entry]) => [name, each(entry)]),
  );
  return { ...scene, conductors, regions: scene.regions.map(each) };
}

/** Moves the number for each face to another, and through `flip` those of the first axis. */
function rearranged(scene, order, flip = (x) => x) {
  const move = (box) => order.map((from, to) => (to % 3 === 0 ? flip(box[from]) : box[from]));
  const boundary = order.map((from) => scene.boundary[from]).join('');
  return { ...reshaped(scene, (boxes) => ({ boxes: boxes.map(move) })), boundary };
}

const unchangedBy = (change, prepare = (scene) => scene) =>
  fc.assert(
    fc.asyncProperty(anyScene.map(prepare), async (scene) =>
      expectSameRow(await solve(scene, 1), await solve(change(scene), 2)),
    ),
    FEW,
  );

it('scales with size', () =>
  fc.assert(
    fc.asyncProperty(anyScene, fc.constantFrom(0.0037, 41), async (scene, factor) => {
      expectSameRow(await solve(scene, 1), await solve({ ...scene, unit: factor * 1e-6 }, 2), 1 / factor);
    }),
    FEW,
  ));

it('gives the same digits in nanometres and in metres', async () => {
  const [scene] = fc.sample(anyScene, FEW);
  const [small, large] = [
    await solve({ ...scene, unit: 1e-9 }, 1, 0.05),
    await solve({ ...scene, unit: 1 }, 1, 0.05),
  ];
  expect((1e9 * small.matrix[0][0]) / large.matrix[0][0]).toBeCloseTo(1, 12);
});

it('is unchanged by mirroring', () =>
  unchangedBy((scene) => rearranged(scene, [3, 1, 2, 0, 4, 5], (x) => 10 - x)));

it('is unchanged by a quarter turn about z', () =>
  unchangedBy((scene) => rearranged(scene, [4, 0, 2, 1, 3, 5], (x) => 10 - x)));

it('is unchanged when x, y and z change places', () =>
  unchangedBy(
    (scene) => rearranged(scene, [2, 0, 1, 5, 3, 4]),
    (scene) => ({ ...scene, layers: [] }),
  ));

it('is unchanged by any turn about z, which makes every conductor a prism', () =>
  unchangedBy(
    (scene) => reshaped(scene, (boxes) => ({ prisms: boxes.map((box) => turned(box, 0.5)) })),
    (scene) => ({ ...scene, regions: [], box: [-20, -20, 0, 20, 20, 10], boundary: 'oogooo' }),
  ));

it('is unchanged by turning coated wires, whose Gaussian surface then crosses slanted media', async () => {
  const scene = {
    box: [-20, -20, 0, 20, 20, 10],
    boundary: 'oogooo',
    layers: [[2, 4]],
    regions: [{ permittivity: 7, boxes: [[-0.4, -5.4, 2, 2.6, 5.4, 3.4]] }],
    conductors: { c0: { boxes: [[0, -5, 2, 1, 5, 3]] }, c1: { boxes: [[2, -5, 2, 3, 5, 3]] } },
  };
  const slanted = reshaped(scene, (boxes) => ({ prisms: boxes.map((box) => turned(box, 0.6)) }));
  expectSameRow(await solve(scene, 1, 0.004), await solve(slanted, 2));
});

it('is unchanged when boxes are cut into parts that abut, overlap and repeat', () =>
  unchangedBy((scene) =>
    reshaped(scene, (boxes) => ({
      boxes: boxes.flatMap((box) => {
        const at = (axis, share) => box[axis] + share * (box[axis + 3] - box[axis]);
        const [left, right] = [box.with(3, at(0, 0.3)), box.with(0, at(0, 0.3))];
        return [left, left, right.with(5, at(2, 0.6)), right.with(2, at(2, 0.2))];
      }),
    })),
  ));

it('is unchanged far from the origin', () =>
  unchangedBy((scene) => {
    const shift = (box) => box.map((x, k) => x + (k % 3 < 2 ? 5e4 : 0));
    return { ...reshaped(scene, (boxes) => ({ boxes: boxes.map(shift) })), box: shift(scene.box) };
  }));
