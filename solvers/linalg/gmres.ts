// Restarted GMRES with right preconditioning (Saad and Schultz), for several right-hand sides in step,
// so that each pass over the matrix serves them all. Vectors are addresses of f64 in shared memory.
import { type Algebra, SolveFailure } from './algebra.js';

export interface Operator {
  readonly size: number;
  multiply(inputs: readonly number[], outputs: readonly number[]): Promise<void>;
  /** In place. */
  precondition(vectors: readonly number[]): void | Promise<void>;
}

export const RESTART = 160;
const MOST_CYCLES = 6;

/** The Arnoldi process of one right-hand side, with its least-squares problem kept triangular by rotations. */
class Krylov {
  private readonly basis: number[] = [];
  private columns: number[][] = [];
  private rotations: (readonly [cosine: number, sine: number])[] = [];
  private projected: number[] = [];

  constructor(
    private readonly algebra: Algebra,
    private readonly size: number,
  ) {}

  get steps(): number {
    return this.columns.length;
  }

  get residual(): number {
    return Math.abs(this.projected[this.steps]);
  }

  vector(index: number): number {
    return (this.basis[index] ??= this.algebra.arena.allocate(8 * this.size));
  }

  /** Starts from the residual in the first vector. */
  restart(): void {
    this.columns = [];
    this.rotations = [];
    this.projected = [this.normalise(this.vector(0))];
  }

  /** Takes in the product that has been put in the next vector. */
  extend(): void {
    const { kernels } = this.algebra;
    const k = this.steps;
    const next = this.vector(k + 1);
    const column: number[] = [];
    for (let i = 0; i <= k; i++) {
      column.push(kernels.dot(next, this.basis[i], this.size));
      kernels.addScaled(next, -column[i], this.basis[i], this.size);
    }
    const below = this.normalise(next);
    this.rotations.forEach(([c, s], i) => {
      [column[i], column[i + 1]] = [c * column[i] + s * column[i + 1], c * column[i + 1] - s * column[i]];
    });
    const length = Math.hypot(column[k], below);
    const [c, s] = [column[k] / length, below / length];
    column[k] = length;
    this.rotations.push([c, s]);
    this.columns.push(column);
    this.projected.push(-s * this.projected[k]);
    this.projected[k] *= c;
  }

  /** Adds the best combination of the basis to a vector. */
  combineInto(target: number): void {
    const weights = this.projected.slice(0, this.steps);
    for (let k = this.steps - 1; k >= 0; k--) {
      weights[k] /= this.columns[k][k];
      for (let i = 0; i < k; i++) weights[i] -= weights[k] * this.columns[k][i];
      this.algebra.kernels.addScaled(target, weights[k], this.basis[k], this.size);
    }
  }

  private normalise(vector: number): number {
    const norm = Math.sqrt(this.algebra.kernels.dot(vector, vector, this.size));
    if (norm > 0) this.algebra.kernels.scale(vector, 1 / norm, this.size);
    return norm;
  }
}

/** One right-hand side b and its solution x so far. What x leaves of b is in the first Krylov vector. */
interface Side {
  readonly b: number;
  readonly x: number;
  readonly scratch: number;
  /** The residual to reach. */
  readonly goal: number;
  readonly krylov: Krylov;
}

interface Solved {
  readonly solutions: number[];
  readonly iterations: number;
}

function copy({ arena }: Algebra, to: number, from: number, size: number): void {
  arena.doubles.copyWithin(to >> 3, from >> 3, (from >> 3) + size);
}

function sideOf(algebra: Algebra, size: number, b: number, tolerance: number): Side {
  const [x, scratch] = [0, 1].map(() => algebra.arena.allocate(8 * size));
  const krylov = new Krylov(algebra, size);
  copy(algebra, krylov.vector(0), b, size);
  krylov.restart();
  return { b, x, scratch, krylov, goal: tolerance * Math.sqrt(algebra.kernels.dot(b, b, size)) };
}

function isAbove({ krylov }: Side, residual: number): boolean {
  return !(krylov.residual <= residual);
}

/** Adds up to RESTART steps to each solution, and returns how many the slowest took. */
async function cycle(algebra: Algebra, operator: Operator, sides: readonly Side[]): Promise<number> {
  const [{ kernels }, { size }] = [algebra, operator];
  let step = 0;
  for (let active = sides; step < RESTART && active.length > 0; step++) {
    for (const { scratch, krylov } of active) copy(algebra, scratch, krylov.vector(step), size);
    const inputs = active.map(({ scratch }) => scratch);
    await operator.precondition(inputs);
    await operator.multiply(
      inputs,
      active.map(({ krylov }) => krylov.vector(step + 1)),
    );
    for (const { krylov } of active) krylov.extend();
    active = active.filter(({ krylov, goal }) => krylov.residual > goal);
  }

  for (const { scratch, krylov } of sides) {
    kernels.scale(scratch, 0, size);
    krylov.combineInto(scratch);
  }
  await operator.precondition(sides.map(({ scratch }) => scratch));
  for (const { x, scratch } of sides) kernels.addScaled(x, 1, scratch, size);
  return step;
}

/** One cycle toward a relative residual of `tolerance`, with no check. It got there if it took under RESTART steps. */
export async function gmresCycle(
  algebra: Algebra,
  operator: Operator,
  rightSides: readonly number[],
  tolerance: number,
): Promise<Solved> {
  const all = rightSides.map((b) => sideOf(algebra, operator.size, b, tolerance));
  const open = all.filter((side) => isAbove(side, 0));
  const iterations = open.length > 0 ? await cycle(algebra, operator, open) : 0;
  return { solutions: all.map(({ x }) => x), iterations };
}

/**
 * Solves A x = b for each b to a relative residual of `tolerance`. The true residual is checked after each cycle.
 * Products in single precision may hold it above what the recurrence says; up to `acceptable` that is let pass.
 */
export async function gmres(
  algebra: Algebra,
  operator: Operator,
  rightSides: readonly number[],
  tolerance: number,
  acceptable: number,
): Promise<Solved> {
  const { size } = operator;
  const all = rightSides.map((b) => sideOf(algebra, size, b, tolerance));
  let iterations = 0;
  for (let cycles = 0, open = all.filter((side) => isAbove(side, 0)); open.length > 0; cycles++) {
    if (cycles === MOST_CYCLES) throw new SolveFailure(`GMRES did not converge in ${iterations} iterations`);
    iterations += await cycle(algebra, operator, open);
    await operator.multiply(
      open.map(({ x }) => x),
      open.map(({ scratch }) => scratch),
    );
    for (const { b, scratch, krylov } of open) {
      copy(algebra, krylov.vector(0), b, size);
      algebra.kernels.addScaled(krylov.vector(0), -1, scratch, size);
      krylov.restart();
    }
    open = open.filter((side) => isAbove(side, (acceptable / tolerance) * side.goal));
  }
  return { solutions: all.map(({ x }) => x), iterations };
}
