// Candidate lists in the form that the kernels scan, a vector at a time.
import type { Arena } from '../runtime/arena.js';
import type { CandidateList } from './candidate-list.js';
import { CONDUCTOR, KIND, KIND_MASK, REGION, VALUE } from './candidates.js';
import type { Cell } from './cell.js';
import * as at from './kernels/layout.js';
import type { World } from './scene.js';

/** A box that is further from every walk than any hop is long, to fill a group or a row. */
const NOWHERE = new Int32Array(6).fill(at.BEYOND);

function blankLeaf(
  arena: Arena,
  cell: Int32Array,
  horizon: Int32Array,
  conductors: number,
  rows: number,
  regions: number,
  wedges: number,
): number {
  const faces = at.LEAF_GROUPS + Math.ceil(conductors / 4) * at.GROUP_BYTES;
  const media = faces + rows * at.ROW_BYTES;
  const slanted = media + Math.ceil(regions / 4) * at.GROUP_BYTES;
  const leaf = arena.allocate(slanted + 4 * wedges);
  const { ints } = arena;
  for (let k = 0; k < 6; k++) {
ints[((leaf + at.LEAF_CELL_LOW) >> 2) + k] = cell[k];
ints[((leaf + at.LEAF_HORIZON_LOW) >> 2) + k] = horizon[k];
}
  ints[(leaf + at.LEAF_FACES) >> 2] = leaf + faces;
  ints[(leaf + at.LEAF_REGIONS) >> 2] = leaf + media;
  ints[(leaf + at.LEAF_WEDGES) >> 2] = leaf + slanted;
  ints[(leaf + at.LEAF_END) >> 2] = leaf + slanted + 4 * wedges;
  for (let i = conductors; i & 3; i++) placeBox(ints, leaf + at.LEAF_GROUPS, i, NOWHERE, 0);
  for (let i = regions; i & 3; i++) placeBox(ints, leaf + media, i, NOWHERE, 0);
  for (let word = (leaf + faces) >> 2; word < (leaf + media) >> 2; word++) ints[word] = at.BEYOND;
  return leaf;
}

/** Puts a box in a lane, counted through a run of groups, and returns the lane's first word. */
function placeBox(ints: Int32Array, groups: number, lane: number, boxes: Int32Array, from: number): number {
  const word = ((groups + (lane >> 2) * at.GROUP_BYTES) >> 2) + (lane & 3);
  for (let k = 0; k < 6; k++) ints[word + 4 * k] = boxes[from + k];
  return word;
}

function placeFace(ints: Int32Array, row: number, face: number, axis: number): void {
  const word = (row >> 2) + axis;
  const next = face + ((axis + 1) % 3);
  const last = face + ((axis + 2) % 3);
  ints[word + at.ROW_LEVEL / 4] = ints[face + axis];
  ints[word + at.ROW_NEXT_LOW / 4] = ints[next];
  ints[word + at.ROW_NEXT_HIGH / 4] = ints[next + 3];
  ints[word + at.ROW_LAST_LOW / 4] = ints[last];
  ints[word + at.ROW_LAST_HIGH / 4] = ints[last + 3];
}

const counts = new Int32Array(REGION + 1);

export function writeLeaf(arena: Arena, { items: candidates, gaps, count }: CandidateList, cell: Cell, horizon: Int32Array): number {
  let wedges = 0;
  counts.fill(0);
  for (let i = 0; i < count; i++) {
    const kind = arena.ints[candidates[i] + KIND];
    if (kind > KIND_MASK) wedges++;
    if (kind <= KIND_MASK || (kind & KIND_MASK) === REGION) counts[kind & KIND_MASK]++;
  }
  const leaf = blankLeaf(
    arena,
    cell.box,
    horizon,
    counts[CONDUCTOR],
    Math.max(counts[0], counts[1], counts[2]),
    counts[REGION],
    wedges,
  );
  const { ints } = arena;
  ints[(leaf + at.LEAF_PLANE) >> 2] = 4 * cell.planesBelow();
  let wedgeSlot = ints[(leaf + at.LEAF_WEDGES) >> 2] >> 2;
  counts.fill(0);
  for (let i = 0; i < count; i++) {
    const candidate = candidates[i];
    const kind = ints[candidate + KIND] & KIND_MASK;
    const wedge = ints[candidate + KIND] - kind;
    if (wedge !== 0) ints[wedgeSlot++] = wedge;
    if (kind < CONDUCTOR) {
      placeFace(ints, ints[(leaf + at.LEAF_FACES) >> 2] + counts[kind]++ * at.ROW_BYTES, candidate, kind);
    } else if (kind === REGION || wedge === 0) {
      const groups = kind === REGION ? ints[(leaf + at.LEAF_REGIONS) >> 2] : leaf + at.LEAF_GROUPS;
      const word = placeBox(ints, groups, counts[kind]++, ints, candidate);
      ints[word + at.GROUP_VALUE / 4] = ints[candidate + VALUE];
      ints[word + at.GROUP_EXTRA / 4] = kind === REGION ? wedge : gaps[i];
    }
  }
  return leaf;
}

/** The leaf for points outside the grid. The hull of all solids stands in for them, and is never touched from there. */
export function writeOuterLeaf(arena: Arena, { hull, walls }: World): number {
  const boxes = [...walls, { box: hull, ending: 0 }];
  const leaf = blankLeaf(arena, NOWHERE, NOWHERE.map((x, k) => (k < 3 ? -x : x)), boxes.length, 0, 0, 0);
  boxes.forEach(({ box, ending }, i) => {
    arena.ints[placeBox(arena.ints, leaf + at.LEAF_GROUPS, i, Int32Array.from(box), 0) + at.GROUP_VALUE / 4] =
      ending;
  });
  return leaf;
}
