// Nets' samples pooled into one set of parasitics, in which a coupling is the same from both sides.
import { type Entry, estimateRows } from '../../../solvers/frw/estimator.js';
import { ELSEWHERE } from '../../../solvers/frw/parts/tracer.js';
import type { Sums } from '../../../solvers/frw/tally.js';
import type { Naming, Network } from '../../layout/layout.js';
import type { Line, NetOptions, NetSample } from './sample.js';

/** All that the values follow from, and all that is needed to write them. */
export interface NetsJob {
  /** Greenwalk's version. */
  readonly version: string;
  /** Of the layout's files, the process and the options that shape the layout. */
  readonly digest: string;
  readonly design: string;
  readonly process: string;
  readonly isRouted: boolean;
  readonly naming: Naming;
  readonly supplies: readonly string[];
  readonly options: NetOptions;
}

/** In farads. */
export interface Estimate {
  readonly value: number;
  readonly sigma: number;
}

interface Coupling extends Estimate {
  readonly net: string;
  /** Farads between a node of each net. They add up to the value. */
  readonly lines: readonly Line[];
}

export interface NetParasitics extends Omit<Network, 'nodeAt'> {
  readonly name: string;
  /** The ground and the couplings together. */
  readonly total: Estimate;
  readonly ground: Estimate;
  /** Farads to ground by node. They add up to its value. */
  readonly grounded: readonly number[];
  /** The largest first. */
  readonly couplings: readonly Coupling[];
}

export interface Parasitics extends NetsJob {
  readonly nets: readonly NetParasitics[];
  readonly walks: number;
}

/** A coupling of fewer sigmas than this is added to the ground of both nets, and so is a line of fewer counts to its fellows. */
const SIGNIFICANT = 3;

/** Shares of `whole` in proportion to the weights above nil. With none, it all goes to the largest. */
function spread(whole: number, weights: readonly number[]): number[] {
  const sum = weights.reduce((total, weight) => total + Math.max(0, weight), 0);
  const largest = weights.reduce((best, weight, i) => (weight > weights[best] ? i : best), 0);
  return weights.map((weight, i) =>
    sum > 0 ? (whole * Math.max(0, weight)) / sum : i === largest ? whole : 0,
  );
}

/** The two sides are weighted by how many walks stand for a farad, which makes their counts simply add. */
function pooledLines(value: number, mine: readonly Line[], theirs: readonly Line[]): Line[] {
  const counts = new Map<string, [number, number, number]>();
  for (const [own, other, count] of [...mine, ...theirs.map(([a, b, count]) => [b, a, count])])
    counts.set(`${own} ${other}`, [own, other, count + (counts.get(`${own} ${other}`)?.[2] ?? 0)]);
  const all = [...counts.values()].sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  const least = Math.min(
    SIGNIFICANT,
    all.reduce((most, [, , count]) => Math.max(most, count), 0),
  );
  const kept = all.filter(([, , count]) => count >= least);
  const farads = spread(
    value,
    kept.map(([, , count]) => count),
  );
  return kept.map(([own, other], i) => [own, other, farads[i]]);
}

export function parasiticsOf(
  job: NetsJob,
  samples: readonly (readonly [name: string, sample: NetSample])[],
): Parasitics {
  const names = [
    ...new Set([
      ...samples.map(([name]) => name),
      ...samples.flatMap(([, { couplings }]) => couplings.map(([net]) => net)),
    ]),
  ];
  const columnOf = new Map(names.map((name, column) => [name, column]));
  const rows = estimateRows(
    samples.map(([, { unit, batches, walks, total, ground, couplings }], column) => {
      const endings = new Map<number, Sums>([
        [column, total],
        [ELSEWHERE, ground],
        ...couplings.map(([net, sums]) => [columnOf.get(net) ?? ELSEWHERE, sums] as const),
      ]);
      return { column, unit, tally: { batches, walks, hops: 0, endings } };
    }),
  );
  const linesOf = samples.map(
    ([, { couplings }]) => new Map(couplings.map(([net, , lines]) => [net, lines])),
  );
  const isKept = ({ value, variance }: Entry): boolean => -value > SIGNIFICANT * Math.sqrt(variance);
  const nets = samples.map(
    ([name, { connections, nodes, resistors, open, unit, batches, charges }], column): NetParasitics => {
      const { entries } = rows[column];
      const others = [...entries].filter(([other]) => other !== column);
      const couplings = others
        .filter(([other, entry]) => other !== ELSEWHERE && isKept(entry))
        .map(([other, { value, variance }]): Coupling => {
          const net = names[other];
          return {
            net,
            value: -value,
            sigma: Math.sqrt(variance),
            lines: pooledLines(-value, linesOf[column].get(net) ?? [], linesOf.at(other)?.get(name) ?? []),
          };
        })
        .sort((a, b) => b.value - a.value);
      const rest = others.filter(([other, entry]) => other === ELSEWHERE || !isKept(entry));
      const ground = {
        value: Math.max(
          0,
          rest.reduce((sum, [, { value }]) => sum - value, 0),
        ),
        sigma: Math.sqrt(rest.reduce((sum, [, { variance }]) => sum + variance, 0)),
      };
      const left = charges.map((count) => (count * unit) / batches);
      for (const [own, , farads] of couplings.flatMap(({ lines }) => lines)) left[own] -= farads;
      const total = {
        value: couplings.reduce((sum, { value }) => sum + value, ground.value),
        sigma: Math.sqrt(entries.get(column)?.variance ?? 0),
      };
      return {
        name,
        connections,
        nodes,
        resistors,
        open,
        total,
        ground,
        grounded: spread(ground.value, left),
        couplings,
      };
    },
  );
  return { ...job, nets, walks: samples.reduce((sum, [, { walks }]) => sum + walks, 0) };
}
