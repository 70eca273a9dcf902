// The rectilinear minimum spanning tree in n log n. A point needs an edge only to its nearest neighbour in each octant.
import { Unions } from '../structure/unions.js';
import type { Tree } from './tree.js';

/** The neighbours of each of a tree's points. */
export function spanningTree(tree: Tree): number[][] {
  const points = Array.from({ length: tree.points }, (_, point) => point);
  const candidates: [a: number, b: number, length: number][] = [];
  for (let octant = 0; octant < 4; octant++) {
    const mirrored = tree.x.slice(0, tree.points).map((x) => (octant & 2 ? -x : x));
    const [u, v] = octant & 1 ? [tree.y, mirrored] : [mirrored, tree.y];
    // Among points with no less u and no less v - u, the nearest has the least u + v. A Fenwick tree keeps those minima.
    const ranks = new Map(
      [...new Set(points.map((p) => v[p] - u[p]))].sort((a, b) => b - a).map((key, rank) => [key, rank + 1]),
    );
    const nearest = new Int32Array(ranks.size + 1).fill(-1);
    const isNearer = (p: number, other: number): boolean =>
      p >= 0 && (other < 0 || u[p] + v[p] < u[other] + v[other]);
    for (const p of points.toSorted((a, b) => u[b] - u[a] || v[b] - v[a])) {
      const rank = ranks.get(v[p] - u[p]) ?? 0;
      let best = -1;
      for (let k = rank; k > 0; k -= k & -k) if (isNearer(nearest[k], best)) best = nearest[k];
      if (best >= 0) candidates.push([p, best, tree.distance(p, best)]);
      for (let k = rank; k < nearest.length; k += k & -k) if (isNearer(p, nearest[k])) nearest[k] = p;
    }
  }
  const [joined, neighbours] = [new Unions(tree.points), points.map((): number[] => [])];
  for (const [a, b] of candidates.sort((p, q) => p[2] - q[2])) {
    if (joined.root(a) === joined.root(b)) continue;
    joined.join(a, b);
    neighbours[a].push(b);
    neighbours[b].push(a);
  }
  return neighbours;
}
