// Virtual routes: a tree for each net, as junctions that each come after their parent.
import { sharedArray } from '../../solvers/runtime/shared.js';
import { doubled, median, Tree, type TreeBuilder } from '../../solvers/steiner/tree.js';
import type { Terminals } from './terminals.js';

export interface Routes {
  /** Where each net's junctions begin, and at the end their number. A net's first is its first pin's. */
  readonly start: Int32Array;
  readonly x: Int32Array;
  readonly y: Int32Array;
  /** A net's first junction is its own parent. */
  readonly parent: Int32Array;
  /** By pin. */
  readonly junctionOf: Int32Array;
}

/** With `slides`, a pin at the end of a branch is met at its nearest point and not its middle. */
export function routesOf(
  { nets, start: firstPin, boxes }: Terminals,
  build: TreeBuilder,
  slides: boolean,
): Routes {
  const pins = firstPin[nets.length];
  const [start, junctionOf] = [nets.length + 1, pins].map((length) => sharedArray(Int32Array, length));
  const [x, y, parent] = [0, 1, 2].map(() => sharedArray(Int32Array, 2 * pins));
  const tree = new Tree();
  let [order, junctions] = [0, 1].map(() => new Int32Array(64));
  let count = 0;
  for (let net = 0; net < nets.length; start[++net] = count) {
    const from = firstPin[net];
    const degree = firstPin[net + 1] - from;
    if (degree === 0) continue;
    tree.clear();
    for (let k = 4 * from; k < 4 * (from + degree); k += 4)
      tree.add((boxes[k] + boxes[k + 2]) >> 1, (boxes[k + 1] + boxes[k + 3]) >> 1);
    build(tree);
    while (tree.points > order.length) [order, junctions] = [order, junctions].map(doubled);
    const { first, next } = tree.listEdges();
    for (let pin = 0; slides && pin < degree; pin++) {
      if (first[pin] < 0 || next[first[pin]] >= 0) continue;
      const other = tree.ends[first[pin] ^ 1];
      const box = 4 * (from + pin);
      tree.x[pin] = median(boxes[box], tree.x[other], boxes[box + 2]);
      tree.y[pin] = median(boxes[box + 1], tree.y[other], boxes[box + 3]);
    }

    for (let k = 0; k < tree.points; k++) junctions[k] = -1;
    order[0] = 0;
    x[count] = tree.x[0];
    y[count] = tree.y[0];
    junctions[0] = parent[count] = count++;
    for (let done = 0, listed = 1; done < listed; done++) {
      const point = order[done];
      for (let k = first[point]; k >= 0; k = next[k]) {
        const child = tree.ends[k ^ 1];
        if (junctions[child] >= 0) continue;
        order[listed++] = child;
        junctions[child] = tree.distance(point, child) === 0 ? junctions[point] : count;
        if (junctions[child] !== count) continue;
        x[count] = tree.x[child];
        y[count] = tree.y[child];
        parent[count++] = junctions[point];
      }
    }
    for (let pin = 0; pin < degree; pin++) junctionOf[from + pin] = junctions[pin];
  }
  return {
    start,
    x: x.subarray(0, count),
    y: y.subarray(0, count),
    parent: parent.subarray(0, count),
    junctionOf,
  };
}
