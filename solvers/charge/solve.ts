// Capacitance by equivalent charges: solve, sample the residuals, cut the worst elements, and again.
import { SolveFailure } from '../linalg/algebra.js';
import { OutOfRoom } from '../runtime/arena.js';
import { Interrupted } from '../runtime/interrupted.js';
import { steadyProgress } from '../runtime/progress.js';
import { InputError } from '../structure/errors.js';
import { largestOf } from '../structure/numbers.js';
import type { Probed } from '../structure/probe.js';
import type { Progress } from '../structure/result.js';
import { EPSILON_0 } from '../structure/structure.js';
import { buildForest } from './clusters.js';
import { times } from './complex.js';
import { chargeSurface } from './densities.js';
import { type Estimate, estimate, type Pass } from './estimate.js';
import { Gang } from './gang.js';
import { graded } from './grading.js';
import { MOST_LINES, refined } from './mesh.js';
import type { PanelModel } from './panels.js';
import { solveMesh, type Stage } from './stage.js';
import { tidySurface } from './surface/tidy.js';
import { type Setting, System } from './system.js';
import { noiseOf, toleranceFor } from './tolerance.js';

interface ChargeOptions extends Probed {
  /** Conductors' numbers. */
  readonly masters: readonly number[];
  readonly accuracy: number;
  readonly threads: number;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

interface ChargeOutcome extends Estimate {
  readonly warnings: readonly string[];
  /** Why the accuracy was not reached, if it was not. */
  readonly shortfall?: string;
  readonly stats: {
    readonly unknowns: number;
    readonly entries: number;
    readonly iterations: number;
    readonly passes: number;
  };
}

/** A small mesh costs little, and is not trusted before it has been refined this often. */
const [SMALL, LEAST_PASSES] = [2000, 3];
const MOST_PASSES = 60;
/** Refinement has stalled if a mesh that is not small has grown this many times with no fall in its error. */
const PATIENCE = 10;
/** One refinement aims to leave no less than this share of the error. A line that is cut keeps about a quarter of its own. */
const [STEEPEST, GAIN] = [0.36, 0.75];
/** Refinement gains less than it promises, and a near miss costs a whole mesh more. */
const AIM = 0.6;
/** A run that ends on an error above this has no result. */
const USELESS = 0.2;
const WORTH_THREADS = 1000;

/** Rows are in farads, or farads a metre. */
export async function solveByCharges(model: PanelModel, options: ChargeOptions): Promise<ChargeOutcome> {
  const { accuracy, masters, probe } = options;
  const surface = tidySurface(model);
  const { elements, scale, warnings } = surface;
  const isPlane = model.dimensions === 2;
  const isLossy = elements.some(({ sides }) => sides.front[1] !== 0 || sides.back[1] !== 0);
  const setting: Setting = { isPlane, parts: isLossy ? 2 : 1, conductors: model.conductors.length };
  const gang = new Gang(options.threads, options.signal);
  const [passes, estimates, sizes]: [Pass[], Estimate[], number[]] = [[], [], []];
  const worstOf = (pass: number): number => largestOf(estimates.at(pass)?.errors ?? [Infinity]);
  let [stage, entries]: [Stage | undefined, number] = [undefined, 0];
  let mesh = graded(elements, isPlane);

  const progressAt = steadyProgress();
  gang.onTask = () => {
    // The error falls as the unknowns to the power 3/2, and the work grows as they do.
    const fraction = Math.min(1, (accuracy / worstOf(-1)) ** (2 / 3));
    options.onProgress?.(progressAt(fraction, worstOf(-1)));
  };
  const outcome = ({ system }: Stage, shortfall?: string): ChargeOutcome => {
    const { rows, errors } = estimates[estimates.length - 1];
    return {
      rows: rows.map((row) => row.map((value) => times(value, [EPSILON_0 * (isPlane ? 1 : scale), 0]))),
      errors,
      warnings,
      shortfall,
      stats: { unknowns: system.size, entries, iterations: system.iterations, passes: passes.length },
    };
  };

  try {
    for (;;) {
      if (mesh.length > WORTH_THREADS) gang.hire();
      gang.clear();
      const tolerance = toleranceFor(
        mesh,
        surface.gaps,
        isPlane,
        Math.max(accuracy, stage ? worstOf(-1) / 8 : 0),
        stage?.sensitivity,
      );
      const system = new System(gang, buildForest(mesh, isPlane), setting, tolerance);
      stage = await solveMesh(gang, system, masters, accuracy, stage, estimates.at(-1)?.errors);
      entries = system.entries;
      passes.push(stage.pass);
      sizes.push(mesh.length);
      estimates.push(estimate(passes, estimates, masters));
      const worst = worstOf(-1);
      probe?.onPass('unknowns', system.size, worst);
      if (worst <= accuracy && (passes.length >= LEAST_PASSES || mesh.length > SMALL)) {
        probe?.onSurface(await chargeSurface(stage, surface, masters.slice(0, probe.mostDriven)));
        return outcome(stage);
      }
      const rounding = noiseOf(0, stage.sensitivity);
      if (rounding > accuracy / 2 && worst < 2 * rounding)
        throw new SolveFailure(
          'the ratio of permittivities, or of a width to a gap, is too high for the accuracy asked for',
        );
      const coarse = sizes.findLastIndex((size) => size > SMALL && PATIENCE * size < mesh.length);
      const isStalled = Number.isNaN(worst) || (coarse >= 0 && worst >= worstOf(coarse));
      if (passes.length === MOST_PASSES || isStalled) {
        const { errors } = stage.marks;
        const { sides } = system.forest.elements[Math.floor(errors.indexOf(largestOf(errors)) / MOST_LINES)];
        throw new SolveFailure(
          `finer meshes did not reduce the error, most of all on the panel at ${model.placeOf(sides.origin)}`,
        );
      }
      const wanted = Math.min(1 / 2, (AIM * accuracy) / worst);
      const steps = Math.ceil(Math.log(wanted) / Math.log(STEEPEST));
      mesh = refined(system.forest.elements, stage.marks, (1 - wanted ** (1 / steps)) / GAIN);
    }
  } catch (cause) {
    if (!(cause instanceof Interrupted || cause instanceof SolveFailure || cause instanceof OutOfRoom))
      throw cause;
    const isStopped = cause instanceof Interrupted;
    const shortfall = isStopped
      ? 'the run was stopped'
      : cause instanceof OutOfRoom
        ? `a mesh of ${mesh.length} panels needs more than the 2 GB that the solver can address`
        : cause.message;
    if (stage && (isStopped || worstOf(-1) < USELESS)) return outcome(stage, shortfall);
    throw new InputError(`${shortfall}, so there is no result`, { cause });
  } finally {
    gang.dismiss();
  }
}
