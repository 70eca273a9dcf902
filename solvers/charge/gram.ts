// Sums of products of rows, taken a batch at a time.
import type { Algebra } from '../linalg/algebra.js';
import { type Complex, magnitude } from './complex.js';

/** Solutions side by side. With two parts, each has a real and an imaginary column. */
interface Columns {
  readonly width: number;
  readonly parts: number;
  /** By column: how much its error counts. */
  readonly weights: Float64Array;
}

export class Gram {
  private readonly sum: number;
  private readonly rows: readonly number[];
  private count = 0;
  private static readonly BATCH = 48;

  constructor(
    private readonly algebra: Algebra,
    private readonly columns: Columns,
    room: number,
    /** By column: under 1 if the element in hand is above its ceiling. */
    private readonly damping: Float64Array,
    private readonly blind: Float64Array,
  ) {
    const { width } = columns;
    this.sum = room;
    this.rows = [0, 1].map((k) => room + 8 * width * (width + k * Gram.BATCH));
    algebra.arena.doubles.fill(0, room >> 3, (room >> 3) + width * width);
  }

  static bytes(width: number): number {
    return 8 * width * (width + 2 * Gram.BATCH);
  }

  /** Adds factor a b, and returns the weighted sum of the sizes on its diagonal. */
  add(factor: Complex, a: Float64Array, b: Float64Array): number {
    const { width, parts, weights } = this.columns;
    const { doubles } = this.algebra.arena;
    const left = (this.rows[0] >> 3) + this.count * width;
    const right = (this.rows[1] >> 3) + this.count * width;
    const size = magnitude(factor);
    let diagonal = 0;
    for (let k = 0; k < width; k++) {
      const other = parts === 1 ? 0 : k & 1 ? -1 : 1;
      const term = size * this.damping[k] * Math.abs(a[k] * b[k]);
      const isBlind = this.damping[k] < 1;
      doubles[left + k] = isBlind ? 0 : factor[0] * a[k] - other * factor[1] * a[k + other];
      doubles[right + k] = isBlind ? 0 : b[k];
      if (isBlind) this.blind[k] += term;
      diagonal += weights[k] * term;
    }
    if (++this.count === Gram.BATCH) this.flush();
    return diagonal;
  }

  total(): Float64Array {
    this.flush();
    return this.algebra.arena.doubles.slice(this.sum >> 3, this.rows[0] >> 3);
  }

  private flush(): void {
    const { width } = this.columns;
    this.algebra.kernels.addProduct(
      this.sum,
      1,
      this.rows[0],
      1,
      width,
      this.rows[1],
      width,
      this.count,
      width,
    );
    this.count = 0;
  }
}
