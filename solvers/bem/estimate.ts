// The error of the last of a sequence of solutions. Two passes that agree prove nothing, so it rests on how
// three have converged, and is never less than the miss in reciprocity and in the conservation of flux.

/** For each master, the flux from every column. */
export type Rows = readonly (readonly number[])[];

/** Entries above this share of the diagonal are held to ENTRY_ALLOWANCE times the accuracy, of their own size. */
const MAIN_ENTRY = 0.02;
const ENTRY_ALLOWANCE = 5;
/** However fast the changes have been falling, what is left is taken to be at least this share of the last. */
const LEAST_TAIL = 0.5;
const LONGEST_TAIL = 3;
/** A change this many times smaller than the one before is put down to luck. Constant elements start far behind. */
const LUCK = 2.5;
const LUCK_AFTER_CONSTANTS = 40;
/** The matrices are kept in single precision. */
const ROUNDING = 2e-6;

/** The size of a change to a row, as `--accuracy` measures it. A row under `floor` counts as that large. */
export function sizeOf(change: readonly number[], row: readonly number[], master: number, floor = 0): number {
  const length = (values: readonly number[]): number =>
    Math.sqrt(values.reduce((sum, value) => sum + value * value, 0));
  const isMain = (value: number): boolean =>
    Math.abs(value) > Math.max(floor, MAIN_ENTRY * Math.abs(row[master]));
  const entry = row.reduce(
    (most, value, j) => (isMain(value) ? Math.max(most, Math.abs(change[j] / value)) : most),
    0,
  );
  return length(change) === 0
    ? 0
    : Math.max(length(change) / Math.max(floor, length(row)), entry / ENTRY_ALLOWANCE);
}

/**
 * What is left after the last two changes. The last counts as no less than the one before over `luck`.
 * Some part of the error may be `known` to fall by no more than that ratio.
 */
export function remainder(last: number, before: number, luck: number, known = 0): number {
  // A geometric series of ratio r has r / (1 - r) of its last term left.
  const ratio = before > 0 ? last / before : 0;
  const tail = ratio < 1 ? Math.min(LONGEST_TAIL, Math.max(LEAST_TAIL, ratio / (1 - ratio))) : LONGEST_TAIL;
  return Math.max(tail, known / (1 - known)) * Math.max(last, before / luck);
}

export function collocationLuck(passes: number): number {
  return passes > 3 ? LUCK : LUCK_AFTER_CONSTANTS;
}

/** The miss of row i in reciprocity with the other masters, or half its miss in conservation. */
export function imbalanceOf(
  rows: Rows,
  masters: readonly number[],
  i: number,
  isConserved: boolean,
  floor = 0,
): number {
  const [row, master] = [rows[i], masters[i]];
  const skew = row.map(() => 0);
  masters.forEach((other, k) => (skew[other] = (row[other] - rows[k][master]) / 2));
  const leak = isConserved
    ? Math.abs(row.reduce((sum, value) => sum + value, 0)) / Math.max(floor, Math.abs(row[master])) / 2
    : 0;
  return Math.max(sizeOf(skew, row, master, floor), leak);
}

/** One relative error a master. `history` starts at the constant elements and has two solutions or more. */
export function estimateErrors(
  history: readonly Rows[],
  masters: readonly number[],
  isConserved: boolean,
): number[] {
  const rows = history[history.length - 1];
  return masters.map((master, i) => {
    const row = rows[i];
    const changeTo = (pass: number): number =>
      pass < 1
        ? 0
        : sizeOf(
            history[pass][i].map((value, j) => value - history[pass - 1][i][j]),
            row,
            master,
          );
    const [last, before] = [changeTo(history.length - 1), changeTo(history.length - 2)];
    const converging = remainder(last, before, collocationLuck(history.length));

    return Math.max(converging, imbalanceOf(rows, masters, i, isConserved), ROUNDING);
  });
}

/** Each coupling between two masters becomes the mean of its two values. */
export function symmetrised(rows: Rows, masters: readonly number[]): number[][] {
  return rows.map((row, i) => {
    const even = [...row];
    masters.forEach((other, k) => (even[other] = (row[other] + rows[k][masters[i]]) / 2));
    return even;
  });
}
