// FLUTE (Chu and Wong, 2005 and 2008): a large net is broken at its pins into nets that can be joined optimally.
import { joinOptimally, OPTIMAL_DEGREE } from './optimal.js';
import { spanningTree } from './spanning.js';
import { TABLE_DEGREE } from './table.js';
import { median, type Tree, type TreeBuilder } from './tree.js';

/** Above this, straight cuts lose more than the spanning tree's. */
const BREAKING_DEGREE = 24;
/** The ways of breaking that are tried. Each level below tries half as many. */
const WAYS = 3;

interface Break {
  readonly order: readonly number[];
  readonly place: number;
  readonly score: number;
}

/** By place in a net's order: the pin's rank across, and the least and greatest rank from there on. */
const [ranks, lows, highs] = [0, 1, 2].map(() => new Int32Array(BREAKING_DEGREE));
const rankOf = new Int32Array(BREAKING_DEGREE);

/** Offers each break across one axis to the best so far. The score and its weights are the 2008 paper's. */
function scoreBreaks(
  best: Break[],
  ways: number,
  order: readonly number[],
  along: Int32Array,
  others: readonly number[],
  across: Int32Array,
): void {
  const n = order.length;
  const main = (k: number): number => along[order[k]];
  const side = (k: number): number => across[others[k]];
  for (let k = 0; k < n; k++) rankOf[others[k]] = k;
  for (let k = n - 1; k >= 0; k--) {
    ranks[k] = rankOf[order[k]];
    lows[k] = k === n - 1 ? ranks[k] : Math.min(lows[k + 1], ranks[k]);
    highs[k] = k === n - 1 ? ranks[k] : Math.max(highs[k + 1], ranks[k]);
  }
  for (let place = 1, low = ranks[0], high = low; place < n - 1; place++) {
    const s = ranks[place];
    low = Math.min(low, s);
    high = Math.max(high, s);
    const halfPerimeters =
      main(n - 1) - main(0) + side(high) - side(low) + side(highs[place]) - side(lows[place]);
    const beside =
      s < 2
        ? 2 * (side(2) - side(1))
        : s > n - 3
          ? 2 * (side(n - 2) - side(n - 3))
          : side(s + 1) - side(s - 1);
    const offCentre =
      Math.abs(s - (n - 1) / 2) * (side(n - 2) - side(1)) +
      Math.abs(place - (n - 1) / 2) * (main(n - 2) - main(1));
    // With the two nets in opposite quadrants of the pin, nothing is lost.
    const isFree = (high === s && lows[place] === s) || (low === s && highs[place] === s);
    const score = isFree
      ? Infinity
      : main(place + 1) -
        main(place - 1) -
        0.3 * beside -
        ((7.5 / (n + 10)) * (offCentre + 12 * halfPerimeters)) / (n - 3);
    let at = best.length;
    for (; at > 0 && score > best[at - 1].score; at--) if (at < ways) best[at] = best[at - 1];
    if (at < ways) best[at] = { order, place, score };
  }
}

function sortedBy(pins: readonly number[], along: Int32Array): number[] {
  const sorted = pins.slice();
  for (let i = 1; i < pins.length; i++) {
    let j = i;
    for (; j > 0 && along[sorted[j - 1]] > along[pins[i]]; j--) sorted[j] = sorted[j - 1];
    sorted[j] = pins[i];
  }
  return sorted;
}

/** Down to the table's degree: the exact search takes three times as long for each pin more. */
function joinByBreaking(tree: Tree, pins: readonly number[], ways: number): void {
  if (pins.length <= TABLE_DEGREE) return joinOptimally(tree, pins);
  const { x, y } = tree;
  const byX = sortedBy(pins, x);
  const byY = sortedBy(pins, y);
  const breaks: Break[] = [];
  scoreBreaks(breaks, ways, byX, x, byY, y);
  scoreBreaks(breaks, ways, byY, y, byX, x);
  const { points, edges } = tree;
  let least = Infinity;
  for (const { order, place, score } of breaks) {
    const { points: pointsBefore, edges: edgesBefore } = tree;
    joinByBreaking(tree, order.slice(0, place + 1), Math.max(1, ways >> 1));
    joinByBreaking(tree, order.slice(place), Math.max(1, ways >> 1));
    const length = tree.length(edgesBefore);
    if (length < least) tree.remove(points, pointsBefore, edges, edgesBefore);
    else tree.remove(pointsBefore, tree.points, edgesBefore, tree.edges);
    least = Math.min(least, length);
    if (score === Infinity) return;
  }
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
  const { first, next } = tree.listEdges();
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

function firstPins(count: number): number[] {
  return [...Array<number>(count).keys()];
}

const FIRST_PINS = firstPins(BREAKING_DEGREE + 1).map(firstPins);

export const flute: TreeBuilder = (tree) => {
  if (tree.points <= OPTIMAL_DEGREE) return joinOptimally(tree, FIRST_PINS[tree.points]);
  const pins = FIRST_PINS.at(tree.points) ?? firstPins(tree.points);
  if (pins.length > BREAKING_DEGREE) joinBySpanningTree(tree);
  else joinByBreaking(tree, pins, WAYS);
  shareEdges(tree, pins.length);
};
