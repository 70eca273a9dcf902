// Convex solids with upright sides, their flat faces, and where a half cube standing on a face would meet one.
import { area, clip, type ConvexPolygon, type HalfPlane, rectangle } from '../../structure/polygon.js';
import { dot } from '../../structure/vectors.js';

/** Slanted planes that are this close, in lattice steps, are one plane. */
export const FLUSH = 0.9;

export type Vector = readonly [number, number, number];

/** A convex polygon, which may be only a segment, swept along z. */
export interface Body {
  readonly outline: ConvexPolygon;
  readonly z: readonly [number, number];
}

/** The points level n + s u + t v, for (s, t) in the polygon. */
export interface Facet {
  readonly n: Vector;
  readonly u: Vector;
  readonly v: Vector;
  readonly level: number;
  readonly polygon: ConvexPolygon;
  readonly body: Body;
}

export function bodyOf(box: readonly number[], slants: readonly HalfPlane[] = []): Body {
  return { outline: clip(rectangle(box[0], box[1], box[3], box[4]), slants), z: [box[2], box[5]] };
}

/** The sides of an anticlockwise polygon, as half-planes with unit normals, and the ends of each. */
export function sidesOf(polygon: ConvexPolygon): { side: HalfPlane; ends: ConvexPolygon }[] {
  return polygon.flatMap((a, i) => {
    const b = polygon[(i + 1) % polygon.length];
    const length = Math.hypot(b[0] - a[0], b[1] - a[1]);
    const [nx, ny] = [(b[1] - a[1]) / length, (a[0] - b[0]) / length];
    return length > 2 * FLUSH ? [{ side: [nx, ny, nx * a[0] + ny * a[1]], ends: [a, b] }] : [];
  });
}

export function facetsOf({ outline, z }: Body): Facet[] {
  const caps = z.map((height, top): Facet => ({
    n: [0, 0, top ? 1 : -1],
    u: [1, 0, 0],
    v: [0, 1, 0],
    level: top ? height : -height,
    polygon: outline,
    body: { outline, z: [height, height] },
  }));
  const flanks = sidesOf(outline).map(({ side: [nx, ny, level], ends }): Facet => {
    const [from, to] = ends.map(([x, y]) => nx * y - ny * x);
    const polygon = rectangle(from, z[0], to, z[1]);
    return { n: [nx, ny, 0], u: [-ny, nx, 0], v: [0, 0, 1], level, polygon, body: { outline: ends, z } };
  });
  return [...caps, ...flanks].filter(({ polygon }) => area(polygon) > 0);
}

export function pointOf({ n, u, v, level }: Facet, [s, t]: readonly number[], height: number): number[] {
  return [0, 1, 2].map((a) => (level + height) * n[a] + s * u[a] + t * v[a]);
}

function span({ outline, z }: Body, m: Vector): number[] {
  const levels = outline.flatMap(([x, y]) => z.map((height) => dot(m, [x, y, height])));
  return [Math.min(...levels), Math.max(...levels)];
}

/** The lowest and highest that a body is above a facet's plane. */
export function heightsOver({ n, level }: Facet, body: Body): number[] {
  return span(body, n).map((x) => x - level);
}

/** For a size r, the part of a facet's plane on which a half cube overlaps a body along every axis but the normal. */
export function shadowOf({ n, u, v, level }: Facet, body: Body): (r: number) => HalfPlane[] {
  const normals = sidesOf(body.outline).map(({ side }): Vector => [side[0], side[1], 0]);
  const sides = [u, v, ...normals].flatMap((m) => {
    const [mu, mv, mn] = [dot(m, u), dot(m, v), dot(m, n)];
    const spread = Math.abs(mu) + Math.abs(mv);
    if (spread < 1e-6) return [];
    const [low, high] = span(body, m).map((x) => x - level * mn);
    return [
      [mu, mv, high, spread - Math.min(0, mn)],
      [-mu, -mv, -low, spread + Math.max(0, mn)],
    ];
  });
  return (r) => sides.map(([a, b, offset, growth]) => [a, b, offset + r * growth]);
}
