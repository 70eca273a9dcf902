import { printable } from '../formats/plain-text.js';

/** One line on standard error. */
export function say(message: string): void {
  process.stderr.write(`greenwalk: ${printable(message)}\n`);
}

export function warn(message: string): void {
  say(`warning: ${message}`);
}
