/** Rows of the Maxwell capacitance matrix, in SI units. */
export interface CapacitanceResult {
  readonly kind: 'capacitance';
  readonly unit: 'F' | 'F/m';
  readonly solver: 'frw';
  readonly device: 'cpu';
  /** The columns: every conductor that does not float, then `ground` if a face is grounded. */
  readonly conductors: readonly string[];
  /** The rows. */
  readonly masters: readonly string[];
  readonly matrix: readonly (readonly number[])[];
  /** One standard deviation of each entry. Walks give it; a deterministic solver need not. */
  readonly sigma?: readonly (readonly number[])[];
  /** Each master's capacitance to infinity, which is its row's sum. Present only where flux can get there. */
  readonly toInfinity?: readonly number[];
  /** The relative error of each master's total. */
  readonly error: readonly number[];
  /** False if the run was stopped short of the accuracy asked for. */
  readonly converged: boolean;
  /** What the user should know before relying on the numbers. */
  readonly warnings: readonly string[];
  readonly seed?: string;
  readonly stats: { readonly walks?: number; readonly hops?: number };
}

export interface Progress {
  /** The largest relative error among the masters' totals so far. */
  readonly error: number;
  readonly walks: number;
  /** The estimated share of the work that is done, from 0 to 1. */
  readonly fraction: number;
  readonly secondsLeft: number;
}
