import { MAX_COORDINATE } from './limits.js';

/** The pattern of a decimal number. */
export const NUMERAL = String.raw`[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?`;

const WHOLE_TEXT = new RegExp(`^${NUMERAL}$`);

/** A decimal number and nothing else. `Number` alone would take a blank, `0x10` and `Infinity` too. */
export function isNumeral(text: unknown): boolean {
  return typeof text === 'string' && WHOLE_TEXT.test(text);
}

/** A numeral small enough that products of a few such stay finite, as those of `1e300` would not. */
export function isModest(text: unknown): boolean {
  return isNumeral(text) && Math.abs(Number(text)) <= MAX_COORDINATE;
}
