// Many masters in one structure, each walked to its own accuracy and handed over as it ends, with where its charge lies.
import { sharedArray } from '../../runtime/shared.js';
import { checkStructure } from '../../structure/check.js';
import { boundsOf } from '../../structure/solids.js';
import { EPSILON_0, type Structure } from '../../structure/structure.js';
import { crewOn } from '../crews.js';
import type { Gpu } from '../gpu/adapter.js';
import { entryOf, type Sample } from '../estimator.js';
import { BATCH } from '../kernels/layout.js';
import { buildScene } from '../scene.js';
import { FIRST_BATCHES, nextTarget } from '../schedule.js';
import { buildStage } from '../stage.js';
import { addTally } from '../tally.js';
import type { Batches, Source } from '../walker.js';
import { binsOf, MOST_BINS, siteOf } from './bins.js';
import { addTo, emptyTrace, type Survey, type Trace, type TracedStage, Tracer } from './tracer.js';
import { inZOrder } from './z-order.js';

export interface Site {
  readonly conductor: number;
  /** In metres. */
  readonly centre: readonly number[];
}

export interface PartsSample extends Sample {
  /** Counts between a place on the master and one on another conductor, or anywhere else. */
  readonly lines: readonly { readonly from: Site; readonly to?: Site; readonly count: number }[];
}

export interface PartsOptions {
  /** Each has a counted shape. */
  readonly masters: readonly number[];
  /** A shape that is not counted is at its conductor's potential, but the charge on it is left out. */
  readonly isCounted: (conductor: number, shape: number) => boolean;
  /** In metres. */
  readonly binLength: number;
  /** One sigma of the counted charge, relative. */
  readonly accuracy: number;
  readonly seed: string;
  readonly threads: number;
  readonly gpu?: Gpu;
  readonly signal?: AbortSignal;
  readonly onWarning: (message: string) => void;
  readonly onMaster: (sample: PartsSample) => void;
  /** How many masters are done, counting shares of those in hand. */
  readonly onAdvance?: (masters: number) => void;
  /** Bytes of cells and surfaces after which they are dropped, to be built again as needed. */
  readonly room?: number;
}

interface Open extends Trace {
  source?: Source;
  issued: number;
  target: number;
  expected: number;
}

/** A counted charge under this share of the whole master's is held to the accuracy as if it were that large. */
const SMALL_PART = 0.02;
/** Some tens of milliseconds. */
const TASK_BATCHES = 16;
const ROOM = 9e8;

/** Until the masters are all done, or the stage is full. It takes them from the end of `waiting`. */
async function walkOn(
  stage: TracedStage,
  structure: Structure,
  waiting: number[],
  options: PartsOptions,
): Promise<void> {
  const { accuracy, seed, signal, threads, gpu, onWarning } = options;
  // The masters in hand go on building after the room is full.
  const { room = Math.min(ROOM, (gpu?.mostBytes ?? Infinity) / 2) } = options;
  const { geometry } = stage.scene;
  const tracer = new Tracer(stage);
  const { walker } = tracer;
  const crew = await crewOn<Survey | Batches, Source | Trace>(
    gpu,
    { worker: 'frw-parts-worker.js', work: (task) => tracer.do(task) },
    { stage, walker, threads, onWarning, work: (task, course) => tracer.do(task, course) },
  );
  const open = new Map<number, Open>();
  const left = waiting.length;

  const next = (): Survey | Batches | undefined => {
    if (signal?.aborted) return undefined;
    for (const own of open.values()) {
      const count = Math.min(TASK_BATCHES, own.target - own.issued);
      if (!own.source || count === 0) continue;
      own.issued += count;
      return { source: own.source, first: own.issued - count, count };
    }
    const master = walker.arena.used < room || waiting.length === left ? waiting.pop() : undefined;
    if (master === undefined) return undefined;
    open.set(master, { ...emptyTrace(), issued: 0, target: FIRST_BATCHES, expected: Infinity });
    return { master, name: structure.conductors[master].name, seed };
  };

  const review = (own: Open, { column, quantum }: Source): void => {
    const sample = { column, unit: (EPSILON_0 * geometry.lattice.step * quantum) / BATCH, tally: own.tally };
    const { value, variance } = entryOf(sample, column);
    const excess =
      variance / (accuracy * Math.max(value, (SMALL_PART * own.whole * sample.unit) / own.target)) ** 2;
    own.expected = own.target * excess;
    own.target = nextTarget(own.target, excess);
    if (excess > 1) return;
    open.delete(column);
    const sites = new Map<number, Site>();
    const site = (bin: number): Site =>
      sites.get(bin) ?? (sites.set(bin, siteOf(stage.bins, geometry, bin)), site(bin));
    const lines = [...own.lines]
      .filter(([, count]) => count !== 0)
      .map(([key, count]) => ({
        from: site(key % MOST_BINS),
        to: key < MOST_BINS ? undefined : site(Math.floor(key / MOST_BINS) - 1),
        count,
      }));
    options.onMaster({ ...sample, lines });
  };

  const collect = (outcome: Source | Trace, task: Survey | Batches): void => {
    const own = open.get('source' in task ? task.source.column : task.master);
    if (!own) return;
    if ('surface' in outcome) own.source = outcome;
    else {
      addTally(own.tally, outcome.tally);
      own.whole += outcome.whole;
      for (const [key, count] of outcome.lines) addTo(own.lines, key, count);
    }
    if (own.source && own.tally.batches === own.target) review(own, own.source);
    if (waiting.length > 0 || own.target > FIRST_BATCHES) crew.hire();
    const undone = [...open.values()].reduce(
      (sum, each) => sum + 1 - each.tally.batches / Math.max(each.target, each.expected),
      waiting.length,
    );
    options.onAdvance?.(options.masters.length - undone);
  };

  try {
    do await crew.run(next, collect);
    while (open.size > 0 && !signal?.aborted);
  } finally {
    await crew.dismiss();
  }
}

/** The same bits on any number of threads. After an abort, masters in hand are dropped. */
export async function solveParts(structure: Structure, options: PartsOptions): Promise<void> {
  const geometry = checkStructure(structure);
  const scene = buildScene(structure, geometry, true);
  const { owner, shape, start } = geometry.conductors;
  const isCounted = sharedArray(Int32Array, owner.length);
  owner.forEach(
    (conductor, solid) => (isCounted[solid] = Number(options.isCounted(conductor, shape[solid]))),
  );
  const bins = binsOf(geometry, options.binLength);
  const waiting = inZOrder(options.masters, (master) => boundsOf(geometry.conductors, start[master]));
  while (waiting.length > 0 && !options.signal?.aborted)
    await walkOn({ ...buildStage(scene, false), bins, isCounted }, structure, waiting, options);
}
