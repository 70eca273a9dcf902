// Single entries of the system's matrix, by equation and unknown, for building preconditioners.
import type { Square } from '../linalg/algebra.js';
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
    const columns = new Int32Array(unknowns.length);
    const factors = new Float64Array(unknowns.length);
    let current = -1;
    unknowns.forEach((equation, i) => {
      const b = blockOf[equation];
      const block = this.system.blocks[b];
      for (let j = 0; j < unknowns.length && b !== current; j++) {
        const unknown = unknowns[j];
        const column =
          blockOf[unknown] === b
            ? unknown - block.first
            : twinOf[unknown] >= 0 && blockOf[twinOf[unknown]] === b
              ? this.foreignColumn[unknown]
              : -1;
        columns[j] = entryAt(block, 0, Math.max(0, column)) - entryAt(block, 0, 0);
        factors[j] = column < 0 ? 0 : block.factors[column];
      }
      current = b;
      const from = entryAt(block, equation - block.first, 0);
      const to = square.first + i * down;
      for (let j = 0; j < unknowns.length; j++)
        doubles[to + j * across] = factors[j] * floats[from + columns[j]];
    });
  }
}
