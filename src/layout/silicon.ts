// A layout as it is made: shrunk, etched and coated, in one Structure over the ground plane.
import { LATTICE_RADIUS } from '../../solvers/structure/lattice.js';
import { area } from '../../solvers/structure/polygon.js';
import type { Box, Conductor, Prism, Shapes, Structure } from '../../solvers/structure/structure.js';
import { layersBetween } from '../technology/planes.js';
import type { Metal, Process } from '../technology/process.js';
import { coatsOn } from '../technology/structure.js';
import { etched } from '../technology/wires.js';
import { clustersOf, contacts } from './contacts.js';
import { FILL, GROUNDED, grouped, type Layout, type Piece, pieceOf } from './layout.js';
import { eroded } from './outlines.js';
import { ANGSTROM, grown, type Shape, without } from './shapes.js';
import { tidied } from './tidy.js';

export interface Silicon {
  /** The nets that have any metal come first, in order. */
  readonly structure: Structure;
  /** The net of each of those conductors. */
  readonly nets: readonly number[];
  /** By conductor, its boxes' pieces and then its prisms'. */
  readonly pieces: readonly (readonly Piece[])[];
}

/** A net's name has a backslash only before another character. */
const UNNAMED = '\\';
/** In steps of the lattice, across. Rounding moves each side by under one. */
const SLIVER = 2;

/** What each side loses, in drawn angstroms. A table is read at the least width and spacing. */
function etchOf(process: Process, metal: Metal): number {
  const [width] = etched(process, metal.capacitiveEtch, metal.minWidth, metal.minSpacing);
  return Math.round((metal.minWidth - width / process.shrink) / 2 / ANGSTROM);
}

function outside(shapes: readonly Shape[], holes: readonly Shape[]): Shape[] {
  return holes.reduce<Shape[]>((left, hole) => left.flatMap((shape) => without(shape, hole)), [...shapes]);
}

function etchedPieces(process: Process, pieces: readonly Piece[]): readonly Piece[] {
  const etches = new Map<Metal | undefined, number>(
    process.conductors.map((metal) => [metal, etchOf(process, metal)]),
  );
  const etchFor = ({ stratum }: Piece): number => etches.get(stratum.metal) ?? 0;
  const like = (piece: Piece, shapes: readonly Shape[], isCell = piece.isCell): Piece[] =>
    shapes.map((shape) => pieceOf(shape, piece.stratum, piece.owner, isCell));
  const narrowed = clustersOf(
    pieces.filter((piece) => etchFor(piece) > 0),
    (a, b) => a.stratum === b.stratum,
  ).flatMap((cluster) => {
    const [first] = cluster;
    const left = eroded(cluster, etchFor(first));
    const cells = first.owner < 0 ? [] : cluster.filter(({ isCell }) => isCell);
    const wires = outside(left, cells);
    return [...like(first, wires, false), ...like(first, cells.length > 0 ? outside(left, wires) : [], true)];
  });
  return pieces
    .flatMap((piece) =>
      etchFor(piece) === 0 ? piece : etchFor(piece) < 0 ? like(piece, grown(piece, -etchFor(piece))) : [],
    )
    .concat(narrowed);
}

/** Cutting up a slanted outline leaves some that are too thin for the solvers' lattice, on which they would have no area. */
function withoutSlivers({ shrink }: Process, pieces: readonly Piece[]): readonly Piece[] {
  if (!pieces.some(({ corners }) => corners)) return pieces;
  let [left, front, right, back, top] = [Infinity, Infinity, -Infinity, -Infinity, 0];
  for (const { x0, y0, x1, y1, stratum } of pieces) {
    [left, front] = [Math.min(left, x0), Math.min(front, y0)];
    [right, back, top] = [Math.max(right, x1), Math.max(back, y1), Math.max(top, stratum.top)];
  }
  const step = Math.max(right - left, back - front, top / shrink / ANGSTROM) / LATTICE_RADIUS;
  return pieces.filter(
    ({ x0, y0, x1, y1, corners }) => !corners || area(corners) > SLIVER * step * Math.hypot(x1 - x0, y1 - y0),
  );
}

/** Where a route lies on a cell's pin, the surface is the pin's. */
function apartFromPins(pieces: readonly Piece[]): readonly Piece[] {
  const pins = new Map<Piece, Piece[]>();
  contacts(
    pieces,
    ({ isCell }) => Number(isCell),
    (a, b) => {
      const [wire, pin] = pieces[a].isCell ? [pieces[b], pieces[a]] : [pieces[a], pieces[b]];
      if (wire.stratum === pin.stratum) pins.set(wire, [...(pins.get(wire) ?? []), pin]);
    },
  );
  return pieces.flatMap((piece) => {
    const holes = pins.get(piece);
    return holes
      ? outside([piece], holes).map((shape) => pieceOf(shape, piece.stratum, piece.owner, false))
      : piece;
  });
}

/** Fill that touches grounded metal is grounded with it. */
function floatingOf(fill: readonly Piece[], grounded: Piece[]): Piece[][] {
  const all = fill.length > 0 ? [...fill, ...grounded] : [];
  const held = new Set<Piece>();
  contacts(
    all,
    ({ owner }) => owner - FILL,
    (a) => held.add(all[a]),
  );
  return clustersOf(fill).filter((cluster) => {
    const floats = !cluster.some((piece) => held.has(piece));
    if (!floats) for (const piece of cluster) grounded.push(piece);
    return floats;
  });
}

/** With a coat of so many metres at the sides and on top. Boxes come in the pieces' order, and so do prisms. */
function solidsOf({ shrink }: Process, pieces: readonly Piece[], side = 0, top = 0): Shapes {
  const [boxes, prisms]: [Box[], Prism[]] = [[], []];
  const metres = shrink * ANGSTROM;
  for (const piece of pieces) {
    const { stratum } = piece;
    for (const { x0, y0, x1, y1, corners } of side > 0 ? grown(piece, side / metres) : [piece]) {
      if (corners)
        prisms.push({
          polygon: corners.map(([x, y]) => [metres * x, metres * y]),
          z: [stratum.bottom, stratum.top + top],
        });
      else
        boxes.push([metres * x0, metres * y0, stratum.bottom, metres * x1, metres * y1, stratum.top + top]);
    }
  }
  return { boxes, prisms };
}

export function siliconOf({ process, nets, pieces: drawn }: Layout, fill: 'float' | 'ground'): Silicon {
  const pieces = withoutSlivers(process, etchedPieces(process, tidied(drawn)));
  const byOwner = grouped(pieces, ({ owner }) => (owner === FILL && fill === 'ground' ? GROUNDED : owner));
  const grounded = byOwner.get(GROUNDED) ?? [];
  const floating = floatingOf(byOwner.get(FILL) ?? [], grounded);
  const present = [...nets.keys()].filter((net) => byOwner.has(net));
  const signals = grouped(
    apartFromPins(present.flatMap((net) => byOwner.get(net) ?? [])),
    ({ owner }) => owner,
  );
  const lists = present.map((net) =>
    (signals.get(net) ?? []).sort((a, b) => Number(!!a.corners) - Number(!!b.corners)),
  );
  const conductor = (name: string, own: readonly Piece[], floating = false): Conductor => ({
    name,
    floating,
    ...solidsOf(process, own),
  });
  const byMetal = grouped(pieces, ({ stratum }) => stratum.metal);
  const regions = coatsOn(
    process,
    process.conductors.filter((metal) => byMetal.has(metal)),
    (metal, side, top) => solidsOf(process, byMetal.get(metal) ?? [], side, top),
  );
  const conductors = [
    ...present.map((net, i) => conductor(nets[net], lists[i])),
    ...(grounded.length > 0 ? [conductor(`grounded metal${UNNAMED}`, grounded)] : []),
    ...floating.map((cluster, i) => conductor(`fill ${i + 1}${UNNAMED}`, cluster, true)),
  ];
  return {
    structure: {
      dimensions: 3,
      domain: { box: [-1, -1, 0, 1, 1, 1], boundary: ['open', 'open', 'ground', 'open', 'open', 'open'] },
      background: { permittivity: process.background },
      layers: layersBetween(process, {}),
      regions,
      conductors,
    },
    nets: present,
    pieces: lists,
  };
}
