// Solids cut into bins along their longer side, so that a long wire's charge can be told from place to place.
import { sharedArray } from '../../runtime/shared.js';
import { toMetres } from '../../structure/lattice.js';
import { boundsOf, type Geometry } from '../../structure/solids.js';

export interface Bins {
  /** In lattice steps. */
  readonly length: number;
  /** Each solid's first bin, and at the end their number. */
  readonly first: Int32Array;
}

/** Two bins' numbers must fit in one double. */
export const MOST_BINS = 2 ** 26;

function longAxis(bounds: Int32Array, at: number): number {
  return bounds[at + 3] - bounds[at] >= bounds[at + 4] - bounds[at + 1] ? 0 : 1;
}

/** No bin is longer than `metres`, unless there would be too many. */
export function binsOf({ conductors: { bounds }, lattice }: Geometry, metres: number): Bins {
  const first = sharedArray(Int32Array, bounds.length / 6 + 1);
  for (let length = metres / lattice.step; ; length *= 2) {
    let count = 0;
    for (let at = 0; at < bounds.length && count <= MOST_BINS; at += 6) {
      const low = at + longAxis(bounds, at);
      first[at / 6 + 1] = count += Math.max(1, Math.ceil((bounds[low + 3] - bounds[low]) / length));
    }
    if (count <= MOST_BINS) return { length, first };
  }
}

/** The bin of the walk's end at `points[from]`: x, y, z and the solid. */
export function binAt({ first }: Bins, bounds: Int32Array, points: Int32Array, from: number): number {
  const solid = points[from + 3];
  const count = first[solid + 1] - first[solid];
  if (count === 1) return first[solid];
  const axis = longAxis(bounds, 6 * solid);
  const [low, high] = [bounds[6 * solid + axis], bounds[6 * solid + axis + 3]];
  return (
    first[solid] +
    Math.max(0, Math.min(count - 1, Math.floor((count * (points[from + axis] - low)) / (high - low))))
  );
}

/** A bin's conductor, and its centre in metres. */
export function siteOf(
  { first }: Bins,
  { conductors, lattice }: Geometry,
  bin: number,
): { conductor: number; centre: number[] } {
  let solid = 0;
  for (let step = MOST_BINS; step >= 1; step /= 2) if (first[solid + step] <= bin) solid += step;
  const box = toMetres(lattice, boundsOf(conductors, solid));
  const axis = longAxis(conductors.bounds, 6 * solid);
  const share = (bin - first[solid] + 0.5) / (first[solid + 1] - first[solid]);
  return {
    conductor: conductors.owner[solid],
    centre: [0, 1, 2].map((a) => box[a] + (a === axis ? share : 0.5) * (box[a + 3] - box[a])),
  };
}
