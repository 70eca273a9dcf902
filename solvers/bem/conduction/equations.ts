// A symmetric system that is a sum of dense matrices, one for each block, run or junction.
import type { Triangle } from '../../linalg/triangle.js';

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
}

export interface BlockLeaf extends Leaf {
  /** That of the block's media, in seconds. */
  readonly delay: number;
}
