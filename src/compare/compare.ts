// How far a fast extractor's capacitances are from golden ones, allowing for the noise in either.
import { distinctAscending } from '../../solvers/structure/numbers.js';
import type { Lumped, Value } from './lumped.js';

export interface Difference {
  readonly net: string;
  /** For a coupling. */
  readonly other?: string;
  readonly fast: number;
  readonly golden: number;
  /** Relative to the golden value, as is the sigma, which is that of both sides together. */
  readonly error: number;
  readonly sigma: number;
}

export interface Statistics {
  readonly count: number;
  readonly mean: number;
  /** The standard deviation, less what the sigmas explain. */
  readonly spread: number;
  /** The root mean square of the sigmas. */
  readonly noise: number;
  /** The error of the sum, or the mean error if the golden sum is nil. */
  readonly summed: number;
  /** At PERCENTILES. */
  readonly percentiles: readonly number[];
}

export interface Part {
  /** Absent if there is nothing to compare. */
  readonly statistics?: Statistics;
  /** The furthest off first. */
  readonly differences: readonly Difference[];
  /** How many of those are beyond the tolerance, if one was given. */
  readonly off?: number;
}

export interface Comparison {
  readonly totals: Part;
  readonly couplings: Part;
  /** The totals, by the decade that the golden value is in. */
  readonly bySize: readonly (Statistics & { readonly from: number })[];
  readonly onlyInFast: readonly string[];
  readonly onlyInGolden: readonly string[];
  /** Nets whose golden total is nil, and whose fast one is not. They have no relative error. */
  readonly nilInGolden: readonly string[];
  readonly tolerances: Tolerances;
  /** Absent if no tolerance was given. */
  readonly passed?: boolean;
}

interface Tolerances {
  readonly total?: number;
  readonly coupling?: number;
}

export const PERCENTILES = [0, 5, 25, 50, 75, 95, 100];
/** A coupling is a main one if it is this share of either net's golden total, on either side. */
export const MAIN_COUPLING = 0.05;
/** So many sigmas are put down to chance. One value in 16,000 goes further. */
export const SIGMAS = 4;

function statisticsOf(differences: readonly Difference[]): Statistics {
  const count = differences.length;
  const meanOf = (of: (each: Difference) => number): number =>
    differences.reduce((sum, each) => sum + of(each), 0) / count;
  const [mean, noise] = [meanOf(({ error }) => error), meanOf(({ sigma }) => sigma ** 2)];
  const right = meanOf(({ golden }) => golden);
  const errors = differences.map(({ error }) => error).sort((a, b) => a - b);
  return {
    count,
    mean,
    spread: Math.sqrt(Math.max(0, meanOf(({ error }) => (error - mean) ** 2) - noise)),
    noise: Math.sqrt(noise),
    summed: right > 0 ? meanOf(({ fast }) => fast) / right - 1 : mean,
    percentiles: PERCENTILES.map((percent) => {
      const at = (percent / 100) * (count - 1);
      return errors[Math.floor(at)] + (at % 1) * (errors[Math.ceil(at)] - errors[Math.floor(at)]);
    }),
  };
}

/** Against `scale` where that is more than the golden value. */
function differenceOf(fast: Value, golden: Value, scale = 0): Omit<Difference, 'net'> {
  const whole = Math.max(golden.value, scale);
  return {
    fast: fast.value,
    golden: golden.value,
    error: (fast.value - golden.value) / whole,
    sigma: Math.hypot(fast.sigma, golden.sigma) / whole,
  };
}

function partOf(differences: Difference[], tolerance: number | undefined): Part {
  const beyondChance = ({ error, sigma }: Difference): number => Math.abs(error) - SIGMAS * sigma;
  return {
    statistics: differences.length > 0 ? statisticsOf(differences) : undefined,
    differences: differences.sort((a, b) => beyondChance(b) - beyondChance(a)),
    off:
      tolerance === undefined
        ? undefined
        : differences.filter((each) => beyondChance(each) > tolerance).length,
  };
}

/** Some tools list a coupling under one of its nets only. */
function bothWays(nets: Lumped): Map<string, Map<string, Value>> {
  const all = new Map([...nets].map(([name, { couplings }]) => [name, new Map(couplings)]));
  for (const [name, { couplings }] of nets)
    for (const [other, value] of couplings)
      if (all.get(other)?.has(name) === false) all.get(other)?.set(name, value);
  return all;
}

function mainCouplings(fast: Lumped, golden: Lumped, common: readonly string[]): Difference[] {
  const sides = [fast, golden].map(bothWays);
  const compared = new Set(common);
  return common.flatMap((net) =>
    [...new Set(sides.flatMap((side) => [...(side.get(net)?.keys() ?? [])]))].flatMap((other) => {
      if (compared.has(other) && other <= net) return [];
      const [mine, right] = sides.map((side) => side.get(net)?.get(other) ?? { value: 0, sigma: 0 });
      const least =
        MAIN_COUPLING * Math.min(...[net, other].map((name) => golden.get(name)?.value || Infinity));
      return Math.max(mine.value, right.value) >= least
        ? [{ net, other, ...differenceOf(mine, right, least) }]
        : [];
    }),
  );
}

export function compareNets(fast: Lumped, golden: Lumped, tolerances: Tolerances): Comparison {
  const differences = [...golden].flatMap(([net, right]) => {
    const mine = fast.get(net);
    return mine && right.value > 0 ? [{ net, ...differenceOf(mine, right) }] : [];
  });
  const couplings = partOf(
    mainCouplings(
      fast,
      golden,
      differences.map(({ net }) => net),
    ),
    tolerances.coupling,
  );
  const totals = partOf(differences, tolerances.total);
  const decadeOf = ({ golden: value }: Difference): number => Math.floor(Math.log10(value));
  const namesIn = (nets: Lumped, holds: (name: string) => boolean): string[] =>
    [...nets].filter(([name, { value }]) => value > 0 && holds(name)).map(([name]) => name);
  const onlyInGolden = namesIn(golden, (name) => !fast.has(name));
  const isJudged = (tolerances.total ?? tolerances.coupling) !== undefined;
  return {
    totals,
    couplings,
    bySize: distinctAscending(differences.map(decadeOf)).map((decade) => ({
      from: Number(`1e${decade}`),
      ...statisticsOf(differences.filter((each) => decadeOf(each) === decade)),
    })),
    onlyInFast: namesIn(fast, (name) => !golden.has(name)),
    onlyInGolden,
    nilInGolden: namesIn(fast, (name) => golden.get(name)?.value === 0),
    tolerances,
    passed: isJudged ? !totals.off && !couplings.off && onlyInGolden.length === 0 : undefined,
  };
}
