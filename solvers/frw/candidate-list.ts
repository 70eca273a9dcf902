// The candidates of the cell being built: gathered from its parent's, thinned, and chosen for a leaf.
import type { Arena } from '../runtime/arena.js';
import { gap } from '../structure/box-tree.js';
import { CONDUCTOR, KIND, KIND_MASK, REGION } from './candidates.js';
import type { Cell } from './cell.js';
import { BEYOND } from './kernels/layout.js';

/** How many a leaf should hold of each kind: faces normal to x, y and z, conductors, regions. */
const CAPACITY = (process.env.CAP ?? '6,6,6,8,32').split(',').map(Number);
const RANKS = Math.max(...CAPACITY) + 1;

export class CandidateList {
  items = new Int32Array(256);
  /** Each item's distance from the cell. */
  gaps = new Int32Array(256);
  count = 0;
  private readonly tally = new Int32Array(REGION + 1);
  private readonly cutoffs = new Int32Array(REGION + 1);
  /** For each kind, its smallest distances in ascending order. */
  private readonly ranked = new Int32Array(RANKS * (REGION + 1));

  constructor(
    private readonly arena: Arena,
    private readonly cell: Cell,
  ) {}

  /** Takes those of a list that lie within `reach` of the cell. */
  gather(inherited: Int32Array, from: number, to: number, reach: number): void {
    const { ints } = this.arena;
    if (this.items.length < to - from) {
      this.items = new Int32Array(2 * (to - from));
      this.gaps = new Int32Array(2 * (to - from));
    }
    this.count = 0;
    for (let i = from; i < to; i++) {
      const distance = this.cell.distance(inherited[i]);
      if (distance >= reach) continue;
      // A region's medium matters only in line with the cell; slanted sides, if it has them, matter anywhere.
      if (ints[inherited[i] + KIND] !== REGION || this.cell.isInLine(inherited[i])) this.keep(inherited[i], distance);
    }
  }

  trim(reach: number): void {
    const total = this.count;
    this.count = 0;
    for (let i = 0; i < total; i++) if (this.gaps[i] < reach) this.keep(this.items[i], this.gaps[i]);
  }

  /** How many times over a leaf's capacity the candidates within a distance are. */
  crowding(distance: number): number {
    const { tally } = this;
    let most = 0;
    for (let kind = 0; kind <= REGION; kind++) tally[kind] = 0;
    for (let i = 0; i < this.count; i++) if (this.gaps[i] < distance) tally[this.kind(i)]++;
    for (let kind = 0; kind <= REGION; kind++) most = Math.max(most, tally[kind] / CAPACITY[kind]);
    return most;
  }

  /** Drops each candidate that, within reach of the cell, lies inside a conductor nearer than `needed`. */
  dropBuried(needed: number, reach: number): void {
    const { items, gaps, count } = this;
    const { ints } = this.arena;
    for (let i = 0; i < count; i++) {
      if (gaps[i] >= needed || ints[items[i] + KIND] !== CONDUCTOR) continue;
      for (let j = 0; j < count; j++) {
        if (j !== i && gaps[j] >= gaps[i] && gaps[j] < reach && this.cell.holds(items[i], items[j], reach)) gaps[j] = reach;
      }
    }
    this.trim(reach);
  }

  /**
   * Keeps all within `needed`, then more from the nearest outward while the leaf has room. Each of the rest
   * cuts the horizon on the side where it lies, so the horizon ends up holding only what is kept.
   */
  choose(needed: number, horizon: Int32Array): void {
    const { items, gaps } = this;
    const { ints } = this.arena;
    this.findCutoffs(needed);
    for (let nearest = this.nearestSpare(); nearest >= 0; nearest = this.nearestSpare()) {
      this.cell.exclude(items[nearest], gaps[nearest], horizon);
      const total = this.count;
      this.count = 0;
      for (let i = 0; i < total; i++) {
        if (i !== nearest && (gaps[i] <= 0 || gap(horizon, 0, ints, items[i]) < 0)) this.keep(items[i], gaps[i]);
      }
    }
    this.sortConductors();
  }

  /** For each kind, the distance from which its candidates are more than a leaf has room for. */
  private findCutoffs(needed: number): void {
    const { gaps, ranked, cutoffs } = this;
    ranked.fill(BEYOND);
    for (let i = 0; i < this.count; i++) {
      const kind = this.kind(i);
      const first = RANKS * kind;
      let rank = first + CAPACITY[kind];
      if (kind === REGION || gaps[i] >= ranked[rank]) continue;
      for (; rank > first && ranked[rank - 1] > gaps[i]; rank--) ranked[rank] = ranked[rank - 1];
      ranked[rank] = gaps[i];
    }
    for (let kind = 0; kind <= REGION; kind++) cutoffs[kind] = Math.max(needed, ranked[RANKS * kind + CAPACITY[kind]]);
  }

  private nearestSpare(): number {
    let nearest = -1;
    for (let i = 0, least = BEYOND; i < this.count; i++) {
      if (this.gaps[i] < least && this.gaps[i] >= this.cutoffs[this.kind(i)]) least = this.gaps[(nearest = i)];
    }
    return nearest;
  }

  private kind(i: number): number {
    return this.arena.ints[this.items[i] + KIND] & KIND_MASK;
  }

  private keep(candidate: number, distance: number): void {
    this.items[this.count] = candidate;
    this.gaps[this.count++] = distance;
  }

  /** Puts the conductors first, nearest first. The rest keep their order, which for regions is their precedence. */
  private sortConductors(): void {
    const { items, gaps } = this;
    for (let i = 1; i < this.count; i++) {
      if (this.kind(i) !== CONDUCTOR) continue;
      const item = items[i];
      const distance = gaps[i];
      let j = i;
      for (; j > 0 && (gaps[j - 1] > distance || this.kind(j - 1) !== CONDUCTOR); j--) {
        items[j] = items[j - 1];
        gaps[j] = gaps[j - 1];
      }
      items[j] = item;
      gaps[j] = distance;
    }
  }
}
