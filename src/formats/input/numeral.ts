/** The pattern of a decimal number. */
export const NUMERAL = String.raw`[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?`;

const WHOLE_TEXT = new RegExp(`^${NUMERAL}$`);

/** A decimal number and nothing else. `Number` alone would take a blank, `0x10` and `Infinity` too. */
export function isNumeral(text: unknown): boolean {
  return typeof text === 'string' && WHOLE_TEXT.test(text);
}
