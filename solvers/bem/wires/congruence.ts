// Finds the junctions that are the same but for a shift, a quarter turn or a reflection in the plane.
import { area } from '../../structure/polygon.js';
import type { Box, Shapes, Structure, Vertex } from '../../structure/structure.js';
import { AXES, type Bounds, extentOf, hullAround, intersection, widened } from '../boxes.js';
import { VOID } from '../problem.js';
import { boxPiece, isBox, type Piece, pieceOf } from './pieces.js';

/** Its regions in their order, and the pieces of each of its terminals. */
interface Drawing {
  readonly regions: readonly Piece[];
  readonly terminals: readonly (readonly Piece[])[];
}

const TURNS = [1, -1].flatMap((a) =>
  [1, -1].flatMap((b) => [
    ([x, y]: Vertex): Vertex => [a * x, b * y],
    ([x, y]: Vertex): Vertex => [a * y, b * x],
  ]),
);

function metalHull({ regions }: Drawing): number[] {
  return hullAround(regions.filter(({ label }) => label !== VOID).map(({ box }) => box));
}

/** A box that leaves the metal room on all sides. */
function roomOf(drawing: Drawing): Bounds {
  const hull = metalHull(drawing);
  return widened(hull, Math.max(...AXES.map((a) => extentOf(hull, a))));
}

/** With its corners on the lattice, turned, and moved so that its metal starts at the origin. */
function placed(drawing: Drawing, turn: (vertex: Vertex) => Vertex): Drawing {
  const hull = metalHull(drawing).map(Math.round);
  const [[xa, ya], [xb, yb]] = [turn([hull[0], hull[1]]), turn([hull[3], hull[4]])];
  const [x0, y0] = [Math.min(xa, xb), Math.min(ya, yb)];
  const move = (piece: Piece): Piece =>
    pieceOf(
      piece.outline.map(([x, y]) => turn([Math.round(x), Math.round(y)])).map(([x, y]) => [x - x0, y - y0]),
      { ...piece, box: piece.box.map((level) => level - hull[2]) },
    );
  return {
    regions: drawing.regions.map(move),
    terminals: drawing.terminals.map((pieces) => pieces.map(move)),
  };
}

/** A text that equal drawings share, and their terminals in the order that it has them. */
function signatureOf({ regions, terminals }: Drawing): { key: string; order: number[] } {
  const text = (piece: Piece): string =>
    `${piece.box.join()}${isBox(piece) ? '' : [...new Set(piece.outline.map(String))].sort().join(' ')}`;
  let layer = 0;
  // Only the order of unlike regions matters.
  const media = regions.map(
    (piece, i) => `${piece.label === regions[i - 1]?.label ? layer : ++layer} ${piece.label} ${text(piece)}`,
  );
  const ports = terminals.map((pieces) => pieces.map(text).sort().join('+'));
  const order = [...ports.keys()].sort((a, b) => (ports[a] < ports[b] ? -1 : 1));
  return { key: [...media.sort(), ...order.map((port) => ports[port])].join(';'), order };
}

function shapesOf(pieces: readonly Piece[]): Shapes {
  return {
    boxes: pieces.filter(isBox).map(({ box }) => box as Box),
    prisms: pieces
      .filter((piece) => !isBox(piece) && area(piece.outline) > 0)
      .map(({ outline, box }) => ({ polygon: outline, z: [box[2], box[5]] })),
  };
}

export class Catalogue {
  /** The distinct junctions, with lengths in lattice steps. */
  readonly shapes: Structure[] = [];
  readonly origins: number[][] = [];
  private readonly known = new Map<string, { shape: number; order: number[] }>();

  constructor(private readonly conductivities: readonly number[]) {}

  /** The number of a junction's shape, and for each terminal of that shape, the junction's own. */
  identify({ regions, terminals }: Drawing): { shape: number; terminals: number[] } {
    const room = roomOf({ regions, terminals });
    const trimmed = (piece: Piece): Piece =>
      isBox(piece) ? boxPiece(intersection(piece.box, room), piece.label, piece.rank) : piece;
    const drawing = placed(
      { regions: regions.map(trimmed), terminals: terminals.map((pieces) => pieces.map(trimmed)) },
      TURNS[0],
    );
    const { key, order } = signatureOf(drawing);
    const match = this.known.get(key) ?? this.add(drawing);
    this.origins[match.shape] ??= metalHull({ regions, terminals }).slice(0, 3);
    const own: number[] = [];
    match.order.forEach((terminal, place) => (own[terminal] = order[place]));
    return { shape: match.shape, terminals: own };
  }

  private add(drawing: Drawing): { shape: number; order: number[] } {
    const shape = this.shapes.length;
    this.shapes.push({
      dimensions: 3,
      domain: {
        box: roomOf(drawing) as Box,
        boundary: ['neumann', 'neumann', 'neumann', 'neumann', 'neumann', 'neumann'],
      },
      background: { permittivity: 1 },
      layers: [],
      regions: drawing.regions.map((piece) => ({
        name: 'metal',
        permittivity: 1,
        ...(piece.label !== VOID && { resistivity: 1 / this.conductivities[piece.label] }),
        ...shapesOf([piece]),
      })),
      conductors: drawing.terminals.map((pieces, i) => ({
        name: `${i}`,
        floating: false,
        ...shapesOf(pieces),
      })),
    });
    const signatures = TURNS.map((turn) => signatureOf(placed(drawing, turn)));
    for (const { key, order } of signatures) if (!this.known.has(key)) this.known.set(key, { shape, order });
    return { shape, order: signatures[0].order };
  }
}
