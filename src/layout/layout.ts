// A flat layout: pieces of metal at their heights, each of one conductor.
import type { Vertex } from '../../solvers/structure/structure.js';
import type { Metal, Process, Via } from '../technology/process.js';
import type { Shape } from './shapes.js';

/** A drawn layer in a process: a metal, or the cuts between two. Heights are in metres. */
export interface Stratum {
  readonly name: string;
  readonly bottom: number;
  readonly top: number;
  readonly metal?: Metal;
  /** For cuts: the process's via, if it has one there. */
  readonly via?: Via;
}

export interface Drawn extends Shape {
  readonly stratum: Stratum;
}

/** The owners of pieces that are no net's. A net's have its number. */
export const GROUNDED = -1;
export const FILL = -2;

export interface Piece extends Drawn {
  readonly owner: number;
  /** Drawn in a cell's abstract: a pin or an obstruction. */
  readonly isCell: boolean;
}

export type Direction = 'I' | 'O' | 'B';

/** A pin of an instance, or with no instance a port of the block. Names are as the layout's file spells them. */
interface Connection {
  readonly instance?: string;
  readonly cell?: string;
  readonly pin: string;
  readonly direction: Direction;
}

/** Nodes are numbered from the connections on. */
export interface Network {
  readonly connections: readonly Connection[];
  readonly nodes: number;
  readonly resistors: readonly (readonly [from: number, to: number, ohms: number])[];
  /** Says where, if the net is in several parts. */
  readonly open?: string;
  /** The node that takes the charge at a point in plan, at a height in metres. */
  nodeAt(point: Vertex, z: number): number;
}

/** How the block's names mark hierarchy and the bits of a bus. A backslash makes such a character plain. */
export interface Naming {
  readonly divider: string;
  readonly busBits: string;
}

export interface Layout {
  readonly name: string;
  readonly naming: Naming;
  readonly process: Process;
  /** All but the supplies, which are grounded. */
  readonly nets: readonly string[];
  readonly supplies: readonly string[];
  /** No two of different owners touch, but for fill and grounded metal. */
  readonly pieces: readonly Piece[];
  networkOf(net: number): Network;
}

/** Every piece has the same fields in the same order, which keeps a million of them small. */
export function pieceOf(
  { x0, y0, x1, y1, corners }: Shape,
  stratum: Stratum,
  owner: number,
  isCell: boolean,
): Piece {
  return { x0, y0, x1, y1, corners, stratum, owner, isCell };
}

export function grouped<Key>(pieces: readonly Piece[], keyOf: (piece: Piece) => Key): Map<Key, Piece[]> {
  const groups = new Map<Key, Piece[]>();
  for (const piece of pieces) if (!groups.get(keyOf(piece))?.push(piece)) groups.set(keyOf(piece), [piece]);
  return groups;
}

export function unescaped(name: string): string {
  return name.replace(/\\(.)/gsu, '$1');
}

/** With no escapes, `/` between levels and `[]` round a bit, so that files from different tools agree. */
export function plainName(name: string, { divider, busBits }: Naming): string {
  const usual = new Map([
    [divider, '/'],
    [busBits[0], '['],
    [busBits[1], ']'],
  ]);
  return name.replace(/\\(.)|\W/gsu, (sign, escaped?: string) => escaped ?? usual.get(sign) ?? sign);
}
