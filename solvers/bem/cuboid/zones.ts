// Quasi-multiple medium cutting for cuboids: upright planes, clear of corners, that share the solids out among zones.
import { type Bounds, gapAlong } from '../boxes.js';
import type { Cuts } from '../cells.js';
import type { Item } from '../items.js';

export interface Zone {
  readonly box: Bounds;
  /** Those that reach it. */
  readonly items: readonly Item[];
}

/** Each side of a cut keeps at least this share of the corners. */
const FAIR = 0.25;

export function halvesOf({ box, items }: Zone, axis: number, level: number): Zone[] {
  return [box.with(axis + 3, level), box.with(axis, level)].map((half) => ({
    box: half,
    items: items.filter((item) => gapAlong(item.box, half, axis) <= 0),
  }));
}

/** Seen from above. A solid's mesh is spent on them. */
export function cornersIn({ box, items }: Zone): number[][] {
  return items
    .flatMap((item) => [0, 3].flatMap((x) => [1, 4].map((y) => [item.box[x], item.box[y]])))
    .filter(([x, y]) => box[0] < x && x < box[3] && box[1] < y && y < box[4]);
}

/** A short cut is best, down the middle of a wide gap, through few solids, with about half the corners on each side. */
function clearCut(
  { items }: Zone,
  corners: readonly number[][],
): { axis: number; level: number } | undefined {
  let [best, most]: [ReturnType<typeof clearCut>, number] = [undefined, 0];
  for (const axis of [0, 1]) {
    const levels = corners.map((corner) => corner[axis]).sort((a, b) => a - b);
    const spread = levels[levels.length - 1] - levels[0];
    for (let i = Math.ceil(FAIR * levels.length); i <= (1 - FAIR) * levels.length; i++) {
      const [gap, level] = [levels[i] - levels[i - 1], Math.round((levels[i] + levels[i - 1]) / 2)];
      const bound = Math.sqrt(gap) * (spread * i * (levels.length - i)) ** 2;
      if (gap < 2 || bound <= most) continue;
      const crossed = items.filter(({ box }) => box[axis] < level && level < box[axis + 3]).length;
      const merit = bound / Math.sqrt(1 + crossed);
      if (merit > most) [best, most] = [{ axis, level }, merit];
    }
  }
  return best;
}

/** Halves a zone until no part has more corners than this. */
export function zonesWithin(zone: Zone, mostCorners: number): Zone[] {
  const corners = cornersIn(zone);
  const cut = corners.length > mostCorners ? clearCut(zone, corners) : undefined;
  return cut ? halvesOf(zone, cut.axis, cut.level).flatMap((half) => zonesWithin(half, mostCorners)) : [zone];
}

export function zonesBetween(whole: Zone, cuts: Cuts): Zone[] {
  let zones = [whole];
  cuts.forEach((levels, axis) => {
    for (const level of levels)
      zones = zones.flatMap((zone) =>
        zone.box[axis] < level && level < zone.box[axis + 3] ? halvesOf(zone, axis, level) : [zone],
      );
  });
  return zones;
}
