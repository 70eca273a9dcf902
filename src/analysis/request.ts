// What a caller asks of an analysis, checked and completed.
import { availableParallelism } from 'node:os';
import { InputError } from '../../solvers/structure/errors.js';
import type { Probed } from '../../solvers/structure/probe.js';
import type { CapacitanceResult, Progress } from '../../solvers/structure/result.js';
import { GROUND, hasGroundFace, reachesInfinity, type Structure } from '../../solvers/structure/structure.js';

export const PRECONDITIONERS = ['jacobi', 'ej', 'mn1', 'mn2', 'clusters', 'elimination'] as const;

export interface CapacitanceOptions {
  /** The rows to compute. Default: the structure's own masters, else every conductor that does not float. */
  readonly masters?: readonly string[];
  /** Relative; default 0.005. Walks: one sigma of each master's total. Boundary elements: the error of each row. */
  readonly accuracy?: number;
  /** One sigma of each coupling above 2 % of its master's total, relative. Default: no demand. Walks only. */
  readonly couplingAccuracy?: number;
  /** The same seed gives the same bits on any number of threads. Default 1. */
  readonly seed?: string | number;
  /** Default: `auto`, which takes the one likely to be faster, or the one that the other options belong to. */
  readonly solver?: 'auto' | 'bem' | 'frw';
  /** Boundary elements: fictitious blocks along x, and along y or, in a cross-section, z. Default: chosen. */
  readonly cut?: readonly [number, number];
  /** Boundary elements: how the equations are solved. Default: the way likely to be fastest. */
  readonly preconditioner?: (typeof PRECONDITIONERS)[number];
  /** Walks: where they run. Default: `cpu`. `gpu` needs the optional package `webgpu`. */
  readonly device?: 'cpu' | 'gpu';
  /** Runs the other solver too, and puts the verdict in `crossCheck`. */
  readonly crossCheck?: boolean;
  /** Default: every core. */
  readonly threads?: number;
  /** Aborting ends the run early; the estimate so far is returned with `converged` false. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

export interface Request {
  readonly structure: Structure;
  /** A probe is no part of the public options. It passes through them to the solver. */
  readonly options: CapacitanceOptions & Probed;
  /** The names of the columns, and the numbers of the masters among the structure's conductors. */
  readonly conductors: readonly string[];
  readonly masters: readonly number[];
  readonly accuracy: number;
  readonly threads: number;
  /** The solver that the options leave no choice about. */
  readonly solver?: 'bem' | 'frw';
}

export const DEFAULT_ACCURACY = 0.005;
/** The result is held whole, with a sigma beside each entry. */
const MOST_ENTRIES = 2e7;

const MOST_CUTS = 64;

export function checkOptions({
  accuracy,
  couplingAccuracy,
  threads,
  cut,
  preconditioner,
}: CapacitanceOptions): void {
  if (
    cut &&
    !(cut.length === 2 && cut.every((parts) => Number.isInteger(parts) && parts >= 1 && parts <= MOST_CUTS))
  ) {
    throw new InputError(`cut must be two whole numbers from 1 to ${MOST_CUTS}; got ${cut.join('x')}`);
  }
  if (preconditioner && !PRECONDITIONERS.includes(preconditioner)) {
    throw new InputError(
      `preconditioner must be one of ${PRECONDITIONERS.join(', ')}; got ${preconditioner}`,
    );
  }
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
export function masterIndices({ conductors }: Structure, names: readonly string[] | undefined): number[] {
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

/** No option may go unused, so one that belongs to a solver also chooses it. */
function requiredSolver(options: CapacitanceOptions): Request['solver'] {
  const { solver = 'auto', device = 'cpu', crossCheck } = options;
  if (!['cpu', 'gpu'].includes(device)) throw new InputError(`device must be cpu or gpu; got ${device}`);
  if (!['auto', 'bem', 'frw'].includes(solver))
    throw new InputError(`solver must be auto, bem or frw; got ${solver}`);
  if (crossCheck) return solver === 'auto' ? 'bem' : solver;
  const given = (names: Record<string, unknown>): string | undefined =>
    Object.keys(names).find((name) => names[name] !== undefined);
  const ofWalks = given({
    seed: options.seed,
    'coupling accuracy': options.couplingAccuracy,
    GPU: device === 'gpu' || undefined,
  });
  const ofElements = given({ cut: options.cut, preconditioner: options.preconditioner });
  if (ofWalks && (solver === 'bem' || ofElements))
    throw new InputError(
      `a ${ofWalks} would have no effect on boundary elements; it belongs to random walks`,
    );
  if (ofElements && solver === 'frw')
    throw new InputError(
      `a ${ofElements} would have no effect on random walks; it belongs to boundary elements`,
    );
  return ofWalks ? 'frw' : ofElements ? 'bem' : solver === 'auto' ? undefined : solver;
}

export function columnsOf(structure: Structure): string[] {
  const names = structure.conductors.filter(({ floating }) => !floating).map(({ name }) => name);
  return hasGroundFace(structure) ? [...names, GROUND] : names;
}

export function requestOf(structure: Structure, options: CapacitanceOptions): Request {
  checkOptions(options);
  const asked = masterIndices(structure, options.masters ?? structure.masters);
  const conductors = columnsOf(structure);
  if (conductors.length === 1 && !reachesInfinity(structure)) {
    throw new InputError(
      `"${conductors[0]}" has nothing to hold charge against; add a conductor or a grounded face`,
    );
  }
  if (asked.length * conductors.length > MOST_ENTRIES) {
    throw new InputError(
      `${asked.length} rows of ${conductors.length} columns are over the limit of ${MOST_ENTRIES} entries; name fewer masters`,
    );
  }

  const { accuracy = DEFAULT_ACCURACY, threads = availableParallelism() } = options;
  return {
    structure,
    options,
    conductors,
    masters: asked,
    accuracy,
    threads,
    solver: requiredSolver(options),
  };
}

/** Completes a solver's part of a result with what is the same for every solver. */
export function commonTo(
  { structure, conductors }: Request,
  { solver, ...part }: Omit<CapacitanceResult, 'kind' | 'unit' | 'device' | 'conductors'>,
): CapacitanceResult {
  const isNeutral =
    structure.domain?.boundary.includes('open') && !reachesInfinity(structure) && !hasGroundFace(structure);
  const notes = isNeutral
    ? ['no flux can reach infinity here and no face is grounded, so the charges sum to zero']
    : [];
  const unit = structure.dimensions === 2 ? 'F/m' : 'F';
  return {
    kind: 'capacitance',
    unit,
    solver,
    device: part.adapter === undefined ? 'cpu' : 'gpu',
    conductors,
    ...part,
    warnings: [...part.warnings, ...notes],
  };
}
