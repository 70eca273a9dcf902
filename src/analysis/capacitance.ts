import type { CapacitanceResult, Progress } from '../../solvers/structure/result.js';
import type { Structure } from '../../solvers/structure/structure.js';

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

export declare function extractCapacitance(
  structure: Structure,
  options?: CapacitanceOptions,
): Promise<CapacitanceResult>;
