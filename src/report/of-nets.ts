// The pages of a layout, alone or with the golden parasitics of its nets.
import { GROUND } from '../../solvers/structure/structure.js';
import type { Estimate, Parasitics } from '../analysis/nets/parasitics.js';
import { quote } from '../formats/plain-text.js';
import { type Layout, unescaped } from '../layout/layout.js';
import type { Card, Page } from './figures.js';
import { histogram } from './histogram.js';
import { heatMap } from './matrices.js';
import { counted, quantity } from './quantities.js';
import { layoutCards } from './scene/of-layout.js';

/** As the JSON output has it. */
interface Net {
  readonly name: string;
  readonly total: number;
  readonly sigma: number;
  readonly ground: Estimate;
  readonly couplings: readonly (Estimate & { readonly net: string })[];
  readonly open?: string;
}

interface Extracted {
  readonly design: string;
  readonly process: string;
  readonly nets: readonly Net[];
}

const MOST_ROWS = 300;
const MOST_WARNINGS = 10;

/** In Maxwell form, with a column for every neighbour. */
function matrixCard(largest: readonly Net[], count: number): Card {
  const masters = largest.map(({ name }) => name);
  const names = [
    ...new Set([...masters, ...largest.flatMap(({ couplings }) => couplings.map(({ net }) => net))]),
  ];
  const rows = largest.map(({ name, total, sigma, ground, couplings }) => {
    const entries = new Map<string, Estimate>(couplings.map((each) => [each.net, each]));
    entries.set(name, { value: -total, sigma });
    return [...names.map((other) => entries.get(other) ?? { value: 0, sigma: 0 }), ground];
  });
  const [values, errors] = [
    rows.map((row) => row.map(({ value }) => 0 - value)),
    rows.map((row) => row.map(({ sigma }) => sigma)),
  ];
  return {
    title: 'Capacitance matrix',
    note: `Maxwell form, the largest net first. Errors are one sigma.${count > largest.length ? ` Only the largest ${largest.length} nets have rows.` : ''}`,
    figures: [heatMap({ unit: 'F', masters, conductors: [...names, GROUND] }, values, errors)],
  };
}

export function netsPage({ design, process, nets }: Extracted, layout?: Layout): Page {
  const largest = nets.toSorted((a, b) => b.total - a.total);
  const rows = largest.map(({ name, total, sigma, ground, couplings }) => [
    name,
    quantity(total, 'F'),
    total > 0 ? quantity(sigma / total, '%', 2) : '',
    quantity(ground.value, 'F'),
    ...couplings.slice(0, 1).flatMap(({ net, value }) => [quantity(value, 'F'), net]),
  ]);
  const opens = nets.flatMap(({ name, open }) => (open ? [`net ${quote(name)} is open: ${open}`] : []));
  return {
    title: design,
    summary: `${counted(nets.length, 'net')} in ${process}, by random walks.`,
    warnings: [
      ...opens.slice(0, MOST_WARNINGS),
      ...(opens.length > MOST_WARNINGS ? [`${opens.length - MOST_WARNINGS} more nets are open`] : []),
    ],
    cards: [
      ...(layout ? layoutCards(layout) : []),
      matrixCard(largest.slice(0, MOST_ROWS), nets.length),
      {
        title: 'Totals',
        figures: [
          histogram(
            nets.map(({ total }) => total),
            { label: 'total capacitance', unit: 'F', isLog: true },
            'nets',
          ),
        ],
      },
      {
        title: 'Nets',
        note: 'The largest first.',
        isWide: true,
        figures: [
          { kind: 'table', heading: ['Net', 'Total', 'Sigma', 'To ground', 'Main coupling', 'To'], rows },
        ],
      },
    ],
  };
}

export function parasiticsPage({ design, process, nets }: Parasitics, layout?: Layout): Page {
  const named = nets.map(({ name, total, ground, couplings, open }) => ({
    name: unescaped(name),
    total: total.value,
    sigma: total.sigma,
    ground,
    couplings: couplings.map(({ net, value, sigma }) => ({ net: unescaped(net), value, sigma })),
    open,
  }));
  return netsPage({ design, process, nets: named }, layout);
}

export function layoutPage(layout: Layout): Page {
  return {
    title: layout.name,
    summary: `${counted(layout.nets.length, 'net')} in ${layout.process.name}.`,
    warnings: [],
    cards: layoutCards(layout),
  };
}
