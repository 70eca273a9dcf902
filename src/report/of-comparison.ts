// The page of one extraction against another.
import type { Comparison, Difference, Part } from '../compare/compare.js';
import type { Card, Chart, Page, Table } from './figures.js';
import { histogram } from './histogram.js';
import { counted, quantity } from './quantities.js';

type Differences = Pick<Part, 'differences' | 'off'>;

interface Compared extends Pick<Comparison, 'onlyInFast' | 'onlyInGolden' | 'tolerances' | 'passed'> {
  readonly totals: Differences;
  readonly couplings: Differences;
}

/** A scatter has the worst so many, and as many again spread evenly among the rest. */
const WORST_DOTS = 2000;
const MOST_ROWS = 200_000;
const MOST_NAMED = 10;

function nameOf({ net, other }: Difference): string {
  return other === undefined ? net : `${net} to ${other}`;
}

function scatter({ differences }: Differences): Chart {
  const stride = Math.ceil(differences.length / WORST_DOTS) - 1 || 1;
  const dots = differences.filter((_, i) => i < WORST_DOTS || i % stride === 0);
  const [x, y] = [dots.map(({ golden }) => golden), dots.map(({ fast }) => fast)];
  return {
    kind: 'chart',
    style: 'dots',
    x: { label: 'golden', unit: 'F', isLog: true },
    y: { label: 'fast', unit: 'F', isLog: true },
    series: [{ name: 'nets', x, y, labels: dots.map(nameOf) }],
    hasDiagonal: true,
  };
}

function errorsOf({ differences }: Differences, tolerance: number | undefined): Chart {
  return histogram(
    differences.map(({ error }) => error),
    { label: 'error of the fast value', unit: '%' },
    'count',
    tolerance === undefined ? [0] : [-tolerance, tolerance],
  );
}

function worstOf({ differences }: Differences): Table {
  const rows = differences
    .slice(0, MOST_ROWS)
    .map((each) => [
      nameOf(each),
      ...[each.fast, each.golden].map((farads) => quantity(farads, 'F')),
      ...[each.error, each.sigma].map((share) => quantity(share, '%', 3)),
    ]);
  return { kind: 'table', heading: ['Net', 'Fast', 'Golden', 'Error', 'Sigma'], rows };
}

export function comparisonPage(title: string, comparison: Compared): Page {
  const { totals, couplings, tolerances, passed } = comparison;
  const parts = [
    { key: 'totals', part: totals, tolerance: tolerances.total },
    { key: 'main couplings', part: couplings, tolerance: tolerances.coupling },
  ].filter(({ part }) => part.differences.length > 0);
  const card = (
    title: string,
    note: string,
    draw: (part: Differences, tolerance?: number) => Chart | Table,
  ): Card => ({
    title,
    note,
    choices: ['Of'],
    figures: parts.map(({ key, part, tolerance }) => ({ ...draw(part, tolerance), keys: [key] })),
  });
  const isThinned = parts.some(({ part }) => part.differences.length > 2 * WORST_DOTS);
  const verdicts = parts.flatMap(({ key, part, tolerance }) =>
    tolerance === undefined
      ? []
      : [`${part.off} ${key} are off by more than ${quantity(tolerance, '%')}, beyond the noise.`],
  );
  const missing = (names: readonly string[], side: string): string[] =>
    names.length > 0
      ? [
          `Missing from the ${side} file: ${names.slice(0, MOST_NAMED).join(', ')}${names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : ''}.`,
        ]
      : [];
  const cards = [
    card(
      'Fast against golden',
      `A value of nil has no place on these axes.${isThinned ? ` The worst ${WORST_DOTS} are drawn, and a sample of the rest.` : ''}`,
      scatter,
    ),
    card(
      'Errors',
      `Relative to the golden value.${passed === undefined ? '' : ' Dashed lines on either side mark a tolerance.'}`,
      errorsOf,
    ),
    {
      ...card('The worst nets', 'The furthest off first, after allowing for the noise.', worstOf),
      isWide: true,
    },
  ];
  return {
    title,
    summary: [
      `${counted(totals.differences.length, 'net')} and ${counted(couplings.differences.length, 'main coupling')} compared.`,
      ...(passed === undefined ? [] : [passed ? 'Passed.' : 'Failed.']),
      ...verdicts,
    ].join(' '),
    warnings: [...missing(comparison.onlyInGolden, 'fast'), ...missing(comparison.onlyInFast, 'golden')],
    cards: parts.length > 0 ? cards : [],
  };
}
