// Trees of elements that lie together, one of the conductors' and one of the interfaces'.
import type { Element } from './mesh.js';
import { INTERFACE } from './panels.js';

export interface Cluster {
  /** A run of the elements, once they are in the tree's order. */
  readonly first: number;
  readonly count: number;
  readonly box: readonly number[];
  readonly diameter: number;
  readonly children: readonly Cluster[];
}

export interface Forest {
  readonly elements: readonly Element[];
  readonly conductors: Cluster;
  readonly interfaces?: Cluster;
}

const LEAF = 8;
/** A cut at the middle of the box moves if it would leave one side a smaller share. */
const LEAST_SHARE = 0.2;

export function gapBetween({ box: a }: Cluster, { box: b }: Cluster): number {
  let square = 0;
  for (let k = 0; k < 3; k++) square += Math.max(0, a[k] - b[k + 3], b[k] - a[k + 3]) ** 2;
  return Math.sqrt(square);
}

export function buildForest(given: readonly Element[], isPlane: boolean): Forest {
  const isConductor = (index: number): boolean => given[index].sides.conductor !== INTERFACE;
  const indices = [...given.keys()];
  const conductors = indices.filter(isConductor);
  const order = Int32Array.from([...conductors, ...indices.filter((index) => !isConductor(index))]);
  const centres = [0, 1, 2].map((a) =>
    Float64Array.from(given, ({ quad }) => (quad[0][a] + quad[1][a] + quad[2][a] + quad[3][a]) / 4),
  );
  const axes = isPlane ? 2 : 3;

  const build = (first: number, count: number): Cluster => {
    const own = order.subarray(first, first + count);
    const box = [0, 0, 0, 0, 0, 0].fill(Infinity, 0, axes).fill(-Infinity, 3, 3 + axes);
    const take = (p: readonly number[], from = 0): void => {
      for (let a = 0; a < axes; a++) {
        box[a] = Math.min(box[a], p[from + a]);
        box[a + 3] = Math.max(box[a + 3], p[from + a]);
      }
    };
    const children: Cluster[] = [];
    if (count <= LEAF) for (const index of own) for (const p of given[index].quad) take(p);
    else {
      let [along, middle, widest] = [centres[0], 0, -1];
      for (const values of centres.slice(0, axes)) {
        let [low, high] = [Infinity, -Infinity];
        for (let i = 0; i < count; i++) {
          low = Math.min(low, values[own[i]]);
          high = Math.max(high, values[own[i]]);
        }
        if (high - low > widest) [along, middle, widest] = [values, (low + high) / 2, high - low];
      }
      let lower = 0;
      for (let i = 0; i < count; i++) {
        const index = own[i];
        if (along[index] >= middle) continue;
        own[i] = own[lower];
        own[lower++] = index;
      }
      const least = Math.ceil(LEAST_SHARE * count);
      if (lower < least || count - lower < least) {
        own.sort((i, j) => along[i] - along[j] || i - j);
        lower = lower < least ? least : count - least;
      }
      children.push(build(first, lower), build(first + lower, count - lower));
      for (const child of children) for (const from of [0, 3]) take(child.box, from);
    }
    return {
      first,
      count,
      box,
      diameter: Math.hypot(box[3] - box[0], box[4] - box[1], box[5] - box[2]),
      children,
    };
  };

  return {
    conductors: build(0, conductors.length),
    interfaces:
      conductors.length < given.length
        ? build(conductors.length, given.length - conductors.length)
        : undefined,
    elements: Array.from(order, (index) => given[index]),
  };
}
