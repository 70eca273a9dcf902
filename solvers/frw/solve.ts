// Capacitance by floating random walk (Yu and Wang, chapter 10): the charge on a master is the flux through
// its Gaussian surface, and the potentials in that flux are the chances of a walk's ending on each conductor.
import { Crew } from '../runtime/crew.js';
import { checkStructure } from '../structure/check.js';
import type { Progress } from '../structure/result.js';
import { EPSILON_0, type Structure } from '../structure/structure.js';
import { estimateRows, type Row, type Sample } from './estimator.js';
import { BATCH } from './kernels/layout.js';
import { buildScene } from './scene.js';
import { type Demand, excess, FIRST_BATCHES, nextTarget, relativeError } from './schedule.js';
import { prepareSource } from './source.js';
import { buildStage } from './stage.js';
import { addTally, emptyTally, type Tally } from './tally.js';
import { type Batches, type Source, Walker } from './walker.js';

export interface WalkOptions extends Demand {
  /** Numbers of conductors that do not float. */
  readonly masters: readonly number[];
  readonly seed: string;
  readonly threads: number;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** Use cubes of uniform octants alone. Many times slower, with a single table: a judge of the others. */
  readonly octantsOnly?: boolean;
}

export interface WalkOutcome {
  /** In farads, by master. A master that an abort left no time for has none. */
  readonly rows: readonly Row[];
  readonly converged: boolean;
  readonly walks: number;
  readonly hops: number;
}

const TASK_MS = 12;
/** A worker takes about this long to start, so shorter jobs stay on one thread. */
const HIRING_MS = 150;
const PROGRESS_MS = 100;

interface Master extends Sample {
  readonly source: Source;
  /** Batches handed out, and the number to reach before the next look. */
  issued: number;
  target: number;
}

function masterOf(source: Source, step: number): Master {
  const unit = (EPSILON_0 * step * source.quantum) / BATCH;
  return { column: source.column, unit, tally: emptyTally(), source, issued: 0, target: FIRST_BATCHES };
}

export async function solveByWalks(structure: Structure, options: WalkOptions): Promise<WalkOutcome> {
  const scene = buildScene(structure, checkStructure(structure));
  const stage = buildStage(scene, options.octantsOnly ?? false);
  const walker = new Walker(stage);
  const crew = new Crew<Batches, Tally>({
    threads: options.threads,
    worker: 'frw-worker.js',
    workerData: stage,
    work: (batches) => walker.run(batches),
  });
  const masters = new Map<number, Master>();
  const started = performance.now();
  let done = 0;
  let expected = FIRST_BATCHES * options.masters.length;
  let reported = started;

  const review = (): { sampled: Master[]; rows: Row[]; excesses: number[] } => {
    const sampled = [...masters.values()].filter(({ tally }) => tally.batches > 0);
    const rows = estimateRows(sampled);
    const excesses = rows.map((row) => excess(row, options, scene.infinity));
    expected = sampled.reduce((sum, { tally }, i) => sum + tally.batches * Math.max(1, excesses[i]), 0);
    expected *= options.masters.length / sampled.length;
    return { sampled, rows, excesses };
  };
  const msPerBatch = (): number => (performance.now() - started) / Math.max(1, done);

  const report = (): void => {
    const begun = performance.now();
    const { sampled, rows } = review();
    options.onProgress?.({
      error: rows.reduce((worst, row) => Math.max(worst, relativeError(row, row.column)), 0),
      walks: sampled.reduce((sum, { tally }) => sum + tally.walks, 0),
      fraction: done / expected,
      secondsLeft: ((expected - done) * msPerBatch()) / 1000,
    });
    // With thousands of masters a review is itself work; keep it to a small share.
    reported = performance.now() + 30 * (performance.now() - begun);
  };

  function* tasks(): Generator<Batches, undefined> {
    for (const index of options.masters) {
      const master =
        masters.get(scene.endings[index]) ??
        masterOf(
          prepareSource(scene, walker, index, structure.conductors[index].name, options.seed),
          scene.geometry.lattice.step,
        );
      masters.set(master.column, master);
      while (master.issued < master.target) {
        if (options.signal?.aborted && done > 0) return;
        if ((expected - done) * msPerBatch() > HIRING_MS && done >= FIRST_BATCHES) crew.hire();
        const timely = Math.max(2, Math.round(TASK_MS / crew.size / msPerBatch()));
        const count = Math.min(master.target - master.issued, timely, 2 + done);
        yield { source: master.source, first: master.issued, count };
        master.issued += count;
      }
    }
  }

  try {
    for (;;) {
      const round = tasks();
      await crew.run(
        () => round.next().value,
        (tally, { source }) => {
          const master = masters.get(source.column);
          if (master) addTally(master.tally, tally);
          done += tally.batches;
          if (performance.now() - reported > PROGRESS_MS) report();
        },
      );
      const { sampled, rows, excesses } = review();
      const isWhole =
        sampled.length === options.masters.length && sampled.every((m) => m.tally.batches === m.target);
      const converged = isWhole && excesses.every((x) => x <= 1);
      if (converged || options.signal?.aborted) {
        const total = (key: 'walks' | 'hops'): number =>
          sampled.reduce((sum, { tally }) => sum + tally[key], 0);
        return { rows, converged, walks: total('walks'), hops: total('hops') };
      }
      sampled.forEach((master, i) => (master.target = nextTarget(master.target, excesses[i])));
    }
  } finally {
    await crew.dismiss();
  }
}
