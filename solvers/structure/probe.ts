// What a picture of a run needs from a solver. A probe changes no result, and without one none of this is computed.

type Point = readonly number[];

export interface SurfaceElement {
  /** In metres, at (u, v) = (-1, -1), (1, -1), (-1, 1) and (1, 1). */
  readonly quad: readonly [Point, Point, Point, Point];
  /** A cut is fictitious: it has one medium on both sides. No flux crosses a wall. */
  readonly role: 'terminal' | 'interface' | 'cut' | 'wall';
  /** On a terminal: its number, and 1 if u x v points away from it, else -1. */
  readonly terminal?: number;
  readonly facing?: number;
  /** The polynomials along u and along v. */
  readonly orders: readonly number[];
  /** In C/m^2 or A/m^2, with a volt on the k-th driven terminal: out of a terminal, and elsewhere across the element. */
  readonly density?: (k: number, u: number, v: number) => number;
}

/** The last mesh of a run. */
export interface Surface {
  readonly elements: readonly SurfaceElement[];
  /** The terminals that the densities are for. None if they could not be solved for. */
  readonly driven: readonly number[];
  /** In metres: the blocks that are boxes. */
  readonly blocks?: readonly (readonly number[])[];
  /** In metres: how far a cross-section's elements are swept. */
  readonly depth?: number;
}

export interface Probe {
  /** After each mesh or round of walks: the work so far, and the largest relative error among the masters. */
  onPass(measure: 'unknowns' | 'walks', count: number, error: number): void;
  /** Densities are solved for so many of the first masters. */
  readonly mostDriven: number;
  onSurface(surface: Surface): void;
}

export interface Probed {
  readonly probe?: Probe;
}
