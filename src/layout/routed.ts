// A routed design as a flat layout, once it is clear that no two nets touch.
import { InputError } from '../../solvers/structure/errors.js';
import { located } from '../formats/input/source.js';
import { quote } from '../formats/plain-text.js';
import type { Process } from '../technology/process.js';
import { abstractOf } from './abstracts.js';
import { contacts } from './contacts.js';
import type { Design, Instance, Net, Pin } from './design.js';
import { type Drawn, FILL, GROUNDED, type Layout, type Piece, pieceOf, unescaped } from './layout.js';
import { networkOf } from './network.js';
import { FewOf } from './notices.js';
import {
  ANGSTROM,
  describePoint,
  grown,
  placed,
  type Placement,
  type Shape,
  shift,
  strokeOf,
  without,
} from './shapes.js';

export interface LayoutOptions {
  /** Whether the user names a net as a supply. */
  readonly isSupply: (name: string) => boolean;
  readonly onWarning: (message: string) => void;
}

/** Owners are numbers in `nets`. A supply pin of a cell is simply grounded. */
function piecesOf({ instances, fills }: Design, nets: readonly Net[], signals: number): Piece[] {
  const pieces: Piece[] = [];
  const add = (shapes: readonly Drawn[], placement: Placement, owner: number, isCell = false): void => {
    for (const shape of shapes)
      for (const own of placed(shape, placement)) pieces.push(pieceOf(own, shape.stratum, owner, isCell));
  };
  const owners = new Map<Instance, Map<Pin, number>>();
  nets.forEach(({ wires, vias, patches, terminals }, owner) => {
    for (const { stratum, from, to, width, extensions } of wires)
      for (const shape of strokeOf(from, to, width, extensions))
        pieces.push(pieceOf(shape, stratum, owner, false));
    for (const { master, placement } of vias) add(master.shapes, placement, owner);
    add(patches, shift(0, 0), owner);
    for (const { instance, pin } of terminals) {
      if (!instance) add(pin.shapes, shift(0, 0), owner);
      else if (owner < signals || !pin.isSupply)
        owners.set(instance, (owners.get(instance) ?? new Map<Pin, number>()).set(pin, owner));
    }
  });
  for (const instance of instances) {
    const { pins, rest } = abstractOf(instance.macro);
    const placement = instance.placement ?? shift(0, 0);
    for (const [pin, shapes] of pins)
      add(shapes, placement, owners.get(instance)?.get(pin) ?? GROUNDED, true);
    add(rest, placement, GROUNDED, true);
  }
  add(fills, shift(0, 0), FILL);
  return pieces;
}

function instanceAt({ instances }: Design, [x, y]: readonly number[]): Instance | undefined {
  return instances.find(({ macro: { size }, placement }) =>
    placed({ x0: 0, y0: 0, x1: size[0], y1: size[1] }, placement ?? shift(0, 0)).some(
      ({ x0, y0, x1, y1 }) => x0 <= x && x <= x1 && y0 <= y && y <= y1,
    ),
  );
}

/**
 * Refuses shorts between nets. An obstruction is often drawn over pins and their wires as a blanket, so metal that
 * is no net's is cut back from a net that it touches. Returns what to take out of each piece.
 */
function clashesOf(
  design: Design,
  process: Process,
  nets: readonly Net[],
  signals: number,
  pieces: readonly Piece[],
  onWarning: LayoutOptions['onWarning'],
): Map<Piece, Shape[]> {
  const holes = new Map<Piece, Shape[]>();
  const [shorts, supplies, touches] = [
    new FewOf('shorts'),
    new FewOf('supplies that touch'),
    new FewOf('nets that touch such metal'),
  ];
  const nameOf = ({ owner }: Piece): string => quote(unescaped(nets[owner].name));
  const closest = Math.min(...process.conductors.map(({ minSpacing }) => minSpacing));
  contacts(
    pieces,
    ({ owner }) => owner - FILL,
    (i, j, at) => {
      const [a, b] = [pieces[i], pieces[j]].sort((p, q) => p.owner - q.owner);
      const note = (list: FewOf, text: () => string): void =>
        list.add(`${a.owner} ${b.owner}`, () => located(design.file, nets[b.owner].line, text()));
      const place = (): string => `on ${a.stratum.name} at ${describePoint(at)}`;
      if (a.owner >= 0)
        note(
          a.owner < signals ? shorts : supplies,
          () => `nets ${nameOf(a)} and ${nameOf(b)} are shorted ${place()}`,
        );
      else if (b.owner >= 0 && b.owner < signals) {
        const what = (): string =>
          a.owner === FILL
            ? 'fill'
            : `an obstruction or another pin of ${quote(unescaped(instanceAt(design, at)?.name ?? 'a cell'))}`;
        note(
          touches,
          () => `net ${nameOf(b)} touches ${what()} ${place()}; that metal is cut back to the least spacing`,
        );
        holes.set(a, [
          ...(holes.get(a) ?? []),
          ...grown(b, (b.stratum.metal?.minSpacing ?? closest) / ANGSTROM),
        ]);
      }
    },
  );
  const [first, ...more] = shorts.messages();
  for (const message of [...supplies.messages(), ...touches.messages(), ...more]) onWarning(message);
  if (first) throw new InputError(first);
  return holes;
}

export function routedLayout(
  design: Design,
  process: Process,
  { isSupply, onWarning }: LayoutOptions,
): Layout {
  const unplaced = design.instances.find(({ placement }) => !placement);
  if (unplaced)
    throw new InputError(
      located(
        design.file,
        unplaced.line,
        `${quote(unescaped(unplaced.name))} is not placed; nets need a placed and routed design`,
      ),
    );
  const [signals, supplies] = [false, true].map((wanted) =>
    design.nets.filter((net) => (net.isSupply || isSupply(net.name)) === wanted),
  );
  if (
    signals.length > 0 &&
    signals.every(
      ({ wires, vias, patches, terminals }) =>
        wires.length + vias.length + patches.length === 0 && terminals.length > 0,
    ) &&
    design.instances.length > 0
  )
    throw new InputError(
      located(
        design.file,
        undefined,
        'no signal net is routed; give the DEF file from after detailed routing',
      ),
    );
  const nets = [...signals, ...supplies];
  const pieces = piecesOf(design, nets, signals.length);
  const holes = clashesOf(design, process, nets, signals.length, pieces, onWarning);
  return {
    name: design.name,
    naming: design.naming,
    process,
    nets: signals.map(({ name }) => name),
    supplies: supplies.map(({ name }) => name),
    pieces: pieces.flatMap((piece) => {
      const { stratum, owner, isCell } = piece;
      if (owner >= signals.length) return pieceOf(piece, stratum, GROUNDED, isCell);
      const left = holes
        .get(piece)
        ?.reduce<Shape[]>((shapes, hole) => shapes.flatMap((shape) => without(shape, hole)), [piece]);
      return left?.map((shape) => pieceOf(shape, stratum, owner, isCell)) ?? piece;
    }),
    networkOf: (net) => networkOf(process, signals[net]),
  };
}
