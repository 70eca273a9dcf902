// The capacitance between a part of the master and a part of another conductor, from three walks.
//
// Let a be the chance that a walk ends on the first part, and b on the second. Green's identity turns the charge that
// b's potential draws onto the first part into an integral over the Gaussian surface: of eps (a db/dn - b da/dn).
// The usual pair gives the derivatives, and a third walk from the surface gives the values. Summed over all parts it
// is the usual estimate, so a total loses nothing.
import { search, windowGap } from '../../structure/box-tree.js';
import { inflate } from '../enclosure.js';
import type { Patch } from '../gaussian-surface.js';
import { MOST_STARTS, MOST_THINNING } from '../kernels/layout.js';
import { prepareSource } from '../source.js';
import type { Stage } from '../stage.js';
import { addSums, emptyTally, type Tally } from '../tally.js';
import { type Batches, type Source, Walker } from '../walker.js';
import { binAt, type Bins, MOST_BINS } from './bins.js';
import { inZOrder } from './z-order.js';

/** The column for all that is not a counted solid of another conductor. */
export const ELSEWHERE = -1;
const OWN_UNCOUNTED = -2;
/** In offsets: a patch is thinned once more for each such step away from counted metal. */
const THINNING_STEP = 1.5;

export interface TracedStage extends Stage {
  readonly bins: Bins;
  /** By solid, 1 if its charge is counted. */
  readonly isCounted: Int32Array;
}

/** The tally's endings are conductors, or ELSEWHERE. */
export interface Trace {
  readonly tally: Tally;
  /** Counts of the charge on the whole master, uncounted solids too. */
  whole: number;
  /** Counts by the master's bin, plus MOST_BINS times one more than the other's bin, which ELSEWHERE has none of. */
  readonly lines: Map<number, number>;
}

export interface Survey {
  readonly master: number;
  readonly name: string;
  readonly seed: string;
}

export function emptyTrace(): Trace {
  return { tally: emptyTally(), whole: 0, lines: new Map() };
}

export function addTo(counts: Map<number, number>, key: number, count: number): void {
  counts.set(key, (counts.get(key) ?? 0) + count);
}

export class Tracer {
  private readonly walker: Walker;
  private master = 0;
  private trace = emptyTrace();
  /** Of the batch in hand, by column. */
  private readonly counts = new Map<number, number>();
  /** The ends of the pairs whose third walk is under way, and their number. */
  private readonly pairs = new Int32Array(4 * MOST_STARTS);
  private readonly weights = new Int32Array(MOST_STARTS / 2);
  private waiting = 0;

  constructor(private readonly stage: TracedStage) {
    this.walker = new Walker(stage, (ends, origins) =>
      this.waiting > 0 ? this.collect(ends) : this.choose(ends, origins),
    );
  }

  do(task: Survey | Batches): Source | Trace {
    return 'source' in task ? this.run(task) : this.survey(task);
  }

  /** A master's random stream follows from its name, so that it is the same whatever else is in the job. */
  private survey({ master, name, seed }: Survey): Source {
    return {
      ...prepareSource(this.stage.scene, this.walker, master, name, seed, (patches) =>
        inZOrder(patches, ({ box }) => box).map((patch) => this.thinned(master, patch)),
      ),
      column: master,
      seed: JSON.stringify([name, seed]),
    };
  }

  /** Few walks from round an uncounted part reach a counted one, so they add little noise and fewer will do. */
  private thinned(master: number, patch: Patch): Patch {
    const { conductors } = this.stage.scene.geometry;
    const step = THINNING_STEP * patch.offset;
    let gap = MOST_THINNING * step;
    search(conductors, inflate(patch.box, Array<number>(6).fill(gap)), (solid) => {
      if (conductors.owner[solid] === master && this.stage.isCounted[solid])
        gap = Math.min(gap, windowGap(conductors.bounds, 6 * solid, patch.box));
    });
    return { ...patch, thinning: Math.min(MOST_THINNING, Math.max(1, Math.ceil(gap / step))) };
  }

  private run({ source, first, count }: Batches): Trace {
    const { tally } = (this.trace = emptyTrace());
    this.master = source.column;
    for (let batch = first; batch < first + count; batch++) {
      const { walks, hops } = this.walker.run({ source, first: batch, count: 1 });
      let own = 0;
      for (const count of this.counts.values()) own += count;
      addSums(tally, this.master, own, own * own, own * own);
      for (const [column, count] of this.counts) addSums(tally, column, -count, count * count, -count * own);
      this.counts.clear();
      tally.walks += walks;
      tally.hops += hops;
    }
    tally.batches = count;
    return this.trace;
  }

  /** A pair that ends twice on like metal would only move charge along it, by about the surface's offset, and is dropped. */
  private choose(ends: Int32Array, origins: Int32Array): number {
    for (let inner = 0; inner < ends.length; inner += 8) {
      if (this.kindOf(ends[inner + 3]) === this.kindOf(ends[inner + 7])) continue;
      for (let k = 0; k < 8; k++) this.pairs[8 * this.waiting + k] = ends[inner + k];
      for (let k = 0; k < 4; k++) ends[4 * this.waiting + k] = origins[inner / 2 + k];
      this.weights[this.waiting] = ends[4 * this.waiting + 3] & MOST_THINNING;
      ends[4 * this.waiting++ + 3] &= ~MOST_THINNING;
    }
    return this.waiting;
  }

  /** The conductor of a counted solid. */
  private kindOf(solid: number): number {
    const { owner } = this.stage.scene.geometry.conductors;
    if (solid >= owner.length) return ELSEWHERE;
    return this.stage.isCounted[solid]
      ? owner[solid]
      : owner[solid] === this.master
        ? OWN_UNCOUNTED
        : ELSEWHERE;
  }

  private collect(ends: Int32Array): number {
    const { pairs } = this;
    const isOwn = (kind: number): boolean => kind === this.master || kind === OWN_UNCOUNTED;
    for (let middle = 0; middle < ends.length; middle += 4) {
      const fromOwn = isOwn(this.kindOf(ends[middle + 3]));
      for (
        let end = 2 * middle, count = -this.weights[middle / 4];
        end < 2 * middle + 8;
        end += 4, count = -count
      ) {
        if (isOwn(this.kindOf(pairs[end + 3])) === fromOwn) continue;
        if (fromOwn) this.count(ends, middle, pairs, end, count);
        else this.count(pairs, end, ends, middle, -count);
      }
    }
    return (this.waiting = 0);
  }

  private count(mine: Int32Array, own: number, theirs: Int32Array, other: number, sign: number): void {
    const { bins, isCounted, scene } = this.stage;
    const { bounds } = scene.geometry.conductors;
    this.trace.whole += sign;
    if (!isCounted[mine[own + 3]]) return;
    const column = this.kindOf(theirs[other + 3]);
    addTo(this.counts, column, sign);
    const far = column === ELSEWHERE ? 0 : 1 + binAt(bins, bounds, theirs, other);
    addTo(this.trace.lines, binAt(bins, bounds, mine, own) + MOST_BINS * far, sign);
  }
}
