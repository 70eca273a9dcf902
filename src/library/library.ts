// A pattern library, as it is stored. Everything is in SI units, and widths and spacings are as drawn.
import type { Process } from '../technology/process.js';

export const LIBRARY_FORMAT = 1;

/** A row a width, and a column a spacing. One more column, the last, is the wire with no neighbours. */
export type Grid = readonly (readonly number[])[];

/** Of the middle one of three equal wires, in F/m. */
export interface Capacitances {
  /** To one neighbour. */
  readonly coupling: Grid;
  readonly toBelow: Grid;
  readonly toAbove: Grid;
}

/** Relative changes from nominal. */
export interface Variation {
  readonly width: number;
  readonly spacing: number;
  readonly thickness: number;
}

/** The largest relative errors found. */
export interface Misses {
  readonly total: number;
  readonly coupling: number;
}

/** Names of layers. Nothing below is the substrate, and nothing above is open space. */
export interface Context {
  readonly below: string | null;
  readonly above: string | null;
}

export interface Section extends Context, Capacitances {
  /** The largest estimated relative error of a stored value. */
  readonly error: number;
  /** At points off the grid, against the solver. */
  readonly interpolationError: { readonly smooth: Misses; readonly bilinear: Misses };
  readonly corners: readonly (Capacitances & { readonly variation: Variation; readonly error: number })[];
}

/** Between a lone wire and one on a higher layer, both of least width, over the substrate. */
export interface Diagonal {
  readonly above: string;
  /** Sideways, from edge to edge. */
  readonly gaps: readonly number[];
  readonly coupling: readonly number[];
  readonly error: number;
}

/** Three wires that the next layer's cross, in F/m. `density` is the share of that layer that is metal. */
export interface CrossingSample {
  readonly width: number;
  readonly spacing: number;
  readonly density: number;
  readonly coupling: number;
  readonly toCrossing: number;
  readonly toPlanes: number;
  /** Of the total, relative: one sigma from walks, or an estimate from elements. */
  readonly error: number;
}

/** A sum of terms, each a coefficient times w, s and r to some powers. w and s are over their least values. */
export interface Fit {
  readonly powers: readonly (readonly number[])[];
  readonly coefficients: readonly number[];
  /** The largest miss at a sample, over that sample's total. */
  readonly worstMiss: number;
}

interface CrossedFits {
  readonly coupling: Fit;
  readonly toCrossing: Fit;
  readonly toPlanes: Fit;
}

export interface Crossing extends Context {
  readonly layer: string;
  /** Those of density 0 are cross-sections. */
  readonly samples: readonly CrossingSample[];
  readonly fits: {
    readonly empty: { readonly coupling: Fit; readonly toPlanes: Fit };
    readonly crossed: CrossedFits;
    /** Closer than `crossed`, whose formulas are the thesis's. */
    readonly joint: CrossedFits;
  };
}

/** A wire that ends between neighbours at the least spacing, facing another end across `gap`, or nothing. */
export interface LineEnd extends Context {
  readonly width: number;
  readonly gap: number | null;
  /** In F: what the end adds to the wire's total, the part of the total that goes to the facing wire, and the first's error. */
  readonly added: number;
  readonly facing: number;
  readonly error: number;
}

export interface LayerPatterns {
  readonly name: string;
  readonly widths: readonly number[];
  readonly spacings: readonly number[];
  /** In ohms a metre, on the same grid. Null where the process gives none. */
  readonly resistance: readonly (readonly (number | null)[])[];
  readonly sections: readonly Section[];
  readonly diagonals: readonly Diagonal[];
  readonly crossings: readonly Crossing[];
  readonly ends: readonly LineEnd[];
}

interface BuildOptions {
  readonly layers: readonly string[];
  readonly only: '2d' | '3d' | null;
  readonly accuracy: number;
  /** For the 3-D patterns. */
  readonly solver: 'bem' | 'frw';
  /** For walks. Absent for the CPU. */
  readonly device?: 'gpu';
  /** The relative change at the corners, or 0 for none. */
  readonly corners: number;
}

/** All that a library's values follow from. */
export interface Recipe {
  /** Greenwalk's version. */
  readonly version: string;
  readonly process: Process;
  readonly options: BuildOptions;
}

export interface Library extends Recipe {
  readonly format: typeof LIBRARY_FORMAT;
  readonly kind: 'library';
  readonly layers: readonly LayerPatterns[];
  /** In ohms a cut. */
  readonly vias: readonly {
    readonly name: string;
    readonly from: string;
    readonly to: string;
    readonly resistance: number | null;
  }[];
}

export function sectionBetween({ sections }: LayerPatterns, { below, above }: Context): Section | undefined {
  return sections.find((each) => each.below === below && each.above === above);
}

/** The middle wire's, with both its neighbours. */
export function crossedTotal({ coupling, toCrossing, toPlanes }: CrossingSample): number {
  return 2 * coupling + toCrossing + toPlanes;
}
