// The work that any thread can do, described by addresses in shared memory.
import { Algebra, SolveFailure, type Square } from '../linalg/algebra.js';
import { Arena } from '../runtime/arena.js';
import { SCRATCH_BYTES } from './kernels/layout.js';

export interface Workshop {
  readonly assembly: WebAssembly.Module;
  readonly algebra: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  /** A counter of the threads that have joined, then room for each one's scratch. */
  readonly desks: number;
}

export type Step =
  | { readonly kind: 'assemble'; readonly block: number; readonly firstTile: number; readonly tiles: number }
  | {
      readonly kind: 'multiply';
      readonly arguments: readonly [
        a: number,
        tiles: number,
        columns: number,
        x: number,
        groups: number,
        y: number,
      ];
    }
  | { readonly kind: 'eliminate'; readonly square: Square; readonly count: number };

export type Task = readonly Step[];

interface AssemblyKernels {
  assembleTiles(scratch: number, block: number, firstTile: number, tiles: number): void;
}

export class Hand {
  readonly algebra: Algebra;
  private readonly kernels: AssemblyKernels;
  private readonly scratch: number;

  constructor({ assembly, algebra, memory, desks }: Workshop) {
    this.algebra = new Algebra(algebra, new Arena(memory));
    const { exports } = new WebAssembly.Instance(assembly, { env: { memory } });
    this.kernels = exports as WebAssembly.Exports & AssemblyKernels;
    this.scratch = desks + SCRATCH_BYTES * (1 + Atomics.add(this.algebra.arena.ints, desks >> 2, 1));
  }

  run(task: Task): void {
    for (const step of task) {
      if (step.kind === 'assemble')
        this.kernels.assembleTiles(this.scratch, step.block, step.firstTile, step.tiles);
      else if (step.kind === 'multiply') this.algebra.kernels.multiplyTiles(...step.arguments);
      else if (!this.algebra.eliminate(step.square, step.count))
        throw new SolveFailure("a block's equations are singular");
    }
  }
}
