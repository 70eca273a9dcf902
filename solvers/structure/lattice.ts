// Solvers see a structure on a lattice of whole numbers, scaled to its own size. Faces that the user
// meant to coincide then do so exactly, and the unit of length has no effect on the digits.
import type { Box } from './structure.js';

/** Every shape lies within this many steps of the lattice's origin. */
export const LATTICE_RADIUS = 2 ** 27;

export interface Lattice {
  /** Metres a step. */
  readonly step: number;
  /** The origin, in steps from the structure's own. */
  readonly origin: readonly number[];
}

/** The step is a power of ten times 1, 1/2, 1/4 or 1/8, so that decimal coordinates fall on the lattice. */
export function latticeAround(box: Box): Lattice {
  const size = Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
  const finest = size / (1.99 * LATTICE_RADIUS);
  let step = 10 ** Math.ceil(Math.log10(finest));
  while (step / 2 >= finest) step /= 2;
  return { step, origin: [0, 1, 2].map((a) => Math.round((box[a] + box[a + 3]) / 2 / step + 0.25)) };
}

/** The nudge keeps a coordinate halfway between two steps from going either way on its last bit. */
export function toLattice({ step, origin }: Lattice, metres: number, axis: number): number {
  return Math.round(metres / step - origin[axis] + 1e-3);
}

export function fromLattice({ step, origin }: Lattice, steps: number, axis: number): number {
  return (steps + origin[axis]) * step;
}

export function toMetres(lattice: Lattice, box: ArrayLike<number>): Box {
  const at = (i: number): number => fromLattice(lattice, box[i], i % 3);
  return [at(0), at(1), at(2), at(3), at(4), at(5)];
}
