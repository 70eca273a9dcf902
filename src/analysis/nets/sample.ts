// What the walks from each net counted, on the nodes of its network. This is what journals and shards hold.
import { type Device, gpuFor } from '../../../solvers/frw/crews.js';
import {
  solveParts,
  type PartsOptions,
  type PartsSample,
  type Site,
} from '../../../solvers/frw/parts/solve.js';
import { ELSEWHERE } from '../../../solvers/frw/parts/tracer.js';
import type { Sums } from '../../../solvers/frw/tally.js';
import { steadyProgress } from '../../../solvers/runtime/progress.js';
import { GeometryError, InputError } from '../../../solvers/structure/errors.js';
import type { Watch } from '../../batch/tasks.js';
import type { Layout, Network } from '../../layout/layout.js';
import { ANGSTROM, describePoint } from '../../layout/shapes.js';
import type { Silicon } from '../../layout/silicon.js';

export interface NetOptions {
  readonly accuracy: number;
  readonly seed: string;
  readonly device: Device;
  readonly fill: 'float' | 'ground';
  /** Whether the charge on cells' pins is part of a net's. */
  readonly cellMetal: 'exclude' | 'include';
}

/** Counts between a node of the net and a node of another. */
export type Line = readonly [own: number, other: number, count: number];

export interface NetSample extends Omit<Network, 'nodeAt'> {
  /** Farads that one count in a batch stands for. */
  readonly unit: number;
  readonly batches: number;
  readonly walks: number;
  readonly total: Sums;
  readonly ground: Sums;
  readonly couplings: readonly (readonly [net: string, sums: Sums, lines: readonly Line[]])[];
  /** Counts by node. */
  readonly charges: readonly number[];
}

/** In least pitches of the finest layer: how closely a charge is placed along a wire. */
const BIN = 4;

function sampleOf({ connections, nodes, resistors, open }: Network): NetSample {
  const none: Sums = [0, 0, 0];
  return {
    connections,
    nodes,
    resistors,
    open,
    unit: 0,
    batches: 1,
    walks: 0,
    total: none,
    ground: none,
    couplings: [],
    charges: Array<number>(nodes).fill(0),
  };
}

/** Calls `onNet` for each of `nets` as it ends. Each is the same whatever else is asked for. */
export async function sampleNets(
  layout: Layout,
  { structure, nets: netOf, pieces }: Silicon,
  nets: readonly number[],
  options: NetOptions & Watch & Pick<PartsOptions, 'threads' | 'onWarning'>,
  onNet: (net: number, sample: NetSample) => void,
): Promise<void> {
  const metres = layout.process.shrink * ANGSTROM;
  const isCounted = (conductor: number, shape: number): boolean =>
    conductor < netOf.length && (options.cellMetal === 'include' || !pieces[conductor][shape].isCell);
  const networks = new Map<number, Network>();
  const networkOf = (net: number): Network =>
    networks.get(net) ?? (networks.set(net, layout.networkOf(net)), networkOf(net));

  const onMaster = ({ column, unit, tally, lines }: PartsSample): void => {
    const nodes = new Map<Site, number>();
    const nodeAt = (site: Site): number => {
      const [x, y, z] = site.centre;
      const node = nodes.get(site) ?? networkOf(netOf[site.conductor]).nodeAt([x / metres, y / metres], z);
      nodes.set(site, node);
      return node;
    };
    const empty = sampleOf(networkOf(netOf[column]));
    const charges = [...empty.charges];
    const between = new Map<number, Map<number, number>>();
    for (const { from, to, count } of lines) {
      charges[nodeAt(from)] += count;
      if (!to) continue;
      const [pairs, key] = [
        between.get(to.conductor) ?? new Map<number, number>(),
        nodeAt(from) + empty.nodes * nodeAt(to),
      ];
      between.set(to.conductor, pairs.set(key, (pairs.get(key) ?? 0) + count));
    }
    const couplings = [...tally.endings]
      .filter(([other]) => other !== column && other !== ELSEWHERE)
      .sort(([a], [b]) => a - b)
      .map(([other, sums]) => {
        const pairs = [...(between.get(other) ?? [])]
          .filter(([, count]) => count !== 0)
          .sort(([a], [b]) => a - b);
        return [
          layout.nets[netOf[other]],
          sums,
          pairs.map(([key, count]): Line => [key % empty.nodes, Math.floor(key / empty.nodes), count]),
        ] as const;
      });
    const [total, ground] = [column, ELSEWHERE].map((ending) => tally.endings.get(ending) ?? empty.total);
    onNet(netOf[column], {
      ...empty,
      unit,
      batches: tally.batches,
      walks: tally.walks,
      total,
      ground,
      couplings,
      charges,
    });
  };

  const conductorOf = new Map(netOf.map((net, conductor) => [net, conductor]));
  const masters = nets.flatMap((net) => {
    const conductor = conductorOf.get(net);
    if (conductor !== undefined && pieces[conductor].some((_, shape) => isCounted(conductor, shape)))
      return conductor;
    onNet(net, sampleOf(layout.networkOf(net)));
    return [];
  });
  if (masters.length === 0) return;
  const pitch = Math.min(
    ...layout.process.conductors.map(({ minWidth, minSpacing }) => minWidth + minSpacing),
  );
  const progressAt = steadyProgress();
  await solveParts(structure, {
    ...options,
    gpu: await gpuFor(options.device),
    masters,
    isCounted,
    binLength: BIN * pitch,
    onMaster,
    onAdvance: (done) => options.onProgress?.(progressAt(done / masters.length)),
  }).catch((error: unknown) => {
    if (!(error instanceof GeometryError) || !error.place) throw error;
    const [x, y] = error.place;
    throw new InputError(
      `once etched, at ${describePoint([x / metres, y / metres])}: ${error.message.split(';')[0].replaceAll('\\', '')}`,
    );
  });
}
