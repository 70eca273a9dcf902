// Scattering parameters between the masters, with every other conductor grounded.
import { inverse, Matrix as Dense } from 'ml-matrix';
import type { AdmittanceResult } from '../../solvers/structure/result.js';

/** Of every port, in ohms. */
export const REFERENCE = 50;

/** S = 2 (1 + Z0 Y)^-1 - 1 at one frequency, each entry as its real and imaginary parts. */
export function scatteringAt(
  { conductors, masters, real, imag }: AdmittanceResult,
  f: number,
): [number, number][][] {
  const columns = masters.map((name) => conductors.indexOf(name));
  const [a, b] = [real, imag].map((part, k) =>
    part[f].map((row, i) => columns.map((column, j) => REFERENCE * row[column] + Number(k === 0 && i === j))),
  );
  // a + j b acts on real and imaginary parts as this real matrix does.
  const z = inverse(
    new Dense([
      ...a.map((row, i) => [...row, ...b[i].map((x) => -x)]),
      ...b.map((row, i) => [...row, ...a[i]]),
    ]),
  );
  return masters.map((_, i) =>
    masters.map((_, j) => [2 * z.get(i, j) - Number(i === j), 2 * z.get(masters.length + i, j)]),
  );
}
