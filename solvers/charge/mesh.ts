// Elements, the lines along which their residuals are sampled, and their refinement across those lines.
import { between, minus, norm, type Point, type Quad, split } from '../bem/quad.js';
import { search, windowGap } from '../structure/box-tree.js';
import type { Sides } from './panels.js';
import { diameterOf, STEPS, treeOf } from './surface/facets.js';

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
/** No element starts longer than this many times its distance from another surface's, or that one's size. */
const GRADING = 3;
/** Shorter lines are lost in rounding. */
export const SHORTEST = 2e-8;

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

/** A few samples on a large element would miss what a small thing close to it does, so it is divided there at once. */
export function graded(elements: readonly Element[], isPlane: boolean): Element[] {
  const outlines = elements.map(({ quad: [a, b, c, d] }) => ({ corners: isPlane ? [a, b] : [a, b, d, c] }));
  const [tree, sizes] = [treeOf(outlines), outlines.map(({ corners }) => diameterOf(corners))];
  const smallest = sizes.reduce((least, size) => Math.min(least, size));
  const divided = ({ quad, sides }: Element): Element[] => {
    const lengths = linesOf(quad, isPlane).map(([p, q]) => norm(minus(q, p)));
    const longest = Math.max(...lengths);
    if (longest <= GRADING * smallest) return [{ quad, sides }];
    const box = [Math.min, Math.max].flatMap((pick) =>
      [0, 1, 2].map((a) => STEPS * pick(...quad.map((p) => p[a]))),
    );
    const window = box.map((x, k) => x + ((k < 3 ? -STEPS : STEPS) * longest) / GRADING);
    let isTooLong = false;
    search(tree, window, (other) => {
      if (elements[other].sides.conductor === sides.conductor) return;
      if (GRADING * Math.max(sizes[other], windowGap(tree.bounds, 6 * other, box) / STEPS) >= longest) return;
      isTooLong = true;
      window.fill(Infinity, 0, 3);
    });
    if (!isTooLong) return [{ quad, sides }];
    const worst = lengths.indexOf(longest);
    return cutAcross(
      quad,
      lengths.map((_, line) => (line === worst ? 0 : undefined)),
      worst,
    ).flatMap((part) => divided({ quad: part, sides }));
  };
  return elements.flatMap(divided);
}

/** By element and line: its share of the error, and an index of CUTS. */
export interface Marks {
  readonly errors: Float32Array;
  readonly ends: Uint8Array;
}

/** Cuts the worst lines that together hold this share of the error (Dörfler's rule). */
export function refined(elements: readonly Element[], { errors, ends }: Marks, share: number): Element[] {
  const sorted = errors.toSorted();
  let left = share * sorted.reduce((sum, error) => sum + error, 0);
  // Lines that differ only by rounding are treated alike, so that a symmetric model stays so.
  const least = 0.97 * (sorted.findLast((error) => (left -= error) <= 0) ?? 0);
  return elements.flatMap(({ quad, sides }, parent) => {
    const own = [...errors.subarray(MOST_LINES * parent, MOST_LINES * (parent + 1))];
    const worst = Math.max(...own);
    if (!(worst > least)) return [{ quad, sides, parent }];
    const cuts = own.map((error, line) => (error > least ? ends[MOST_LINES * parent + line] : undefined));
    return cutAcross(quad, cuts, own.indexOf(worst)).map((part) => ({ quad: part, sides, parent }));
  });
}
