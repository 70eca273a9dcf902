// A structure cut into blocks, as either kind of boundary element solves it.
import type { Matrix } from '../../structure/result.js';
import type { Surface } from '../../structure/probe.js';
import type { Team } from '../team.js';

export const ELEMENT_KINDS = ['galerkin', 'collocation'] as const;

export type ElementKind = (typeof ELEMENT_KINDS)[number];

/** A real matrix between all the terminals: conductances, or one part of the admittances at a frequency. */
export interface Part {
  /** In siemens a metre times lattice steps. It is symmetric, and its rows sum to nil. */
  readonly matrix: Matrix;
  /** By row, how far the solution was from that, relative, where the elements do not make it so. */
  readonly doubts?: readonly number[];
  /** By entry, what the update to the frequency may have left out. */
  readonly slack?: Matrix;
}

interface Solution {
  readonly parts: readonly Part[];
  readonly unknowns: number;
  readonly blocks: number;
  /** Of the update to the frequencies. */
  readonly updateSteps?: number;
}

export interface Sweep {
  readonly omegas: readonly number[];
  /** The terminals whose rows must be within the tolerance. */
  readonly masters: readonly number[];
  readonly tolerance: number;
}

/** The sharpest edge, if it is too sharp for the meshes to gain on it as they do elsewhere. */
export interface Pinch {
  /** In lattice steps. */
  readonly box: readonly number[];
  /** Of its error, from one rung to the next. */
  readonly shareLeft: number;
}

export interface Model {
  readonly kind: ElementKind;
  /** Whether every mesh gives less than the next, so that no two errors can cancel. */
  readonly isSteady: boolean;
  /** The terminals that have some area in common with a conducting medium. */
  readonly touched: ReadonlySet<number>;
  readonly pinch?: Pinch;
  /** On one rung of the ladder of meshes: the conductances, or a real and an imaginary part for each frequency. */
  solve(team: Team, rung: number, sweep?: Sweep): Promise<Solution>;
  /** A rung's mesh, with the direct current from a volt on each of some terminals. */
  surface?(team: Team, rung: number, driven: readonly number[]): Promise<Surface>;
}

/**
 * A real part below this share of the imaginary one is not held to the accuracy, as it is a difference of terms
 * of that size. An imaginary part is proportional to the frequency term by term, and keeps its digits much longer.
 */
const NEGLIGIBLE = [1e-5, 1e-12];

/** The size below which a row of part k counts as nil. A sweep's parts come in pairs. */
export function floorOf(parts: readonly Matrix[], k: number, row: number): number {
  return NEGLIGIBLE[k & 1] * Math.abs(parts[k ^ 1]?.[row][row] ?? 0);
}
