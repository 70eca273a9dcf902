// What either kind of boundary element hands to the solver: a symmetric matrix for each block.
import type { Triangle } from '../../linalg/triangle.js';
import type { Team } from '../team.js';

export type Matrix = readonly (readonly number[])[];

export interface Leaf {
  /** Among potentials it holds minus the conductances. */
  readonly triangle: Triangle;
  readonly variables: readonly number[];
}

/** Variables are the terminals, then the other potentials, then fluxes. */
export interface Equations<L extends Leaf = Leaf> {
  readonly leaves: readonly L[];
  readonly terminals: number;
  /** The number of the first flux, and of all the variables. */
  readonly potentials: number;
  readonly size: number;
  /** Those on the boundary elements, some of which the leaves may have eliminated. */
  readonly unknowns: number;
}

export interface BlockLeaf extends Leaf {
  /** That of the block's media, in seconds. */
  readonly delay: number;
}

export const ELEMENT_KINDS = ['galerkin', 'collocation'] as const;

export type ElementKind = (typeof ELEMENT_KINDS)[number];

/** A structure cut into blocks. Conductances come out in siemens a metre times lattice steps. */
export interface Model {
  readonly kind: ElementKind;
  /** The terminals that have some area in common with a conducting medium. */
  readonly touched: ReadonlySet<number>;
  readonly blocks: number;
  /** Where the field is too sharp to resolve, in lattice steps, if it is anywhere. */
  readonly pinch?: readonly number[];
  /** Takes the integrals of one rung of the ladder of meshes. */
  equations(team: Team, rung: number): Promise<Equations<BlockLeaf>>;
}
