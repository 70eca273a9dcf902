// The capacitance between a part of the master and a part of another conductor, from three walks.
//
// Let a be the chance that a walk ends on the first part, and b on the second. Green's identity turns the charge that
// b's potential draws onto the first part into an integral over the Gaussian surface: of eps (a db/dn - b da/dn).
// The usual pair gives the derivatives, and a third walk from the surface gives the values. Summed over all parts it
// is the usual estimate, so a total loses nothing.
import { prepareSource } from '../source.js';
import type { Stage } from '../stage.js';
import { addSums, emptyTally, type Tally } from '../tally.js';
import { type Batches, type Source, Walker } from '../walker.js';
import { binAt, type Bins, MOST_BINS } from './bins.js';

/** The column for all that is not a counted solid of another conductor. */
export const ELSEWHERE = -1;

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

  constructor(private readonly stage: TracedStage) {
    this.walker = new Walker(stage, (ends) => this.collect(ends));
  }

  do(task: Survey | Batches): Source | Trace {
    return 'source' in task ? this.run(task) : this.survey(task);
  }

  /** A master's random stream follows from its name, so that it is the same whatever else is in the job. */
  private survey({ master, name, seed }: Survey): Source {
    return {
      ...prepareSource(this.stage.scene, this.walker, master, name, seed),
      column: master,
      seed: JSON.stringify([name, seed]),
    };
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

  private collect(ends: Int32Array): void {
    const { owner } = this.stage.scene.geometry.conductors;
    const isOwn = (at: number): boolean => ends[at + 3] < owner.length && owner[ends[at + 3]] === this.master;
    for (let inner = 0; inner < ends.length; inner += 12) {
      const outer = inner + 4;
      const middle = inner + 8;
      if (isOwn(middle)) {
        if (!isOwn(outer)) this.count(ends, middle, outer, 1);
        if (!isOwn(inner)) this.count(ends, middle, inner, -1);
      } else {
        if (isOwn(inner)) this.count(ends, inner, middle, 1);
        if (isOwn(outer)) this.count(ends, outer, middle, -1);
      }
    }
  }

  private count(ends: Int32Array, own: number, other: number, sign: number): void {
    const { bins, isCounted, scene } = this.stage;
    const { owner, bounds } = scene.geometry.conductors;
    const mine = ends[own + 3];
    const theirs = ends[other + 3];
    this.trace.whole += sign;
    if (!isCounted[mine]) return;
    const isCoupling = theirs < owner.length && isCounted[theirs] === 1;
    addTo(this.counts, isCoupling ? owner[theirs] : ELSEWHERE, sign);
    const far = isCoupling ? 1 + binAt(bins, bounds, theirs, ends, other) : 0;
    addTo(this.trace.lines, binAt(bins, bounds, mine, ends, own) + MOST_BINS * far, sign);
  }
}
