// The capacitance between a part of the master and a part of another conductor, from three walks.
//
// Let a be the chance that a walk ends on the first part, and b on the second. Green's identity turns the charge that
// b's potential draws onto the first part into an integral over the Gaussian surface: of eps (a db/dn - b da/dn).
// The usual pair gives the derivatives, and a third walk from the surface gives the values. Summed over all parts it
// is the usual estimate, so a total loses nothing.
import { search, windowGap } from '../../structure/box-tree.js';
import { inflate } from '../enclosure.js';
import type { Patch } from '../gaussian-surface.js';
import { MOST_THINNING } from '../kernels/layout.js';
import { prepareSource } from '../source.js';
import type { Stage } from '../stage.js';
import { addSums, emptyTally, type Tally } from '../tally.js';
import { type Batches, type Course, type Launch, type Source, Walker } from '../walker.js';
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
  readonly walker: Walker;

  constructor(private readonly stage: TracedStage) {
    this.walker = new Walker(stage);
  }

  async do(task: Survey | Batches, course: Course = this.walker): Promise<Source | Trace> {
    if (!('source' in task)) return this.survey(task);
    const trace = emptyTrace();
    await Promise.all(
      (await course.launch(task)).map((launch) => this.follow(launch, task.source.column, course, trace)),
    );
    return trace;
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

  /** Adds one batch to the trace. */
  private async follow(
    { starts, origins, seed }: Launch,
    master: number,
    course: Course,
    trace: Trace,
  ): Promise<void> {
    const { bins, isCounted, scene } = this.stage;
    const { owner, bounds } = scene.geometry.conductors;
    const kindOf = (ends: Int32Array, at: number): number => {
      const solid = ends[at + 3];
      if (solid >= owner.length) return ELSEWHERE;
      return isCounted[solid] ? owner[solid] : owner[solid] === master ? OWN_UNCOUNTED : ELSEWHERE;
    };
    const isOwn = (kind: number): boolean => kind === master || kind === OWN_UNCOUNTED;

    const first = await course.walk(starts, seed);
    // A pair that ends twice on like metal would only move charge along it, by about the surface's offset, and is dropped.
    const kept: number[] = [];
    for (let at = 0; at < starts.length; at += 8)
      if (kindOf(first.ends, at) !== kindOf(first.ends, at + 4)) kept.push(at);
    const middles = new Int32Array(4 * kept.length);
    for (let k = 0; k < middles.length; k++)
      middles[k] = origins[kept[k >> 2] / 2 + (k & 3)] & ((k & 3) < 3 ? -1 : ~MOST_THINNING);
    const third = await course.walk(middles, `${seed} third`);

    const counts = new Map<number, number>();
    const count = (
      mine: Int32Array,
      own: number,
      theirs: Int32Array,
      other: number,
      weight: number,
    ): void => {
      const column = kindOf(theirs, other);
      if (isOwn(column)) return;
      trace.whole += weight;
      if (kindOf(mine, own) !== master) return;
      addTo(counts, column, weight);
      const far = column === ELSEWHERE ? 0 : 1 + binAt(bins, bounds, theirs, other);
      addTo(trace.lines, binAt(bins, bounds, mine, own) + MOST_BINS * far, weight);
    };
    kept.forEach((inner, i) => {
      const weight = origins[inner / 2 + 3] & MOST_THINNING;
      if (isOwn(kindOf(third.ends, 4 * i))) {
        count(third.ends, 4 * i, first.ends, inner + 4, weight);
        count(third.ends, 4 * i, first.ends, inner, -weight);
      } else {
        if (isOwn(kindOf(first.ends, inner))) count(first.ends, inner, third.ends, 4 * i, weight);
        if (isOwn(kindOf(first.ends, inner + 4))) count(first.ends, inner + 4, third.ends, 4 * i, -weight);
      }
    });

    const { tally } = trace;
    const own = [...counts.values()].reduce((sum, each) => sum + each, 0);
    addSums(tally, master, own, own * own, own * own);
    for (const [column, each] of counts) addSums(tally, column, -each, each * each, -each * own);
    tally.batches++;
    tally.walks += starts.length / 4 + kept.length;
    tally.hops += first.hops + third.hops;
  }
}
