// What any Maxwell matrix must obey: a positive diagonal, negative couplings, symmetry, and no negative row sum.
import type { Row } from '../../solvers/frw/estimator.js';

/** Chance alone passes this many sigmas about once in a thousand million entries. */
const SIGMAS = 6;
const MOST_LISTED = 5;

/** The rows of a deterministic solver, each with its relative error. Their last entry is infinity's. */
export function rowsWithErrors(
  rows: readonly (readonly number[])[],
  columns: readonly number[],
  errors: readonly number[],
): Row[] {
  return rows.map((row, i) => {
    // The checks allow six sigmas; that is three times the stated error.
    const variance = ((errors[i] * row[columns[i]]) / 2) ** 2;
    return {
      column: columns[i],
      unseen: variance,
      entries: new Map(row.map((value, ending) => [ending, { value, variance }])),
    };
  });
}

/** A sentence for each miss that the stated errors cannot explain. Infinity is the ending after the last column. */
export function physicsWarnings(
  rows: readonly Row[],
  conductors: readonly string[],
  conserved = 'charge',
): string[] {
  const misses: string[] = [];
  for (const { column, entries } of rows) {
    const master = `"${conductors[column]}"`;
    let [sum, variances] = [0, 0];
    for (const [ending, { value, variance, asymmetry = 0 }] of entries) {
      const other = ending < conductors.length ? `"${conductors[ending]}"` : 'infinity';
      if ((ending === column ? -value : value) > SIGMAS * Math.sqrt(variance)) {
        misses.push(`the entry between ${master} and ${other} has the wrong sign`);
      }
      if (asymmetry > SIGMAS && column < ending) {
        misses.push(
          `the two estimates of the coupling between ${master} and ${other} are ${asymmetry.toFixed(0)} sigma apart`,
        );
      }
      sum += value;
      variances += variance;
    }
    if (Math.abs(sum) > SIGMAS * Math.sqrt(variances))
      misses.push(`the row of ${master} does not conserve ${conserved}`);
  }
  const listed = misses
    .slice(0, MOST_LISTED)
    .map((miss) => `${miss}, which its error does not explain; do not rely on it`);
  return misses.length > MOST_LISTED
    ? [...listed, `${misses.length - MOST_LISTED} more entries are as doubtful`]
    : listed;
}
