// A process stack, with its heights worked out. Everything is in SI units, and temperatures in degrees Celsius.

/** Values at rising widths and spacings, a row a width. A curve has one spacing. Beyond the ends the last values hold. */
export interface Table {
  readonly widths: readonly number[];
  readonly spacings: readonly number[];
  readonly values: readonly (readonly number[])[];
}

export interface Dielectric {
  readonly name: string;
  readonly bottom: number;
  readonly top: number;
  readonly permittivity: number;
}

/** A conformal layer on a wire's sides and top. */
export interface Coat {
  readonly name: string;
  readonly permittivity: number;
  readonly side: number;
  readonly top: number;
}

/** R = R0 (1 + linear dT + square dT^2), from the reference temperature. Each may depend on a wire's own width. */
export interface Heating {
  readonly reference: number;
  readonly linear: Table;
  readonly square: Table;
}

export interface Metal {
  readonly name: string;
  readonly bottom: number;
  readonly top: number;
  /** Drawn. */
  readonly minWidth: number;
  readonly minSpacing: number;
  /** A gate or a diffusion, which is no routing layer. */
  readonly isDevice: boolean;
  /** From the innermost out. */
  readonly coats: readonly Coat[];
  /** What each side loses, applied in turn. */
  readonly capacitiveEtch: readonly Table[];
  readonly resistiveEtch: readonly Table[];
  /** Ohms a square, against the drawn width and spacing or against the etched width. Absent if the file gives none. */
  readonly sheet?: { readonly table: Table; readonly isEtched: boolean };
  readonly heating: Heating;
}

export interface Via {
  readonly name: string;
  /** The lower layer, which may be the substrate, and the upper. */
  readonly from: string;
  readonly to: string;
  /** Of one cut, and its ohms. */
  readonly area?: number;
  readonly resistance?: number;
  readonly heating: Heating;
}

export interface Process {
  readonly name: string;
  /** The face of the lowest dielectric that the ground plane lies on. All heights are over that plane. */
  readonly ground: { readonly face: 'top' | 'bottom'; readonly of: string };
  readonly temperature: number;
  /** What drawn lengths are multiplied by. */
  readonly shrink: number;
  /** The permittivity above the last dielectric. */
  readonly background: number;
  /** Each from the bottom up. */
  readonly dielectrics: readonly Dielectric[];
  readonly conductors: readonly Metal[];
  readonly vias: readonly Via[];
}

/** The name of the ground plane as a layer. */
export const SUBSTRATE = 'substrate';

/** The most by which a process may scale drawn lengths, either way. */
export const MOST_SHRINK = 100;

export function constant(value: number): Table {
  return { widths: [0], spacings: [0], values: [[value]] };
}
