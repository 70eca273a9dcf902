// The work that any thread can do, described by addresses in shared memory.
import { Algebra, allocateSquare, SolveFailure, type Square } from '../linalg/algebra.js';
import { Arena } from '../runtime/arena.js';
import { takeDesk, type Workshop } from '../runtime/workshop.js';
import { BLOCK_BYTES, DIAGONAL, LARGEST_SIDE, type Run } from './blocks.js';
import * as at from './kernels/layout.js';
import { type Grams, type Probing, roomToSample, sampleResiduals } from './residuals.js';

interface Kernels {
  attach(job: number, desk: number): void;
  describeElements(count: number): void;
  fillBlocks(first: number, end: number, scratch: number): void;
  expandBlock(block: number, square: number, stride: number, first: number): void;
  multiplyBlocks(first: number, end: number, x: number, y: number, line: number, scratch: number): void;
  blend(y: number, own: number, factor: number, x: number, bytes: number): void;
  gatherMultipoles(first: number, end: number, charges: number, strengths: number, line: number): void;
  probe(
    first: number,
    end: number,
    charges: number,
    strengths: number,
    line: number,
    target: number,
    span: number,
    allowed: number,
    potentials: number,
    fields: number,
  ): void;
}

export type Step =
  | { readonly kind: 'fill'; readonly blocks: Run; readonly size: number }
  /** Each block of `inverses` becomes the inverse of the sum of its run. */
  | { readonly kind: 'invert'; readonly inverses: number; readonly runs: readonly Run[] }
  /** y is cleared first if it has a length. */
  | {
      readonly kind: 'multiply';
      readonly blocks: Run;
      readonly x: number;
      readonly y: number;
      readonly line: number;
      readonly cleared: number;
    }
  | { readonly kind: 'gather'; readonly nodes: Run; readonly probing: Probing }
  | {
      readonly kind: 'sample';
      readonly first: number;
      readonly quads: Float64Array;
      readonly probing: Probing;
    };

/** `pass` tells when what a thread has allocated for itself is gone. */
export type Task = Step & { readonly job: number; readonly pass: number };

/** Right-hand sides in one product, with real and imaginary parts counted apart. */
export const WIDEST = 32;
export const DESK_BYTES = at.DESK_BYTES + 4 * WIDEST * at.MOST_RANK;

export class Hand {
  readonly algebra: Algebra;
  readonly kernels: Kernels;
  readonly desk: number;
  private own: { pass: number; scratch?: number; square?: Square; room?: number } = { pass: -1 };

  constructor(workshop: Workshop) {
    const { kernels, algebra, memory } = workshop;
    const arena = new Arena(memory);
    this.algebra = new Algebra(algebra, arena);
    const host = { allocate: (bytes: number): number => arena.allocate(bytes) };
    this.kernels = new WebAssembly.Instance(kernels, { env: { memory }, host })
      .exports as WebAssembly.Exports & Kernels;
    this.desk = takeDesk(workshop);
  }

  run(task: Task): Grams | undefined {
    const { kernels, desk } = this;
    const arena = this.algebra.arena.refreshed();
    kernels.attach(task.job, desk);
    if (task.pass !== this.own.pass) this.own = { pass: task.pass };
    switch (task.kind) {
      case 'fill':
        this.own.scratch ??= arena.allocate(
          4 * (at.MOST_RANK + 1) * (Math.min(task.size, 2 * LARGEST_SIDE) + 8),
        );
        return void kernels.fillBlocks(...task.blocks, this.own.scratch);
      case 'invert':
        return void task.runs.forEach((run, k) => this.invert(run, task.inverses + k * BLOCK_BYTES));
      case 'multiply':
        arena.ints.fill(0, task.y >> 2, (task.y + task.cleared) >> 2);
        return void kernels.multiplyBlocks(...task.blocks, task.x, task.y, task.line, desk + at.DESK_BYTES);
      case 'gather':
        return void kernels.gatherMultipoles(
          ...task.nodes,
          task.probing.charges,
          task.probing.strengths,
          4 * task.probing.width,
        );
      case 'sample':
        this.own.room ??= arena.allocate(roomToSample(task.probing.width));
        return sampleResiduals(this, task.probing, task.first, task.quads, this.own.room);
    }
  }

  private invert([first, end]: Run, inverse: number): void {
    const { algebra } = this;
    const { arena } = algebra;
    const room = (this.own.square ??= allocateSquare(arena, DIAGONAL));
    const [row, size] = arena.ints.subarray((inverse >> 2) + at.BLOCK_ROW);
    const square = { size, stride: 4 * Math.ceil(size / 4), first: room.first };
    const data = arena.allocate(4 * size * square.stride);
    arena.doubles.fill(0, square.first, square.first + square.stride ** 2);
    for (let block = first; block < end; block += BLOCK_BYTES)
      this.kernels.expandBlock(block, 8 * square.first, square.stride, row);
    if (!algebra.eliminate(square, size)) throw new SolveFailure('some panels have the same equation');
    const column = arena.doubles.subarray((this.desk + at.DESK_BYTES) >> 3).subarray(0, size);
    // It is symmetric, so a column serves as a row.
    for (let k = 0; k < size; k++) {
      column.fill(0)[k] = 1;
      algebra.substitute(square, column.byteOffset);
      arena.floats.set(column, (data >> 2) + k * square.stride);
    }
    arena.ints[(inverse >> 2) + at.BLOCK_DATA] = data;
  }
}
