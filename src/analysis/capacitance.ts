// The capacitance analysis: choose the rows, run a solver, and check that its answer is physical.
import { availableParallelism } from 'node:os';
import type { Row } from '../../solvers/frw/estimator.js';
import { relativeError } from '../../solvers/frw/schedule.js';
import { solveByWalks } from '../../solvers/frw/solve.js';
import { InputError } from '../../solvers/structure/errors.js';
import type { CapacitanceResult, Progress } from '../../solvers/structure/result.js';
import { GROUND, hasGroundFace, reachesInfinity, type Structure } from '../../solvers/structure/structure.js';
import { physicsWarnings } from './physics.js';

export interface CapacitanceOptions {
  /** The rows to compute. Default: the structure's own masters, else every conductor that does not float. */
  readonly masters?: readonly string[];
  /** One sigma of each master's total, relative. Default 0.005. */
  readonly accuracy?: number;
  /** One sigma of each coupling above 2 % of its master's total, relative. Default: no demand. */
  readonly couplingAccuracy?: number;
  /** The same seed gives the same bits on any number of threads. Default 1. */
  readonly seed?: string | number;
  /** Default: every core. */
  readonly threads?: number;
  /** Aborting ends the run early; the estimate so far is returned with `converged` false. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

const DEFAULT_ACCURACY = 0.005;
/** The result is held whole, with a sigma beside each entry. */
const MOST_ENTRIES = 2e7;

function checkOptions({ accuracy, couplingAccuracy, threads }: CapacitanceOptions): void {
  for (const [name, value] of Object.entries({ accuracy, couplingAccuracy })) {
    if (value !== undefined && !(value > 0 && value < 1)) {
      throw new InputError(
        `${name} must be above 0 and below 1, such as 0.005 for half a percent; got ${value}`,
      );
    }
  }
  if (threads !== undefined && !(Number.isInteger(threads) && threads > 0)) {
    throw new InputError(`threads must be a whole number from 1 up; got ${threads}`);
  }
}

/** The numbers of the conductors named, or of all that do not float. */
function masterIndices({ conductors }: Structure, names: readonly string[] | undefined): number[] {
  const wanted = new Map(names?.map((name) => [name, -1]));
  conductors.forEach(({ name, floating }, index) => {
    if (names ? wanted.has(name) : !floating) wanted.set(name, index);
  });
  for (const [name, index] of wanted) {
    if (index < 0) throw new InputError(`the master "${name}" is not one of the structure's conductors`);
    if (conductors[index].floating)
      throw new InputError(`"${name}" floats, so it has no row; choose another master`);
  }
  if (wanted.size === 0)
    throw new InputError('there is no master: a row needs a conductor that does not float');
  return [...wanted.values()];
}

export async function extractCapacitance(
  structure: Structure,
  options: CapacitanceOptions = {},
): Promise<CapacitanceResult> {
  checkOptions(options);
  const asked = masterIndices(structure, options.masters ?? structure.masters);
  const conductors = structure.conductors.filter(({ floating }) => !floating).map(({ name }) => name);
  if (hasGroundFace(structure)) conductors.push(GROUND);
  const isOpen = reachesInfinity(structure);
  if (conductors.length === 1 && !isOpen) {
    throw new InputError(
      `"${conductors[0]}" has nothing to hold charge against; add a conductor or a grounded face`,
    );
  }
  if (asked.length * conductors.length > MOST_ENTRIES) {
    throw new InputError(
      `${asked.length} rows of ${conductors.length} columns are over the limit of ${MOST_ENTRIES} entries; name fewer masters`,
    );
  }

  const seed = String(options.seed ?? 1);
  const { rows, converged, walks, hops } = await solveByWalks(structure, {
    masters: asked,
    accuracy: options.accuracy ?? DEFAULT_ACCURACY,
    couplingAccuracy: options.couplingAccuracy,
    seed,
    threads: options.threads ?? availableParallelism(),
    signal: options.signal,
    onProgress: options.onProgress,
  });

  const slice = structure.dimensions === 2 ? structure.domain?.box : undefined;
  const depth = slice ? slice[4] - slice[1] : 1;
  const valueAt = ({ entries }: Row, ending: number): number => (entries.get(ending)?.value ?? 0) / depth;
  const sigmaAt = ({ entries, unseen }: Row, ending: number): number =>
    Math.sqrt(entries.get(ending)?.variance ?? unseen) / depth;
  const warnings = physicsWarnings(rows, conductors);
  if (rows.length < asked.length)
    warnings.push(`the run was stopped before ${asked.length - rows.length} of the masters were begun`);
  const hasOpenFace = structure.domain?.boundary.includes('open');
  if (hasOpenFace && !isOpen && !hasGroundFace(structure)) {
    warnings.push('no flux can reach infinity here and no face is grounded, so the charges sum to zero');
  }
  return {
    kind: 'capacitance',
    unit: slice ? 'F/m' : 'F',
    solver: 'frw',
    device: 'cpu',
    conductors,
    masters: rows.map(({ column }) => conductors[column]),
    matrix: rows.map((row) => conductors.map((_, ending) => valueAt(row, ending))),
    sigma: rows.map((row) => conductors.map((_, ending) => sigmaAt(row, ending))),
    ...(isOpen && { toInfinity: rows.map((row) => 0 - valueAt(row, conductors.length)) }),
    error: rows.map((row) => relativeError(row, row.column)),
    converged,
    warnings,
    seed,
    stats: { walks, hops },
  };
}
