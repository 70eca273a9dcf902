// Which drawn shapes touch.
import { buildBoxTree, closePairs } from '../../solvers/structure/box-tree.js';
import type { Vertex } from '../../solvers/structure/structure.js';
import { Unions } from '../../solvers/structure/unions.js';
import type { Drawn } from './layout.js';
import { ANGSTROM, meeting } from './shapes.js';

/** Visits each pair of different groups that touch, even at a corner, with the lower number first. */
export function contacts<T extends Drawn>(
  shapes: readonly T[],
  groupOf: (shape: T, index: number) => number,
  visit: (a: number, b: number, at: Vertex) => void,
): void {
  const bounds = new Int32Array(6 * shapes.length);
  shapes.forEach(({ x0, y0, x1, y1, stratum: { bottom, top } }, i) =>
    bounds.set([x0, y0, Math.round(bottom / ANGSTROM), x1, y1, Math.round(top / ANGSTROM)], 6 * i),
  );
  closePairs(buildBoxTree(bounds), Int32Array.from(shapes, groupOf), 0, (a, b) => {
    const at = meeting(shapes[a], shapes[b]);
    if (at) visit(Math.min(a, b), Math.max(a, b), at);
  });
}

/** The connected sets, each in the order given. `conducts` may rule a contact out. */
export function clustersOf<T extends Drawn>(
  shapes: readonly T[],
  conducts: (a: T, b: T) => boolean = () => true,
): T[][] {
  const unions = new Unions(shapes.length);
  contacts(
    shapes,
    (_, i) => i,
    (a, b) => conducts(shapes[a], shapes[b]) && unions.join(a, b),
  );
  return unions.sets().map((set) => set.map((i) => shapes[i]));
}
