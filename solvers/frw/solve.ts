// Capacitance by floating random walk (Yu and Wang, chapter 10): the charge on a master is the flux through
// its Gaussian surface, and the potentials in that flux are the chances of a walk's ending on each conductor.
import { checkStructure } from '../structure/check.js';
import type { Probed } from '../structure/probe.js';
import type { Progress } from '../structure/result.js';
import { EPSILON_0, type Structure } from '../structure/structure.js';
import { crewOn } from './crews.js';
import type { Row } from './estimator.js';
import type { Gpu } from './gpu/adapter.js';
import type { LaneUsage } from './gpu/engine.js';
import { tallyOf } from './gpu/tally.js';
import { BATCH } from './kernels/layout.js';
import { Pace } from './pace.js';
import { buildScene } from './scene.js';
import { type Demand, FIRST_BATCHES, type Master, nextTarget, relativeError, review } from './schedule.js';
import { prepareSource } from './source.js';
import { buildStage } from './stage.js';
import { addTally, emptyTally, type Tally } from './tally.js';
import { type Batches, Walker } from './walker.js';

interface WalkOptions extends Demand, Probed {
  /** Numbers of conductors that do not float. */
  readonly masters: readonly number[];
  readonly seed: string;
  readonly threads: number;
  readonly gpu?: Gpu;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** After the first hop, use cubes of uniform octants alone. Far slower, on a single table: a judge of the other boxes. */
  readonly octantsOnly?: boolean;
}

interface WalkOutcome {
  /** In farads, by master. A master that an abort left no time for has none. */
  readonly rows: readonly Row[];
  readonly converged: boolean;
  readonly walks: number;
  readonly hops: number;
  /** On a GPU. */
  readonly usage?: LaneUsage;
  readonly warnings: readonly string[];
}

/** A round ends with a few long walks on a GPU that is nearly idle, so there it aims long, to be the last. */
const GPU_MARGIN = 1.15;

export async function solveByWalks(structure: Structure, options: WalkOptions): Promise<WalkOutcome> {
  const scene = buildScene(structure, checkStructure(structure));
  const stage = buildStage(scene, options.octantsOnly ?? false);
  const walker = new Walker(stage);
  const warnings: string[] = [];
  const crew = await crewOn<Batches, Tally>(
    options.gpu,
    { worker: 'frw-worker.js', work: (batches) => walker.run(batches) },
    {
      stage,
      walker,
      threads: options.threads,
      work: tallyOf,
      onWarning: (message) => warnings.push(message),
    },
  );
  const masters = new Map<number, Master>();
  const pace = new Pace(FIRST_BATCHES * options.masters.length);
  const total = (key: 'walks' | 'hops'): number =>
    [...masters.values()].reduce((sum, { tally }) => sum + tally[key], 0);

  /** Surfaces are made as their turn comes, so that workers and progress need not wait for all of them. */
  const masterAt = (index: number): Master => {
    let master = masters.get(scene.endings[index]);
    if (!master) {
      const source = prepareSource(scene, walker, index, structure.conductors[index].name, options.seed);
      const unit = (EPSILON_0 * scene.geometry.lattice.step * source.quantum) / BATCH;
      master = { column: source.column, unit, tally: emptyTally(), source, issued: 0, target: FIRST_BATCHES };
      masters.set(master.column, master);
    }
    return master;
  };

  const look = (): ReturnType<typeof review> => {
    const state = review([...masters.values()], options, scene.infinity);
    pace.expect((state.batchesNeeded * options.masters.length) / Math.max(1, state.rows.length));
    return state;
  };

  function* round(): Generator<Batches, undefined> {
    let left = [...masters.values()].reduce((sum, { target, issued }) => sum + target - issued, 0);
    left += FIRST_BATCHES * (options.masters.length - masters.size);
    for (const index of options.masters) {
      if (options.signal?.aborted && masters.size > 0) return;
      for (const master = masterAt(index); master.issued < master.target;) {
        // A master that has been begun gets its first batches, or its sigma could be far too small.
        if (options.signal?.aborted && master.issued >= FIRST_BATCHES) return;
        if (pace.isLong) crew.hire();
        const count = Math.min(master.target - master.issued, pace.taskSize(crew.size, left));
        yield { source: master.source, first: master.issued, count };
        master.issued += count;
        left -= count;
      }
    }
  }

  const collect = (tally: Tally, { source }: Batches): void => {
    const master = masters.get(source.column);
    if (master) addTally(master.tally, tally);
    pace.advance(tally.batches, () => {
      const error = look().rows.reduce((worst, row) => Math.max(worst, relativeError(row, row.column)), 0);
      options.onProgress?.({
        error,
        walks: total('walks'),
        fraction: pace.fraction,
        secondsLeft: pace.secondsLeft,
      });
    });
  };

  try {
    for (;;) {
      const tasks = round();
      await crew.run(() => tasks.next().value, collect);
      const { sampled, rows, excesses } = look();
      options.probe?.onPass(
        'walks',
        total('walks'),
        rows.reduce((worst, row) => Math.max(worst, relativeError(row, row.column)), 0),
      );
      const isWhole =
        sampled.length === options.masters.length && sampled.every((m) => m.tally.batches === m.target);
      const converged = isWhole && excesses.every((excess) => excess <= 1);
      if (converged || options.signal?.aborted)
        return {
          rows,
          converged,
          walks: total('walks'),
          hops: total('hops'),
          usage: crew.usage,
          warnings,
        };
      const margin = options.gpu ? GPU_MARGIN : 1;
      sampled.forEach(
        (master, i) =>
          (master.target = nextTarget(master.target, excesses[i] > 1 ? margin * excesses[i] : 0)),
      );
    }
  } finally {
    await crew.dismiss();
  }
}
