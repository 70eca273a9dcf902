// The solids of a wiring structure as convex outlines between two heights, in lattice steps.
import {
  area,
  clip,
  type ConvexPolygon,
  extent,
  type HalfPlane,
  rectangle,
} from '../../structure/polygon.js';
import { footprint } from '../../structure/solids.js';
import type { Vertex } from '../../structure/structure.js';
import { type Bounds, intersection, sideOfBox } from '../boxes.js';
import { type Item, itemsOf } from '../items.js';
import { type Problem, TOLERANCE, VOID } from '../problem.js';

export interface Piece extends Item {
  /** Anticlockwise. */
  readonly outline: ConvexPolygon;
  /** Its solid's place in the structure. Of two that overlap, the later holds. */
  readonly rank: number;
}

export function pieceOf(outline: ConvexPolygon, { box, label, rank }: Omit<Piece, 'outline'>): Piece {
  const [x0, y0, x1, y1] = extent(outline);
  return { outline, box: [x0, y0, box[2], x1, y1, box[5]], label, rank };
}

export function boxPiece(box: Bounds, label: number, rank: number): Piece {
  return { box, label, rank, outline: rectangle(box[0], box[1], box[3], box[4]) };
}

export function isBox({ outline, box }: Piece): boolean {
  return area(outline) >= (1 - 1e-12) * (box[3] - box[0]) * (box[4] - box[1]);
}

/** The regions, the conductors, and the grounded faces as sheets. */
export function piecesOf(problem: Problem): Piece[] {
  const { regions, conductors, hull } = problem.geometry;
  const outlines = [regions, conductors].flatMap((solids) =>
    Array.from(solids.owner, (_, solid) => footprint(solids, solid)),
  );
  const pieces = itemsOf(problem).map((item, rank): Piece => ({ ...item, rank, outline: outlines[rank] }));
  const walls = problem.outside.flatMap((label, face) =>
    label !== VOID && hull[face] === problem.box[face]
      ? [boxPiece(sideOfBox(intersection(problem.box, hull), face), label, pieces.length)]
      : [],
  );
  return [...pieces, ...walls];
}

/** The sides that have some length, each with its ends and its unit direction. */
export function sidesOf({ outline }: Piece): { ends: readonly Vertex[]; along: Vertex }[] {
  return outline.flatMap((a, i) => {
    const b = outline[(i + 1) % outline.length];
    const length = Math.hypot(b[0] - a[0], b[1] - a[1]);
    return length > TOLERANCE
      ? [{ ends: [a, b], along: [(b[0] - a[0]) / length, (b[1] - a[1]) / length] as const }]
      : [];
  });
}

/** What of another piece's outline is within the tolerance of a solid one. Their boxes must be so already. */
export function contactWith(solid: Piece, other: Piece): ConvexPolygon {
  const { box } = solid;
  const sides = [...sidesOf(boxPiece(box, 0, 0)), ...(isBox(solid) ? [] : sidesOf(solid))];
  return clip(
    other.outline,
    sides.map(({ ends: [[x, y]], along: [dx, dy] }): HalfPlane => [dy, -dx, dy * x - dx * y + TOLERANCE]),
  );
}
