// Which boundary elements a structure gets, and how the accuracy is shared among the other approximations.
import { InputError } from '../../structure/errors.js';
import type { Probed } from '../../structure/probe.js';
import type { Progress } from '../../structure/result.js';
import type { Geometry } from '../../structure/solids.js';
import { FIRST_TRUSTED } from '../climb.js';
import { cuboidModel } from '../cuboid/model.js';
import type { CutCounts } from '../cutting.js';
import type { Straight } from '../straights.js';
import { collocationModel } from './collocation.js';
import type { ElementKind, Model } from './model.js';
import type { ConductionProblem } from './problem.js';

export interface ModelSettings {
  readonly accuracy: number;
  readonly elements?: ElementKind;
  readonly cut?: CutCounts;
}

export interface ConductionOptions extends ModelSettings, Probed {
  /** Numbers of terminals. All rows are computed, but only these are held to the accuracy. */
  readonly masters: readonly number[];
  readonly threads: number;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** For Green's functions, closing open faces, cutting wires, and the update to a frequency. */
export const SHARES = { green: 1 / 200, closing: 1 / 100, cuts: 1 / 20, update: 1 / 30 };

/** The error that the first trusted rung usually states, and how much less each later one does. */
const LIKELY_ERROR = 0.003;
export const GAIN_A_RUNG = 4;

export function rungsBetween(error: number, accuracy: number): number {
  return Math.max(0, Math.ceil(Math.log(error / accuracy) / Math.log(GAIN_A_RUNG)));
}

export function likelyRung(accuracy: number): number {
  return FIRST_TRUSTED + rungsBetween(LIKELY_ERROR, accuracy);
}

/** Cuboids can take a slanted side only on a flat conductor. */
export function kindFor({ conductors, regions }: Geometry, { elements }: ModelSettings): ElementKind {
  const isThick = (solid: number): boolean =>
    conductors.bounds[6 * solid + 2] < conductors.bounds[6 * solid + 5];
  const isSlanted =
    regions.slants.length > 1 || conductors.slantAt.some((at, solid) => at > 0 && isThick(solid));
  if (isSlanted && elements === 'galerkin')
    throw new InputError(
      'galerkin elements take no solid with a slanted side; leave the choice of elements out',
    );
  return elements ?? (isSlanted ? 'collocation' : 'galerkin');
}

/** Collocation gives each of the `straights` a block of linear elements. */
export function modelFor(
  problem: ConductionProblem,
  settings: ModelSettings,
  straights?: readonly Straight[],
): Model {
  const { accuracy, cut } = settings;
  if (kindFor(problem.geometry, settings) === 'collocation')
    return collocationModel(problem, accuracy, cut, straights);
  // A staircase's error is stated about twice as high.
  const caution = problem.geometry.conductors.slants.length > 1 ? 2 : 1;
  return cuboidModel(problem, {
    tolerance: SHARES.green * accuracy,
    likelyRung: likelyRung(accuracy / caution),
    cut,
  });
}
