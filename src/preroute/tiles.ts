// A grid of square tiles over the die. A quantity on it is an array by rows.

export class Tiles {
  readonly columns: number;
  readonly rows: number;
  private readonly x: number;
  private readonly y: number;
  private readonly inverse: number;

  /** Lengths are in angstroms. */
  constructor(
    readonly box: readonly number[],
    readonly side: number,
  ) {
    [this.columns, this.rows] = [0, 1].map((axis) =>
      Math.max(1, Math.ceil((box[axis + 2] - box[axis]) / side)),
    );
    [this.x, this.y, this.inverse] = [box[0], box[1], 1 / side];
  }

  get count(): number {
    return this.columns * this.rows;
  }

  at(x: number, y: number): number {
    return this.column(x) + this.columns * this.row(y);
  }

  /** Adds `amount`, shared among the tiles by how much of a rectangle each holds. */
  spread(values: Float32Array, x0: number, y0: number, x1: number, y1: number, amount: number): void {
    const { box, side } = this;
    const density = amount / ((x1 - x0) * (y1 - y0));
    if (!Number.isFinite(density)) return;
    for (let row = this.row(y0), top = this.row(y1); row <= top; row++) {
      const height = Math.min(y1, box[1] + (row + 1) * side) - Math.max(y0, box[1] + row * side);
      for (let column = this.column(x0), right = this.column(x1); column <= right; column++) {
        const width = Math.min(x1, box[0] + (column + 1) * side) - Math.max(x0, box[0] + column * side);
        if (width > 0 && height > 0) values[column + this.columns * row] += density * width * height;
      }
    }
  }

  /**
   * Follows the two sides of a box that run along one axis, which are the two ways round it. It returns the mean over
   * them of the integral of a quantity, and adds `added` for each unit of length to that quantity, half to each way.
   */
  follow(
    values: Float32Array,
    axis: number,
    x0: number,
    y0: number,
    x1: number,
    y1: number,
    added: number,
  ): number {
    const { side, columns } = this;
    const origin = axis === 0 ? this.x : this.y;
    const low = (axis === 0 ? Math.min(x0, x1) : Math.min(y0, y1)) - origin;
    const high = (axis === 0 ? Math.max(x0, x1) : Math.max(y0, y1)) - origin;
    if (low === high) return 0;
    const first = axis === 0 ? columns * this.row(y0) : this.column(x0);
    const second = axis === 0 ? columns * this.row(y1) : this.column(x1);
    const step = axis === 0 ? 1 : columns;
    let sum = 0;
    for (let k = (low / side) | 0, from = low; from < high; k++) {
      const to = Math.min(high, (k + 1) * side);
      const half = (to - from) / 2;
      sum += half * (values[first + k * step] + values[second + k * step]);
      if (added !== 0) {
        values[first + k * step] += half * added;
        values[second + k * step] += half * added;
      }
      from = to;
    }
    return sum;
  }

  private column(x: number): number {
    return Math.max(0, Math.min(this.columns - 1, ((x - this.x) * this.inverse) | 0));
  }

  private row(y: number): number {
    return Math.max(0, Math.min(this.rows - 1, ((y - this.y) * this.inverse) | 0));
  }
}
