// Elements, the lines along which their residuals are sampled, and their refinement across those lines.
import { type Quad, split } from '../bem/quad.js';
import { sumOf } from '../structure/numbers.js';
import { between, type Point } from '../structure/vectors.js';
import type { Sides } from './panels.js';

/** A triangle's last two corners are one and the same. */
export interface Element {
  readonly quad: Quad;
  readonly sides: Sides;
  /** The element of the mesh before that it is part of. */
  readonly parent?: number;
}

/** Where a line is cut, by the ends at which the charge is singular: neither, the first, the last or both. */
const CUTS = [[1 / 2], [1 / 4], [3 / 4], [1 / 5, 4 / 5]];
export const MOST_LINES = 3;
/** Lines cut for each element, at the least: a mesh costs too much to solve for fewer. */
const FEWEST_CUT = 0.1;
/** Shorter lines are not cut, as the fourth power of their inverse would overflow single precision. */
export const SHORTEST = 1e-8;

export function isTriangle(quad: Quad): boolean {
  return quad[2] === quad[3];
}

/** A triangle's line k runs from side k to the corner opposite. */
function facing(quad: Quad, line: number): Quad {
  return [quad[line], quad[(line + 1) % 3], quad[(line + 2) % 3], quad[(line + 2) % 3]];
}

/** A quadrilateral's two midlines, or a triangle's three medians short of their corners, where there is no area. */
export function linesOf(quad: Quad, isPlane: boolean): (readonly [Point, Point])[] {
  const [a, b, c, d] = quad;
  if (isTriangle(quad))
    return [0, 1, 2].map((line) => {
      const [p, q, apex] = facing(quad, line);
      return [between(p, q, 0.5), between(between(p, q, 0.5), apex, 0.75)];
    });
  const along = [between(a, c, 0.5), between(b, d, 0.5)] as const;
  return isPlane ? [along] : [along, [between(a, b, 0.5), between(c, d, 0.5)]];
}

function pieces(quad: Quad, direction: number, [share, ...rest]: readonly number[]): Quad[] {
  if (share === undefined) return [quad];
  const [first, last] = split(quad, direction, share);
  return [
    first,
    ...pieces(
      last,
      direction,
      rest.map((later) => (later - share) / (1 - share)),
    ),
  ];
}

/** `ends` has an index of CUTS for each line to be cut. A triangle is cut along the side of the line `worst`. */
export function cutAcross(quad: Quad, ends: readonly (number | undefined)[], worst: number): Quad[] {
  if (!isTriangle(quad))
    return ends.reduce(
      (quads, end, direction) =>
        end === undefined ? quads : quads.flatMap((each) => pieces(each, direction, CUTS[end])),
      [quad],
    );
  const [strip, tip] = split(facing(quad, worst), 1, ends[worst] === 1 ? 1 / 5 : 2 / 5);
  return [...(ends.filter((end) => end !== undefined).length > 1 ? split(strip, 0, 0.5) : [strip]), tip];
}

/** By element and line: its share of the error, and an index of CUTS. */
export interface Marks {
  readonly errors: Float32Array;
  readonly ends: Uint8Array;
}

/** Cuts the worst lines that together hold this share of the error (Dörfler's rule). */
export function refined(elements: readonly Element[], { errors, ends }: Marks, share: number): Element[] {
  const sorted = errors.toSorted();
  let left = share * sumOf(sorted);
  // Lines that differ only by rounding are treated alike, so that a symmetric model stays so.
  const least =
    0.97 *
    Math.min(
      sorted.findLast((error) => (left -= error) <= 0) ?? 0,
      sorted[sorted.length - Math.ceil(FEWEST_CUT * elements.length)],
    );
  return elements.flatMap(({ quad, sides }, parent) => {
    const own = [...errors.subarray(MOST_LINES * parent, MOST_LINES * (parent + 1))];
    const worst = Math.max(...own);
    if (!(worst > least)) return [{ quad, sides, parent }];
    const cuts = own.map((error, line) => (error > least ? ends[MOST_LINES * parent + line] : undefined));
    return cutAcross(quad, cuts, own.indexOf(worst)).map((part) => ({ quad: part, sides, parent }));
  });
}
