// Space management: a uniform grid whose cells are the roots of octrees (Yu and Wang, chapter 11).
//
// A leaf lists every candidate inside its horizon, a box round its cell that no hop from it leaves. Cells are
// built when a walk first enters them, so the cost follows the nets asked for. What a cell holds depends on
// the geometry alone, never on which thread built it or when. A node splits only the axes that tell its
// candidates apart, so that metal layers are separated first and the cells round a long wire stay long.
import type { Arena } from '../runtime/arena.js';
import { CandidateList } from './candidate-list.js';
import { type CandidateStore, candidatesIn } from './candidates.js';
import { Cell } from './cell.js';
import * as at from './kernels/layout.js';
import { writeLeaf } from './leaf.js';
import type { Scene } from './scene.js';

/** A leaf's horizon clears its cell by at least this share of a typical cube there. */
const SHARE = Number(process.env.SHARE ?? 0.6);
/** Boxes that sit on a face are wider than cubes, so leaves look this many times further where they can. */
const FORESIGHT = Number(process.env.FORE ?? 3);
/** The base-2 logarithm of the smallest cell, which leaves room for the shifts of a node's children. */
const FINEST = 6;
/** Lists up to this length are searched for candidates buried in a conductor. */
const PRUNED = 64;
/** A grid cell stops looking further out once it has this many candidates. */
const PLENTY = 32;
/** A leaf may be this many times over capacity rather than be cut where that separates little. */
const TOLERATED = Number(process.env.TOL ?? 2);
const INNER = Number(process.env.INNER ?? 1.5);
const SLACK = Number(process.env.SLACK ?? 0.25);

export interface Grid {
  readonly low: readonly number[];
  readonly cells: readonly number[];
  /** The base-2 logarithm of a cell's side. */
  readonly shift: number;
}

/** Cubic cells over the hull and one cell beyond it: about one for every sixteen obstacles. */
export function planGrid({ near: { hull }, bounds }: Scene): Grid {
  const obstacles = bounds.length / 6;
  const most = Math.max(125, obstacles / 16);
  for (let shift = FINEST; ; shift++) {
    const first = [0, 1, 2].map((a) => (hull[a] >> shift) - 1);
    const cells = [0, 1, 2].map((a) => (hull[a + 3] >> shift) + 2 - first[a]);
    if (cells[0] * cells[1] * cells[2] <= most) return { low: first.map((i) => i << shift), cells, shift };
  }
}

export class Space {
  private readonly cell: Cell;
  private readonly list: CandidateList;
  private readonly horizon = new Int32Array(6);

  constructor(
    private readonly arena: Arena,
    private readonly scene: Scene,
    private readonly store: CandidateStore,
    private readonly grid: Grid,
    private readonly roots: number,
  ) {
    this.cell = new Cell(arena, scene.near.planes);
    this.list = new CandidateList(arena, this.cell);
  }

  /** The leaf that holds a point of the grid, building whatever is missing on the way to it. */
  leafAt(point: readonly number[]): number {
    const { arena, cell } = this;
    const { low, cells, shift } = this.grid;
    let index = 0;
    for (let a = 2; a >= 0; a--) {
      index = index * cells[a] + ((point[a] - low[a]) >> shift);
      cell.sides[a] = shift;
    }
    for (let parent = 0, slot = this.roots + 4 * index; ;) {
      let node = arena.follow(slot);
      if (node === 0) {
        cell.surround(point);
        const built = parent === 0 ? this.buildRoot() : this.buildChild(parent);
        Atomics.compareExchange(arena.ints, slot >> 2, 0, built);
        node = arena.follow(slot);
      }
      if (node & at.IS_LEAF) return node - at.IS_LEAF;
      let child = 0;
      for (let a = 0; a < 3; a++) {
        const mask = (arena.ints[(node + at.NODE_MASKS) >> 2] >> (8 * a)) & 255;
        child |= (point[a] >> ((arena.ints[(node + at.NODE_SHIFTS) >> 2] >> (8 * a)) & 255)) & mask;
        for (let bits = mask; bits > 0; bits &= bits - 1) cell.sides[a]--;
      }
      parent = node;
      slot = node + at.NODE_CHILDREN + 4 * child;
    }
  }

  /** Widens the search round a grid cell until it has found what limits its cubes, or plenty. */
  private buildRoot(): number {
    for (let reach = 1 << this.grid.shift; ; reach *= 2) {
      const window = this.cell.box.map((x, k) => (k < 3 ? x - reach : x + reach));
      const found = candidatesIn(this.arena, this.scene, this.store, window);
      const list = Int32Array.from(found);
      const isEnough = list.length > PLENTY || reach >= FORESIGHT * this.cell.largestCube(list, 0, list.length);
      if (isEnough || 2 * reach > at.LONGEST_HOP) return this.build(list, 0, list.length, reach);
    }
  }

  private buildChild(parent: number): number {
    const { ints } = this.arena;
    const list = ints[(parent + at.NODE_CANDIDATES) >> 2];
    return this.build(ints, list + 1, list + 1 + ints[list], ints[(parent + at.NODE_REACH) >> 2]);
  }

  /** Builds the cell from a list that is complete out to `known`. */
  private build(inherited: Int32Array, from: number, to: number, known: number): number {
    const { cell, list, horizon } = this;
    const limit = Math.min(cell.largestCube(inherited, from, to), known);
    const cube = to - from > 8 ? Math.min(limit, cell.typicalCube(inherited, from, to)) : limit;
    const reach = Math.min(known, Math.max(FORESIGHT * cube, 1 << FINEST));
    const needed = Math.min(reach, Math.ceil(SHARE * cube) + 1);
    list.gather(inherited, from, to, reach);
    if (list.count <= PRUNED && list.crowding(needed) > 1) list.dropBuried(needed, reach);
    const bits = this.split(needed, list.crowding(needed));
    if (bits) return this.writeNode(bits, Math.min(reach, Math.max(Math.ceil(INNER * cube), 1 << FINEST)));
    for (let k = 0; k < 6; k++) horizon[k] = cell.box[k] + (k < 3 ? -reach : reach);
    list.choose(needed, horizon);
    return writeLeaf(this.arena, list, cell, horizon) + at.IS_LEAF;
  }

  /** How many times to halve each axis, or nothing if the cell will do as a leaf. */
  private split(needed: number, crowding: number): number[] | undefined {
    if (crowding <= 1) return undefined;
    const { cell, list } = this;
    // An axis's gain is the base-2 logarithm of the cell's side over the room that a candidate takes up on it.
    const gains = [0, 1, 2].map((a) => {
      let [extents, essential, varies] = [0, 0, false];
      for (let i = 0; i < list.count; i++) {
        if (list.gaps[i] >= needed) continue;
        const extent = cell.extentOf(list.items[i], a);
        varies ||= extent < cell.box[a + 3] - cell.box[a];
        extents += extent;
        essential++;
      }
      return varies && cell.sides[a] > FINEST ? cell.sides[a] - Math.log2(extents / essential + SLACK * needed) : -Infinity;
    });
    const best = Math.max(gains[0], gains[1], gains[2]);
    if (best < (crowding > TOLERATED ? -0.5 : 0.5)) return undefined;
    const chosen = gains.filter((gain) => gain >= best - 0.75).length;
    const most = Math.min(Math.ceil(Math.log2(crowding) / chosen), chosen > 2 ? 2 : 3);
    return gains.map((gain, a) => (gain < best - 0.75 ? 0 : Math.min(most, Math.max(crowding > 16 ? 2 : 1, Math.floor(gain)), cell.sides[a] - FINEST)));
  }

  private writeNode(bits: readonly number[], reach: number): number {
    const { list } = this;
    list.trim(reach);
    const header = at.NODE_CHILDREN + (4 << (bits[0] + bits[1] + bits[2]));
    const node = this.arena.allocate(header + 4 + 4 * list.count);
    const word = (node + header) >> 2;
    const { ints } = this.arena;
    for (let a = 0, position = 0; a < 3; position += bits[a++]) {
      ints[(node + at.NODE_SHIFTS) >> 2] |= (this.cell.sides[a] - bits[a] - position) << (8 * a);
      ints[(node + at.NODE_MASKS) >> 2] |= ((1 << bits[a]) - 1) << (position + 8 * a);
    }
    ints[(node + at.NODE_REACH) >> 2] = reach;
    ints[(node + at.NODE_CANDIDATES) >> 2] = word;
    ints[word] = list.count;
    ints.set(list.items.subarray(0, list.count), word + 1);
    return node;
  }
}
