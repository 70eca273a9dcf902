// The edges and vertices at which the current is singular.
import { distinctAscending } from '../../structure/numbers.js';
import { AXES, type Bounds, type BoxIndex, distanceBetween, extentOf, widened } from '../boxes.js';
import type { ConductionProblem } from '../conduction/problem.js';
import { type Item, labelAmong } from '../items.js';
import { VOID } from '../problem.js';
import { edgeExponent, REGULAR } from '../singularity.js';
import type { Layout } from './patches.js';

export interface Feature {
  /** A segment or a point. */
  readonly box: Bounds;
  /** The energy within a distance r of it goes as r to twice this power. */
  readonly exponent: number;
  /** The length within which it alone shapes the field: the width of its solids, or the gap to another. */
  readonly scale: number;
  /** If it is the box round one step of a slanted side: the length that the staircase resolves. */
  readonly step?: number;
}

/** A point gathers its energy along one more axis than an edge. */
export const POINT_GAIN = 0.5;
/** Solids lie on the lattice, so a point this far from a face is in no other. */
const ASIDE = 0.25;
/** The four sectors round an edge in turn, each after the half-plane that it starts from. */
const COMPASS = [
  [1, 0],
  [1, 1],
  [0, 1],
  [-1, 1],
  [-1, 0],
  [-1, -1],
  [0, -1],
  [1, -1],
];

interface Line {
  readonly axis: number;
  readonly point: Bounds;
  readonly spans: [from: number, to: number][];
}

/** The boxes' edges, gathered on their lines. */
function linesOf(boxes: readonly Bounds[]): Line[] {
  const lines = new Map<string, Line>();
  for (const box of boxes) {
    for (const axis of AXES.filter((a) => box[a] < box[a + 3])) {
      const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
      for (const point of [u, u + 3].flatMap((i) =>
        [v, v + 3].map((j) => [0, 0, 0].with(u, box[i]).with(v, box[j])),
      )) {
        const key = `${axis} ${point.join()}`;
        if (!lines.has(key)) lines.set(key, { axis, point, spans: [] });
        lines.get(key)?.spans.push([box[axis], box[axis + 3]]);
      }
    }
  }
  return [...lines.values()];
}

function exponentAt(problem: ConductionProblem, near: readonly Item[], axis: number, point: Bounds): number {
  const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
  const around = COMPASS.map(([i, j]) =>
    labelAmong(problem, near, point.with(u, point[u] + ASIDE * i).with(v, point[v] + ASIDE * j)),
  );
  if (around.every((label) => label === around[0])) return 1;
  const sectors = around.filter((_, k) => k & 1);
  const sheets = around.filter((_, k) => !(k & 1)).map((label) => label < VOID);
  return Math.min(...problem.extremes.map((sizes) => edgeExponent(sectors, sheets, sizes)));
}

/**
 * A solid's thinnest dimension is left out. Misplacing current by that much costs only that share of the next
 * dimension, whereas a gap can hold most of the voltage however narrow it is.
 */
function scaleOf({ box: domain, outside }: ConductionProblem, items: BoxIndex<Item>, edge: Bounds): number {
  const own = items.touching(edge);
  const widths = own.map(({ box }) => AXES.map((a) => extentOf(box, a)).sort((p, q) => p - q)[1]);
  const walls = domain.map((level, face) =>
    outside[face] === VOID && own.some(({ box }) => box[face] === level) ? 0 : Math.abs(level - edge[face]),
  );
  const least = Math.min(...[...widths, ...walls].map((length) => length || Infinity));
  // A region that touches those, as a liner does its core, leaves no gap.
  const isApart = ({ box, label }: Item): boolean =>
    label < VOID || own.every((item) => distanceBetween(item.box, box) > 0);
  const others = items.touching(widened(edge, least)).filter(isApart);
  return others.reduce((gap, { box }) => Math.min(gap, distanceBetween(box, edge) || Infinity), least);
}

function featuresOn(
  problem: ConductionProblem,
  items: BoxIndex<Item>,
  drawn: BoxIndex<Item>,
  { axis, point, spans }: Line,
): Feature[] {
  const segment = (from: number, to: number): Bounds => [...point.with(axis, from), ...point.with(axis, to)];
  const near = items.touching(segment(problem.box[axis], problem.box[axis + 3]));
  const breaks = [
    ...spans.flat(),
    ...near.flatMap(({ box }) => [box[axis], box[axis + 3]]),
    ...(axis === 2 ? problem.layers.map(({ top }) => top) : []),
  ];
  const levels = distinctAscending(breaks);
  const edges: { from: number; to: number; exponent: number }[] = [];
  for (const [i, to] of levels.slice(1).entries()) {
    const from = levels[i];
    if (!spans.some((span) => span[0] <= from && to <= span[1])) continue;
    const exponent = exponentAt(problem, near, axis, point.with(axis, (from + to) / 2));
    const last = edges.at(-1);
    if (last?.to === from && last.exponent === exponent) last.to = to;
    else if (exponent < REGULAR) edges.push({ from, to, exponent });
  }
  const conductsAt = (level: number): boolean =>
    COMPASS.some(
      ([i, j], k) =>
        k & 1 &&
        labelAmong(
          problem,
          near,
          AXES.map((a) => (a === axis ? level : point[a] + ASIDE * (a === (axis + 1) % 3 ? i : j))),
        ) >= 0,
    );
  return edges.flatMap(({ from, to, exponent }) => {
    const scale = scaleOf(problem, drawn, segment(from, to));
    // An edge that ends square on a mirror or a conductor has no vertex there.
    const vertices = [from, to].filter((end) => conductsAt(end + (end === from ? -ASIDE : ASIDE)));
    return [
      { box: segment(from, to), exponent, scale },
      ...vertices.map((end) => ({ box: segment(end, end), exponent: exponent + POINT_GAIN, scale })),
    ];
  });
}

/** Each lies along an edge of a cell or patch that carries current. Scales come from the `drawn` solids. */
export function findFeatures(
  problem: ConductionProblem,
  { blocks, patches }: Layout,
  items: BoxIndex<Item>,
  drawn: BoxIndex<Item>,
): Feature[] {
  const live = [...new Set(patches.flatMap(({ sides }) => sides))].filter((side) => side >= 0);
  const boxes = [...live.flatMap((block) => blocks[block].cells), ...patches].map(({ box }) => box);
  return linesOf(boxes).flatMap((line) => featuresOn(problem, items, drawn, line));
}
