// A cell of the space management, and how candidates lie to it. Distances are in the max norm.
import type { Arena } from '../runtime/arena.js';
import { gap } from '../structure/box-tree.js';
import { CONDUCTOR, KIND, KIND_MASK, REGION } from './candidates.js';
import * as at from './kernels/layout.js';

/** Points of a cell, as fractions of its sides, that no regular pitch lines up with. */
const PROBES = [
[0.17, 0.53, 0.81],
[0.47, 0.86, 0.23],
[0.79, 0.19, 0.56]];

export class Cell {
  /** Its first and last lattice point. */
  readonly box = new Int32Array(6);
  /** The base-2 logarithms of its sides. */
  readonly sides = new Int32Array(3);
  private readonly probe = new Int32Array(6);
  private readonly nearest = new Float64Array(CONDUCTOR + 1);

  constructor(
    private readonly arena: Arena,
    private readonly planes: readonly number[],
  ) {}

  /** Becomes the cell of the present sides that holds a point. */
  surround(point: readonly number[]): void {
    for (let a = 0; a < 3; a++) {
      this.box[a] = (point[a] >> this.sides[a]) << this.sides[a];
      this.box[a + 3] = this.box[a] + (1 << this.sides[a]) - 1;
    }
  }

  /** How many planar interfaces are at or below the whole cell. */
  planesBelow(): number {
    let count = 0;
    while (count < this.planes.length && this.planes[count] <= this.box[2]) count++;
    return count;
  }

  /** The least distance from the cell to a candidate. */
  distance(candidate: number): number {
    const { ints } = this.arena;
    const apart = gap(this.box, 0, ints, candidate);
    return ints[candidate + KIND] > KIND_MASK
      ? Math.max(apart, Math.floor(this.pastSlants(this.box, candidate, 0)))
      : apart;
  }

  /** How far outside a wedge's slanted sides a box's nearest (0) or furthest (3) corner is. */
  private pastSlants(box: Int32Array, candidate: number, corner: number): number {
    const { ints, doubles } = this.arena;
    const wedge = ints[candidate + KIND] & ~KIND_MASK;
    let most = -Infinity;
    for (let i = 0; i < ints[(wedge + at.WEDGE_SLANT_COUNT) >> 2]; i++) {
      const slant = (wedge + at.WEDGE_SLANTS + i * at.SLANT_BYTES) >> 3;
      const nx = doubles[slant];
      const ny = doubles[slant + 1];
      const height =
        nx * box[nx > 0 ? corner : 3 - corner] + ny * box[1 + (ny > 0 ? corner : 3 - corner)];
      most = Math.max(most, (height - doubles[slant + 2]) / (Math.abs(nx) + Math.abs(ny)));
    }
    return most;
  }

  /**
   * The distance limit: a bound on the transition cubes of the cell's points. A cube holds no conductor,
   * and dielectric faces normal to one axis at most, so the second nearest kind of face bounds it too.
   */
  largestCube(list: Int32Array, from: number, to: number): number {
    return this.cubeBound(this.box, list, from, to);
  }

  /** The limit is far too high for a wide cell among fine features; the cubes at a few points are a fairer guide. */
  typicalCube(list: Int32Array, from: number, to: number): number {
    const { box, probe, sides } = this;
    let largest = 1 << (Math.min(sides[0], sides[1], sides[2]) - 2);
    for (const fractions of PROBES) {
      for (let a = 0; a < 3; a++) probe[a] = probe[a + 3] = box[a] + fractions[a] * (1 << sides[a]);
      largest = Math.max(largest, this.cubeBound(probe, list, from, to));
    }
    return largest;
  }

  private cubeBound(box: Int32Array, list: Int32Array, from: number, to: number): number {
    const { nearest } = this;
    const { ints } = this.arena;
    for (let kind = 0; kind <= CONDUCTOR; kind++) nearest[kind] = at.BEYOND;
    for (let i = from; i < to; i++) {
      const c = list[i];
      const kind = ints[c + KIND] & KIND_MASK;
      if (kind === REGION) continue;
      let furthest = 0;
      for (let a = 0; a < 3; a++)
        furthest = Math.max(furthest, ints[c + a] - box[a], box[a + 3] - ints[c + a + 3]);
      if (ints[c + KIND] > KIND_MASK) furthest = Math.max(furthest, Math.ceil(this.pastSlants(box, c, 3)));
      if (furthest < nearest[kind]) nearest[kind] = furthest;
    }
    const low = Math.min(nearest[0], nearest[1]);
    const high = Math.min(Math.max(nearest[0], nearest[1]), nearest[CONDUCTOR]);
    if (low >= high) return high;
    for (const level of this.planes)
      nearest[2] = Math.min(nearest[2], Math.max(level - box[2], box[5] - level));
    return Math.max(low, Math.min(high, nearest[2]));
  }

  /** Whether an axis through some point of the cell meets a candidate. Other regions play no part in its boxes. */
  isInLine(candidate: number): boolean {
    const { ints } = this.arena;
    let overlaps = 0;
    for (let a = 0; a < 3; a++)
      if (ints[candidate + a] <= this.box[a + 3] && ints[candidate + a + 3] >= this.box[a]) overlaps++;
    return overlaps >= 2;
  }

  /** How much of the cell's side a candidate covers. A slanted one is taken to cover half of what its box does. */
  extentOf(candidate: number, axis: number): number {
    const { ints } = this.arena;
    const covered = Math.min(ints[candidate + axis + 3], this.box[axis + 3]) - Math.max(ints[candidate + axis], this.box[axis]);
    return Math.max(0, axis < 2 && ints[candidate + KIND] > KIND_MASK ? covered >> 1 : covered);
  }

  /** Shrinks a box round the cell until a candidate at some distance is outside it. */
  exclude(candidate: number, distance: number, horizon: Int32Array): void {
    const { ints } = this.arena;
    const { box } = this;
    if (gap(horizon, 0, ints, candidate) >= 0) return;
    const isSlanted = distance > gap(box, 0, ints, candidate);
    for (let a = 0; a < 3; a++) {
      const isBelow = box[a] - ints[candidate + a + 3] === distance;
      const isAbove = ints[candidate + a] - box[a + 3] === distance;
      if (isBelow || (isSlanted && a < 2)) horizon[a] = Math.max(horizon[a], box[a] - distance);
      if (isAbove || (isSlanted && a < 2)) horizon[a + 3] = Math.min(horizon[a + 3], box[a + 3] + distance);
      if (isBelow || isAbove) return;
    }
  }

  /** Whether, within `reach` of the cell, one candidate's box holds all of another's. */
  holds(outer: number, inner: number, reach: number): boolean {
    const { ints } = this.arena;
    for (let a = 0; a < 3; a++) {
      if (ints[outer + a] > ints[inner + a] && ints[outer + a] > this.box[a] - reach) return false;
      if (ints[outer + a + 3] < ints[inner + a + 3] && ints[outer + a + 3] < this.box[a + 3] + reach)
        return false;
    }
    return true;
  }
}
