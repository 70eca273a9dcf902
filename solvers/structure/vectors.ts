// Points and vectors in space.

export type Point = readonly number[];

export function minus(a: Point, b: Point): Point {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

export function plus(a: Point, times: number, b: Point): Point {
  return [a[0] + times * b[0], a[1] + times * b[1], a[2] + times * b[2]];
}

export function dot(a: Point, b: Point): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Point, b: Point): Point {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function norm(a: Point): number {
  return Math.sqrt(dot(a, a));
}

export function unit(a: Point): Point {
  const length = norm(a);
  return [a[0] / length, a[1] / length, a[2] / length];
}

/** The point a share of the way from a to b. Where they agree in a coordinate, so does it, to the bit. */
export function between(a: Point, b: Point, share: number): Point {
  return plus(a, share, minus(b, a));
}
