// The work that any thread can do, described by addresses in shared memory.
import { Algebra, type AlgebraKernels, SolveFailure, type Square } from '../linalg/algebra.js';
import { Arena } from '../runtime/arena.js';
import { takeDesk, type Workshop } from '../runtime/workshop.js';

interface AssemblyKernels {
  assembleTiles(scratch: number, block: number, firstTile: number, tiles: number): void;
  tabulateAxis(axis: number, scratch: number, firstTerm: number, endTerm: number): void;
  assembleBands(a: number, size: number, functions: number, axes: number, first: number, end: number): void;
}

type Kernels = AlgebraKernels & AssemblyKernels;

/** A kernel by name, and its arguments. One that returns 0 has met a singular matrix. */
export type Call = { [Name in keyof Kernels]: readonly [Name, ...Parameters<Kernels[Name]>] }[keyof Kernels];

export type Step =
  | { readonly kind: 'assemble'; readonly block: number; readonly firstTile: number; readonly tiles: number }
  | { readonly kind: 'eliminate'; readonly square: Square; readonly count: number }
  | { readonly kind: 'calls'; readonly calls: readonly Call[] };

/** A step, and about how long it takes on one core. */
export interface Work {
  readonly step: Step;
  readonly seconds: number;
}

/** Calls that one thread makes in turn. */
export function inTurn(seconds: number, calls: readonly Call[]): Work {
  return { step: { kind: 'calls', calls }, seconds };
}

export type Task = readonly Step[];

export class Hand {
  readonly algebra: Algebra;
  private readonly kernels: Kernels;
  private readonly scratch: number;

  constructor(workshop: Workshop) {
    const { kernels: assembly, algebra, memory } = workshop;
    this.algebra = new Algebra(algebra, new Arena(memory));
    const { exports } = new WebAssembly.Instance(assembly, { env: { memory } });
    this.kernels = { ...this.algebra.kernels, ...(exports as WebAssembly.Exports & AssemblyKernels) };
    this.scratch = takeDesk(workshop);
  }

  run(task: Task): void {
    for (const step of task) {
      if (step.kind === 'assemble')
        this.kernels.assembleTiles(this.scratch, step.block, step.firstTile, step.tiles);
      else if (
        step.kind === 'calls'
          ? !step.calls.every(this.call)
          : !this.algebra.eliminate(step.square, step.count)
      )
        throw new SolveFailure("a block's equations are singular");
    }
  }

  private readonly call = ([name, ...values]: Call): boolean => {
    const kernels: Record<Call[0], (...values: number[]) => number | void> = this.kernels;
    return kernels[name](...values) !== 0;
  };
}
