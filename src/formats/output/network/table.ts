// Conductances and admittances for reading: each master's couplings in ohms, from the strongest down.
import { toDigits } from '../../../../solvers/structure/numbers.js';
import type { AdmittanceResult, ConductanceResult } from '../../../../solvers/structure/result.js';
import { REFERENCE, scatteringAt } from '../../../analysis/scattering.js';
import { printable } from '../../plain-text.js';
import { aligned, engineering } from '../columns.js';
import { conductionProvenance, UNFINISHED } from '../heading.js';

const MOST_COUPLINGS = 12;
/** A sweep takes a line a frequency for each. */
const MOST_SWEPT = 4;

/** A value is shown to the first digit of its error. */
function digitsFor(share: number): number {
  return Math.max(2, Math.min(7, 1 + Math.ceil(-Math.log10(share))));
}

function percent(share: number): string {
  return share < 1 ? `± ${toDigits(100 * share, 2)} %` : '';
}

/** A cross-section's values are shown for a micrometre of length. */
function units({ unit }: ConductanceResult | AdmittanceResult): {
  ohm: string;
  farad: string;
  scale: number;
} {
  return unit === 'S' ? { ohm: 'ohm', farad: 'F', scale: 1 } : { ohm: 'ohm um', farad: 'F/um', scale: 1e-6 };
}

/** A conductance that its error could take to nil gives only a least resistance. */
function ohms(result: ConductanceResult | AdmittanceResult, siemens: number, error: number): string {
  const { ohm, scale } = units(result);
  if (siemens === 0 && error === 0) return 'none';
  if (error >= Math.abs(siemens))
    return `over ${engineering(1 / (scale * (Math.abs(siemens) + error)), ohm, 1)}`;
  return engineering(1 / (scale * siemens), ohm, digitsFor(error / Math.abs(siemens)));
}

function* framed(
  result: ConductanceResult | AdmittanceResult,
  legend: string,
  block: (row: number) => string,
): Generator<string> {
  yield `${conductionProvenance(result)}.\n${legend}\n`;
  if (!result.converged) yield `${UNFINISHED}\n`;
  for (let row = 0; row < result.masters.length; row++) yield block(row);
  for (const warning of result.warnings) yield `\nNote: ${printable(warning)}\n`;
}

function conductanceBlock(result: ConductanceResult, i: number): string {
  const { conductors, masters, groups, resistance, toInfinity } = result;
  const [row, errors, self] = [result.matrix[i], result.entryError[i], conductors.indexOf(masters[i])];
  const joined = new Set(groups.find((group) => group.includes(masters[i])));
  const { ohm, scale } = units(result);
  const line = (
    siemens: number,
    error: number,
    alone: number | null | undefined,
    label: string,
  ): string[] => [
    ohms(result, siemens, error),
    percent(error / Math.abs(siemens)),
    alone ? engineering(alone / scale, ohm, digitsFor(result.error[i])) : '',
    label,
  ];
  const others = [...conductors.keys()].filter((j) => j !== self);
  const linked = others.filter((j) => joined.has(conductors[j])).sort((a, b) => row[a] - row[b]);
  const open = others.filter((j) => !joined.has(conductors[j])).map((j) => printable(conductors[j]));
  const rest = linked.length > MOST_COUPLINGS + 1 ? linked.splice(MOST_COUPLINGS) : [];
  const total = (values: readonly number[]): number => rest.reduce((sum, j) => sum + values[j], 0);
  const lines = [
    ['Resistor', 'Error', 'Pair alone', 'To'],
    ...(linked.length + (toInfinity ? 1 : 0) > 1
      ? [line(row[self], errors[self], undefined, '(all together)')]
      : []),
    ...linked.map((j) => line(-row[j], errors[j], resistance?.[i][j], printable(conductors[j]))),
    ...(rest.length > 0 ? [line(-total(row), total(errors), undefined, `(${rest.length} others)`)] : []),
    ...(toInfinity ? [line(toInfinity[i], result.error[i] * toInfinity[i], undefined, '(infinity)')] : []),
    ...(open.length > MOST_COUPLINGS ? [`(${open.length} others)`] : open).map((label) => [
      'open',
      '',
      'open',
      label,
    ]),
  ];
  return `\nFrom ${printable(masters[i])}\n${aligned(lines)}`;
}

export function conductanceTable(result: ConductanceResult): Iterable<string> {
  const legend =
    'A resistor is one branch of the equivalent network. A pair alone is measured with the other ports floating.';
  return framed(result, legend, (row) => conductanceBlock(result, row));
}

function decibels(ratio: number): string {
  return ratio > 0 ? `${(0 - 20 * Math.log10(ratio)).toFixed(2).replace(/^-(0\.00)$/, '$1')} dB` : '';
}

function couplingBlock(
  result: AdmittanceResult,
  i: number,
  j: number,
  scattering: readonly [number, number][][][],
): string {
  const { conductors, masters, real, imag, realError, imagError } = result;
  const [self, port] = [conductors.indexOf(masters[i]), masters.indexOf(conductors[j])];
  const { farad, scale } = units(result);
  const sign = j === self ? 1 : -1;
  const size = (f: number, column: number): number => Math.hypot(real[f][i][column], imag[f][i][column]);
  const lines = result.frequencies.map((hertz, f) => {
    const farads = (scale * sign * imag[f][i][j]) / (2 * Math.PI * hertz);
    const doubt = imagError[f][i][j] / Math.abs(imag[f][i][j]);
    return [
      engineering(hertz, 'Hz', 4),
      ohms(result, sign * real[f][i][j], realError[f][i][j]),
      hertz === 0 ? '' : doubt < 1 ? engineering(farads, farad, digitsFor(doubt)) : 'about 0',
      percent(Math.hypot(realError[f][i][j], imagError[f][i][j]) / size(f, j)),
      ...(j === self ? [] : [decibels(size(f, j) / size(f, self))]),
      ...(j === self || port < 0 ? [] : [decibels(Math.hypot(...scattering[f][i][port]))]),
    ];
  });
  const head = ['Frequency', 'Resistor', 'Capacitor', 'Error', 'Isolation', `In ${REFERENCE} ohm`].slice(
    0,
    lines[0].length,
  );
  return `\nFrom ${printable(masters[i])} to ${j === self ? '(all together)' : printable(conductors[j])}\n${aligned([head, ...lines], true)}`;
}

export function admittanceTable(result: AdmittanceResult): Iterable<string> {
  const { conductors, masters, frequencies, real, imag } = result;
  const scattering = frequencies.map((_, f) => scatteringAt(result, f));
  const legend = [
    'Each coupling is a resistor beside a capacitor. Isolation is that of the first contact, left open, from a voltage',
    `on the second, with the rest grounded. In ${REFERENCE} ohm, it is -|S21| with every master a port.`,
  ].join('\n');
  return framed(result, legend, (i) => {
    const strength = (j: number): number =>
      frequencies.reduce((most, _, f) => Math.max(most, Math.hypot(real[f][i][j], imag[f][i][j])), 0);
    const self = conductors.indexOf(masters[i]);
    const others = [...conductors.keys()].filter((j) => j !== self).sort((a, b) => strength(b) - strength(a));
    // Other masters are what the user asked about, however weakly they couple.
    const shown = others.filter(
      (j, rank) => rank < MOST_SWEPT || (masters.length <= MOST_COUPLINGS && masters.includes(conductors[j])),
    );
    const left = others.length - shown.length;
    const blocks = [...(others.length === 1 && !result.toInfinity ? [] : [self]), ...shown].map((j) =>
      couplingBlock(result, i, j, scattering),
    );
    return `${blocks.join('')}${left > 0 ? `\n${left} weaker couplings of ${printable(masters[i])} are not shown; every other format has them.\n` : ''}`;
  });
}
