// One cell of a GDSII stream, flattened.
import type { Vertex } from '../../../solvers/structure/structure.js';
import { FILL, type Piece, pieceOf } from '../../layout/layout.js';
import { polygonOf, trackOf } from '../../layout/outlines.js';
import {
  ANGSTROM,
  compose,
  FURTHEST,
  hasArea,
  meeting,
  placed,
  type Placement,
  rectOf,
  type Shape,
  shift,
} from '../../layout/shapes.js';
import type { Artwork, Label } from '../../layout/traced.js';
import { faultAt, located } from '../input/source.js';
import { quote } from '../plain-text.js';
import { suggest } from '../suggest.js';
import type { LayerMap } from './layer-map.js';
import type { Element, Stream } from './records.js';

/** More would not fit in memory. */
const MOST_SHAPES = 5e6;
const DEEPEST = 200;
/** Members of an array that lie this deep on one another are no drawing, and each would have to be met with all. */
const PILE = 16;
const TOO_FAR = 'is over 10 cm from the origin; are the units right?';

interface Cell {
  readonly pieces: readonly Piece[];
  readonly children: readonly { readonly cell: Cell; readonly element: Element }[];
  /** With those of its children. */
  readonly count: number;
}

function isReference({ kind }: Element): boolean {
  return kind === 'reference' || kind === 'array';
}

function topOf(file: string, { cells }: Stream, asked: string | undefined): string {
  if (asked !== undefined && cells.has(asked)) return asked;
  if (asked !== undefined)
    throw faultAt(file, undefined, `there is no cell ${quote(asked)}; ${suggest(asked, [...cells.keys()])}`);
  // KLayout keeps its own notes in a cell that refers to others.
  const drawn = [...cells].filter(([name]) => !name.startsWith('$$$'));
  const used = new Set(drawn.flatMap(([, elements]) => elements.filter(isReference).map(({ name }) => name)));
  const tops = drawn.map(([name]) => name).filter((name) => !used.has(name));
  if (tops.length === 1) return tops[0];
  throw faultAt(
    file,
    undefined,
    tops.length > 0
      ? `there are ${tops.length} top cells; with --cell, ${suggest('', tops)}`
      : 'there is no top cell',
  );
}

/** Reflected in x, magnified, turned and then moved, once for each member of an array. */
function* placementsOf(
  { kind, points, counts: [columns, rows], isReflected, magnification, degrees }: Element,
  scale: number,
): Generator<Placement> {
  const exact = (value: number): number => magnification * (degrees % 90 === 0 ? Math.round(value) : value);
  const [cos, sin] = [Math.cos, Math.sin].map((of) => exact(of((degrees * Math.PI) / 180)));
  const flip = isReflected ? -1 : 1;
  const [origin, right = origin, up = origin] = kind === 'array' ? points : [points[0]];
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const [x, y] = origin.map(
        (value, k) =>
          scale * (value + ((right[k] - value) * column) / columns + ((up[k] - value) * row) / rows),
      );
      yield [cos, -sin * flip, sin, cos * flip, x, y];
    }
  }
}

function reachOf({ points, width, extensions }: Element): number {
  const furthest = points.reduce((most, [x, y]) => Math.max(most, Math.abs(x), Math.abs(y)), 0);
  return furthest + width + Math.max(...extensions.map(Math.abs));
}

/** Whether every shape of an array's first member still meets its own copy PILE columns on, or PILE rows on. */
function isPile(
  { counts, points }: Element,
  [xx, xy, yx, yy]: Placement,
  scale: number,
  first: readonly Shape[],
): boolean {
  return counts.some((count, k) => {
    if (count <= PILE) return false;
    const [x, y] = points[k + 1].map((value, axis) => (scale * PILE * (value - points[0][axis])) / count);
    const step = shift(xx * x + xy * y, yx * x + yy * y);
    return (
      first.length > 0 && first.every((shape) => placed(shape, step).some((copy) => meeting(shape, copy)))
    );
  });
}

function shapesOf({ kind, points, width, pathType, extensions }: Element, scale: number): Shape[] {
  const scaled = points.map(([x, y]): Vertex => [Math.round(scale * x), Math.round(scale * y)]);
  if (kind === 'polygon') return polygonOf(scaled);
  const ends = pathType === 4 ? extensions : [0, 0].fill(pathType === 2 ? width / 2 : 0);
  return width > 0
    ? trackOf(scaled, scale * width, pathType === 1 ? 'round' : ends.map((end) => scale * end))
    : [];
}

export function readArtwork(
  file: string,
  stream: Stream,
  map: LayerMap,
  asked: string | undefined,
  onWarning: (message: string) => void,
): Artwork {
  const [top, scale] = [topOf(file, stream, asked), stream.unit / ANGSTROM];
  const fail = (message: string): never => {
    throw faultAt(file, undefined, message);
  };
  const ignored = new Set<string>();
  const cells = new Map<string, Cell>();
  const roleOf = ({ kind, layer, datatype }: Element): ReturnType<LayerMap['get']> => {
    const role = map.get(`${layer}/${datatype}`);
    if (!role?.stratum || (kind === 'text' ? !role.hasLabels : role.shapes === 'other'))
      ignored.add(`${layer}/${datatype}${role ? ` (${role.name})` : ''}`);
    return role;
  };
  const cellOf = (name: string, parents: readonly string[]): Cell => {
    if (parents.includes(name) || parents.length > DEEPEST)
      fail(`the cell ${quote(name)} contains itself, or lies over ${DEEPEST} cells deep`);
    const known = cells.get(name);
    if (known) return known;
    const elements =
      stream.cells.get(name) ??
      fail(`the cell ${quote(parents[parents.length - 1])} uses ${quote(name)}, which is not in the file`);
    const children = elements
      .filter(isReference)
      .map((element) => ({ element, cell: cellOf(element.name, [...parents, name]) }));
    const pieces = elements.flatMap((element) => {
      const { stratum, shapes } =
        (element.kind === 'polygon' || element.kind === 'path' ? roleOf(element) : undefined) ?? {};
      if (!stratum || (shapes !== 'metal' && shapes !== 'fill')) return [];
      if (!(scale * reachOf(element) < FURTHEST)) fail(`a shape of ${quote(name)} ${TOO_FAR}`);
      return shapesOf(element, scale).map((shape) =>
        pieceOf(shape, stratum, shapes === 'fill' ? FILL : 0, false),
      );
    });
    const count = children.reduce(
      (sum, { cell, element: { counts } }) => sum + cell.count * counts[0] * counts[1],
      pieces.length,
    );
    cells.set(name, { pieces, children, count });
    return { pieces, children, count };
  };
  const root = cellOf(top, []);
  if (root.count > MOST_SHAPES)
    fail(`flattened, ${quote(top)} has ${root.count} shapes, and the limit is ${MOST_SHAPES}`);

  const flat: Piece[] = [];
  const place = ({ pieces, children }: Cell, placement: Placement): void => {
    for (const piece of pieces)
      for (const shape of placed(piece, placement).filter(hasArea))
        flat.push(pieceOf(shape, piece.stratum, piece.owner, false));
    for (const { cell, element } of children.filter((child) => child.cell.count > 0)) {
      let start: number | undefined = element.kind === 'array' ? flat.length : undefined;
      for (const own of placementsOf(element, scale)) {
        place(cell, compose(placement, own));
        if (start !== undefined && isPile(element, placement, scale, flat.slice(start)))
          fail(
            `the ${element.counts.join(' by ')} members of an array of ${quote(element.name)} lie on one another; check its pitch`,
          );
        start = undefined;
      }
    }
  };
  place(root, shift(0, 0));
  const labels = (stream.cells.get(top) ?? []).flatMap((element): Label[] => {
    const role = element.kind === 'text' && element.name.trim() !== '' ? roleOf(element) : undefined;
    const [x, y] = element.points[0].map((value) => scale * value);
    return role?.stratum && role.hasLabels
      ? [{ ...rectOf(x, y, x, y), stratum: role.stratum, text: element.name.trim() }]
      : [];
  });
  const list = [...ignored].sort(new Intl.Collator('en', { numeric: true }).compare).join(', ');
  if (flat.length === 0)
    fail(`${quote(top)} has no shapes on the layers of the map${list && `; it has ${list}`}`);
  if (![...flat, ...labels].every(({ x0, y0, x1, y1 }) => Math.max(-x0, -y0, x1, y1) < FURTHEST))
    fail(`a shape ${TOO_FAR}`);
  if (list)
    onWarning(
      located(file, undefined, `these layers are no wiring of the process, and are ignored: ${list}`),
    );
  return { file, name: top, pieces: flat, labels };
}
