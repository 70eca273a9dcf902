// Multifrontal elimination. An element is a dense matrix on some numbered variables, and the system is the
// sum of the elements. They are merged two at a time, and a variable goes as soon as no other element has it.
import type { Arena } from '../runtime/arena.js';
import { allocateSquare, type Square } from './algebra.js';

/** The trailing corner of a square, whose rows and columns are these variables. */
export interface Element {
  readonly square: Square;
  readonly variables: readonly number[];
}

export interface Merge {
  /** Numbers of elements; the result of each merge takes the next number. */
  readonly parts: readonly number[];
  readonly eliminated: readonly number[];
  readonly kept: readonly number[];
}

/** Always merges the two neighbours that have fewest variables between them. The last merge leaves only what must stay. */
export function planMerges(
  elements: readonly (readonly number[])[],
  stays: (variable: number) => boolean,
): Merge[] {
  const live = new Map(elements.entries());
  const holders = new Map<number, Set<number>>();
  for (const [id, variables] of live)
    for (const v of variables) holders.set(v, (holders.get(v) ?? new Set<number>()).add(id));

  /** For each element, how many variables it shares with each other one, those that stay aside. */
  const shared = new Map<number, Map<number, number>>();
  const link = (id: number): void => {
    const counts = new Map<number, number>();
    for (const v of live.get(id) ?? []) {
      if (!stays(v))
        for (const other of holders.get(v) ?? [])
          if (other !== id) counts.set(other, (counts.get(other) ?? 0) + 1);
    }
    shared.set(id, counts);
  };
  for (const id of live.keys()) link(id);

  const merges: Merge[] = [];
  for (let isLast = false; !isLast;) {
    let [parts, least] = [[...live.keys()], Infinity];
    for (const [id, variables] of live) {
      for (const [other, count] of shared.get(id) ?? []) {
        const size = variables.length + (live.get(other)?.length ?? Infinity) - 1.5 * count;
        if (size < least) [parts, least] = [[id, other], size];
      }
    }
    isLast = parts.length === live.size;
    const id = elements.length + merges.length;
    const variables = [...new Set(parts.flatMap((part) => live.get(part) ?? []))];
    for (const v of variables) for (const part of parts) holders.get(v)?.delete(part);
    const goes = (v: number): boolean => !stays(v) && holders.get(v)?.size === 0;
    const merge = { parts, eliminated: variables.filter(goes), kept: variables.filter((v) => !goes(v)) };
    for (const v of merge.kept) holders.get(v)?.add(id);
    for (const part of parts) live.delete(part);
    live.set(id, merge.kept);
    link(id);
    merges.push(merge);
  }
  return merges;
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
