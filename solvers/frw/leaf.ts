// Candidate lists in the form that the kernels scan, four boxes at a time.
import type { Arena } from '../runtime/arena.js';
import * as at from './kernels/layout.js';
import { endingOf, isWedge, obstacleSlants, permittivityOf, type Scene, type World } from './scene.js';

/** A box that is further from every walk than any hop is long, to fill a group. */
const NOWHERE = [at.BEYOND, at.BEYOND, at.BEYOND, at.BEYOND, at.BEYOND, at.BEYOND];

export interface Candidates {
  /** Boxes that end a walk, nearest to the cell first, and their distances from it. */
  readonly conductors: readonly number[];
  readonly gaps: readonly number[];
  /** In ascending order, which is their order of precedence. */
  readonly regions: readonly number[];
  /** Conductors with slanted sides. */
  readonly wedges: readonly number[];
  readonly reach: number;
}

/** Allocates a leaf and returns its address. */
function blankLeaf(arena: Arena, reach: number, conductors: number, regions: number, wedges: number): number {
  const groups = [Math.ceil(conductors / 4), Math.ceil(regions / 4)];
  const leaf = arena.allocate(at.LEAF_GROUPS + (groups[0] + groups[1]) * at.GROUP_BYTES + 4 * wedges);
  const { ints } = arena;
  ints[(leaf + at.LEAF_REACH) >> 2] = reach;
  ints[(leaf + at.LEAF_CONDUCTORS) >> 2] = groups[0];
  ints[(leaf + at.LEAF_REGIONS) >> 2] = groups[1];
  ints[(leaf + at.LEAF_WEDGES) >> 2] = wedges;
  for (let i = conductors; i < 4 * groups[0]; i++) place(ints, leaf, i, NOWHERE, 0);
  for (let i = regions; i < 4 * groups[1]; i++) place(ints, leaf, 4 * groups[0] + i, NOWHERE, 0);
  return leaf;
}

/** Puts a box in a leaf's lane, counted through all its groups, and returns the lane's word. */
function place(ints: Int32Array, leaf: number, lane: number, boxes: ArrayLike<number>, from: number): number {
  const word = ((leaf + at.LEAF_GROUPS + (lane >> 2) * at.GROUP_BYTES) >> 2) + (lane & 3);
  for (let k = 0; k < 6; k++) ints[word + 4 * k] = boxes[from + k];
  return word;
}

function writeWedge(arena: Arena, scene: Scene, obstacle: number): number {
  const wedge = arena.allocate(at.WEDGE_BYTES);
  const slants = obstacleSlants(scene, obstacle);
  arena.ints.set(scene.bounds.subarray(6 * obstacle, 6 * obstacle + 3), (wedge + at.WEDGE_LOW) >> 2);
  arena.ints.set(scene.bounds.subarray(6 * obstacle + 3, 6 * obstacle + 6), (wedge + at.WEDGE_HIGH) >> 2);
  arena.ints[(wedge + at.WEDGE_ENDING) >> 2] = obstacle < scene.firstRegion ? endingOf(scene, obstacle) : -1;
  arena.ints[(wedge + at.WEDGE_SLANT_COUNT) >> 2] = slants.length;
  arena.doubles.set(slants.flat(), (wedge + at.WEDGE_SLANTS) >> 3);
  return wedge;
}

export class LeafWriter {
  private readonly written = new Map<number, number>();

  constructor(
    private readonly arena: Arena,
    private readonly scene: Scene,
  ) {}

  write({ conductors, gaps, regions, wedges, reach }: Candidates): number {
    const { arena, scene } = this;
    const slanted = [...wedges, ...regions.filter((region) => isWedge(scene, region))].map((o) =>
      this.wedge(o),
    );
    const leaf = blankLeaf(arena, reach, conductors.length, regions.length, slanted.length);
    const { ints, floats } = arena;
    for (let i = 0; i < conductors.length; i++) {
      const word = place(ints, leaf, i, scene.bounds, 6 * conductors[i]);
      ints[word + at.GROUP_VALUE / 4] = endingOf(scene, conductors[i]);
      ints[word + at.GROUP_EXTRA / 4] = gaps[i];
    }
    const first = 4 * Math.ceil(conductors.length / 4);
    for (let i = 0; i < regions.length; i++) {
      const word = place(ints, leaf, first + i, scene.bounds, 6 * regions[i]);
      floats[word + at.GROUP_VALUE / 4] = permittivityOf(scene, regions[i]);
      ints[word + at.GROUP_EXTRA / 4] = this.written.get(regions[i]) ?? 0;
    }
    const groups = first / 4 + Math.ceil(regions.length / 4);
    ints.set(slanted, (leaf + at.LEAF_GROUPS + groups * at.GROUP_BYTES) >> 2);
    return leaf;
  }

  private wedge(obstacle: number): number {
    const address = this.written.get(obstacle) ?? writeWedge(this.arena, this.scene, obstacle);
    this.written.set(obstacle, address);
    return address;
  }
}

/** The leaf for points outside the grid. The hull of all solids stands in for them, and is never touched from there. */
export function writeOuterLeaf(arena: Arena, { hull, walls }: World): number {
  const boxes = [...walls, { box: hull, ending: 0 }];
  const leaf = blankLeaf(arena, at.LONGEST_HOP, boxes.length, 0, 0);
  boxes.forEach(({ box, ending }, i) => {
    arena.ints[place(arena.ints, leaf, i, box, 0) + at.GROUP_VALUE / 4] = ending;
  });
  return leaf;
}
