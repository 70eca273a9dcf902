// Numbers with their units, as a page writes them.
import { toDigits } from '../../solvers/structure/numbers.js';

const PREFIXES = ['y', 'z', 'a', 'f', 'p', 'n', 'µ', 'm', '', 'k', 'M', 'G', 'T', 'P'];
const NO_PREFIX = PREFIXES.indexOf('');

/** The multiple of a unit in which a value of this size has one to three digits before the point. */
export function multipleFor(size: number, unit: string): { factor: number; name: string } {
  if (unit === '%') return { factor: 0.01, name: unit };
  const thousands = unit === '' || !(size > 0) ? 0 : Math.floor(Math.log10(size) / 3 + 1e-6);
  const place = Math.max(0, Math.min(PREFIXES.length - 1, NO_PREFIX + thousands));
  return { factor: 1000 ** (place - NO_PREFIX), name: PREFIXES[place] + unit };
}

export function rounded(value: number, digits: number): string {
  return String(toDigits(value, digits)).replace(/^-/, '−');
}

/** Such as `12.35 fF`. */
export function quantity(value: number, unit: string, digits = 4): string {
  const { factor, name } = multipleFor(Math.abs(value), unit);
  return `${rounded(value / factor, digits)} ${name}`.trimEnd();
}

/** A value to four digits, or as far as its error allows, then that error in the same unit, or nothing if it has none. */
export function withError(value: number, error: number, unit: string): [string, string] {
  const { factor, name } = multipleFor(Math.abs(value) || error, unit);
  const toError = Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(error)) + 1;
  const digits = error > 0 ? Math.max(4, Math.min(6, toError)) : 4;
  return [
    `${rounded(value / factor, digits)} ${name}`,
    error > 0 ? `± ${rounded(error / factor, 2)} ${name}` : '',
  ];
}

export function counted(count: number, thing: string, things = `${thing}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? thing : things}`;
}
