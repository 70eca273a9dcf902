// A flat contact with slanted sides, as a staircase of the same area. Its steps shrink with the elements, so its
// error falls at the same rate as theirs and is part of the same estimate.
import { SolveFailure } from '../../linalg/algebra.js';
import { area, type ConvexPolygon } from '../../structure/polygon.js';
import { boundsOf, footprint, slantsOf, type Solids } from '../../structure/solids.js';
import { BoxIndex, contains, extentOf, hullAround, widened } from '../boxes.js';
import { FIRST_TRUSTED } from '../climb.js';
import type { Item } from '../items.js';
import type { Problem } from '../problem.js';
import type { Feature } from './features.js';

/** On the first trusted rung: steps across a contact's width, and the fewest on a side. */
const STEPS_A_WIDTH = 24;
const FEWEST = 2;
const MOST = 4096;

interface Staircase {
  readonly items: readonly Item[];
  /** One for each step. */
  readonly steps: readonly Feature[];
}

/** Where a convex outline begins and ends at one y. */
function endsAt(outline: ConvexPolygon, y: number): number[] {
  const xs = outline.flatMap(([x0, y0], i) => {
    const [x1, y1] = outline[(i + 1) % outline.length];
    return y0 !== y1 && (y - y0) * (y - y1) <= 0 ? [x0 + ((x1 - x0) * (y - y0)) / (y1 - y0)] : [];
  });
  return [Math.min(...xs), Math.max(...xs)];
}

/** Between its slanted sides, at right angles to them. */
function widthOf(conductors: Solids, solid: number): number {
  const [, y0, , , y1] = boundsOf(conductors, solid);
  return (
    (area(footprint(conductors, solid)) / (y1 - y0)) *
    Math.min(...slantsOf(conductors, solid).map(([nx]) => Math.abs(nx)))
  );
}

/** `scale` is the width of the whole contact. */
function stairsOf(
  { box, label }: Item,
  conductors: Solids,
  solid: number,
  scale: number,
  rung: number,
): Staircase {
  const [outline, rise] = [footprint(conductors, solid), extentOf(box, 1)];
  const fineness = 4 ** (rung - FIRST_TRUSTED);
  const wanted = Math.max(
    FEWEST,
    ...slantsOf(conductors, solid).map(([, ny]) => Math.round((STEPS_A_WIDTH * rise * Math.abs(ny)) / scale)),
  );
  const count = Math.min(rise, Math.ceil(wanted * fineness));
  const step = scale / (STEPS_A_WIDTH * fineness);
  if (count > MOST) throw new SolveFailure('a long slanted contact needs too many steps');
  const [items, steps]: [Item[], Feature[]] = [[], []];
  for (let k = 0; k < count; k++) {
    const [y0, y1] = [k, k + 1].map((step) => box[1] + Math.round((rise * step) / count));
    const [low, high] = [y0, y1].map((y) =>
      endsAt(outline, Math.min(box[4] - 0.5, Math.max(box[1] + 0.5, y))),
    );
    const [x0, x1] = endsAt(outline, (y0 + y1) / 2).map(Math.round);
    if (x1 > x0) items.push({ label, box: [x0, y0, box[2], x1, y1, box[5]] });
    for (const end of [0, 1].filter((side) => low[side] !== high[side])) {
      const [from, to] = [Math.min(low[end], high[end]), Math.max(low[end], high[end])];
      steps.push({ box: [from, y0, box[2], to, y1, box[5]], exponent: 1 / 2, scale, step });
    }
  }
  return { items, steps };
}

/** The conductors' solids come last among the items. */
function slantedAmong({ geometry: { conductors } }: Problem, items: readonly Item[]): (number | undefined)[] {
  const first = items.length - conductors.owner.length;
  return items.map((_, i) => (i >= first && conductors.slantAt[i - first] > 0 ? i - first : undefined));
}

/** A sheet across the whole domain in each plane that has a slanted contact. Cuboids must have a face there. */
export function stairPlanes(problem: Problem, items: readonly Item[]): Item[] {
  const slanted = slantedAmong(problem, items);
  const byLevel = new Map(
    items.filter((_, i) => slanted[i] !== undefined).map(({ box, label }) => [box[2], label]),
  );
  return [...byLevel].map(([z, label]) => ({ label, box: problem.box.with(2, z).with(5, z) }));
}

export function staircaseOf(problem: Problem, items: readonly Item[], rung: number): Staircase {
  const { conductors } = problem.geometry;
  const slanted = slantedAmong(problem, items);
  const widths: number[] = [];
  for (const solid of slanted.filter((number) => number !== undefined))
    widths[conductors.owner[solid]] = Math.max(
      widths[conductors.owner[solid]] ?? 0,
      widthOf(conductors, solid),
    );
  const parts = slanted.map((solid, i) =>
    solid === undefined
      ? { items: [items[i]], steps: [] }
      : stairsOf(items[i], conductors, solid, widths[conductors.owner[solid]], rung),
  );
  return { items: parts.flatMap((part) => part.items), steps: parts.flatMap((part) => part.steps) };
}

/** The steps take the place of their own edges and corners. */
export function withSteps(features: readonly Feature[], steps: readonly Feature[]): readonly Feature[] {
  if (steps.length === 0) return features;
  const index = new BoxIndex(steps);
  const isOnStairs = ({ box }: Feature): boolean =>
    contains(widened(hullAround(index.touching(widened(box, 1)).map((step) => step.box)), 1), box);
  return [...features.filter((feature) => !isOnStairs(feature)), ...steps];
}
