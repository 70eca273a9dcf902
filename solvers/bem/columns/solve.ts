// The capacitance of many cross-sections that differ only along x, as the patterns of a library do.
import { EPSILON_0, type Structure } from '../../structure/structure.js';
import { BoxIndex, distanceBetween, extentOf } from '../boxes.js';
import { climb } from '../climb.js';
import type { Feature } from '../cuboid/features.js';
import { meshPatch } from '../cuboid/mesh.js';
import { termsFor } from '../cuboid/terms.js';
import { remainder } from '../estimate.js';
import type { Item } from '../items.js';
import { CORNER, KNIFE } from '../singularity.js';
import type { Team } from '../team.js';
import { columnsOf, picometres, placesOn, solidsOf } from './columns.js';
import { Family, type Strip } from './family.js';
import { SMALL_ENTRY } from './small-entry.js';

interface SectionRows {
  /** By section, the first conductor's row in F/m. The last column is the ground. */
  readonly rows: readonly (readonly number[])[];
  /** By section, the largest relative error of an entry. */
  readonly errors: readonly number[];
  readonly shortfall?: string;
}

/** The share of the accuracy for the Green's functions. */
const GREEN = 1 / 200;
const RUNGS = 9;
const LUCK = 5;

/** At every height that has a corner, on the scale of the narrowest wire or gap of any section. */
function featuresOf(sections: readonly (readonly Item[])[], domain: readonly number[]): Feature[] {
  const exponents = new Map<number, number>();
  let scale = Infinity;
  for (const solids of sections) {
    const narrow = solids.filter(({ box }) => box[0] > domain[0] || box[3] < domain[3]);
    for (const { box, label } of narrow) {
      // A layer's boundary at a wire's corner can make it nearly as sharp as a knife.
      for (const z of [box[2], box[5]])
        exponents.set(z, Math.min(exponents.get(z) ?? 1, label < 0 ? KNIFE : CORNER));
      const gaps = solids
        .filter((other) => other.label < 0 && other.label !== label)
        .map((other) => distanceBetween(box, other.box));
      if (label < 0) scale = Math.min(scale, extentOf(box, 0), extentOf(box, 2), ...gaps);
    }
  }
  return [...exponents].map(([z, exponent]) => ({ box: [0, 0, z, 0, 1, z], exponent, scale }));
}

function meshOf(levels: readonly number[], features: BoxIndex<Feature>, rung: number): Strip[] {
  return levels.slice(1).flatMap((top, interval) =>
    meshPatch({ box: [0, 0, levels[interval], 0, 1, top], axis: 0, sides: [0, 1] }, features, [1], rung)
      .map(({ box, degrees }) => ({ from: box[2], to: box[5], order: degrees.length, interval }))
      .sort((a, b) => a.from - b.from),
  );
}

/**
 * The sections are of boxes, and have the same layers, conductors' names and domain. That has a ground below
 * and mirrors elsewhere.
 */
export function solveSections(
  team: Team,
  sections: readonly Structure[],
  accuracy: number,
): Promise<SectionRows> {
  const { arena } = team.algebra;
  const [{ layers, conductors, domain: bounds }] = sections;
  const domain = bounds?.box.map(picometres) ?? [];
  const solids = sections.map(solidsOf);
  const levels = placesOn(domain, 2, [
    ...layers.map(({ top }) => picometres(top)),
    ...solids.flat().flatMap(({ box }) => [box[2], box[5]]),
  ]);
  const columns = sections.map((section) => columnsOf(section, domain, levels));
  const features = new BoxIndex(featuresOf(solids, domain));
  const profiles = columns.flat().map(({ profile }) => profile);
  const [least, most] = profiles
    .flat()
    .reduce(([low, high], k) => (k > 0 ? [Math.min(low, k), Math.max(high, k)] : [low, high]), [Infinity, 0]);
  const narrowest = columns.flat().reduce((width, column) => Math.min(width, column.width), Infinity);
  const history: (readonly number[])[][] = [];
  return climb({
    rungs: RUNGS,
    accuracy,
    stalled: 1,
    advice: 'ask for a looser accuracy',
    async solve(rung) {
      const mark = arena.used;
      const mesh = meshOf(levels, features, rung);
      const finest = Math.min(
        narrowest * Math.cbrt(GREEN * accuracy),
        ...mesh.map(({ from, to, order }) => (0.3 * (to - from)) / order ** 2),
      );
      const family = new Family(
        team,
        mesh,
        termsFor(least / most / extentOf(domain, 2) ** 2, finest, GREEN * accuracy),
        conductors.length + 1,
      );
      await family.prepare(profiles);
      const rows: number[][] = [];
      for (const row of columns) rows.push((await family.solve(row))[0].map((value) => EPSILON_0 * value));
      arena.release(mark);
      history.unshift(rows);
      const [, last = rows, before = last] = history;
      const errors = rows.map((row, i) => {
        const change = (a: readonly number[], b: readonly number[]): number =>
          Math.max(
            ...row.map((value, j) => Math.abs(a[j] - b[j]) / Math.max(Math.abs(value), SMALL_ENTRY * row[0])),
          );
        return GREEN * accuracy + remainder(change(row, last[i]), change(last[i], before[i]), LUCK);
      });
      return { rows, errors };
    },
  });
}
