// How far a climb has come, taking each rung to cost as many times more as it gains.
import { type ConductionOptions, GAIN_A_RUNG, likelyRung, rungsBetween } from './choose.js';

/** Call it as each rung begins, with the error so far. It returns what reports the progress during that rung. */
export function pace({
  accuracy,
  onProgress,
}: ConductionOptions): (rung: number, error: number) => () => void {
  const start = performance.now();
  let previous = start;
  return (rung, error) => {
    const now = performance.now();
    const left = Math.max(
      1,
      Number.isFinite(error) ? rungsBetween(error, accuracy) : likelyRung(accuracy) + 1 - rung,
    );
    const expected =
      now - start + ((now - previous) * GAIN_A_RUNG * (GAIN_A_RUNG ** left - 1)) / (GAIN_A_RUNG - 1);
    previous = now;
    return () => {
      const elapsed = performance.now() - start;
      const whole = rung === 0 ? Infinity : Math.max(expected, 1.1 * elapsed);
      onProgress?.({ error, fraction: elapsed / whole, secondsLeft: (whole - elapsed) / 1000 });
    };
  };
}
