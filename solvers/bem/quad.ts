// Flat trapezoids in space. Corners are at (u, v) = (0, 0), (1, 0), (0, 1), (1, 1); the sides along u are parallel.
import { between, cross, dot, minus, norm, plus, type Point, unit } from '../structure/vectors.js';

export type Quad = readonly [Point, Point, Point, Point];

export function pointOn([a, b, c, d]: Quad, u: number, v: number): Point {
  return between(between(a, b, u), between(c, d, u), v);
}

/** The parts before and after a cut at some share of u (direction 0) or v (1). */
export function split([a, b, c, d]: Quad, direction: number, share: number): [Quad, Quad] {
  if (direction === 0) {
    const [low, high] = [between(a, b, share), between(c, d, share)];
    return [
      [a, low, c, high],
      [low, b, high, d],
    ];
  }
  const [left, right] = [between(a, c, share), between(b, d, share)];
  return [
    [a, b, left, right],
    [left, right, c, d],
  ];
}

/** The two ends of the side at u = 0, u = 1, v = 0 or v = 1. */
export function sideOf([a, b, c, d]: Quad, side: number): [Point, Point] {
  return side === 0 ? [a, c] : side === 1 ? [b, d] : side === 2 ? [a, b] : [c, d];
}

/** Points are centre + (skew v + (width + taper v) u) x + height v y, for u and v in [-1, 1]; the normal is x cross y. */
export interface Frame {
  readonly centre: Point;
  readonly axes: readonly [x: Point, y: Point, normal: Point];
  readonly width: number;
  readonly height: number;
  readonly skew: number;
  readonly taper: number;
}

export function frameOf(quad: Quad): Frame {
  const [a, b, c, d] = quad;
  const [bottom, top] = [minus(b, a), minus(d, c)];
  const x = unit(plus(bottom, 1, top));
  const rise = minus(between(c, d, 0.5), between(a, b, 0.5));
  const upright = plus(rise, -dot(rise, x), x);
  const y = unit(upright);
  const width = (norm(bottom) + norm(top)) / 4;
  const clean = (length: number): number => (Math.abs(length) < 1e-7 * width ? 0 : length);
  return {
    centre: pointOn(quad, 0.5, 0.5),
    axes: [x, y, cross(x, y)],
    width,
    height: norm(upright) / 2,
    skew: clean(dot(rise, x) / 2),
    taper: clean((norm(top) - norm(bottom)) / 4),
  };
}
