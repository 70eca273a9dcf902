// A bounding-volume hierarchy over boxes on the lattice, in flat arrays that threads can share.
import { sharedArray } from '../runtime/shared.js';

const LEAF_SIZE = 8;
/** A node: its six bounds, its first child or first item, and its number of items (0 unless a leaf). */
const NODE = 8;
const FIRST = 6;
const COUNT = 7;

export interface BoxTree {
  readonly nodes: Int32Array;
  /** Box numbers, leaf by leaf. */
  readonly items: Int32Array;
  /** Six numbers a box, by box number. */
  readonly bounds: Int32Array;
}

/** The largest separation of two boxes along any axis: their max-norm distance, negative if they overlap. */
function gap(a: Int32Array, i: number, b: Int32Array, j: number): number {
  let most = a[i] - b[j + 3];
  for (let k = 0; k < 3; k++) {
    const ahead = a[i + k] - b[j + k + 3];
    const behind = b[j + k] - a[i + k + 3];
    if (ahead > most) most = ahead;
    if (behind > most) most = behind;
  }
  return most;
}

export function buildBoxTree(bounds: Int32Array): BoxTree {
  const count = bounds.length / 6;
  const items = sharedArray(Int32Array, count);
  for (let i = 0; i < count; i++) items[i] = i;
  // Sorting a copy of the boxes themselves keeps every pass sequential in memory.
  const sorted = bounds.slice();
  const nodes = new Int32Array(NODE * 2 * count);
  let used = Math.min(count, 1);

  const swap = (i: number, j: number): void => {
    const item = items[i];
    items[i] = items[j];
    items[j] = item;
    for (let k = 0; k < 6; k++) {
      const value = sorted[6 * i + k];
      sorted[6 * i + k] = sorted[6 * j + k];
      sorted[6 * j + k] = value;
    }
  };

  /** Splits along the axis on which a sample of the boxes lies furthest apart for their size. */
  const partition = (from: number, to: number): number => {
    const stride = 1 + ((to - from) >> 5);
    let axis = 0;
    let cut = 0;
    let best = 0;
    for (let a = 0; a < 3; a++) {
      let least = Infinity;
      let most = -Infinity;
      let sum = 0;
      let size = 0;
      let taken = 0;
      for (let i = from; i < to; i += stride, taken++) {
        const centre = sorted[6 * i + a] + sorted[6 * i + a + 3];
        if (centre < least) least = centre;
        if (centre > most) most = centre;
        sum += centre;
        size += sorted[6 * i + a + 3] - sorted[6 * i + a] + 1;
      }
      const spread = (most - least) / size;
      if (spread > best) {
        best = spread;
        axis = a;
        cut = sum / taken;
      }
    }
    if (best === 0) return (from + to) >> 1;
    for (let i = from, j = to - 1; ; swap(i++, j--)) {
      while (sorted[6 * i + axis] + sorted[6 * i + axis + 3] < cut) i++;
      while (sorted[6 * j + axis] + sorted[6 * j + axis + 3] >= cut) j--;
      if (i > j) return i;
    }
  };

  const enclose = (at: number, boxes: Int32Array, from: number, to: number, stride: number): void => {
    for (let a = 0; a < 3; a++) {
      let low = boxes[stride * from + a];
      let high = boxes[stride * from + a + 3];
      for (let i = from + 1; i < to; i++) {
        low = Math.min(low, boxes[stride * i + a]);
        high = Math.max(high, boxes[stride * i + a + 3]);
      }
      nodes[at + a] = low;
      nodes[at + a + 3] = high;
    }
  };

  const build = (at: number, from: number, to: number): void => {
    if (to - from <= LEAF_SIZE) {
      nodes[at + FIRST] = from;
      nodes[at + COUNT] = to - from;
      enclose(at, sorted, from, to, 6);
      return;
    }
    const middle = partition(from, to);
    const child = (nodes[at + FIRST] = used);
    used += 2;
    build(NODE * child, from, middle);
    build(NODE * (child + 1), middle, to);
    enclose(at, nodes, child, child + 2, NODE);
  };

  if (count > 0) build(0, 0, count);
  const shared = sharedArray(Int32Array, NODE * used);
  shared.set(nodes.subarray(0, shared.length));
  return { nodes: shared, items, bounds };
}

/** The same from a window. It is kept apart so that each function sees one kind of array, which is several times faster. */
export function windowGap(boxes: Int32Array, i: number, window: readonly number[]): number {
  const x = Math.max(boxes[i] - window[3], window[0] - boxes[i + 3]);
  const y = Math.max(boxes[i + 1] - window[4], window[1] - boxes[i + 4]);
  return Math.max(x, y, boxes[i + 2] - window[5], window[2] - boxes[i + 5]);
}

/**
 * Visits every box that touches or overlaps `window`, nearer branches first. The visitor may shrink the
 * window as it goes, which prunes the rest of the search.
 */
export function search(tree: BoxTree, window: readonly number[], visit: (box: number) => void): void {
  const { nodes, items, bounds } = tree;
  const stack = nodes.length > 0 ? [0] : [];
  for (let at = stack.pop(); at !== undefined; at = stack.pop()) {
    if (windowGap(nodes, at, window) > 0) continue;
    const first = nodes[at + FIRST];
    if (nodes[at + COUNT] === 0) {
      const left = NODE * first;
      if (windowGap(nodes, left, window) < windowGap(nodes, left + NODE, window))
        stack.push(left + NODE, left);
      else stack.push(left, left + NODE);
    }
    for (let i = first; i < first + nodes[at + COUNT]; i++) {
      if (windowGap(bounds, 6 * items[i], window) <= 0) visit(items[i]);
    }
  }
}

/** Visits each pair of boxes of different groups that lie within `distance` of each other. */
export function closePairs(
  { nodes, items, bounds }: BoxTree,
  group: Int32Array,
  distance: number,
  visit: (a: number, b: number) => void,
): void {
  // The one group under each node, or -1. Children come after their parent.
  const sole = new Int32Array(nodes.length / NODE);
  for (let n = sole.length - 1; n >= 0; n--) {
    const first = nodes[NODE * n + FIRST];
    const count = nodes[NODE * n + COUNT];
    if (count === 0) sole[n] = sole[first] === sole[first + 1] ? sole[first] : -1;
    else sole[n] = group[items[first]];
    for (let i = first + 1; i < first + count; i++) if (group[items[i]] !== sole[n]) sole[n] = -1;
  }

  const leaves = (m: number, n: number): void => {
    const endM = nodes[NODE * m + FIRST] + nodes[NODE * m + COUNT];
    const endN = nodes[NODE * n + FIRST] + nodes[NODE * n + COUNT];
    for (let i = nodes[NODE * m + FIRST]; i < endM; i++) {
      const a = items[i];
      for (let j = m === n ? i + 1 : nodes[NODE * n + FIRST]; j < endN; j++) {
        const b = items[j];
        if (group[a] !== group[b] && gap(bounds, 6 * a, bounds, 6 * b) <= distance) visit(a, b);
      }
    }
  };

  const across = (m: number, n: number): void => {
    if ((sole[m] >= 0 && sole[m] === sole[n]) || gap(nodes, NODE * m, nodes, NODE * n) > distance) return;
    const child = nodes[NODE * m + FIRST];
    if (nodes[NODE * m + COUNT] > 0) {
      if (nodes[NODE * n + COUNT] > 0) leaves(m, n);
      else across(n, m);
    } else if (m === n) {
      across(child, child);
      across(child + 1, child + 1);
      across(child, child + 1);
    } else {
      across(n, child);
      across(n, child + 1);
    }
  };

  if (sole.length > 0) across(0, 0);
}
