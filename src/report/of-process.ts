// The pages of a process's stack, of its library, and of a check of that.
import type { Finding } from '../library/findings.js';
import {
  type Context,
  crossedTotal,
  type LayerPatterns,
  type Library,
  type Section,
} from '../library/library.js';
import { SUBSTRATE } from '../technology/process.js';
import type { Card, Chart, Page, Stack } from './figures.js';
import { counted, quantity, rounded } from './quantities.js';

type Layers = Omit<Stack, 'kind'> & { readonly name: string };

/** A chart has curves for no more widths. */
const MOST_WIDTHS = 8;

function stackCard({ dielectrics, conductors, vias }: Layers): Card {
  const drawn = conductors.map(({ name, bottom, top, minWidth, minSpacing, coats }) => {
    return { name, bottom, top, minWidth, minSpacing, coats };
  });
  return {
    title: 'Cross-section',
    note: 'Two wires of least width and spacing on each layer, with their coats, to scale.',
    figures: [
      {
        kind: 'stack',
        dielectrics,
        conductors: drawn,
        vias: vias.map(({ name, from, to }) => ({ name, from, to })),
      },
    ],
  };
}

export function stackPage(process: Layers, warnings: readonly string[] = []): Page {
  const { name, conductors, dielectrics, vias } = process;
  const microns = (...lengths: number[]): string[] => lengths.map((x) => rounded(1e6 * x, 5));
  const metals = conductors.map(({ name, bottom, top, minWidth, minSpacing }) => [
    name,
    ...microns(bottom, top, minWidth, minSpacing),
  ]);
  const insulators = dielectrics.map(({ name, bottom, top, permittivity }) => [
    name,
    ...microns(bottom, top),
    rounded(permittivity, 4),
  ]);
  return {
    title: name,
    summary: `A stack of ${counted(conductors.length, 'conductor')}, ${counted(dielectrics.length, 'dielectric')} and ${counted(vias.length, 'via')}.`,
    warnings,
    cards: [
      stackCard(process),
      {
        title: 'Layers',
        note: 'In µm, over the ground plane.',
        choices: ['Show'],
        figures: [
          {
            kind: 'table',
            keys: ['conductors'],
            heading: ['Layer', 'Bottom', 'Top', 'Width', 'Spacing'],
            rows: metals.reverse(),
          },
          {
            kind: 'table',
            keys: ['dielectrics'],
            heading: ['Layer', 'Bottom', 'Top', 'Permittivity'],
            rows: insulators.reverse(),
          },
        ],
      },
    ],
  };
}

function between({ below, above }: Context): string {
  return `over ${below ?? SUBSTRATE}${above === null ? '' : `, under ${above}`}`;
}

const PARTS: Readonly<Record<string, (section: Section, w: number, s: number) => number>> = {
  total: ({ coupling, toBelow, toAbove }, w, s) => 2 * coupling[w][s] + toBelow[w][s] + toAbove[w][s],
  'to a neighbour': ({ coupling }, w, s) => coupling[w][s],
  'to the planes': ({ toBelow, toAbove }, w, s) => toBelow[w][s] + toAbove[w][s],
};

function perLength(x: Chart['x'], label: string, series: Chart['series']): Chart {
  return { kind: 'chart', style: 'lines', x, y: { label, unit: 'F/m' }, series };
}

function sectionFigures({ name, widths, spacings, sections }: LayerPatterns): Card['figures'] {
  const stride = Math.ceil(widths.length / MOST_WIDTHS);
  const shown = [...widths.keys()].filter((w) => w % stride === 0);
  return sections.flatMap((section) =>
    Object.entries(PARTS).map(([part, valueOf]) => ({
      keys: [name, between(section), part],
      ...perLength(
        { label: 'spacing', unit: 'm', isLog: true },
        part,
        shown.map((w) => ({
          name: `${quantity(widths[w], 'm', 3)} wide`,
          x: spacings,
          y: spacings.map((_, s) => valueOf(section, w, s)),
        })),
      ),
    })),
  );
}

function crossingFigures({ name, crossings }: LayerPatterns): Card['figures'] {
  return crossings.map((crossing) => {
    const [narrowest] = crossing.samples.map(({ width }) => width).sort((a, b) => a - b);
    const samples = crossing.samples.filter(({ width }) => width === narrowest);
    samples.sort((a, b) => a.density - b.density);
    const series = [...new Set(samples.map(({ spacing }) => spacing))]
      .sort((a, b) => a - b)
      .map((spacing) => {
        const own = samples.filter((sample) => sample.spacing === spacing);
        const y = own.map(crossedTotal);
        return {
          name: `${quantity(spacing, 'm', 3)} apart`,
          x: own.map(({ density }) => density),
          y,
          errors: own.map(({ error }, i) => error * y[i]),
        };
      });
    return {
      keys: [name, `${crossing.layer}, ${between(crossing)}`],
      ...perLength({ label: "crossing layer's density", unit: '%' }, 'total', series),
    };
  });
}

function resistanceFigures(layers: readonly LayerPatterns[]): Chart[] {
  const series = layers.flatMap(({ name, widths, resistance }) => {
    const y = resistance.flatMap(([ohms]) => ohms ?? []);
    return y.length === widths.length ? [{ name, x: widths, y }] : [];
  });
  const axes = {
    x: { label: 'width', unit: 'm', isLog: true },
    y: { label: 'resistance', unit: 'Ω/m', isLog: true },
  };
  return series.length > 0 ? [{ kind: 'chart', style: 'lines', ...axes, series }] : [];
}

export function libraryPage({ process, layers, options }: Library): Page {
  const diagonals = layers
    .filter((layer) => layer.diagonals.length > 0)
    .map((layer) => ({
      keys: [layer.name],
      ...perLength(
        { label: 'sideways gap', unit: 'm' },
        'coupling',
        layer.diagonals.map(({ above, gaps, coupling }) => ({ name: `to ${above}`, x: gaps, y: coupling })),
      ),
    }));
  const cards: Card[] = [
    {
      title: 'Capacitance against spacing',
      note: 'Of the middle one of three equal wires. The points are the stored values; 1 pF/m is 1 aF/µm.',
      choices: ['Layer', 'Planes', 'Part'],
      figures: layers.flatMap(sectionFigures),
    },
    {
      title: 'Crossings',
      note: 'The narrowest wires, where those of the next layer cross them.',
      choices: ['Layer', 'Crossed by'],
      figures: layers.flatMap(crossingFigures),
    },
    {
      title: 'Diagonal coupling',
      note: 'Between lone wires on two layers.',
      choices: ['Layer'],
      figures: diagonals,
    },
    {
      title: 'Resistance',
      note: 'At the least spacing; 1 MΩ/m is 1 Ω/µm.',
      figures: resistanceFigures(layers),
    },
    stackCard(process),
  ];
  return {
    title: process.name,
    summary: `A library of patterns on ${counted(layers.length, 'layer')}, built to an accuracy of ${quantity(options.accuracy, '%')}.`,
    warnings: [],
    cards: cards.filter(({ figures }) => figures.length > 0),
  };
}

export function checkPage(title: string, findings: readonly Finding[], tolerance: number): Page {
  const unitOf = (finding: Finding): string => (finding.quantity === 'resistance' ? 'Ω/m' : 'F/m');
  const placeOf = (finding: Finding): string =>
    `${finding.quantity} of ${finding.layer} ${between(finding)}, ${quantity(finding.width, 'm', 3)} wide, ${finding.spacing === null ? 'alone' : `${quantity(finding.spacing, 'm', 3)} apart`}`;
  const figures = [...new Set(findings.map((finding) => finding.quantity))].map(
    (part): Card['figures'][number] => {
      const own = findings.filter((finding) => finding.quantity === part);
      const series = [...new Set(own.map(({ layer }) => layer))].map((name) => {
        const points = own.filter(({ layer }) => layer === name);
        return {
          name,
          x: points.map(({ solved }) => solved),
          y: points.map(({ stored }) => stored),
          labels: points.map(placeOf),
        };
      });
      const [x, y] = ['solved', 'stored'].map((label) => ({ label, unit: unitOf(own[0]), isLog: true }));
      return { kind: 'chart', keys: [part], style: 'dots', x, y, series, hasDiagonal: true };
    },
  );
  const rows = findings
    .toSorted((a, b) => Math.abs(b.share) - Math.abs(a.share))
    .map((finding) => [
      placeOf(finding),
      ...[finding.stored, finding.solved].map((value) => quantity(value, unitOf(finding), 3)),
      quantity(finding.share, '%', 2),
    ]);
  const off = findings.filter(({ isOff }) => isOff).length;
  const cards: Card[] = [
    { title: 'Stored against solved', choices: ['Value'], figures },
    {
      title: 'The worst values',
      figures: [{ kind: 'table', heading: ['Value', 'Stored', 'Solved', 'Off by'], rows }],
    },
  ];
  return {
    title,
    summary: `${off} of ${counted(findings.length, 'value')} are off by more than ${quantity(tolerance, '%')} of their wire's total.`,
    warnings: [],
    cards: findings.length > 0 ? cards : [],
  };
}
