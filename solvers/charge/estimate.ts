// A mesh's capacitances with the residuals' terms added, and the error that is left.
import { remainder, sizeOf } from '../bem/estimate.js';
import { added, type Complex, magnitude, over } from './complex.js';
import { COUPLING_DOUBT } from './residuals.js';

/** Rows over every conductor, one for each master. */
export interface Pass {
  readonly charges: readonly (readonly Complex[])[];
  readonly coupling: readonly (readonly Complex[])[];
  readonly energy: readonly (readonly Complex[])[];
  /** By master, relative: the size of the residuals' terms that could not be used. */
  readonly blind: readonly number[];
  /** The relative error that the compression and the integrals may have added. */
  readonly noise: number;
}

export interface Estimate {
  readonly rows: Complex[][];
  readonly errors: number[];
}

/** The energy is good to a factor of about two, and low where elements are far wider than a gap. How the capacitances have moved as it fell tells that factor. */
const [LEAST_FACTOR, MOST_FACTOR] = [0.4, 4];
/** The share of the energy term that may be wrong once its factor is known, and before. */
const [DOUBT, FIRST_DOUBT] = [0.6, 2];
/** A mesh is judged against the last one whose residuals were at least this many times larger. */
const CLEARLY_COARSER = 1.5;
/** Terms that could not be used count this many times over, and from this share on they set the rate of convergence. */
const [BLIND_DOUBT, BLIND_SHARE] = [2, 0.2];
const [LEAST_TAIL, LONGEST_TAIL] = [0.5, 3];

/** `passes` runs from the coarsest mesh to the last, and `before` has the estimates of all but that. */
export function estimate(
  passes: readonly Pass[],
  before: readonly Estimate[],
  masters: readonly number[],
): Estimate {
  const last = passes[passes.length - 1];
  const sizeIn = (change: readonly Complex[], i: number): number =>
    sizeOf(change.map(magnitude), last.charges[i].map(magnitude), masters[i]);
  const trace = (rows: Pass['charges']): number =>
    masters.reduce((sum, own, i) => sum + over(rows[i][own], last.charges[i][own])[0], 0);
  const residual = ({ energy, coupling, blind }: Pass, i: number): number =>
    blind[i] + sizeIn(energy[i], i) + COUPLING_DOUBT * sizeIn(coupling[i], i);

  const isBlind = (i: number): boolean => last.blind[i] > BLIND_SHARE * residual(last, i);
  const isSeen = !masters.some((_, i) => isBlind(i));
  const coarser = passes.findLast(({ energy }) => trace(energy) > CLEARLY_COARSER * trace(last.energy));
  const gain =
    coarser && trace(last.charges) + trace(last.coupling) - trace(coarser.charges) - trace(coarser.coupling);
  const factor =
    isSeen && coarser && gain
      ? Math.min(MOST_FACTOR, Math.max(LEAST_FACTOR, gain / (trace(coarser.energy) - trace(last.energy))))
      : 1;
  const rows = last.charges.map((row, i) =>
    row.map((charge, j) => added(added(charge, 1, last.coupling[i][j]), factor, last.energy[i][j])),
  );
  const errors = rows.map((row, i) => {
    const doubt =
      (coarser ? DOUBT * Math.max(1, factor) : FIRST_DOUBT) * sizeIn(last.energy[i], i) +
      (coarser ? COUPLING_DOUBT : 1) * sizeIn(last.coupling[i], i);
    // Where the terms are of use the error falls as they do. Where they are not, it falls as their root.
    const order = isBlind(i) ? 2 : 1;
    const earlier = passes.findLastIndex(
      (pass) => residual(pass, i) > CLEARLY_COARSER ** order * residual(last, i),
    );
    const ratio = earlier < 0 ? 1 : (residual(last, i) / residual(passes[earlier], i)) ** (1 / order);
    const tail = Math.min(LONGEST_TAIL, Math.max(LEAST_TAIL, ratio / (1 - ratio)));
    const moving = before.slice(earlier).reduce(
      (most, other) =>
        Math.max(
          most,
          tail *
            sizeIn(
              row.map((value, j) => added(value, -1, other.rows[i][j])),
              i,
            ),
        ),
      0,
    );
    // Nor need they fall as the error does, so the charges themselves must be seen to settle.
    const changeAt = (back: number): number => {
      const [from, to] = [passes.at(-back - 1), passes.at(-back)];
      return from && to
        ? sizeIn(
            to.charges[i].map((value, j) => added(value, -1, from.charges[i][j])),
            i,
          )
        : 0;
    };
    const unsettled = isBlind(i) ? remainder(changeAt(1), changeAt(2), Infinity) : 0;
    return Math.max(doubt + BLIND_DOUBT * last.blind[i], moving, unsettled) + last.noise;
  });
  return { rows, errors };
}
