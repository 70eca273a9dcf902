// Flat convex polygons in a model that is scaled to about 1 across. A cross-section's segments are swept along z.
import { type BoxTree, buildBoxTree } from '../../structure/box-tree.js';
import { between, cross, dot, minus, norm, plus, type Point, unit } from '../../structure/vectors.js';
import type { Sides } from '../panels.js';

export interface Facet {
  readonly corners: readonly Point[];
  readonly normal: Point;
  readonly sides: Sides;
  /** Two panels of one conductor lay here. Their media, if they differ, are in no known order. */
  readonly isTwin?: boolean;
}

/** Lengths under this are rounding. */
export const SPECK = 1e-10;
export const STEPS = 2 ** 28;

/** Twice the area, along the normal. */
export function areaVector(corners: readonly Point[]): Point {
  let sum: Point = [0, 0, 0];
  for (let k = 2; k < corners.length; k++)
    sum = plus(sum, 1, cross(minus(corners[k - 1], corners[0]), minus(corners[k], corners[0])));
  return sum;
}

export function areaOf(corners: readonly Point[]): number {
  return norm(areaVector(corners)) / 2;
}

export function diameterOf(corners: readonly Point[]): number {
  return corners.reduce((most, p, k) => Math.max(most, norm(minus(p, corners[(k + 1) % corners.length]))), 0);
}

/** Without corners that repeat or lie on a straight side. Nothing is left of a polygon with no width. */
export function pruned(corners: readonly Point[]): readonly Point[] {
  if (corners.length < 3) return [];
  const idle = corners.findIndex((p, k) => {
    const triangle = [corners.at(k - 1) ?? p, p, corners[(k + 1) % corners.length]];
    return 2 * areaOf(triangle) <= SPECK * diameterOf(triangle);
  });
  return idle < 0 ? corners : pruned(corners.toSpliced(idle, 1));
}

export function facetOf(corners: readonly Point[], sides: Sides): Facet {
  return { corners, normal: unit(areaVector(corners)), sides };
}

/** How far a point is outside side k, in the facet's plane. */
export function beyondSide({ corners, normal }: Facet, k: number): (p: Point) => number {
  const outward = unit(cross(minus(corners[(k + 1) % corners.length], corners[k]), normal));
  const level = dot(outward, corners[k]);
  return (p) => dot(outward, p) - level;
}

/** Whether the second, seen along the first's normal, is wholly outside one of its sides. */
export function isBeside(a: Facet, b: Facet): boolean {
  return a.corners.some((_, k) => {
    const beyond = beyondSide(a, k);
    return b.corners.every((p) => beyond(p) > -SPECK);
  });
}

/** The part where `height` is not positive. It may have no area. */
export function clipped(corners: readonly Point[], height: (p: Point) => number): readonly Point[] {
  const heights = corners.map(height).map((h) => (Math.abs(h) < SPECK ? 0 : h));
  return corners.flatMap((p, k) => {
    const next = (k + 1) % corners.length;
    const [here, there] = [heights[k], heights[next]];
    return [
      ...(here <= 0 ? [p] : []),
      ...(here * there < 0 ? [between(p, corners[next], here / (here - there))] : []),
    ];
  });
}

/** The part of a polygon that is within about `reach` of a facet. */
export function partNear(facet: Facet, corners: readonly Point[], reach: number): readonly Point[] {
  const { normal, corners: own } = facet;
  // The sides alone would reach far past a sharp corner, so the box round the facet bounds it too.
  const along = unit(
    own.map((p, k) => minus(own[(k + 1) % own.length], p)).reduce((a, b) => (norm(b) > norm(a) ? b : a)),
  );
  const slabs = [normal, along].flatMap((axis) =>
    [1, -1].map((sign) => {
      const furthest = Math.max(...own.map((p) => sign * dot(axis, p)));
      return (p: Point): number => sign * dot(axis, p) - furthest;
    }),
  );
  return [...slabs, ...own.map((_, k) => beyondSide(facet, k))].reduce(
    (part, beyond) => (part.length > 0 ? clipped(part, (p) => beyond(p) - reach) : part),
    corners,
  );
}

export function widthOf(corners: readonly Point[]): number {
  return areaOf(corners) / diameterOf(corners);
}

/** Over boxes in whole STEPS. */
export function treeOf(shapes: readonly { readonly corners: readonly Point[] }[]): BoxTree {
  const bounds = new Int32Array(6 * shapes.length);
  shapes.forEach(({ corners }, i) => {
    for (let a = 0; a < 3; a++) {
      let [low, high] = [Infinity, -Infinity];
      for (const p of corners) [low, high] = [Math.min(low, p[a]), Math.max(high, p[a])];
      bounds[6 * i + a] = Math.floor(STEPS * low);
      bounds[6 * i + a + 3] = Math.ceil(STEPS * high);
    }
  });
  return buildBoxTree(bounds);
}
