import { LATTICE_RADIUS } from '../../structure/lattice.js';

/** The bits of a coordinate, with a nil between each two. */
function spaced(x: number): number {
  return parseInt(((x + 4 * LATTICE_RADIUS) >>> 6).toString(2), 4);
}

/** Sorted along a Z curve in plan, so that each finds in memory the cells that the last one used. */
export function inZOrder<T>(items: readonly T[], placeOf: (item: T) => ArrayLike<number>): T[] {
  return items
    .map((item) => ({ item, key: spaced(placeOf(item)[0]) + 2 * spaced(placeOf(item)[1]) }))
    .sort((a, b) => a.key - b.key)
    .map(({ item }) => item);
}
