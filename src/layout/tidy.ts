// The same metal in fewer pieces. Abutting cells repeat their rails, and pads lie on wires; each piece slows the walks near it.
import { contacts } from './contacts.js';
import { grouped, type Piece, pieceOf } from './layout.js';

/** By their sides across x or y, and so in lines along it. */
const ACROSS = [
  (p: Piece, q: Piece): number => p.y0 - q.y0 || p.y1 - q.y1,
  (p: Piece, q: Piece): number => p.x0 - q.x0 || p.x1 - q.x1,
];

/** Joins the rectangles of each line that meet. */
function joined(pieces: readonly Piece[], across: (p: Piece, q: Piece) => number): Piece[] {
  const runs: Piece[] = [];
  for (const piece of pieces.toSorted((p, q) => across(p, q) || p.x0 - q.x0 || p.y0 - q.y0)) {
    const last = runs.at(-1);
    if (
      !last ||
      across(last, piece) !== 0 ||
      last.x1 < piece.x0 ||
      last.y1 < piece.y0 ||
      last.corners ||
      piece.corners
    )
      runs.push(piece);
    else if (!holds(last, piece))
      runs[runs.length - 1] = pieceOf(
        { x0: last.x0, y0: last.y0, x1: piece.x1, y1: piece.y1 },
        last.stratum,
        last.owner,
        last.isCell,
      );
  }
  return runs;
}

function holds(outer: Piece, inner: Piece): boolean {
  return (
    !outer.corners &&
    outer.x0 <= inner.x0 &&
    outer.y0 <= inner.y0 &&
    outer.x1 >= inner.x1 &&
    outer.y1 >= inner.y1
  );
}

export function tidied(pieces: readonly Piece[]): Piece[] {
  const kindOf = ({ owner, isCell }: Piece): number => 2 * owner + Number(isCell && owner >= 0);
  return [...grouped(pieces, ({ stratum }) => stratum).values()].flatMap((layer) => {
    const runs = [...grouped(layer, kindOf).values()].flatMap((own) => ACROSS.reduce(joined, own));
    const isInside = new Uint8Array(runs.length);
    contacts(
      runs,
      (_, i) => i,
      (a, b) => {
        if (kindOf(runs[a]) !== kindOf(runs[b])) return;
        if (holds(runs[a], runs[b])) isInside[b] = 1;
        else if (holds(runs[b], runs[a])) isInside[a] = 1;
      },
    );
    return runs.filter((_, i) => !isInside[i]);
  });
}
