// A grid of square tiles over the die. A quantity on it is an array by rows.

export class Tiles {
  readonly columns: number;
  readonly rows: number;

  /** Lengths are in angstroms. */
  constructor(
    readonly box: readonly number[],
    readonly side: number,
  ) {
    [this.columns, this.rows] = [0, 1].map((axis) =>
      Math.max(1, Math.ceil((box[axis + 2] - box[axis]) / side)),
    );
  }

  get count(): number {
    return this.columns * this.rows;
  }

  at(x: number, y: number): number {
    return this.index(x, 0) + this.columns * this.index(y, 1);
  }

  /** Adds `amount`, shared among the tiles by how much of a rectangle each holds. */
  spread(values: Float32Array, x0: number, y0: number, x1: number, y1: number, amount: number): void {
    const { box, side } = this;
    const density = amount / ((x1 - x0) * (y1 - y0));
    if (!Number.isFinite(density)) return;
    for (let row = this.index(y0, 1), top = this.index(y1, 1); row <= top; row++) {
      const height = Math.min(y1, box[1] + (row + 1) * side) - Math.max(y0, box[1] + row * side);
      for (let column = this.index(x0, 0), right = this.index(x1, 0); column <= right; column++) {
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
    const low = (axis === 0 ? Math.min(x0, x1) : Math.min(y0, y1)) - this.box[axis];
    const high = (axis === 0 ? Math.max(x0, x1) : Math.max(y0, y1)) - this.box[axis];
    const first = axis === 0 ? columns * this.index(y0, 1) : this.index(x0, 0);
    const second = axis === 0 ? columns * this.index(y1, 1) : this.index(x1, 0);
    const step = axis === 0 ? 1 : columns;
    let sum = 0;
    for (let k = Math.floor(low / side), from = low; from < high; k++) {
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

  private index(coordinate: number, axis: number): number {
    return Math.max(
      0,
      Math.min(
        (axis === 0 ? this.columns : this.rows) - 1,
        Math.floor((coordinate - this.box[axis]) / this.side),
      ),
    );
  }
}
