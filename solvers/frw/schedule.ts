// How many batches each master gets. The plan depends on the tallies alone, never on time or threads.
import { estimateRows, type Row, type Sample } from './estimator.js';
import type { Source } from './walker.js';

export interface Demand {
  /** One sigma of each master's total, relative. */
  readonly accuracy: number;
  /** One sigma of each main coupling, relative. */
  readonly couplingAccuracy?: number;
}

export interface Master extends Sample {
  readonly source: Source;
  /** Batches handed out, and the number to reach before the next look. */
  issued: number;
  target: number;
}

/** Enough for the scatter between batches to give a sigma to about 12 %. */
export const FIRST_BATCHES = 32;
/** A coupling above this share of its master's total is a main one. */
const MAIN_COUPLING = 0.02;

export function relativeError({ entries }: Row, ending: number): number {
  const entry = entries.get(ending);
  return entry && entry.value !== 0 ? Math.sqrt(entry.variance) / Math.abs(entry.value) : Infinity;
}

/** A row's variance over what is allowed; done at 1 or less. `infinity` is no column, and has no demand on it. */
function excess(row: Row, { accuracy, couplingAccuracy }: Demand, infinity: number): number {
  const { column } = row;
  let worst = relativeError(row, column) / accuracy;
  if (couplingAccuracy !== undefined) {
    const main = MAIN_COUPLING * Math.abs(row.entries.get(column)?.value ?? 0);
    for (const [ending, { value }] of row.entries) {
      if (ending === column || ending === infinity || -value < main) continue;
      worst = Math.max(worst, relativeError(row, ending) / couplingAccuracy);
    }
  }
  return worst ** 2;
}

/** Where the masters that have been begun stand, and how many batches they are likely to need in all. */
export function review(
  masters: readonly Master[],
  demand: Demand,
  infinity: number,
): { sampled: Master[]; rows: Row[]; excesses: number[]; batchesNeeded: number } {
  const sampled = masters.filter(({ tally }) => tally.batches > 1);
  const rows = estimateRows(sampled);
  const excesses = rows.map((row) => excess(row, demand, infinity));
  const needs = sampled.map(({ tally, target }, i) =>
    Math.max(target, tally.batches * Math.min(excesses[i], 1e12)),
  );
  return { sampled, rows, excesses, batchesNeeded: needs.reduce((sum, need) => sum + need, 0) };
}

/** The batches to have done by the next look. It aims short by the variance's own uncertainty, so little is wasted. */
export function nextTarget(done: number, excessVariance: number): number {
  if (excessVariance <= 1) return done;
  const needed = done * Math.min(excessVariance * (1 - Math.sqrt(2 / done)), 32);
  return Math.ceil(Math.max(needed, 1.015 * done + 4));
}
