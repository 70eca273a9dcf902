import { printable } from '../formats/plain-text.js';

/** One line on standard error. */
export function say(message: string): void {
  process.stderr.write(`greenwalk: ${printable(message)}\n`);
}

/** A page repeats no more of them. */
const MOST_KEPT = 20;
const warnings: string[] = [];

export function warningsSoFar(): readonly string[] {
  return warnings;
}

export function warn(message: string): void {
  if (warnings.length < MOST_KEPT) warnings.push(message);
  say(`warning: ${message}`);
}
