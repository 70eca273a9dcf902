// FLUTE (Chu and Wong, 2005 and 2008): a large net is broken at its pins into nets that can be joined optimally.
import { joinOptimally, OPTIMAL_DEGREE } from './optimal.js';
import { spanningTree } from './spanning.js';
import { median, type Tree, type TreeBuilder } from './tree.js';

/** Above this, straight cuts lose more than the spanning tree's. */
const BREAKING_DEGREE = 24;
/** The ways of breaking that are tried. Each level below tries half as many. */
const WAYS = 2;

interface Break {
  readonly order: readonly number[];
  readonly place: number;
  readonly score: number;
}

/** Every break across one axis, with the score of the 2008 paper, whose weights these are. */
function breaksAlong(
  order: readonly number[],
  along: Int32Array,
  others: readonly number[],
  across: Int32Array,
): Break[] {
  const n = order.length;
  const [main, side] = [(k: number): number => along[order[k]], (k: number): number => across[others[k]]];
  const ranks = order.map((pin) => others.indexOf(pin));
  const [lows, highs] = [[ranks[n - 1]], [ranks[n - 1]]];
  for (let k = 1; k < n; k++) {
    lows.push(Math.min(lows[k - 1], ranks[n - 1 - k]));
    highs.push(Math.max(highs[k - 1], ranks[n - 1 - k]));
  }
  const breaks: Break[] = [];
  for (let place = 1, low = ranks[0], high = low; place < n - 1; place++) {
    const s = ranks[place];
    low = Math.min(low, s);
    high = Math.max(high, s);
    // With the two nets in opposite quadrants of the pin, nothing is lost.
    if ((high === s && lows[n - 1 - place] === s) || (low === s && highs[n - 1 - place] === s))
      return [{ order, place, score: Infinity }];
    const halfPerimeters =
      main(n - 1) - main(0) + side(high) - side(low) + side(highs[n - 1 - place]) - side(lows[n - 1 - place]);
    const beside =
      s < 2
        ? 2 * (side(2) - side(1))
        : s > n - 3
          ? 2 * (side(n - 2) - side(n - 3))
          : side(s + 1) - side(s - 1);
    const offCentre =
      Math.abs(s - (n - 1) / 2) * (side(n - 2) - side(1)) +
      Math.abs(place - (n - 1) / 2) * (main(n - 2) - main(1));
    const score =
      main(place + 1) -
      main(place - 1) -
      0.3 * beside -
      ((7.5 / (n + 10)) * (offCentre + 12 * halfPerimeters)) / (n - 3);
    breaks.push({ order, place, score });
  }
  return breaks;
}

function joinByBreaking(tree: Tree, pins: readonly number[], ways: number): void {
  if (pins.length <= OPTIMAL_DEGREE) return joinOptimally(tree, pins);
  const { x, y, points, edges } = tree;
  const [byX, byY] = [x, y].map((along) => pins.toSorted((a, b) => along[a] - along[b]));
  const breaks = [...breaksAlong(byX, x, byY, y), ...breaksAlong(byY, y, byX, x)].sort((a, b) =>
    a.score > b.score ? -1 : 1,
  );
  let best = { length: Infinity, x, y, ends: tree.ends };
  for (const { order, place } of breaks.slice(0, breaks[0].score === Infinity ? 1 : ways)) {
    [tree.points, tree.edges] = [points, edges];
    for (const part of [order.slice(0, place + 1), order.slice(place)])
      joinByBreaking(tree, part, Math.max(1, ways >> 1));
    const length = tree.length(edges);
    if (length < best.length)
      best = {
        length,
        x: tree.x.slice(points, tree.points),
        y: tree.y.slice(points, tree.points),
        ends: tree.ends.slice(2 * edges, 2 * tree.edges),
      };
  }
  [tree.points, tree.edges] = [points + best.x.length, edges + best.ends.length / 2];
  tree.x.set(best.x, points);
  tree.y.set(best.y, points);
  tree.ends.set(best.ends, 2 * edges);
}

/** From the leaves up, each subtree of the spanning tree is joined once it is as large as can be joined optimally. */
function joinBySpanningTree(tree: Tree): void {
  const neighbours = spanningTree(tree);
  const [order, parents] = [[0], new Int32Array(tree.points).fill(-1)];
  for (const pin of order)
    for (const next of neighbours[pin])
      if (next !== parents[pin]) parents[(order[order.length] = next)] = pin;
  const groups = neighbours.map((_, pin) => [pin]);
  for (const pin of order.toReversed()) {
    const parent = parents[pin];
    const settle = (root: number): void => {
      joinOptimally(tree, groups[root]);
      groups[root] = [root];
    };
    if (parent < 0) return settle(pin);
    while (groups[parent].length + groups[pin].length > OPTIMAL_DEGREE)
      settle(groups[pin].length >= groups[parent].length ? pin : parent);
    groups[parent].push(...groups[pin]);
  }
}

/** Where nets were broken, two edges may leave a pin together. They then share the way as far as they can. */
function shareEdges(tree: Tree, pins: number): void {
  const [first, next] = [new Int32Array(tree.points), new Int32Array(2 * tree.edges)];
  tree.listEdges(first, next);
  for (let pin = 0; pin < pins; pin++)
    for (let j = first[pin]; j >= 0; j = next[j])
      for (let k = next[j]; k >= 0; k = next[k]) {
        const { x, y, ends } = tree;
        if (ends[j] !== pin || ends[k] !== pin) continue;
        const [a, b] = [ends[j ^ 1], ends[k ^ 1]];
        if (tree.distance(pin, a) + tree.distance(pin, b) === tree.distance(a, b)) continue;
        const branch = (ends[j] = ends[k] = tree.add(median(x[pin], x[a], x[b]), median(y[pin], y[a], y[b])));
        tree.link(pin, branch);
      }
}

export const flute: TreeBuilder = (tree) => {
  const pins: number[] = [];
  for (let pin = 0; pin < tree.points; pin++) pins.push(pin);
  if (pins.length > BREAKING_DEGREE) joinBySpanningTree(tree);
  else joinByBreaking(tree, pins, WAYS);
  if (pins.length > OPTIMAL_DEGREE) shareEdges(tree, pins.length);
};
