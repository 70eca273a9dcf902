// Convex polygons in a plane: clipping, area and extent.
import type { Vertex } from './structure.js';

/** The points with nx x + ny y <= offset. */
export type HalfPlane = readonly [nx: number, ny: number, offset: number];

export type ConvexPolygon = readonly Vertex[];

export function rectangle(x0: number, y0: number, x1: number, y1: number): ConvexPolygon {
  return [
    [x0, y0],
    [x1, y0],
    [x1, y1],
    [x0, y1],
  ];
}

export function opposite([nx, ny, offset]: HalfPlane): HalfPlane {
  return [-nx, -ny, -offset];
}

/** The part inside every half-plane. It may be a segment or a point; it is empty if there is none. */
export function clip(polygon: ConvexPolygon, halfPlanes: readonly HalfPlane[]): ConvexPolygon {
  for (const [nx, ny, offset] of halfPlanes) {
    const kept: Vertex[] = [];
    for (let i = 0; i < polygon.length; i++) {
      const a = polygon[i];
      const b = polygon[(i + 1) % polygon.length];
      const da = nx * a[0] + ny * a[1] - offset;
      const db = nx * b[0] + ny * b[1] - offset;
      if (da <= 0) kept.push(a);
      if (da * db < 0) {
        const t = da / (da - db);
        kept.push([a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])]);
      }
    }
    polygon = kept;
  }
  return polygon;
}

export function area(polygon: readonly Vertex[]): number {
  let twice = 0;
  for (let i = 2; i < polygon.length; i++) {
    const [a, b, c] = [polygon[0], polygon[i - 1], polygon[i]];
    twice += (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
  }
  return Math.abs(twice) / 2;
}

export function extent(polygon: readonly Vertex[]): [x0: number, y0: number, x1: number, y1: number] {
  let [x0, y0, x1, y1] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of polygon) {
    x0 = Math.min(x0, x);
    y0 = Math.min(y0, y);
    x1 = Math.max(x1, x);
    y1 = Math.max(y1, y);
  }
  return [x0, y0, x1, y1];
}
