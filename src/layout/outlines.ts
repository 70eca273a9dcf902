// Polygons of any form as convex shapes, and what needs a full clipper.
import { EndType, FillRule, inflatePaths, JoinType, type Path64, union } from 'clipper2-ts';
import type { Vertex } from '../../solvers/structure/structure.js';
import { cornersOf, cutUp, type Shape, strokeOf } from './shapes.js';

/** A corner sharper than about 30 degrees is cut off. */
const MITRE_LIMIT = 4;

function pathOf(ring: readonly Vertex[]): Path64 {
  return ring.map(([x, y]) => ({ x: Math.round(x), y: Math.round(y) }));
}

function shapesOf(paths: readonly Path64[]): Shape[] {
  const shapes = cutUp(paths.map((path) => path.map(({ x, y }): Vertex => [x, y])));
  if (!shapes) throw new Error('a clipped outline crosses itself');
  return shapes;
}

/** One that crosses itself is filled wherever it winds. */
export function polygonOf(ring: readonly Vertex[]): Shape[] {
  return cutUp([ring]) ?? shapesOf(union([pathOf(ring)], FillRule.NonZero));
}

/** A path with mitred bends, which runs on past each end by its extension, or has round ends. */
export function trackOf(given: readonly Vertex[], width: number, ends: readonly number[] | 'round'): Shape[] {
  const points = given.filter(([x, y], i) => i === 0 || x !== given[i - 1][0] || y !== given[i - 1][1]);
  const last = points.length - 1;
  if (ends === 'round')
    return shapesOf(
      inflatePaths([pathOf(points)], width / 2, JoinType.Miter, EndType.Round, MITRE_LIMIT, width / 100),
    );
  if (last <= 1) return strokeOf(points[0], points[last], width, ends);
  if (points.every(([x, y], i) => i === 0 || x === points[i - 1][0] || y === points[i - 1][1]))
    return points
      .slice(1)
      .flatMap((to, i) =>
        strokeOf(points[i], to, width, [i === 0 ? ends[0] : width / 2, i + 1 === last ? ends[1] : width / 2]),
      );
  const beyond = ([x, y]: Vertex, [xn, yn]: Vertex, by: number): Vertex => {
    const share = by / Math.hypot(x - xn, y - yn);
    return [x + share * (x - xn), y + share * (y - yn)];
  };
  const line = [
    beyond(points[0], points[1], ends[0]),
    ...points.slice(1, -1),
    beyond(points[last], points[last - 1], ends[1]),
  ];
  return shapesOf(inflatePaths([pathOf(line)], width / 2, JoinType.Miter, EndType.Butt, MITRE_LIMIT));
}

/** The union of some shapes, with every side moved in by `margin`. */
export function eroded(shapes: readonly Shape[], margin: number): Shape[] {
  const whole = union(
    shapes.map((shape) => pathOf(cornersOf(shape))),
    FillRule.NonZero,
  );
  return shapesOf(inflatePaths(whole, -margin, JoinType.Miter, EndType.Polygon, MITRE_LIMIT));
}
