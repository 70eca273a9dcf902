import type { Progress } from '../structure/result.js';

/** Starts a clock, and returns the progress at a share of the work, if the rest goes at the same pace. */
export function steadyProgress(): (fraction: number, error?: number) => Progress {
  const start = performance.now();
  return (fraction, error = Infinity) => ({
    error,
    fraction,
    secondsLeft: (((performance.now() - start) / 1000) * (1 - fraction)) / fraction,
  });
}
