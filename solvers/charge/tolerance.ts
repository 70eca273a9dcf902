// How closely the entries of the matrix must be computed and compressed.
import { minus, norm } from '../structure/vectors.js';
import { magnitude } from './complex.js';
import { type Element, linesOf } from './mesh.js';
import type { System } from './system.js';

/** Entries are held to this share of the accuracy, over the sensitivity, within these bounds. */
const ENTRY_SHARE = 0.15;
const TIGHTEST = 1e-7;
const LOOSEST = 1e-3;
/** Errors of entries have both signs. This share of their bound is counted in the result's. */
const NOISE_SHARE = 0.6;
/** Sums in single precision do no better than entries of this tolerance. */
const ROUNDING = 3e-7;
/** Opposite charges across a gap have that share of an element's width of its energy, which errors must stay well under. */
const GAP_SHARE = 0.1;
/** Until the first solution tells the sensitivity, a mesh this many times under so many elements assumes that many times more. */
const CHEAP = 2000;

export function highestOf(mesh: readonly Element[]): number {
  return mesh.reduce((most, { sides }) => Math.max(most, magnitude(sides.front), magnitude(sides.back)), 0);
}

/** About the permittivity that a solution's field meets as a whole: its free charge over its total charges. */
export function permittivityMet({ forest }: System, charges: Float64Array, total: number): number {
  return (
    total /
    (2 * Math.PI * charges.subarray(0, forest.elements.length).reduce((sum, x) => sum + Math.abs(x), 0))
  );
}

/** Across a thin gap, large potentials cancel. This is the energy without that, over the true one. */
function cancellationOf(
  { forest, records, setting }: System,
  charges: Float64Array,
  conductor: number,
): number {
  let [own, all, alone, area] = [0, 0, 0, 0];
  for (let i = 0; i < forest.conductors.count; i++) {
    if (forest.elements[i].sides.conductor === conductor) own += Math.abs(charges[i]);
    all += Math.abs(charges[i]);
    alone += records.selves[i] * charges[i] ** 2;
    area += charges[i] ** 2 / records.areas[i];
  }
  // Spread evenly over the area that they crowd into, the charges would have about this potential.
  const together = setting.isPlane ? all : 2 * Math.sqrt(area);
  return Math.max(1, (alone + all * together) / own / 2.5);
}

/** How many times an error in the entries grows on its way to a conductor's total. Errors of flux grow with the permittivity. */
export function sensitivityOf(
  system: System,
  charges: Float64Array,
  conductor: number,
  total: number,
): number {
  return Math.max(
    cancellationOf(system, charges, conductor),
    highestOf(system.forest.elements) / permittivityMet(system, charges, total) / 3,
  );
}

/** The relative error that the entries may have left in a result. */
export function noiseOf(tolerance: number, sensitivity: number): number {
  return NOISE_SHARE * Math.max(ROUNDING, tolerance) * sensitivity;
}

export function toleranceFor(
  mesh: readonly Element[],
  gaps: ReadonlyMap<number, number>,
  isPlane: boolean,
  accuracy: number,
  sensitivity = Math.max(1, highestOf(mesh) / 8) * Math.max(1, CHEAP / mesh.length),
): number {
  let tolerance = Math.min(LOOSEST, (ENTRY_SHARE * accuracy) / sensitivity);
  for (const { quad, sides } of mesh) {
    const gap = gaps.get(sides.origin);
    if (gap !== undefined)
      tolerance = Math.min(
        tolerance,
        (GAP_SHARE * gap) / Math.min(...linesOf(quad, isPlane).map(([p, q]) => norm(minus(q, p)))),
      );
  }
  return Math.max(TIGHTEST, tolerance);
}
