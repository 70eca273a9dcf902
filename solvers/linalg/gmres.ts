// Restarted GMRES with right preconditioning (Saad and Schultz), for several right-hand sides in step,
// so that each pass over the matrix serves them all. Vectors are addresses of f64 in shared memory.
import { type Algebra, SolveFailure } from './algebra.js';

export interface Operator {
  readonly size: number;
  multiply(inputs: readonly number[], outputs: readonly number[]): Promise<void>;
  /** In place. */
  precondition(vectors: readonly number[]): void;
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

/**
 * Solves A x = b for each b to a relative residual of `tolerance`. The true residual is checked at the end.
 * Products in single precision may hold it above what the recurrence says; up to `acceptable` that is let pass.
 * If any residual is acceptable, there is one cycle and no check.
 */
export async function gmres(
  algebra: Algebra,
  operator: Operator,
  rightSides: readonly number[],
  tolerance: number,
  acceptable: number,
): Promise<{ solutions: number[]; iterations: number }> {
  const { arena, kernels } = algebra;
  const { size } = operator;
  const copy = (to: number, from: number): unknown =>
    arena.doubles.copyWithin(to >> 3, from >> 3, (from >> 3) + size);
  const all = rightSides.map((b) => ({
    b,
    x: arena.allocate(8 * size),
    scratch: arena.allocate(8 * size),
    goal: tolerance * Math.sqrt(kernels.dot(b, b, size)),
    krylov: new Krylov(algebra, size),
  }));
  let iterations = 0;
  let open = all;
  for (const { b, krylov } of open) copy(krylov.vector(0), b);
  for (let cycle = 0; ; cycle++) {
    for (const { krylov } of open) krylov.restart();
    open = open.filter(
      ({ krylov, goal }) => !(krylov.residual <= (cycle > 0 ? acceptable / tolerance : 0) * goal),
    );
    if (open.length === 0) return { solutions: all.map(({ x }) => x), iterations };
    if (cycle === MOST_CYCLES) throw new SolveFailure(`GMRES did not converge in ${iterations} iterations`);

    for (let step = 0, active = open; step < RESTART && active.length > 0; step++, iterations++) {
      for (const { scratch, krylov } of active) copy(scratch, krylov.vector(step));
      const inputs = active.map(({ scratch }) => scratch);
      operator.precondition(inputs);
      await operator.multiply(
        inputs,
        active.map(({ krylov }) => krylov.vector(step + 1)),
      );
      for (const { krylov } of active) krylov.extend();
      active = active.filter(({ krylov, goal }) => krylov.residual > goal);
    }

    for (const { scratch, krylov } of open) {
      kernels.scale(scratch, 0, size);
      krylov.combineInto(scratch);
    }
    operator.precondition(open.map(({ scratch }) => scratch));
    for (const { x, scratch } of open) kernels.addScaled(x, 1, scratch, size);
    if (acceptable === Infinity) return { solutions: all.map(({ x }) => x), iterations };
    await operator.multiply(
      open.map(({ x }) => x),
      open.map(({ scratch }) => scratch),
    );
    for (const { b, scratch, krylov } of open) {
      copy(krylov.vector(0), b);
      kernels.addScaled(krylov.vector(0), -1, scratch, size);
    }
  }
}
