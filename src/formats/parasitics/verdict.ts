// A comparison of two extractions, for reading and for programs.
import { toDigits } from '../../../solvers/structure/numbers.js';
import {
  type Comparison,
  type Difference,
  MAIN_COUPLING,
  type Part,
  PERCENTILES,
  SIGMAS,
  type Statistics,
} from '../../compare/compare.js';
import { aligned, engineering } from '../output/columns.js';
import type { Report } from '../output/report.js';
import { printable } from '../plain-text.js';

const MOST_NAMED = 10;

function percent(share: number, sign = share > 0 ? '+' : ''): string {
  return `${sign}${(100 * share).toFixed(1)}`;
}

function summaryOf({ count, mean, spread, noise, summed, percentiles }: Statistics, what: string): string[] {
  return [
    `${count}`,
    percent(summed),
    percent(mean),
    percent(spread, ''),
    percent(noise, ''),
    ...percentiles.map((share) => percent(share)),
    what,
  ];
}

function worstOf({ differences }: Part, most: number, what: string): string[] {
  const lineOf = ({ net, other, fast, golden, error, sigma }: Difference): string[] => [
    ...[fast, golden].map((farads) => engineering(farads, 'F', 4)),
    percent(error),
    percent(sigma, ''),
    printable(other === undefined ? net : `${net} to ${other}`),
  ];
  const lines = differences.slice(0, most).map(lineOf);
  return lines.length > 0 ? [aligned([['Fast', 'Golden', 'Error', 'Sigma', what], ...lines])] : [];
}

function listOf(names: readonly string[], what: string): string {
  const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : '';
  return names.length > 0
    ? printable(`${what}: ${names.slice(0, MOST_NAMED).join(', ')}${more}.`) + '\n'
    : '';
}

function verdictOf({ totals, couplings, onlyInGolden, tolerances, passed }: Comparison): string {
  if (passed === undefined) return '';
  const judged = ({ off, differences }: Part, tolerance: number | undefined, what: string): string[] =>
    tolerance === undefined
      ? []
      : [
          `${off} of ${differences.length} ${what} are off by more than ${toDigits(100 * tolerance, 6)} % and ${SIGMAS} sigmas`,
        ];
  const missing = onlyInGolden.length > 0 ? [`${onlyInGolden.length} golden nets are missing`] : [];
  return `${passed ? 'Passed' : 'Failed'}: ${[...judged(totals, tolerances.total, 'totals'), ...judged(couplings, tolerances.coupling, 'main couplings'), ...missing].join('; ')}.\n`;
}

export function comparisonReport(comparison: Comparison, worst: number): Report {
  const { totals, couplings, bySize, onlyInFast, onlyInGolden, nilInGolden } = comparison;
  const percentiles = PERCENTILES.map((at) => (at === 0 ? 'Least' : at === 100 ? 'Most' : `P${at}`));
  const lines = [
    ['Count', 'Sum', 'Mean', 'Spread', 'Noise', ...percentiles, 'Of'],
    ...(totals.statistics ? [summaryOf(totals.statistics, 'all totals')] : []),
    ...(bySize.length > 1 ? bySize : []).map((size) =>
      summaryOf(size, `totals from ${engineering(size.from, 'F', 1)}`),
    ),
    ...(couplings.statistics
      ? [summaryOf(couplings.statistics, `couplings over ${100 * MAIN_COUPLING} % of a total`)]
      : []),
  ];
  const closing = [
    listOf(onlyInGolden, 'Missing from the fast file'),
    listOf(onlyInFast, 'Missing from the golden file'),
    listOf(nilInGolden, 'Nil in the golden file alone'),
    verdictOf(comparison),
  ].join('');
  return {
    json: { kind: 'comparison', percentiles: PERCENTILES, ...comparison },
    table: [
      'Errors of the fast values, in % of the golden ones. The spread leaves out what the noise explains.\n',
      aligned(lines),
      ...worstOf(totals, worst, 'Worst totals'),
      ...worstOf(couplings, worst, 'Worst couplings'),
      ...(closing ? [closing] : []),
    ].join('\n'),
  };
}
