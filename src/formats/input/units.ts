export const LENGTH_UNITS = ['nm', 'um', 'mm', 'm', 'mil'] as const;

export type LengthUnit = (typeof LENGTH_UNITS)[number];

/** Lengths are divided by these: 1e6 is exact in binary, and 1e-6 is not. */
export const PER_METRE: Readonly<Record<LengthUnit, number>> = {
  nm: 1e9,
  um: 1e6,
  mm: 1e3,
  m: 1,
  mil: 1e7 / 254,
};

/** In lower case, with `u` for the micro sign and for Greek mu. */
export function plainWord(word: string): string {
  return word
    .trim()
    .toLowerCase()
    .replace(/[\u00b5\u03bc]/g, 'u');
}
