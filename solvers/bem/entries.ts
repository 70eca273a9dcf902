// Single entries of the system's matrix, by equation and unknown, for building preconditioners.
import type { Square } from '../linalg/algebra.js';
import { TILE } from '../linalg/kernels/layout.js';
import type { Arena } from '../runtime/arena.js';
import { nodeCount } from './numbering.js';
import { entryAt, type System } from './system.js';

export class Entries {
  /** For each unknown at a node: its block, and on an interface the other unknown there, or else -1. */
  readonly blockOf: Int32Array;
  readonly twinOf: Int32Array;
  /** Its column in its twin's block. */
  private readonly foreignColumn: Int32Array;

  constructor(
    private readonly arena: Arena,
    private readonly system: System,
  ) {
    this.blockOf = new Int32Array(system.nodes);
    this.twinOf = new Int32Array(system.nodes).fill(-1);
    this.foreignColumn = new Int32Array(system.nodes);
    system.blocks.forEach(({ first, rows, sides, variables }, b) => {
      this.blockOf.fill(b, first, first + rows);
      for (const { element, row, twin, twinColumn } of sides) {
        for (let k = 0; k < nodeCount(element) && twin; k++) {
          this.twinOf[first + row + k] = variables[twinColumn + k];
          this.foreignColumn[variables[twinColumn + k]] = twinColumn + k;
        }
      }
    });
  }

  /** Fills a square with the part of the matrix on some unknowns and their equations, or with its transpose. */
  extract(unknowns: readonly number[], square: Square, isTransposed = false): void {
    const { blockOf, twinOf } = this;
    const { floats, doubles } = this.arena;
    const [down, across] = isTransposed ? [square.stride, 1] : [1, square.stride];
    const rows = new Int32Array(unknowns.length);
    // Equations come in runs from one block, and each run is filled a column at a time.
    for (let from = 0, to = 0; from < unknowns.length; from = to) {
      const b = blockOf[unknowns[from]];
      const block = this.system.blocks[b];
      for (; to < unknowns.length && blockOf[unknowns[to]] === b; to++)
        rows[to] = entryAt(block, unknowns[to] - block.first, 0);
      for (let j = 0; j < unknowns.length; j++) {
        const unknown = unknowns[j];
        const isForeign = twinOf[unknown] >= 0 && blockOf[twinOf[unknown]] === b;
        const column = isForeign
          ? this.foreignColumn[unknown]
          : blockOf[unknown] === b
            ? unknown - block.first
            : -1;
        const factor = column < 0 ? 0 : block.factors[column];
        const first = square.first + j * across;
        for (let i = from; i < to; i++)
          doubles[first + i * down] = column < 0 ? 0 : factor * floats[rows[i] + TILE * column];
      }
    }
  }
}
