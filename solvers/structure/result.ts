/** Rows of the Maxwell capacitance matrix, in SI units. */
export interface CapacitanceResult {
  readonly kind: 'capacitance';
  readonly unit: 'F' | 'F/m';
  readonly solver: 'bem' | 'frw';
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
  /** For each master: by walks, one relative sigma of its total; by elements, the estimated relative error of its row. */
  readonly error: readonly number[];
  /** False if the run was stopped short of the accuracy asked for. */
  readonly converged: boolean;
  /** What the user should know before relying on the numbers. */
  readonly warnings: readonly string[];
  readonly seed?: string;
  readonly stats: {
    readonly walks?: number;
    readonly hops?: number;
    /** Of the last mesh: its unknowns, stored matrix entries and blocks, and how it was cut and solved. */
    readonly unknowns?: number;
    readonly entries?: number;
    readonly blocks?: number;
    readonly cut?: string;
    readonly method?: string;
    readonly iterations?: number;
    /** How many meshes were solved. */
    readonly passes?: number;
  };
  /** The other solver's verdict, and the entry on which the two come nearest to disagreeing. */
  readonly crossCheck?: {
    readonly solver: 'bem' | 'frw';
    readonly agrees: boolean;
    readonly master: string;
    readonly conductor: string;
    /** The other solver's value less this one's, and its size over what their errors allow. */
    readonly difference: number;
    readonly share: number;
  };
}

export interface Progress {
  /** The largest relative error among the masters so far; infinite until one is known. */
  readonly error: number;
  readonly walks?: number;
  /** The estimated share of the work that is done, from 0 to 1. */
  readonly fraction: number;
  readonly secondsLeft: number;
}
