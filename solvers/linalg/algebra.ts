// One thread's handle on the dense kernels. Matrices and vectors are addresses in shared memory.
import type { Arena } from '../runtime/arena.js';
import { PANEL } from './kernels/layout.js';

export interface AlgebraKernels {
  dot(x: number, y: number, length: number): number;
  addScaled(y: number, factor: number, x: number, length: number): void;
  scale(x: number, factor: number, length: number): void;
  multiplyTiles(a: number, tiles: number, columns: number, x: number, groups: number, y: number): void;
  sumColumns(
    a: number,
    tiles: number,
    columns: number,
    places: number,
    count: number,
    sums: number,
    width: number,
  ): void;
  eliminate(a: number, size: number, stride: number, count: number, pivots: number, scratch: number): number;
  beginPanel(
    a: number,
    size: number,
    stride: number,
    count: number,
    pivots: number,
    lower: number,
    from: number,
  ): number;
  applyPanel(
    a: number,
    stride: number,
    count: number,
    pivots: number,
    lower: number,
    from: number,
    upper: number,
    first: number,
    end: number,
  ): void;
  substitute(a: number, size: number, stride: number, pivots: number, x: number): void;
  addProduct(
    c: number,
    factor: number,
    a: number,
    down: number,
    across: number,
    b: number,
    rows: number,
    depth: number,
    width: number,
  ): void;
  addCorner(a: number, part: number, size: number, skipped: number, places: number): void;
  factorColumns(a: number, size: number, from: number, to: number, potentialsEnd: number): number;
  updateBands(a: number, from: number, to: number, sign: number, first: number, end: number): void;
  packFactor(a: number, size: number, count: number): void;
  substituteDown(a: number, size: number, count: number, fluxes: number, x: number, width: number): void;
  substituteUp(a: number, size: number, count: number, x: number, width: number): void;
  addSymmetricProduct(y: number, a: number, size: number, x: number, width: number): void;
}

/** A square f64 matrix by columns, with room for its own elimination. Entry (i, j) is double `first + j stride + i`. */
export interface Square {
  readonly size: number;
  readonly stride: number;
  readonly first: number;
}

/** A solve that gave no answer. It is never passed on as one. */
export class SolveFailure extends Error {}

export function squareBytes(size: number): number {
  const stride = 4 * Math.ceil(size / 4);
  return 8 * (stride * stride + (stride + 4) * PANEL + stride);
}

export function allocateSquare(arena: Arena, size: number): Square {
  return { size, stride: 4 * Math.ceil(size / 4), first: arena.allocate(squareBytes(size)) >> 3 };
}

/** The addresses of a square's pivots and of its scratch. */
export function workspaceOf({ stride, first }: Square): [pivots: number, scratch: number] {
  return [8 * (first + stride * stride), 8 * (first + stride * (stride + 1))];
}

/** Floating-point operations in eliminating `count` of `size` unknowns. */
export function eliminationFlops(size: number, count: number): number {
  return (2 / 3) * (size ** 3 - (size - count) ** 3);
}

export class Algebra {
  readonly kernels: AlgebraKernels;

  constructor(
    module: WebAssembly.Module,
    readonly arena: Arena,
  ) {
    const { exports } = new WebAssembly.Instance(module, { env: { memory: arena.memory } });
    this.kernels = exports as WebAssembly.Exports & AlgebraKernels;
  }

  /** Leaves the Schur complement of the first `count` unknowns in the corner. False if they are singular. */
  eliminate(square: Square, count: number): boolean {
    return (
      this.kernels.eliminate(8 * square.first, square.size, square.stride, count, ...workspaceOf(square)) !==
      0
    );
  }

  /** Solves in place, once all of the matrix has been eliminated. */
  substitute({ size, stride, first }: Square, x: number): void {
    this.kernels.substitute(8 * first, size, stride, 8 * (first + stride * stride), x);
  }
}
