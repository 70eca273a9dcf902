// Divides what conducts into cuboids whose Green's function is known: each is one medium, or a stack of layers.
import { distinctAscending } from '../../structure/numbers.js';
import {
  AXES,
  type Bounds,
  contains,
  extentOf,
  hullAround,
  intersection,
  overlap,
  sectionOf,
} from '../boxes.js';
import type { ConductionProblem } from '../conduction/problem.js';
import { type Item, labelAmong } from '../items.js';
import { VOID } from '../problem.js';
import { halvesOf, type Zone } from './zones.js';

export interface Cuboid {
  readonly box: Bounds;
  /** Its layers from the bottom up, each of one medium. */
  readonly cells: readonly Item[];
}

/** A level cut divides a stack, so it must mostly follow a real boundary. */
const LEVEL_MERIT = 0.5;

/** The layers' parts in a box. */
function layersIn({ layers }: ConductionProblem, box: Bounds): Item[] {
  return layers
    .map(({ top, label }, i) => ({
      label,
      box: intersection(box, box.with(2, layers[i - 1]?.top ?? -Infinity).with(5, top)),
    }))
    .filter((layer) => extentOf(layer.box, 2) > 0);
}

/** The items that change anything inside a zone, clipped to it. */
function visibleIn(problem: ConductionProblem, { box, items }: Zone): Item[] {
  const clipped = items
    .filter((item) => overlap(item.box, box))
    .map((item) => ({ ...item, box: intersection(item.box, box) }));
  const shown = layersIn(problem, box);
  const first = shown.length;
  clipped.forEach((item, i) => {
    if (clipped.some((later, k) => k > i && contains(later.box, item.box))) return;
    const unlike = shown.findLastIndex((under) => under.label !== item.label && overlap(under.box, item.box));
    const isRepeat = shown.some(
      (under, k) => k > unlike && under.label === item.label && contains(under.box, item.box),
    );
    if (unlike >= 0 && !isRepeat) shown.push(item);
  });
  return shown.slice(first);
}

function canStack({ delays }: ConductionProblem, below: number, above: number): boolean {
  return below >= 0 && above >= 0 && Math.abs(delays[below] - delays[above]) <= 1e-12 * delays[below];
}

/** For a zone that is the same at every x and y. */
function stacksIn(problem: ConductionProblem, { box, items }: Zone): Cuboid[] {
  const bounds = [...layersIn(problem, box), ...items].flatMap((item) => [item.box[2], item.box[5]]);
  const levels = distinctAscending(bounds);
  const stacks: Item[][] = [];
  let below = VOID;
  for (const [i, top] of levels.slice(1).entries()) {
    const cell = box.with(2, levels[i]).with(5, top);
    const label = labelAmong(
      problem,
      items,
      AXES.map((a) => (cell[a] + cell[a + 3]) / 2),
    );
    const isParted =
      !canStack(problem, below, label) ||
      items.some((item) => item.box[2] === levels[i] && item.box[5] === levels[i]);
    if (label >= 0 && isParted) stacks.push([]);
    const cells = stacks[stacks.length - 1];
    if (label >= 0 && label === cells.at(-1)?.label)
      cells[cells.length - 1] = { label, box: cells[cells.length - 1].box.with(5, top) };
    else if (label >= 0) cells.push({ label, box: cell });
    below = label;
  }
  return stacks.map((cells) => ({ box: hullAround(cells.map((cell) => cell.box)), cells }));
}

/** The plane that is most nearly a real boundary, and so makes the least interface. */
function choosePlane(
  problem: ConductionProblem,
  { box, items }: Zone,
  layers: readonly Item[],
): [axis: number, level: number] {
  const seam = layers.find(
    (layer, i) =>
      i > 0 &&
      Math.min(layer.label, layers[i - 1].label) >= 0 &&
      !canStack(problem, layers[i - 1].label, layer.label),
  );
  if (seam) return [2, seam.box[2]];
  const conducting = [...layers, ...items].filter(({ label }) => label >= 0);
  let [best, most]: [[number, number], number] = [[0, NaN], -Infinity];
  for (const axis of AXES) {
    const sectionWhere = (among: readonly Item[], holds: (low: number, high: number) => boolean): number =>
      Math.min(
        sectionOf(box, axis),
        among.reduce(
          (sum, item) => sum + (holds(item.box[axis], item.box[axis + 3]) ? sectionOf(item.box, axis) : 0),
          0,
        ),
      );
    for (const level of new Set(items.flatMap((item) => [item.box[axis], item.box[axis + 3]]))) {
      if (level <= box[axis] || level >= box[axis + 3]) continue;
      const real = sectionWhere(items, (low, high) => low === level || high === level);
      const made = Math.min(
        sectionWhere(conducting, (low, high) => low < level && level <= high),
        sectionWhere(conducting, (low, high) => low <= level && level < high),
      );
      const share = real / (real + made);
      // Among planes that are equally good, the middle one keeps the division shallow.
      const merit =
        (axis === 2 && share <= LEVEL_MERIT ? -1 : share) *
        (1 - 1e-6 * Math.abs((level - box[axis]) / extentOf(box, axis) - 0.5));
      if (merit > most) [best, most] = [[axis, level], merit];
    }
  }
  return best;
}

export function partition(problem: ConductionProblem, whole: Zone): Cuboid[] {
  const zone = { box: whole.box, items: visibleIn(problem, whole) };
  const layers = layersIn(problem, zone.box);
  const conducting = [...layers, ...zone.items].filter(({ label }) => label >= 0);
  if (conducting.length === 0) return [];
  const hull = hullAround(conducting.map(({ box }) => box));
  if (!contains(hull, zone.box)) return partition(problem, { ...zone, box: hull });
  if (zone.items.every(({ box }) => [0, 1, 3, 4].every((k) => box[k] === hull[k])))
    return stacksIn(problem, zone);
  return halvesOf(zone, ...choosePlane(problem, zone, layers)).flatMap((half) => partition(problem, half));
}
