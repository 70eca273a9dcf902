// A cuboid's Green's function is the integral over time of its heat kernel, which is a product over the axes.
// The trapezoid rule in log time gives every mode's 1 / lambda the same small relative error, so the error of
// the result is bounded by that too, however thin or long the cuboid.
import { CONTOUR_POINTS } from '../kernels/layout.js';

export interface Term {
  readonly time: number;
  readonly weight: number;
}

/** For modes no slower than `slowest`, and no detail finer than `finest`. Times are squared lengths, and rise. */
export function termsFor(slowest: number, finest: number, tolerance: number): Term[] {
  const step = Math.PI ** 2 / Math.log(20 / tolerance);
  const last = Math.log(5 / tolerance) / slowest;
  const count = 2 * Math.max(1, Math.ceil((Math.log(last / finest ** 2) / step + 1) / 2));
  return Array.from({ length: count }, (_, k) => {
    const time = last * Math.exp(step * (k + 1 - count));
    // The terms before the first go as root time, and are summed into it.
    return { time, weight: (step * time) / (k === 0 ? 1 - Math.exp(-step / 2) : 1) };
  });
}

/**
 * exp(-x) is the real part of the sum of weight / (root^2 + x), to 1e-13 for every x from nil up. These are the
 * roots and weights, as complex pairs, of Weideman's Talbot contour above the real axis.
 */
export function contour(): number[] {
  const n = 2 * CONTOUR_POINTS;
  return Array.from({ length: CONTOUR_POINTS }, (_, k) => {
    const theta = (Math.PI * (2 * k + 1)) / n;
    const cot = 1 / Math.tan(0.6407 * theta);
    const [x, y] = [n * (0.5017 * theta * cot - 0.6122), n * 0.2645 * theta];
    const [dx, dy] = [0.5017 * (cot - 0.6407 * theta * (1 + cot * cot)), 0.2645];
    const [size, angle] = [Math.sqrt(Math.hypot(x, y)), Math.atan2(y, x) / 2];
    const [re, im] = [Math.cos(y), Math.sin(y)].map((part) => 2 * Math.exp(x) * part);
    return [size * Math.cos(angle), size * Math.sin(angle), re * dy + im * dx, im * dy - re * dx];
  }).flat();
}
