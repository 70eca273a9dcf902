// The figures of a matrix between conductors, and of a sweep of them.
import type { Matrix } from '../../solvers/structure/result.js';
import type { Card, Chart, HeatMap } from './figures.js';
import { quantity } from './quantities.js';

interface Named {
  readonly unit: string;
  readonly masters: readonly string[];
  readonly conductors: readonly string[];
}

/** What a page needs of each kind of result. */
export type Solved = Named &
  (
    | {
        readonly kind: 'capacitance';
        readonly matrix: Matrix;
        readonly imag?: Matrix;
        readonly sigma?: Matrix;
        readonly error: readonly number[];
      }
    | {
        readonly kind: 'conductance';
        readonly matrix: Matrix;
        readonly entryError: Matrix;
        readonly resistance?: readonly (readonly (number | null)[])[];
      }
    | {
        readonly kind: 'admittance';
        readonly frequencies: readonly number[];
        readonly real: readonly Matrix[];
        readonly imag: readonly Matrix[];
        readonly realError: readonly Matrix[];
        readonly imagError: readonly Matrix[];
      }
  );

type Sweep = Extract<Solved, { kind: 'admittance' }>;

/** A heat map has no more rows or columns, and a sweep's maps together no more entries than one that size. */
const MOST_SIDE = 1000;
const MOST_CURVES = 8;
const MOST_SWEPT_MASTERS = 50;
const MOST_PAIRS = 20_000;
/** As `--accuracy` has it: an entry above this share of the diagonal is within so many times its row's error. */
const [MAIN_ENTRY, ENTRY_ALLOWANCE] = [0.02, 5];

/** The first rows, and the columns that hold their largest entries. */
export function heatMap({ unit, masters, conductors }: Named, values: Matrix, errors: Matrix): HeatMap {
  const rows = values.slice(0, MOST_SIDE);
  const sizes = conductors.map((_, j) => rows.reduce((most, row) => Math.max(most, Math.abs(row[j])), 0));
  const columns = [...conductors.keys()]
    .sort((a, b) => sizes[b] - sizes[a])
    .slice(0, MOST_SIDE)
    .sort((a, b) => a - b);
  const flat = (matrix: Matrix): Float32Array =>
    Float32Array.from(rows.flatMap((_, i) => columns.map((j) => matrix[i][j])));
  return {
    kind: 'heat map',
    unit,
    rows: masters.slice(0, MOST_SIDE),
    columns: columns.map((j) => conductors[j]),
    values: flat(values),
    errors: flat(errors),
  };
}

function trimNote({ masters, conductors }: Named): string {
  return [
    masters.length > MOST_SIDE ? ` Only the first ${MOST_SIDE} of ${masters.length} rows are shown.` : '',
    conductors.length > MOST_SIDE
      ? ` Only the largest ${MOST_SIDE} of ${conductors.length} columns are shown.`
      : '',
  ].join('');
}

/** Boundary elements estimate the error of a whole row, which limits that of each entry. */
function entryErrors({ masters, conductors }: Named, matrix: Matrix, errors: readonly number[]): Matrix {
  return matrix.map((row, i) => {
    const length = Math.sqrt(row.reduce((sum, value) => sum + value * value, 0));
    const main = MAIN_ENTRY * Math.abs(row[conductors.indexOf(masters[i])]);
    return row.map(
      (value) =>
        errors[i] * Math.min(length, Math.abs(value) > main ? ENTRY_ALLOWANCE * Math.abs(value) : length),
    );
  });
}

function curves(sweep: Sweep, master: number, part: 'G' | 'C' | '|Y|'): Chart {
  const { frequencies, conductors, masters, unit, real, imag, realError, imagError } = sweep;
  const rising = [...frequencies.keys()].filter((f) => frequencies[f] > 0);
  rising.sort((a, b) => frequencies[a] - frequencies[b]);
  const of = (res: readonly Matrix[], ims: readonly Matrix[], j: number): number[] =>
    rising.map((f) => {
      const [re, im] = [res[f][master][j], ims[f][master][j]];
      return Math.abs({ G: re, C: im / (2 * Math.PI * frequencies[f]), '|Y|': Math.hypot(re, im) }[part]);
    });
  const sizes = conductors.map((_, j) => of(real, imag, j).reduce((a, b) => Math.max(a, b), 0));
  const largest = [...conductors.keys()].sort((a, b) => sizes[b] - sizes[a]).slice(0, MOST_CURVES);
  return {
    kind: 'chart',
    style: 'lines',
    x: { label: 'frequency', unit: 'Hz', isLog: true },
    y: {
      label: part === '|Y|' ? part : `|${part}|`,
      unit: part === 'C' ? unit.replace('S', 'F') : unit,
      isLog: true,
    },
    series: largest.map((j) => ({
      name: conductors[j] === masters[master] ? `${conductors[j]} (own)` : conductors[j],
      x: rising.map((f) => frequencies[f]),
      y: of(real, imag, j),
      errors: of(realError, imagError, j),
    })),
  };
}

function sweepCards(sweep: Sweep): Card[] {
  const { frequencies, masters, conductors } = sweep;
  const entries = Math.min(MOST_SIDE, masters.length) * Math.min(MOST_SIDE, conductors.length);
  const stride = Math.ceil((frequencies.length * entries) / MOST_SIDE ** 2);
  const against: Card = {
    title: 'Admittance against frequency',
    note: `Y = G + jωC, from a master to itself and to its strongest neighbours.${masters.length > MOST_SWEPT_MASTERS ? ` Only the first ${MOST_SWEPT_MASTERS} masters are shown.` : ''}`,
    choices: ['Master', 'Part'],
    figures: masters
      .slice(0, MOST_SWEPT_MASTERS)
      .flatMap((name, i) =>
        (['|Y|', 'G', 'C'] as const).map((part) => ({ ...curves(sweep, i, part), keys: [name, part] })),
      ),
  };
  const matrices: Card = {
    title: 'Admittance matrix',
    note: `With estimated errors.${trimNote(sweep)}${stride > 1 ? ` One frequency in ${stride} is shown.` : ''}`,
    choices: ['Frequency', 'Part'],
    figures: frequencies.flatMap((hertz, f) =>
      (f % stride === 0 ? (['real', 'imag'] as const) : []).map((part) => ({
        ...heatMap(sweep, sweep[part][f], sweep[`${part}Error`][f]),
        keys: [quantity(hertz, 'Hz', 6), part === 'real' ? 'G' : 'ωC'],
      })),
    ),
  };
  return frequencies.some((hertz) => hertz > 0) ? [against, matrices] : [matrices];
}

function pairCard({ unit, masters, conductors }: Named, ohms: readonly (readonly (number | null)[])[]): Card {
  const rowOf = new Map(masters.map((name, i) => [name, i]));
  const pairs = masters
    .flatMap((from, i) =>
      conductors.flatMap((to, j) =>
        (rowOf.get(to) ?? Infinity) > i ? [{ from, to, value: ohms[i][j] }] : [],
      ),
    )
    .sort((a, b) => (a.value ?? Number.MAX_VALUE) - (b.value ?? Number.MAX_VALUE));
  const rows = pairs
    .slice(0, MOST_PAIRS)
    .map(({ from, to, value }) => [
      `${from} to ${to}`,
      value === null ? 'open' : quantity(value, unit === 'S' ? 'Ω' : 'Ω·m'),
    ]);
  return {
    title: 'Resistance between pairs',
    note: `With the other ports left floating.${pairs.length > MOST_PAIRS ? ` Only the lowest ${MOST_PAIRS} are listed.` : ''}`,
    figures: [{ kind: 'table', heading: ['Ports', 'Resistance'], rows }],
  };
}

export function matrixCards(result: Solved): Card[] {
  if (result.kind === 'admittance') return sweepCards(result);
  if (result.kind === 'conductance')
    return [
      {
        title: 'Conductance matrix',
        note: `Nodal form, with estimated errors.${trimNote(result)}`,
        figures: [heatMap(result, result.matrix, result.entryError)],
      },
      ...(result.resistance && result.conductors.length > 1 ? [pairCard(result, result.resistance)] : []),
    ];
  const { matrix, imag, sigma } = result;
  const errors = sigma ?? entryErrors(result, matrix, result.error);
  return [
    {
      title: 'Capacitance matrix',
      note: `Maxwell form. ${sigma ? 'Errors are one sigma.' : "Each error is the most that its row's estimate allows."}${trimNote(result)}`,
      choices: imag && ['Part'],
      figures: [
        { ...heatMap(result, matrix, errors), keys: ['real'] },
        ...(imag ? [{ ...heatMap(result, imag, errors), keys: ['imaginary'] }] : []),
      ],
    },
  ];
}
