// Convex shapes in plan. Lengths are whole angstroms, which hold half of any usual grid exactly.
import { clip, extent, type HalfPlane, rectangle } from '../../solvers/structure/polygon.js';
import type { Vertex } from '../../solvers/structure/structure.js';
import { trapezoids } from '../../solvers/structure/trapezoids.js';

export const ANGSTROM = 1e-10;
export const PER_MICROMETRE = 1e4;
/** 10 cm, so that a sum of two coordinates fits 32 bits. */
export const FURTHEST = 1e9;

export interface Shape {
  readonly x0: number;
  readonly y0: number;
  readonly x1: number;
  readonly y1: number;
  /** Only if a side is slanted. */
  readonly corners?: readonly Vertex[];
}

/** x' = xx x + xy y + dx, and likewise y. */
export type Placement = readonly [xx: number, xy: number, yx: number, yy: number, dx: number, dy: number];

export function rectOf(xa: number, ya: number, xb: number, yb: number): Shape {
  return {
    x0: Math.round(Math.min(xa, xb)),
    y0: Math.round(Math.min(ya, yb)),
    x1: Math.round(Math.max(xa, xb)),
    y1: Math.round(Math.max(ya, yb)),
  };
}

export function hasArea({ x0, y0, x1, y1 }: Shape): boolean {
  return x0 < x1 && y0 < y1;
}

export function cornersOf({ x0, y0, x1, y1, corners }: Shape): readonly Vertex[] {
  return corners ?? rectangle(x0, y0, x1, y1);
}

function twiceArea(corners: readonly Vertex[]): number {
  const [x, y] = corners[0] ?? [0, 0];
  return corners.reduce((sum, a, i) => {
    const b = corners[(i + 1) % corners.length];
    return sum + (a[0] - x) * (b[1] - y) - (b[0] - x) * (a[1] - y);
  }, 0);
}

/** Nothing, if rounding leaves it no area. */
function convex(exact: readonly Vertex[]): Shape[] {
  const corners = exact
    .map(([x, y]): Vertex => [Math.round(x), Math.round(y)])
    .filter(([x, y], i, all) => x !== all.at(i - 1)?.[0] || y !== all.at(i - 1)?.[1]);
  const [x0, y0, x1, y1] = extent(corners);
  const twice = twiceArea(corners);
  if (twice === 0) return [];
  if (Math.abs(twice) === 2 * (x1 - x0) * (y1 - y0)) return [{ x0, y0, x1, y1 }];
  return [{ x0, y0, x1, y1, corners: twice > 0 ? corners : corners.reverse() }];
}

/** Nothing if the outlines cross. */
export function cutUp(rings: readonly (readonly Vertex[])[]): Shape[] | undefined {
  return trapezoids(rings)?.flatMap(({ corners }) => convex(corners));
}

export function placed({ x0, y0, x1, y1, corners }: Shape, [xx, xy, yx, yy, dx, dy]: Placement): Shape[] {
  if (!corners && xx * xy === 0)
    return [
      rectOf(xx * x0 + xy * y0 + dx, yx * x0 + yy * y0 + dy, xx * x1 + xy * y1 + dx, yx * x1 + yy * y1 + dy),
    ];
  return convex(
    (corners ?? rectangle(x0, y0, x1, y1)).map(([x, y]) => [xx * x + xy * y + dx, yx * x + yy * y + dy]),
  );
}

/** `inner` first, then `outer`. */
export function compose([a, b, c, d, dx, dy]: Placement, inner: Placement): Placement {
  const [xx, xy, yx, yy, x, y] = inner;
  return [
    a * xx + b * yx,
    a * xy + b * yy,
    c * xx + d * yx,
    c * xy + d * yy,
    a * x + b * y + dx,
    c * x + d * y + dy,
  ];
}

export function shift(dx: number, dy: number): Placement {
  return [1, 0, 0, 1, dx, dy];
}

/** A straight stretch of wire, which runs on past each end by its extension. */
export function strokeOf(
  [xa, ya]: Vertex,
  [xb, yb]: Vertex,
  width: number,
  [before, after]: readonly number[],
): Shape[] {
  const length = Math.hypot(xb - xa, yb - ya);
  const [ux, uy] = length > 0 ? [(xb - xa) / length, (yb - ya) / length] : [1, 0];
  const ends = rectangle(-before, -width / 2, length + after, width / 2);
  return convex(ends.map(([u, v]) => [xa + u * ux - v * uy, ya + u * uy + v * ux]));
}

/** The slanted sides, each moved out by `margin`. */
function slantsOf({ corners = [] }: Shape, margin: number): HalfPlane[] {
  return corners.flatMap(([x, y], i): HalfPlane[] => {
    const [dx, dy] = corners[(i + 1) % corners.length].map((value, k) => value - corners[i][k]);
    const length = Math.hypot(dx, dy);
    return dx * dy === 0 ? [] : [[dy / length, -dx / length, (dy * x - dx * y) / length + margin]];
  });
}

/** Each side moves out by `margin`. A sharp corner is cut off square. */
export function grown(shape: Shape, margin: number): Shape[] {
  const { x0, y0, x1, y1 } = shape;
  if (!shape.corners) return [rectOf(x0 - margin, y0 - margin, x1 + margin, y1 + margin)];
  return convex(clip(rectangle(x0 - margin, y0 - margin, x1 + margin, y1 + margin), slantsOf(shape, margin)));
}

/** The middle of where two shapes overlap or touch, if they do. */
export function meeting(a: Shape, b: Shape): Vertex | undefined {
  const [x0, y0, x1, y1] = [
    Math.max(a.x0, b.x0),
    Math.max(a.y0, b.y0),
    Math.min(a.x1, b.x1),
    Math.min(a.y1, b.y1),
  ];
  if (x0 > x1 || y0 > y1) return undefined;
  if (!a.corners && !b.corners) return [(x0 + x1) / 2, (y0 + y1) / 2];
  const common = clip(rectangle(x0, y0, x1, y1), [...slantsOf(a, 1), ...slantsOf(b, 1)]);
  const mean = (k: number): number => common.reduce((sum, corner) => sum + corner[k], 0) / common.length;
  return common.length > 0 ? [mean(0), mean(1)] : undefined;
}

/** What is left of a shape outside another. */
export function without(shape: Shape, hole: Shape): Shape[] {
  const { x0, y0, x1, y1 } = hole;
  if (x0 >= shape.x1 || x1 <= shape.x0 || y0 >= shape.y1 || y1 <= shape.y0) return [shape];
  const sides: HalfPlane[] = [[-1, 0, -x0], [1, 0, x1], [0, -1, -y0], [0, 1, y1], ...slantsOf(hole, 0)];
  return sides.flatMap(([nx, ny, offset], i) =>
    convex(clip(cornersOf(shape), [...sides.slice(0, i), [-nx, -ny, -offset]])),
  );
}

/** For a message. */
export function describePoint([x, y]: Vertex): string {
  return `(${[x, y].map((value) => Number((value / PER_MICROMETRE).toFixed(3))).join(', ')}) um`;
}
