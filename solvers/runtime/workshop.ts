// What every thread of a mesh solver is handed: the compiled kernels, one memory, and a desk in it for scratch.
import { Arena } from './arena.js';
import { compileKernels } from './assets.js';

export interface Workshop {
  /** The solver's own kernels, and the dense ones. */
  readonly kernels: WebAssembly.Module;
  readonly algebra: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  /** A counter of the threads that have joined, then room for each one's desk. */
  readonly desks: number;
  readonly deskBytes: number;
}

export function openWorkshop(solver: string, deskBytes: number, threads: number): Workshop {
  const arena = new Arena();
  return {
    kernels: compileKernels(solver),
    algebra: compileKernels('linalg'),
    memory: arena.memory,
    desks: arena.allocate(deskBytes * (threads + 1)),
    deskBytes,
  };
}

/** The address of a desk that no other thread has. */
export function takeDesk({ memory, desks, deskBytes }: Workshop): number {
  return desks + deskBytes * (1 + Atomics.add(new Int32Array(memory.buffer), desks >> 2, 1));
}
