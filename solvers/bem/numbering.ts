// The order of unknowns and equations (Yu and Wang, section 4.3.1), before any integral is taken.
//
// Each block has an equation at each node of its boundary, and owns one unknown there. Its nodes are sorted
// by what lies across them: on interfaces with earlier blocks it owns the flux, then come its conductors'
// fluxes and its mirrors' potentials, and on interfaces with later blocks it owns the potential. Each pair of
// blocks then meets in one dense piece of the matrix, and singular integrals fall on the diagonal.
import { TILE } from '../linalg/kernels/layout.js';
import type { Element } from './mesh.js';
import { terminalLabel, VOID } from './problem.js';

/** An element as one block sees it. */
export interface Side {
  readonly element: Element;
  /** Its first node among the block's, which is also the column of the unknown that the block owns there. */
  row: number;
  /** A block, VOID, or a terminal's label. */
  readonly across: number;
  /** 1 if the element's normal points out of the block, else -1. */
  readonly sign: number;
  /** On an interface: the other block's side, and the first column of the unknowns that that one owns. */
  twin?: Side;
  twinColumn: number;
}

/** A block's columns are its own unknowns, those that its neighbours own on its interfaces, then its terminals. */
export interface Block {
  readonly sides: readonly Side[];
  /** The number of its first unknown. */
  readonly first: number;
  readonly rows: number;
  readonly shared: number;
  readonly terminals: readonly number[];
  readonly columns: number;
}

export interface Numbering {
  readonly blocks: readonly Block[];
  /** Unknowns at nodes. The potentials of floating conductors come after them. */
  readonly nodes: number;
  /** Entries stored. */
  readonly entries: number;
}

export function nodeCount({ nodes }: Element): number {
  return nodes[0] * nodes[1];
}

export function tileCount({ rows }: Block): number {
  return Math.ceil(rows / TILE);
}

export function numberUnknowns(elements: readonly Element[], blockCount: number): Numbering {
  const sidesOf = Array.from({ length: blockCount }, (): Side[] => []);
  for (const element of elements) {
    const { back, front } = element.face;
    const inner: Side = { element, row: 0, across: front, sign: 1, twinColumn: 0 };
    const outer: Side = { element, row: 0, across: back, sign: -1, twinColumn: 0 };
    if (back >= 0) sidesOf[back].push(inner);
    if (front >= 0) sidesOf[front].push(outer);
    if (back >= 0 && front >= 0) [inner.twin, outer.twin] = [outer, inner];
  }
  let nodes = 0;
  const blocks = sidesOf.map((sides, own): Block => {
    const rank = ({ across }: Side): number => (across < 0 ? own : across);
    let rows = 0;
    for (const side of sides.sort((a, b) => rank(a) - rank(b))) {
      side.row = rows;
      rows += nodeCount(side.element);
    }
    let shared = 0;
    for (const side of sides.filter(({ twin }) => twin)) {
      side.twinColumn = rows + shared;
      shared += nodeCount(side.element);
    }
    const terminals = [
      ...new Set(sides.filter(({ across }) => across < VOID).map(({ across }) => terminalLabel(across))),
    ];
    nodes += rows;
    return { sides, first: nodes - rows, rows, shared, terminals, columns: rows + shared + terminals.length };
  });
  return {
    blocks,
    nodes,
    entries: blocks.reduce((sum, block) => sum + TILE * tileCount(block) * block.columns, 0),
  };
}
