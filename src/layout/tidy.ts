// The same metal in fewer pieces. Abutting cells repeat their rails, and pads lie on wires; each piece slows the walks near it.
import { contacts } from './contacts.js';
import { grouped, type Piece, pieceOf } from './layout.js';

type Side = 'x0' | 'y0' | 'x1' | 'y1';

/** Joins rectangles that have the same sides across an axis, and that meet along it. */
function joined(pieces: readonly Piece[], [low, high, from, to]: readonly Side[]): Piece[] {
  const order = (p: Piece, q: Piece): number => p[low] - q[low] || p[high] - q[high];
  const runs: Piece[] = [];
  for (const piece of pieces.toSorted((p, q) => order(p, q) || p[from] - q[from])) {
    const last = runs.at(-1);
    if (!last || order(last, piece) !== 0 || last[to] < piece[from] || last.corners || piece.corners)
      runs.push(piece);
    else if (piece[to] > last[to])
      runs[runs.length - 1] = pieceOf({ ...last, [to]: piece[to] }, last.stratum, last.owner, last.isCell);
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
    const runs = [...grouped(layer, kindOf).values()].flatMap((own) =>
      joined(joined(own, ['y0', 'y1', 'x0', 'x1']), ['x0', 'x1', 'y0', 'y1']),
    );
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
