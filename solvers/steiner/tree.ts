// Rectilinear trees over a net's pins. Coordinates are whole numbers.

/** Its first points are the pins. An edge stands for any shortest path between its ends. */
export class Tree {
  x = new Int32Array(64);
  y = new Int32Array(64);
  /** Two points an edge. */
  ends = new Int32Array(128);
  points = 0;
  edges = 0;
  private lists = { first: new Int32Array(0), next: new Int32Array(0) };

  clear(): void {
    this.points = this.edges = 0;
  }

  add(x: number, y: number): number {
    if (this.points === this.x.length) [this.x, this.y] = [doubled(this.x), doubled(this.y)];
    this.x[this.points] = x;
    this.y[this.points] = y;
    return this.points++;
  }

  link(a: number, b: number): void {
    if (2 * this.edges === this.ends.length) this.ends = doubled(this.ends);
    this.ends[2 * this.edges] = a;
    this.ends[2 * this.edges++ + 1] = b;
  }

  distance(a: number, b: number): number {
    return Math.abs(this.x[a] - this.x[b]) + Math.abs(this.y[a] - this.y[b]);
  }

  /** Of the edges from this one on. */
  length(first = 0): number {
    let length = 0;
    for (let k = 2 * first; k < 2 * this.edges; k += 2)
      length += this.distance(this.ends[k], this.ends[k + 1]);
    return length;
  }

  /** Takes out a run of points and a run of edges. The edges that are left must not end on those points. */
  remove(firstPoint: number, endPoint: number, firstEdge: number, endEdge: number): void {
    const { x, y, ends } = this;
    if (firstEdge === endEdge) return;
    for (let k = endPoint; k < this.points; k++) {
      x[k - endPoint + firstPoint] = x[k];
      y[k - endPoint + firstPoint] = y[k];
    }
    for (let k = 2 * endEdge; k < 2 * this.edges; k++)
      ends[k - 2 * (endEdge - firstEdge)] = ends[k] < endPoint ? ends[k] : ends[k] - endPoint + firstPoint;
    this.points -= endPoint - firstPoint;
    this.edges -= endEdge - firstEdge;
  }

  /** Lists each point's edges, until the next call: `first` by point and `next` by place in `ends`, both ending in -1. The far end of place k is at k ^ 1. */
  listEdges(): { readonly first: Int32Array; readonly next: Int32Array } {
    if (this.lists.next.length < this.ends.length + this.x.length) {
      const length = this.ends.length + this.x.length;
      this.lists = { first: new Int32Array(length), next: new Int32Array(length) };
    }
    const { first, next } = this.lists;
    for (let k = 0; k < this.points; k++) first[k] = -1;
    for (let k = 0; k < 2 * this.edges; k++) {
      next[k] = first[this.ends[k]];
      first[this.ends[k]] = k;
    }
    return this.lists;
  }
}

/** Given a tree that has only its pins, with the driver first if there is one, it adds the other points and the edges. */
export type TreeBuilder = (tree: Tree) => void;

export function doubled(numbers: Int32Array): Int32Array<ArrayBuffer> {
  const longer = new Int32Array(2 * numbers.length);
  longer.set(numbers);
  return longer;
}

export function median(a: number, b: number, c: number): number {
  return Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
}
