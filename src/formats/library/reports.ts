// What the commands on stacks and libraries print. Tables have micrometres, attofarads and ohms.
import { toDigits } from '../../../solvers/structure/numbers.js';
import type { Finding } from '../../library/findings.js';
import type { Library, Section } from '../../library/library.js';
import type { Parasitics } from '../../library/lookup.js';
import { areaCapacitance, holdsWires, isUnder } from '../../technology/planes.js';
import { type Process, SUBSTRATE } from '../../technology/process.js';
import { viaResistance, wireResistance } from '../../technology/wires.js';
import { aligned } from '../output/columns.js';
import type { Report } from '../output/report.js';
import { printable } from '../plain-text.js';

function shown(value: number | null | undefined, scale: number, digits = 4): string {
  return value === null || value === undefined ? '' : String(toDigits(value * scale, digits));
}

function percent(share: number): string {
  return `${shown(share, 100, 2)} %`;
}

export function stackReport(process: Process, warnings: readonly string[]): Report {
  const conductors = process.conductors.map((metal) => {
    const lower = process.conductors.filter((other) => isUnder(other, metal) && other.top > 0);
    const planes = holdsWires(metal) ? [undefined, ...lower] : [];
    const { name, bottom, top, minWidth, minSpacing, coats } = metal;
    const area = planes.map((below) => ({
      to: below?.name ?? SUBSTRATE,
      capacitance: areaCapacitance(process, below, metal),
    }));
    return {
      name,
      bottom,
      top,
      minWidth,
      minSpacing,
      coats,
      resistance: wireResistance(process, metal, minWidth, minSpacing),
      area,
    };
  });
  const vias = process.vias.map((via) => ({
    name: via.name,
    from: via.from,
    to: via.to,
    area: via.area,
    resistance: viaResistance(process, via),
  }));
  const { name, ground, temperature, dielectrics, background } = process;
  const heights = ({ bottom, top }: { bottom: number; top: number }): string[] =>
    [bottom, top].map((z) => (1e6 * z).toFixed(4));
  const metalLines = conductors
    .toReversed()
    .map((metal) => [
      ...heights(metal),
      ...[metal.minWidth, metal.minSpacing].map((length) => shown(length, 1e6)),
      shown(metal.resistance, 1e-6),
      ...[metal.area.at(0), metal.area.at(-1)].map((plate) => shown(plate?.capacitance, 1e6)),
      printable(
        `${metal.name}${metal.coats.length > 0 ? `, in ${metal.coats.map((coat) => coat.name).join(', ')}` : ''}`,
      ),
    ]);
  const tables = [
    [
      ['Bottom', 'Top', 'Width', 'Spacing', 'ohm/um', 'To ground', 'To next below', 'Conductor'],
      ...metalLines,
    ],
    [
      ['Bottom', 'Top', 'Permittivity', 'Dielectric'],
      ...dielectrics
        .toReversed()
        .map((layer) => [...heights(layer), `${layer.permittivity}`, printable(layer.name)]),
    ],
    [
      ['ohm a cut', 'Via'],
      ...vias.map((via) => [
        shown(via.resistance, 1),
        printable(`${via.name}, from ${via.from} to ${via.to}`),
      ]),
    ],
  ];
  const heading = [
    `${printable(name)}, at ${temperature} C. The ground plane is the ${ground.face} of ${printable(ground.of)}; --ground moves it.`,
    "Lengths are in um, and area capacitances in aF/um2. A wire's resistance is at the least width and spacing.",
  ];
  return {
    json: { kind: 'stack', name, ground, temperature, background, conductors, dielectrics, vias, warnings },
    table: `${heading.join('\n')}\n\n${tables
      .filter((lines) => lines.length > 1)
      .map((lines) => aligned(lines))
      .join('\n')}`,
  };
}

export function buildReport({ process, layers }: Library, output: string): Report {
  const worst = (sections: readonly Section[], of: (section: Section) => number): number =>
    Math.max(0, ...sections.map(of));
  const summaries = layers.map(({ name, widths, spacings, sections, diagonals, crossings, ends }) => ({
    name,
    patterns:
      sections.reduce(
        (sum, { corners }) => sum + (1 + corners.length) * widths.length * (spacings.length + 1),
        0,
      ) + diagonals.reduce((sum, { gaps }) => sum + gaps.length, 0),
    patterns3d: crossings.reduce(
      (sum, { samples }) => sum + samples.filter(({ density }) => density > 0).length,
      ends.length,
    ),
    error: worst(sections, ({ error, corners }) => Math.max(error, ...corners.map((corner) => corner.error))),
    interpolationError: {
      total: worst(sections, ({ interpolationError }) => interpolationError.smooth.total),
      coupling: worst(sections, ({ interpolationError }) => interpolationError.smooth.coupling),
    },
  }));
  const [patterns, patterns3d] = (['patterns', 'patterns3d'] as const).map((key) =>
    summaries.reduce((sum, layer) => sum + layer[key], 0),
  );
  const lines = summaries.map((layer) => [
    `${layer.patterns}`,
    `${layer.patterns3d}`,
    ...[layer.error, layer.interpolationError.total, layer.interpolationError.coupling].map((share) =>
      layer.patterns > 0 ? percent(share) : '',
    ),
    printable(layer.name),
  ]);
  return {
    json: { kind: 'library-summary', output, patterns, patterns3d, layers: summaries },
    table: `${printable(`${output}: ${patterns} 2-D and ${patterns3d} 3-D patterns of ${process.name}`)}. Errors are the worst of the 2-D ones.\n\n${aligned([['2-D', '3-D', 'Solver', 'Total off the grid', 'Coupling off the grid', 'Layer'], ...lines])}`,
  };
}

export function queryReport(found: Parasitics): Report {
  const doubt = (share: number): string => (found.inRange ? `± ${percent(share)}` : 'extrapolated');
  const lines = [
    [`${shown(found.total, 1e12)} aF/um`, doubt(found.error.total), 'total'],
    [`${shown(found.coupling, 1e12)} aF/um`, doubt(found.error.coupling), 'to each neighbour'],
    [`${shown(found.below, 1e12)} aF/um`, '', 'to the plane below'],
    [`${shown(found.above, 1e12)} aF/um`, '', 'to the plane above'],
    ...(found.resistance === null ? [] : [[`${shown(found.resistance, 1e-6)} ohm/um`, '', 'resistance']]),
  ];
  return { json: { kind: 'parasitics', ...found }, table: aligned(lines) };
}

/** The table has the worst value of each quantity in each pattern's table. */
export function checkReport(findings: readonly Finding[], tolerance: number): Report {
  const off = findings.filter(({ isOff }) => isOff).sort((a, b) => Math.abs(b.share) - Math.abs(a.share));
  const placeOf = ({ layer, below, above, crossing }: Finding): string =>
    printable(
      `${layer} over ${below ?? SUBSTRATE}${above ? ` under ${above}` : ''}${crossing ? `, crossed by ${crossing}` : ''}`,
    );
  const seen = new Set<string>();
  const lines = off
    .filter((finding) => seen.size < seen.add(`${finding.quantity} ${placeOf(finding)}`).size)
    .map((finding) => {
      const [scale, unit] = finding.quantity === 'resistance' ? [1e-6, 'ohm/um'] : [1e12, 'aF/um'];
      const values = [finding.stored, finding.solved].map((value) => `${shown(value, scale, 3)} ${unit}`);
      return [
        `${finding.line ?? ''}`,
        finding.quantity,
        ...values,
        `${Math.round(1000 * finding.share) / 10} %`,
        shown(finding.width, 1e6),
        shown(finding.spacing, 1e6) || 'alone',
        placeOf(finding),
      ];
    });
  const largest = findings.reduce((most, { share }) => Math.max(most, Math.abs(share)), 0);
  const verdict = `${off.length} of ${findings.length} values are off by more than ${percent(tolerance)} of their wire's total. The largest difference is ${Math.round(1000 * largest) / 10} %.\n`;
  return {
    json: { kind: 'check', checked: findings.length, tolerance, largest, off },
    table:
      off.length > 0
        ? `${verdict}The worst of each table:\n\n${aligned([['Line', 'Value', 'Stored', 'Solved', 'Off by', 'Width', 'Spacing', 'Pattern'], ...lines])}`
        : verdict,
  };
}
