// The fronts of an unsymmetric multifrontal elimination.
import type { Arena } from '../runtime/arena.js';
import { allocateSquare, type Square } from './algebra.js';
import type { Merge } from './merges.js';

/** The trailing corner of a square, whose rows and columns are these variables. */
export interface Element {
  readonly square: Square;
  readonly variables: readonly number[];
}

/** The double that holds its first entry. */
export function cornerOf({ square, variables }: Element): number {
  return square.first + (square.size - variables.length) * (square.stride + 1);
}

/** Adds the parts into a new element. What it keeps is ready once the rest has been eliminated from its square. */
export function mergeElements(arena: Arena, parts: readonly Element[], { eliminated, kept }: Merge): Element {
  const place = new Map([...eliminated, ...kept].map((variable, i) => [variable, i]));
  const front = allocateSquare(arena, place.size);
  const { doubles } = arena;
  for (const { square, variables } of parts) {
    const places = Int32Array.from(variables, (variable) => place.get(variable) ?? 0);
    const skipped = square.size - places.length;
    for (let j = 0; j < places.length; j++) {
      const from = square.first + (skipped + j) * square.stride + skipped;
      const to = front.first + places[j] * front.stride;
      for (let i = 0; i < places.length; i++) doubles[to + places[i]] += doubles[from + i];
    }
  }
  return { square: front, variables: kept };
}
