// Where to make the one real solve that a band of frequencies is updated from.
//
// The admittance has its poles on the negative axis, between the media's relaxation rates sigma / eps. That
// interval fixes how fast the update from a real s converges at any other.
import type { Band } from './problem.js';

/** A band ends before a step of the update would leave more than this share of the error. */
const SLOWEST = 0.72;
const TRIALS = 16;

/** The share of the error at s = j omega that each step of the update leaves, at worst. */
export function contraction(rates: readonly number[], shift: number, omega: number): number {
  const [least, most] = [Math.min(...rates), Math.max(...rates)];
  // The square root of (s + least) / (s + most), over its value at the shift.
  const size = Math.sqrt(
    (Math.hypot(least, omega) * (most + shift)) / (Math.hypot(most, omega) * (least + shift)),
  );
  const cosine = Math.cos((Math.atan2(omega, least) - Math.atan2(omega, most)) / 2);
  return (size + 1 / size - 2 * cosine) / (size + 1 / size + 2 * cosine);
}

function bestBetween(rates: readonly number[], low: number, high: number): Band & { worst: number } {
  return Array.from({ length: TRIALS + 1 }, (_, k) => {
    const shift = low * (high / low) ** (k / TRIALS);
    return {
      low,
      high,
      shift,
      worst: Math.max(contraction(rates, shift, low), contraction(rates, shift, high)),
    };
  }).reduce((best, trial) => (trial.worst < best.worst ? trial : best));
}

/** As few bands as hold the angular frequencies, which are positive and rise. */
export function bandsFor(rates: readonly number[], omegas: readonly number[]): Band[] {
  const bands: Band[] = [];
  for (const omega of omegas) {
    const last = bands.at(-1);
    const wider = last && bestBetween(rates, last.low, omega);
    if (wider && wider.worst <= SLOWEST) bands[bands.length - 1] = wider;
    else bands.push({ low: omega, high: omega, shift: omega });
  }
  return bands;
}
