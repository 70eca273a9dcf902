// Tunes the JavaScript engine for a program that runs for seconds. The library leaves its host's engine alone.
import { setFlagsFromString } from 'node:v8';

/**
 * V8 11 has no middle tier, and optimises a function after a fraction of a millisecond in it, at a cost of up to
 * half a second. In a short solve that was a third of all CPU time. Later versions have neither the fault nor the flag.
 */
export function tuneEngine(): void {
  if (process.versions.v8.startsWith('11.')) setFlagsFromString('--interrupt-budget=2000000');
}
