// A cross-section as a row of columns, each the same at every x. Lengths are whole picometres.
import { distinctAscending } from '../../structure/numbers.js';
import type { Structure } from '../../structure/structure.js';
import type { Item } from '../items.js';

/** A dielectric's relative permittivity, or below nil a terminal: -1 is the first conductor. */
export type Filling = number;

export interface Column {
  readonly width: number;
  /** For each interval between the levels. */
  readonly profile: readonly Filling[];
}

export function picometres(metres: number): number {
  return Math.round(metres * 1e12);
}

/** The regions, then the conductors, each labelled with its filling. */
export function solidsOf({ regions, conductors }: Structure): Item[] {
  return [
    ...regions.flatMap(({ boxes, permittivity }) =>
      boxes.map((box) => ({ box: box.map(picometres), label: permittivity })),
    ),
    ...conductors.flatMap(({ boxes }, i) =>
      boxes.map((box) => ({ box: box.map(picometres), label: -1 - i })),
    ),
  ];
}

/** The domain's two bounds on an axis, with the distinct places between them. */
export function placesOn(domain: readonly number[], axis: number, places: readonly number[]): number[] {
  const [low, high] = [domain[axis], domain[axis + 3]];
  return distinctAscending([low, high, ...places.filter((place) => low < place && place < high)]);
}

export function columnsOf(
  section: Structure,
  domain: readonly number[],
  levels: readonly number[],
): Column[] {
  const solids = solidsOf(section);
  const heights = levels.slice(1).map((top, k) => (levels[k] + top) / 2);
  const planar = heights.map(
    (z) => (section.layers.find(({ top }) => z < picometres(top)) ?? section.background).permittivity,
  );
  const xs = placesOn(
    domain,
    0,
    solids.flatMap(({ box }) => [box[0], box[3]]),
  );
  const columns: Column[] = [];
  xs.slice(1).forEach((right, i) => {
    const across = solids.filter(({ box }) => box[0] < right && right <= box[3]);
    const profile = heights.map(
      (z, k) => across.findLast(({ box }) => box[2] < z && z < box[5])?.label ?? planar[k],
    );
    const same = columns.at(-1)?.profile.every((filling, k) => filling === profile[k])
      ? columns.pop()
      : undefined;
    columns.push({ width: right - xs[i] + (same?.width ?? 0), profile });
  });
  return columns;
}
