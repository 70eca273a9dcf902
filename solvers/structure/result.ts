export type Matrix = readonly (readonly number[])[];

/** Rows of the Maxwell capacitance matrix, in SI units. */
export interface CapacitanceResult {
  readonly kind: 'capacitance';
  readonly unit: 'F' | 'F/m';
  readonly solver: 'bem' | 'frw';
  readonly device: 'cpu' | 'gpu';
  /** The GPU's name. */
  readonly adapter?: string;
  /** The columns: every conductor that does not float, then `ground` if a face is grounded. */
  readonly conductors: readonly string[];
  /** The rows. */
  readonly masters: readonly string[];
  readonly matrix: Matrix;
  /** Panels with complex permittivities: the imaginary part of each entry. */
  readonly imag?: Matrix;
  /** A cross-section of panels: its last conductor, which has no column. A row's sum is the coupling to it. */
  readonly reference?: string;
  /** One standard deviation of each entry. Walks give it; a deterministic solver need not. */
  readonly sigma?: Matrix;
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
    /** On a GPU, the share of lanes' steps that were hops: in the workgroups that had work, and in all. */
    readonly busyLanes?: number;
    readonly occupancy?: number;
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

/** Of the last mesh. */
export interface ConductionStats {
  /** `collocation` if any part needed those elements. */
  readonly elements: 'galerkin' | 'collocation';
  readonly unknowns: number;
  readonly blocks: number;
  /** How many meshes were solved. */
  readonly passes: number;
  /** For wiring that was split: its runs and junctions, and how many of those had to be solved. */
  readonly runs?: number;
  readonly junctions?: number;
  readonly distinctJunctions?: number;
  /** For a sweep: the real solves on each mesh, and the most steps that the update from one took. */
  readonly realSolves?: number;
  readonly updateSteps?: number;
}

interface ConductionResult {
  readonly unit: 'S' | 'S/m';
  readonly solver: 'bem';
  readonly device: 'cpu';
  /** The columns: every conductor that does not float, then `ground` if a face is grounded. */
  readonly conductors: readonly string[];
  /** The rows. */
  readonly masters: readonly string[];
  /** For each master, the estimated relative error of its row. In a sweep, the worst of either part at any frequency. */
  readonly error: readonly number[];
  /** False if the run fell short of the accuracy asked for. */
  readonly converged: boolean;
  /** What the user should know before relying on the numbers. */
  readonly warnings: readonly string[];
  readonly stats: ConductionStats;
}

/** Rows of the nodal conductance matrix, in SI units. */
export interface ConductanceResult extends ConductionResult {
  readonly kind: 'conductance';
  readonly matrix: Matrix;
  /** The estimated error of each entry, in the same unit. */
  readonly entryError: Matrix;
  /** Each master's conductance to infinity, which is its row's sum. Present only where current can get there. */
  readonly toInfinity?: readonly number[];
  /** The conductors, in sets that some path joins. Two in different sets are open. */
  readonly groups: readonly (readonly string[])[];
  /** From each master to each conductor with the others left floating, or null if open. Absent above 500 conductors. */
  readonly resistance?: readonly (readonly (number | null)[])[];
}

/** Rows of the nodal admittance matrix G + j omega C at each frequency, in SI units. */
export interface AdmittanceResult extends ConductionResult {
  readonly kind: 'admittance';
  /** In hertz, in the order asked for. Each of the lists below has a matrix for each. */
  readonly frequencies: readonly number[];
  readonly real: readonly Matrix[];
  readonly imag: readonly Matrix[];
  /** The estimated error of each entry, in the same unit. */
  readonly realError: readonly Matrix[];
  readonly imagError: readonly Matrix[];
  /** By frequency and master, the admittance to infinity. Present only where current can get there. */
  readonly toInfinity?: { readonly real: Matrix; readonly imag: Matrix };
}

export interface Progress {
  /** The largest relative error among the masters so far; infinite until one is known. */
  readonly error: number;
  readonly walks?: number;
  /** The estimated share of the work that is done, from 0 to 1. */
  readonly fraction: number;
  readonly secondsLeft: number;
}
