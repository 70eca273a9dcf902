// The uniform grid at the top of the space management. Its cells are the roots of octrees that the kernels grow.
import { FINEST_CELL } from './kernels/layout.js';
import type { Scene } from './scene.js';

export interface Grid {
  readonly low: readonly number[];
  readonly cells: readonly number[];
  /** The base-2 logarithm of a cell's side. */
  readonly shift: number;
}

/** Cubic cells over the hull and one cell beyond it. Finer ones have shorter lists to hand down, but each costs a search. */
export function planGrid({ near: { hull }, bounds }: Scene): Grid {
  const obstacles = bounds.length / 6;
  const most = Math.max(125, Math.min(4000, 2 * obstacles), obstacles / 4);
  for (let shift = FINEST_CELL; ; shift++) {
    const first = [0, 1, 2].map((a) => (hull[a] >> shift) - 1);
    const cells = [0, 1, 2].map((a) => (hull[a + 3] >> shift) + 2 - first[a]);
    if (cells[0] * cells[1] * cells[2] <= most) return { low: first.map((i) => i << shift), cells, shift };
  }
}
