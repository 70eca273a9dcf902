// A matrix as FasterCap and FastCap print it.
import type { Complex } from '../../../solvers/charge/complex.js';
import { printable } from '../plain-text.js';

type Matrix = readonly (readonly Complex[])[];

const PREFIXES = [
  'atto',
  'femto',
  'pico',
  'nano',
  'micro',
  'milli',
  '',
  'kilo',
  'mega',
  'giga',
  'tera',
  'peta',
  'exa',
];

/** C's %g. */
export function general(value: number, digits = 6): string {
  const [mantissa, power] = value.toExponential(digits - 1).split('e');
  const exponent = Number(power);
  const trimmed = (text: string): string => (text.includes('.') ? text.replace(/\.?0*$/, '') : text);
  if (exponent >= -4 && exponent < digits) return trimmed(value.toFixed(digits - 1 - exponent));
  return `${trimmed(mantissa)}e${power[0]}${power.slice(1).padStart(2, '0')}`;
}

function cells(matrix: Matrix): string[][] {
  const isLossy = matrix.some((row) => row.some(([, imaginary]) => imaginary !== 0));
  return matrix.map((row) =>
    row.map(
      ([real, imaginary]) =>
        general(real) + (isLossy ? `${imaginary < 0 ? '' : '+'}${general(imaginary)}j` : ''),
    ),
  );
}

export function toFasterCap(names: readonly string[], matrix: Matrix): string {
  const rows = cells(matrix).map((row, i) => `${printable(names[i])}  ${row.join(' ')} \n`);
  return `Capacitance matrix is:\nDimension ${matrix.length} x ${matrix.length}\n${rows.join('')}`;
}

export function toFasterCapCsv(matrix: Matrix): string {
  return cells(matrix)
    .map((row) => `${row.join(', ')}\n`)
    .join('');
}

/** An entry that was not solved for is left blank. The unit is the largest in which the least coupling is 0.1 or more. */
export function toFastCap(
  names: readonly string[],
  numbers: readonly number[],
  matrix: readonly (readonly (number | undefined)[])[],
  digits: number,
  isPartial: boolean,
): string {
  const sizes = (isOwn: boolean): number[] =>
    matrix.flatMap((row, i) =>
      row.flatMap((value, j) => (value && (i === j) === isOwn ? [Math.abs(value)] : [])),
    );
  const [totals, couplings] = [sizes(true), sizes(false)];
  const largest = totals.reduce((a, b) => Math.max(a, b));
  // A coupling that is nil but for noise must not choose the unit.
  const least = couplings.reduce((a, b) => (b > 1e-7 * largest ? Math.min(a, b) : a), largest);
  const prefix = Math.min(PREFIXES.length - 1, Math.max(0, 6 + Math.floor((Math.log10(least) + 1) / 3)));
  const [longest, width] = [Math.max(...names.map((name) => printable(name).length)), digits + 6];
  const label = (name: string, number: string): string =>
    `${printable(name).padEnd(longest)} ${number.padStart(String(numbers.at(-1)).length)}`;
  const head = `${label('', '')}${numbers.map((number) => String(number).padStart(width)).join(' ')} \n`;
  const rows = matrix.map(
    (row, i) =>
      `${label(names[i], String(numbers[i]))}${row.map((value) => ` ${(value === undefined ? '' : general(value / 1000 ** (prefix - 6), digits)).padStart(width)}`).join('')}\n`,
  );
  return `${isPartial ? 'PARTIAL ' : ''}CAPACITANCE MATRIX, ${PREFIXES[prefix]}farads\n${head}${rows.join('')}`;
}
