// What a reader accepts at most. docs/structure-files.md states the same figures.

/** Of a file, after gzip is undone. V8's longest string is 512 MiB. */
export const MAX_BYTES = 400 * 2 ** 20;

/** Numbers, words, lists and mappings in a document, with aliases expanded. */
export const MAX_VALUES = 40_000_000;

/** Lists, mappings or sections inside one another. */
export const MAX_NESTING = 32;

/** Statements of a FastCap or FasterCap model, counting each use of a file. */
export const MAX_PANELS = 2_000_000;

/** Characters in one expression. */
export const MAX_EXPRESSION_LENGTH = 500;

/** Parameters that each wait for one defined further down. */
export const MAX_PARAMETER_CHAIN = 500;

/** Of a coordinate, in the file's unit. Products of a few such lengths stay finite. */
export const MAX_COORDINATE = 1e15;

export function overLimit(coordinate: number): string {
  return `${coordinate} is over the limit of ${MAX_COORDINATE.toExponential()} for a coordinate`;
}

/** Relative. Some files stand a huge one in for metal. */
export const [MIN_PERMITTIVITY, MAX_PERMITTIVITY] = [1e-6, 1e12];

/** Why a permittivity cannot be solved with, if it cannot. */
export function faultOfPermittivity(value: number): string | undefined {
  if (value <= 0) return `must be above 0, not ${value}`;
  if (value >= MIN_PERMITTIVITY && value <= MAX_PERMITTIVITY) return undefined;
  return `must be from ${MIN_PERMITTIVITY.toExponential()} to ${MAX_PERMITTIVITY.toExponential()}, relative to vacuum, not ${value}`;
}
