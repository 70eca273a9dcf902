// The first mesh. A few samples on a large element would miss what happens on a small part of it, and so would the
// error, so such places are found from the geometry and divided at once.
import type { Quad } from '../bem/quad.js';
import { search, windowGap } from '../structure/box-tree.js';
import { dot, minus, norm, type Point, unit } from '../structure/vectors.js';
import { contrastExceeds, GRADED_AS_METAL } from './contrast.js';
import { cutAcross, type Element, isTriangle, linesOf, SHORTEST } from './mesh.js';
import { INTERFACE, type Sides } from './panels.js';
import {
  diameterOf,
  type Facet,
  facetOf,
  partNear,
  SPECK,
  STEPS,
  treeOf,
  widthOf,
} from './surface/facets.js';

/** No element is longer than this many times its distance from another surface's, or that one's size. */
const GRADING = 3;
/** Nor may another conductor come within this share of its length, along less than twice that share. */
const CLOSE = 1 / 8;
/** A conductor nearer to an interface than this share of its width touches it. That is at an edge, which the samples see. */
const TOUCHING = 1e-5;

type Line = readonly [Point, Point];

function actsAsMetal({ conductor, front, back }: Sides): boolean {
  return conductor !== INTERFACE || contrastExceeds(front, back, GRADED_AS_METAL);
}

/** Whether a strong field may lie between two surfaces. */
function isApart(a: Sides, b: Sides): boolean {
  return (
    a.conductor !== b.conductor ||
    (a.conductor === INTERFACE && a.origin !== b.origin && actsAsMetal(a) && actsAsMetal(b))
  );
}

function outlineOf(quad: Quad): Point[] {
  return isTriangle(quad) ? quad.slice(0, 3) : [quad[0], quad[1], quad[3], quad[2]];
}

/** Whether a polygon comes close to a facet over only a short part of a line, as where two wires cross. */
function isLocal(facet: Facet, [from, to]: Line, other: readonly Point[], least: number): boolean {
  const [along, length] = [unit(minus(to, from)), norm(minus(to, from))];
  for (let reach = CLOSE * length, near = other; reach > least; reach /= 4) {
    near = partNear(facet, near, reach);
    if (near.length === 0) return false;
    const places = near.map((p) => dot(along, p));
    if (Math.max(...places) - Math.min(...places) < 2 * CLOSE * length)
      return partNear(facet, near, least).length === 0;
  }
  return false;
}

export function graded(elements: readonly Element[], isPlane: boolean): Element[] {
  const outlines = elements.map(({ quad }) => ({ corners: outlineOf(quad) }));
  const sizes = outlines.map(({ corners }) => diameterOf(isPlane ? corners.slice(0, 2) : corners));
  const [tree, widths] = [treeOf(outlines), outlines.map(({ corners }) => widthOf(corners))];

  /** Whether any element of another surface, within so far of this one's box, passes a test. */
  const hasNeighbour = (
    { quad, sides }: Element,
    reach: number,
    test: (other: number, gap: number) => boolean,
  ): boolean => {
    const box = [Math.min, Math.max].flatMap((pick) =>
      [0, 1, 2].map((a) => STEPS * pick(quad[0][a], quad[1][a], quad[2][a], quad[3][a])),
    );
    const window = box.map((x, k) => x + (k < 3 ? -STEPS : STEPS) * reach);
    search(tree, window, (other) => {
      if (
        isApart(sides, elements[other].sides) &&
        test(other, windowGap(tree.bounds, 6 * other, box) / STEPS)
      )
        window.fill(Infinity, 0, 3);
    });
    return window[0] === Infinity;
  };
  const lineToCut = (element: Element, lines: readonly Line[], given: number): number | undefined => {
    const [lengths, isMetal] = [
      lines.map(([p, q]) => norm(minus(q, p))),
      element.sides.conductor !== INTERFACE,
    ];
    const order = [...lines.keys()]
      .filter((line) => lengths[line] > SHORTEST)
      .sort((a, b) => lengths[b] - lengths[a]);
    if (order.length === 0 || !hasNeighbour(element, lengths[order[0]] / GRADING, () => true))
      return undefined;
    const facet = facetOf(outlineOf(element.quad), element.sides);
    const isConductor = (other: number): boolean => actsAsMetal(elements[other].sides);
    const local = order.find((line) =>
      hasNeighbour(element, lengths[line] / GRADING, (other, gap) => {
        if (GRADING * Math.max(sizes[other], gap) < lengths[line]) return true;
        const least =
          isMetal && elements[other].sides.conductor !== INTERFACE
            ? SPECK
            : TOUCHING * Math.min(widths[given], widths[other]);
        return (
          isConductor(other) &&
          gap < CLOSE * lengths[line] &&
          isLocal(facet, lines[line], outlines[other].corners, least)
        );
      }),
    );
    if (local !== undefined || !isMetal || isPlane) return local;
    // A narrow wire that passes at a slant is local in neither direction.
    const reach = CLOSE * widthOf(facet.corners);
    const isPassed = hasNeighbour(
      element,
      reach,
      (other) =>
        elements[other].sides.conductor !== INTERFACE &&
        widths[other] < reach &&
        partNear(facet, outlines[other].corners, reach).length > 0,
    );
    return isPassed ? order[0] : undefined;
  };
  const divided = (element: Element, given: number): Element[] => {
    const lines = linesOf(element.quad, isPlane);
    const worst = lineToCut(element, lines, given);
    if (worst === undefined) return [element];
    return cutAcross(
      element.quad,
      lines.map((_, line) => (line === worst ? 0 : undefined)),
      worst,
    ).flatMap((quad) => divided({ ...element, quad }, given));
  };
  return elements.flatMap(divided);
}
