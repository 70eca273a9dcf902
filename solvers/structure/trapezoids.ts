// The cutting of a simple polygon into trapezoids.
import { distinctAscending } from './numbers.js';
import type { ConvexPolygon, HalfPlane } from './polygon.js';
import type { Vertex } from './structure.js';

/** A piece of a polygon between two levels of y. Its sides that are not parallel to y are `slants`. */
interface Trapezoid {
  readonly corners: ConvexPolygon;
  readonly slants: readonly HalfPlane[];
}

interface Edge {
  readonly low: Vertex;
  readonly high: Vertex;
  readonly winding: number;
}

function xAt({ low, high }: Edge, y: number): number {
  return low[0] + ((high[0] - low[0]) * (y - low[1])) / (high[1] - low[1]);
}

/** What lies left (side 1) or right (side -1) of an edge, with a unit normal; nothing if it is upright. */
function slantOf({ low, high }: Edge, side: number): HalfPlane[] {
  const [dx, dy] = [high[0] - low[0], high[1] - low[1]];
  if (dx === 0) return [];
  const scale = side / Math.hypot(dx, dy);
  return [[dy * scale, -dx * scale, (dy * low[0] - dx * low[1]) * scale]];
}

function between(left: Edge, right: Edge, y0: number, y1: number): Trapezoid {
  const corners: Vertex[] = [
    [xAt(left, y0), y0],
    [xAt(right, y0), y0],
    [xAt(right, y1), y1],
    [xAt(left, y1), y1],
  ];
  return { corners, slants: [...slantOf(left, -1), ...slantOf(right, 1)] };
}

/**
 * Cuts a polygon with whole-number vertices into trapezoids by a sweep along y. Edges may touch, as
 * they do where a slit leads to a hole. Returns nothing if they cross. More rings are holes, wound the other way, or islands.
 */
export function trapezoids(rings: readonly (readonly Vertex[])[]): Trapezoid[] | undefined {
  const waiting = rings
    .flatMap((ring) =>
      ring.map((a, i): Edge => {
        const b = ring[(i + 1) % ring.length];
        return a[1] < b[1] ? { low: a, high: b, winding: 1 } : { low: b, high: a, winding: -1 };
      }),
    )
    .filter(({ low, high }) => low[1] < high[1])
    .sort((a, b) => b.low[1] - a.low[1]);
  const levels = distinctAscending(rings.flat().map(([, y]) => y));
  const pieces: Trapezoid[] = [];
  let active: Edge[] = [];
  let growing = new Map<Edge, { right: Edge; from: number }>();
  let sense = 0;
  for (const [level, y] of levels.entries()) {
    const next = levels[level + 1];
    active = active.filter(({ high }) => high[1] > y);
    while (waiting.at(-1)?.low[1] === y) active.push(...waiting.splice(-1));
    active.sort((a, b) => xAt(a, (y + next) / 2) - xAt(b, (y + next) / 2));
    const continued = new Map<Edge, { right: Edge; from: number }>();
    let winding = 0;
    for (let i = 0; i + 1 < active.length; i++) {
      const [left, right] = [active[i], active[i + 1]];
      const widths = [y, next].map((at) => xAt(right, at) - xAt(left, at));
      winding += left.winding;
      // Rounding the vertices can move an edge by one step.
      if (Math.min(...widths) < -1) return undefined;
      if (winding === 0 || Math.max(...widths) < 0.5) continue;
      sense ||= Math.sign(winding);
      if (winding !== sense) return undefined;
      const before = growing.get(left);
      continued.set(left, before?.right === right ? before : { right, from: y });
    }
    for (const [left, piece] of growing) {
      if (continued.get(left) !== piece) pieces.push(between(left, piece.right, piece.from, y));
    }
    growing = continued;
  }
  return pieces;
}
