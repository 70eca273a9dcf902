// The structure as a list of boxes, in lattice steps.
import { boundsOf } from '../structure/solids.js';
import { AXES, type Bounds } from './boxes.js';
import { type Problem, terminalLabel, VOID } from './problem.js';

/** A solid and what fills it. Of two that overlap, the later one holds. */
export interface Item {
  readonly box: Bounds;
  readonly label: number;
}

export function itemsOf({ geometry: { regions, conductors }, regionLabels, endings }: Problem): Item[] {
  return [
    ...Array.from(regions.owner, (owner, solid) => ({
      box: boundsOf(regions, solid),
      label: regionLabels[owner],
    })),
    ...Array.from(conductors.owner, (owner, solid) => ({
      box: boundsOf(conductors, solid),
      label: terminalLabel(endings[owner]),
    })),
  ];
}

/** What fills a point, given at least the items that hold it. */
export function labelAmong({ box, outside, layers }: Problem, items: readonly Item[], point: Bounds): number {
  const wall = box.findIndex((level, face) => (face < 3 ? point[face] < level : point[face - 3] > level));
  if (wall >= 0) return outside[wall];
  const holder = items.findLast((item) =>
    AXES.every((a) => item.box[a] <= point[a] && point[a] <= item.box[a + 3]),
  );
  return (holder ?? layers.find(({ top }) => point[2] < top))?.label ?? VOID;
}
