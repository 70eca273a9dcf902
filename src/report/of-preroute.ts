// The page of an estimate before routing.
import { unescaped } from '../layout/layout.js';
import { ANGSTROM } from '../layout/shapes.js';
import { type Estimate, lengthOf, totalOf } from '../preroute/preroute.js';
import type { Card, Page, TileMap } from './figures.js';
import { histogram } from './histogram.js';
import { counted, quantity } from './quantities.js';

/** As the JSON output has it. */
export interface Estimated {
  readonly design: string;
  readonly nets: readonly {
    readonly name: string;
    readonly total: number;
    readonly length: number;
    readonly sinks?: readonly { readonly delay: number }[];
  }[];
}

const MOST_ROWS = 20_000;

function congestionCard({ layers, congestion: { tiles, usage } }: Estimate): Card {
  const routed = layers.flatMap(({ metal, patterns }, k) =>
    patterns ? [{ name: metal.name, ...usage[k] }] : [],
  );
  const [supply, demand] = (['supply', 'demand'] as const).map((part) =>
    Float32Array.from({ length: tiles.count }, (_, tile) =>
      routed.reduce((sum, layer) => sum + layer[part][tile], 0),
    ),
  );
  const grid = {
    kind: 'tiles',
    origin: tiles.box.slice(0, 2).map((x) => ANGSTROM * x),
    side: ANGSTROM * tiles.side,
    columns: tiles.columns,
  } satisfies Partial<TileMap>;
  return {
    title: 'Congestion',
    note: "The share of each tile's free tracks that the virtual routes take.",
    choices: ['Layer'],
    figures: [{ name: '(all layers)', supply, demand }, ...routed].map((layer) => ({
      ...grid,
      keys: [layer.name],
      supply: layer.supply,
      demand: layer.demand,
    })),
  };
}

export function estimatedPage({ design, nets }: Estimated, maps: readonly Card[] = []): Page {
  const timed = nets
    .map((net) => ({
      ...net,
      delay: (net.sinks ?? []).reduce((most, { delay }) => Math.max(most, delay), 0),
    }))
    .sort((a, b) => b.delay - a.delay);
  const sum = (part: 'total' | 'length'): number => nets.reduce((all, net) => all + net[part], 0);
  const spreads = (
    [
      ['total', 'capacitance', 'F'],
      ['length', 'length', 'm'],
      ['delay', 'longest delay', 's'],
    ] as const
  ).map(([part, label, unit]) => ({
    keys: [label],
    ...histogram(
      timed.map((net) => net[part]),
      { label, unit, isLog: true },
      'nets',
    ),
  }));
  const rows = timed
    .slice(0, MOST_ROWS)
    .map(({ name, total, length, delay }) => [
      name,
      delay > 0 ? quantity(delay, 's', 3) : '',
      quantity(total, 'F', 3),
      quantity(length, 'm', 3),
    ]);
  return {
    title: design,
    summary: `${counted(nets.length, 'net')} before routing, with ${quantity(sum('length'), 'm')} of wire and ${quantity(sum('total'), 'F')}.`,
    warnings: [],
    cards: [
      ...maps,
      { title: 'Nets', note: 'Those with none are left out.', choices: ['By'], figures: spreads },
      {
        title: 'The slowest nets',
        note: `By the longest Elmore delay to a sink.${nets.length > MOST_ROWS ? ` Only the first ${MOST_ROWS} are listed.` : ''}`,
        isWide: maps.length > 0,
        figures: [{ kind: 'table', heading: ['Net', 'Delay', 'Wiring', 'Length'], rows }],
      },
    ],
  };
}

export function preroutePage(estimate: Estimate): Page {
  const { design, terminals, trees } = estimate;
  const { start, isDriven } = terminals;
  const nets = terminals.nets.map(({ name }, net) => ({
    name: unescaped(name),
    total: totalOf(estimate, net),
    length: ANGSTROM * lengthOf(estimate, net),
    sinks: Array.from(isDriven[net] ? trees.delays.slice(start[net] + 1, start[net + 1]) : [], (delay) => ({
      delay,
    })),
  }));
  return estimatedPage({ design: design.name, nets }, [congestionCard(estimate)]);
}
