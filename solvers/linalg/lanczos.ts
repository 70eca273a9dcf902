// The small dense steps of block Lanczos: making a block orthonormal, and summing its continued fraction.
import type { Matrix } from '../structure/result.js';

/** A column is dropped when this little is left of its squared length. */
const DEPENDENT = 1e-11;

/**
 * Pivoted Cholesky of the Gram matrix of some columns W. Then V = W `combination` is orthonormal, and W = V `factor`.
 * `references` are the squared lengths that rounding in each column is relative to.
 */
export function orthonormalise(
  gram: Matrix,
  references: readonly number[],
): { factor: Matrix; combination: Matrix } {
  const left = gram.map((row, j) => row[j]);
  const [factor, columns]: number[][][] = [[], []];
  for (;;) {
    const shares = left.map((length, j) => (references[j] > 0 ? length / references[j] : 0));
    const pivot = shares.indexOf(Math.max(...shares));
    if (!(shares[pivot] > DEPENDENT)) break;
    const root = Math.sqrt(left[pivot]);
    const less = (start: readonly number[], rows: Matrix): number[] =>
      start.map((value, j) => rows.reduce((sum, row, k) => sum - factor[k][pivot] * row[j], value) / root);
    columns.push(
      less(
        left.map((_, j) => Number(j === pivot)),
        columns,
      ),
    );
    factor.push(less(gram[pivot], factor));
    factor[factor.length - 1].forEach((value, j) => (left[j] -= value * value));
    left[pivot] = 0;
  }
  return { factor, combination: gram.map((_, j) => columns.map((column) => column[j])) };
}

/**
 * -d^2 R^T (1 + d T)^-1 R for a complex d, as the symmetric block tridiagonal T grows. R is nil past its first
 * block. The blocks are eliminated in turn; 1 + d T has its spectrum in a half-plane, so no pivoting is needed.
 */
export class ContinuedFraction {
  /** What has been left on the next block and on R's columns: real and imaginary parts, lower triangles by rows. */
  private rest: Float64Array[][];

  constructor(
    private readonly d: readonly [real: number, imag: number],
    first: Matrix,
    private readonly columns: number,
  ) {
    this.rest = d.map((part) => {
      const rows = this.triangle(first.length + columns);
      first.forEach((row, k) => row.forEach((value, j) => (rows[first.length + j][k] = part * value)));
      return rows;
    });
  }

  /** The real and imaginary parts of the sum so far. */
  sum(): Matrix[] {
    return this.rest.map((rows) => {
      const skipped = rows.length - this.columns;
      return rows
        .slice(skipped)
        .map((_, i, all) => all.map((_, j) => all[Math.max(i, j)][skipped + Math.min(i, j)]));
    });
  }

  /** Takes in the next diagonal block, and the one below it. */
  advance(diagonal: Matrix, below: Matrix): void {
    const count = this.rest[0].length - this.columns;
    const size = count + below.length + this.columns;
    const [re, im] = this.rest.map((old, k) => {
      const rows = this.triangle(size);
      for (let i = 0; i < count; i++) {
        for (let j = 0; j <= i; j++)
          rows[i][j] = old[i][j] + this.d[k] * diagonal[i][j] + Number(k === 0 && i === j);
      }
      below.forEach((row, i) => rows[count + i].set(row.slice(0, count).map((value) => this.d[k] * value)));
      for (let i = count; i < old.length; i++) {
        rows[i + below.length].set(old[i].subarray(0, count));
        rows[i + below.length].set(old[i].subarray(count), count + below.length);
      }
      return rows;
    });
    const [x, y] = [new Float64Array(size), new Float64Array(size)];
    for (let k = 0; k < count; k++) {
      const squared = re[k][k] ** 2 + im[k][k] ** 2;
      const [p, q] = [re[k][k] / squared, -im[k][k] / squared];
      for (let i = k + 1; i < size; i++) {
        const real = re[i];
        const imag = im[i];
        const a = (x[i] = real[k]) * p - (y[i] = imag[k]) * q;
        const b = x[i] * q + y[i] * p;
        for (let j = k + 1; j <= i; j++) {
          real[j] -= a * x[j] - b * y[j];
          imag[j] -= a * y[j] + b * x[j];
        }
      }
    }
    this.rest = [re, im].map((rows) => rows.slice(count).map((row) => row.slice(count)));
  }

  private triangle(size: number): Float64Array[] {
    return Array.from({ length: size }, (_, i) => new Float64Array(i + 1));
  }
}
