// Near an edge the potential goes as r^lambda. These are the least lambda for media in right-angled sectors.
import { VOID } from './problem.js';

/** Media whose exponent is above this meet in no edge worth grading toward. */
export const REGULAR = 0.98;

/** Of a conductor's right-angled edge, and of a sheet's, in one medium. */
export const CORNER = 2 / 3;
export const KNIFE = 1 / 2;

/**
 * For the coefficients of the sectors from one wall round to another. A wall is a conductor, or where it is
 * marked free, an insulator.
 */
export function fanExponent(sectors: readonly number[], startsFree = false, endsFree = false): number {
  const first = startsFree ? Math.PI / 2 : 0;
  const last = endsFree ? first + (startsFree ? Math.PI : Math.PI / 2) : Math.PI;
  // The potential is sin(phase) in each sector; its tangent grows across a face as the coefficient does.
  const finalPhase = (lambda: number): number =>
    sectors.reduce((phase, coefficient, i) => {
      const [ratio, t] = [coefficient / (sectors[i - 1] ?? coefficient), Math.tan(phase)];
      return phase + Math.atan(((ratio - 1) * t) / (1 + ratio * t * t)) + (lambda * Math.PI) / 2;
    }, first);
  let [low, high] = [0, 1];
  while (high - low > 1e-3 * Math.min(1, 4 * high)) {
    if (finalPhase((low + high) / 2) < last) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  return high;
}

/** For four coefficients in turn round an edge between media. */
export function mediaExponent([a, b, c, d]: readonly number[]): number {
  return (
    (2 / Math.PI) * Math.acos(Math.abs(a * c - b * d) / Math.sqrt((a + b) * (b + c) * (c + d) * (d + a)))
  );
}

/**
 * For the labels of four sectors in turn. `sheets` marks the sectors that have a conducting sheet between them
 * and the one before.
 */
export function edgeExponent(
  labels: readonly number[],
  sheets: readonly boolean[],
  coefficients: readonly number[],
): number {
  const at = (i: number): number => labels[i & 3];
  const isWall = (i: number): boolean => sheets[i & 3] || at(i - 1) < 0 || at(i) < 0;
  const isFree = (i: number): boolean => !sheets[i & 3] && Math.min(at(i - 1), at(i)) === VOID;
  if (![0, 1, 2, 3].some(isWall)) return mediaExponent(labels.map((label) => coefficients[label]));
  const fans = labels.flatMap((label, first) => {
    if (label < 0 || !isWall(first)) return [];
    const sectors = [coefficients[label]];
    while (!isWall(first + sectors.length)) sectors.push(coefficients[at(first + sectors.length)]);
    return [fanExponent(sectors, isFree(first), isFree(first + sectors.length))];
  });
  return Math.min(1, ...fans);
}

/**
 * The exponent of the weight whose Gauss nodes are collocated at. The density goes as lambda - 1, but the
 * residual is not smooth there either, and an edge's leading error cancels a little beyond that: at -0.45 for
 * a corner and -0.6 for a knife's edge. Other edges follow the line through those two.
 */
export function weightExponent(lambda: number): number {
  return Math.max(-0.85, Math.round(20 * (-0.45 - 0.9 * (CORNER - lambda))) / 20);
}
