// The nets' parasitics in each format.
import { extname } from 'node:path';
import { stringify } from 'csv-stringify/sync';
import { GROUND } from '../../../solvers/structure/structure.js';
import type { Estimate, Parasitics } from '../../analysis/nets/parasitics.js';
import { unescaped } from '../../layout/layout.js';
import { aligned, engineering } from '../output/columns.js';
import { CSV_OPTIONS } from '../output/csv.js';
import { formatOfFile } from '../output/index.js';
import { toJson } from '../output/json.js';
import { spiceNames } from '../output/spice-names.js';
import { comment, opening } from '../output/subcircuit.js';
import { printable } from '../plain-text.js';
import { toSpef } from './write-spef.js';

export const NET_FORMATS = ['table', 'spef', 'spice', 'json', 'csv'] as const;

type NetFormat = (typeof NET_FORMATS)[number];

function shown(name: string): string {
  return printable(unescaped(name));
}

function provenance({ design, process, nets, walks, options }: Parasitics): string {
  return printable(
    `${nets.length} ${nets.length === 1 ? 'net' : 'nets'} of ${design} in ${process}, by ${walks} random walks, seed ${options.seed}.`,
  );
}

function* toTable(result: Parasitics): Generator<string> {
  const farads = ({ value }: Estimate): string => engineering(value, 'F', 4);
  const lines = result.nets.map(({ name, total, ground, couplings: [main] }) => [
    farads(total),
    total.value > 0 ? `± ${((100 * total.sigma) / total.value).toPrecision(2)} %` : '',
    farads(ground),
    main ? farads(main) : '',
    `${shown(name)}${main ? `, to ${shown(main.net)}` : ''}`,
  ]);
  yield `${provenance(result)} Errors are one sigma.\n\n`;
  yield aligned([['Total', 'Error', 'To ground', 'Main coupling', 'Net'], ...lines]);
}

function toNetsJson({
  version,
  design,
  process,
  supplies,
  options,
  nets,
  walks,
}: Parasitics): Iterable<string> {
  return toJson(
    {
      kind: 'nets',
      unit: 'F',
      version,
      design,
      process,
      options,
      supplies: supplies.map(unescaped),
      stats: { walks },
      nets: nets.map(({ name, total, ground, couplings, open }) => ({
        name: unescaped(name),
        total: total.value,
        sigma: total.sigma,
        ground,
        couplings: couplings.map(({ net, value, sigma }) => ({ net: unescaped(net), value, sigma })),
        open,
      })),
    },
    'nets',
  );
}

function* toCsv({ nets }: Parasitics): Generator<string> {
  yield 'net,part,other net,capacitance (F),sigma (F)\n';
  for (const { name, total, ground, couplings } of nets) {
    const line = (part: string, { value, sigma }: Estimate, other = ''): unknown[] => [
      shown(name),
      part,
      shown(other),
      value,
      sigma,
    ];
    yield stringify(
      [
        line('total', total),
        line('ground', ground),
        ...couplings.map((each) => line('coupling', each, each.net)),
      ],
      CSV_OPTIONS,
    );
  }
}

/** Every pin is a port. So is a net that has none, and a net that was not asked for, as one node. */
function* toSpice(result: Parasitics): Generator<string> {
  const { design, nets } = result;
  const first = new Map<string, number>();
  const [names, ports]: [string[], number[]] = [[], []];
  for (const { name, connections, nodes } of nets) {
    first.set(name, names.length);
    for (let node = 0; node < Math.max(1, nodes); node++) {
      const { instance, pin } = connections.at(node) ?? {};
      if (pin !== undefined || node === 0) ports.push(names.length);
      names.push(
        unescaped(
          pin === undefined
            ? name + (node > 0 ? `:${node}` : '')
            : instance === undefined
              ? pin
              : `${instance}:${pin}`,
        ),
      );
    }
  }
  const others = new Map<string, number>();
  for (const { net } of nets.flatMap(({ couplings }) => couplings))
    if (!first.has(net) && !others.has(net))
      others.set(net, ports[ports.push(names.push(unescaped(net)) - 1) - 1]);
  ports.push(names.push(GROUND) - 1);
  const [nodes, [title]] = [spiceNames(names), spiceNames([design])];
  const nodeOf = (net: string, node: number): string =>
    nodes[others.get(net) ?? (first.get(net) ?? 0) + node];
  yield comment(provenance(result));
  yield comment('The last port is the substrate and the supplies.');
  yield* opening(
    title,
    ports.map((port) => names[port]),
    ports.map((port) => nodes[port]),
  );
  let count = 0;
  const element = (kind: string, from: string, to: string, value: number): string =>
    value > 0 ? `${kind}${++count} ${from} ${to} ${value.toExponential(5)}\n` : '';
  for (const { name, resistors, grounded, couplings } of nets) {
    for (const [a, b, ohms] of resistors) yield element('R', nodeOf(name, a), nodeOf(name, b), ohms);
    for (const [node, farads] of grounded.entries())
      yield element('C', nodeOf(name, node), nodes[nodes.length - 1], farads);
    for (const { net, lines } of couplings.filter(
      (each) => (first.get(each.net) ?? Infinity) > (first.get(name) ?? 0),
    ))
      for (const [own, other, farads] of lines)
        yield element('C', nodeOf(name, own), nodeOf(net, other), farads);
  }
  yield `.ends ${title}\n`;
}

export const NET_WRITERS: Readonly<Record<NetFormat, (result: Parasitics) => Iterable<string>>> = {
  table: toTable,
  spef: toSpef,
  spice: toSpice,
  json: toNetsJson,
  csv: toCsv,
};

/** A file with no telling extension gets what the next tool in its flow takes. */
export function netFormatOf(file: string | undefined, isRouted: boolean): NetFormat {
  const extension = extname(file ?? '').toLowerCase();
  if (file === undefined || file === '-' || extension === '.txt') return 'table';
  if (formatOfFile(file) !== 'table') return formatOfFile(file);
  return isRouted || extension === '.spef' ? 'spef' : 'spice';
}
