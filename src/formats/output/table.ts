// A result for reading: each master's total, then its couplings from the largest down.
import type { CapacitanceResult } from '../../../solvers/structure/result.js';
import { printable } from '../plain-text.js';
import { aligned } from './columns.js';
import { provenance, UNFINISHED, verdict } from './heading.js';

const MOST_COUPLINGS = 12;
const PREFIXES = ['z', 'a', 'f', 'p', 'n', 'u', 'm', ''];
const SMALLEST_PREFIX = 1e-21;

interface Line {
  readonly label: string;
  readonly value: number;
  readonly sigma: number;
  readonly imaginary?: number;
}

function clamp(x: number, low: number, high: number): number {
  return Number.isNaN(x) ? low : Math.min(high, Math.max(low, x));
}

/** The total first. Couplings are positive, as a circuit has them. */
function linesOf(result: CapacitanceResult, row: number): Line[] {
  const { conductors, masters, matrix, sigma, error, toInfinity, imag, reference } = result;
  const self = conductors.indexOf(masters[row]);
  const total = matrix[row][self];
  const sigmaOf = (column: number): number =>
    sigma?.[row][column] ?? (column === self ? error[row] * total : NaN);
  const couplings = conductors
    .map((label, column): Line => ({
      label,
      value: -matrix[row][column],
      sigma: sigmaOf(column),
      imaginary: imag && -imag[row][column],
    }))
    .filter((_, column) => column !== self)
    .sort((a, b) => b.value - a.value);
  const rest = couplings.length > MOST_COUPLINGS + 1 ? couplings.splice(MOST_COUPLINGS) : [];
  const lines = [
    { label: '(total)', value: total, sigma: sigmaOf(self), imaginary: imag?.[row][self] },
    ...couplings,
  ];
  if (rest.length > 0) {
    lines.push({
      label: `(${rest.length} others)`,
      value: rest.reduce((sum, { value }) => sum + value, 0),
      sigma: Math.sqrt(rest.reduce((sum, line) => sum + line.sigma ** 2, 0)),
    });
  }
  const sumOf = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);
  const rowSum = { sigma: NaN, imaginary: imag && sumOf(imag[row]) };
  if (toInfinity) lines.push({ label: '(infinity)', value: toInfinity[row], ...rowSum });
  if (reference !== undefined)
    lines.push({ label: `${reference} (reference)`, value: sumOf(matrix[row]), ...rowSum });
  return lines;
}

/** Enough for two digits of the total's error and one of every other, up to seven of the total itself. */
function decimalsFor(lines: readonly Line[], scale: number): number {
  const firstDigit = (x: number): number => -Math.floor(Math.log10(Math.abs(x) * scale));
  const wanted = lines.flatMap(({ sigma }, i) => (sigma > 0 ? [firstDigit(sigma) + (i === 0 ? 1 : 0)] : []));
  const total = firstDigit(lines[0].value || 1 / scale);
  return clamp(Math.min(wanted.length > 0 ? Math.max(...wanted) : total + 3, total + 6), 0, 20);
}

function block(result: CapacitanceResult, row: number): string {
  const lines = linesOf(result, row);
  const total = lines[0].value;
  const [per, perScale] = result.unit === 'F/m' ? ['/um', 1e-6] : ['', 1];
  const thousands = Math.log10(Math.abs(total * perScale) / SMALLEST_PREFIX) / 3;
  const prefix = clamp(Math.floor(thousands), 0, PREFIXES.length - 1);
  const scale = perScale / (SMALLEST_PREFIX * 1000 ** prefix);
  const decimals = decimalsFor(lines, scale);
  const amount = (x: number): string =>
    Number.isFinite(x) ? `${(x * scale).toFixed(decimals)} ${PREFIXES[prefix]}F${per}` : '';
  const cells = [
    ['Capacitance', 'Error', 'Share', ...(result.imag ? ['Loss tangent'] : []), 'To'],
    ...lines.map(({ label, value, sigma, imaginary }) => [
      amount(value),
      amount(sigma) && `± ${amount(sigma)}`,
      total > 0 ? `${((100 * value) / total).toFixed(1)} %` : '',
      ...(result.imag ? [imaginary === undefined ? '' : (-imaginary / value).toPrecision(3)] : []),
      printable(label),
    ]),
  ];
  return `\nMaster ${printable(result.masters[row])}\n${aligned(cells)}`;
}

export function* toTable(result: CapacitanceResult): Generator<string> {
  yield `${provenance(result)}. ${result.sigma ? 'Errors are one sigma' : "A total's error is that of its whole row"}.\n`;
  if (!result.converged) yield `${UNFINISHED}\n`;
  for (let row = 0; row < result.masters.length; row++) yield block(result, row);
  if (result.crossCheck) yield `\nCross-check: ${verdict(result.crossCheck)}.\n`;
  for (const warning of result.warnings) yield `\nNote: ${printable(warning)}\n`;
}
