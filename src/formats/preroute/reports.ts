// An estimate for reading, and its delays and congestion as tables.
import { stringify } from 'csv-stringify/sync';
import { unescaped } from '../../layout/layout.js';
import { ANGSTROM, PER_MICROMETRE } from '../../layout/shapes.js';
import type { Calibration } from '../../preroute/calibration.js';
import { overfullTiles } from '../../preroute/congestion.js';
import { type Estimate, lengthOf, totalOf } from '../../preroute/preroute.js';
import { aligned, engineering } from '../output/columns.js';
import { CSV_OPTIONS } from '../output/csv.js';
import { toJson } from '../output/json.js';
import { rounded } from '../parasitics/spef-words.js';
import { printable } from '../plain-text.js';

const SLOWEST_SHOWN = 10;
const ROWS_AT_ONCE = 1000;

function pinName({ design, terminals }: Estimate, at: number): string {
  const { instance, pin } = terminals.terminals[at];
  return unescaped(instance ? instance.name + design.naming.divider + pin.name : pin.name);
}

/** A net's number and a pin's, for each sink that has a delay. */
function* sinksOf({ terminals: { nets, start, isDriven } }: Estimate): Generator<[net: number, pin: number]> {
  for (let net = 0; net < nets.length; net++)
    for (let pin = start[net] + 1; isDriven[net] && pin < start[net + 1]; pin++) yield [net, pin];
}

function* toCsv(heading: string, rows: Iterable<(string | number)[]>): Generator<string> {
  yield `${heading}\n`;
  const waiting = [];
  for (const row of rows)
    if (waiting.push(row) === ROWS_AT_ONCE) yield stringify(waiting.splice(0), CSV_OPTIONS);
  yield stringify(waiting, CSV_OPTIONS);
}

export function calibrationNote({ design, nets, wires, vias, before, after }: Calibration): string {
  const percent = (share: number): string => `${(100 * share).toFixed(1)} %`;
  return `calibrated on ${nets} routed nets of ${printable(design)}: capacitances of wires times ${wires.toFixed(3)} and of vias times ${vias.toFixed(3)}, which takes the summed error of those nets from ${percent(before)} to ${percent(after)}`;
}

export function toDelays(estimate: Estimate): Iterable<string> {
  const { terminals, trees } = estimate;
  function* rows(): Generator<(string | number)[]> {
    for (const [net, pin] of sinksOf(estimate))
      yield [
        ...[
          unescaped(terminals.nets[net].name),
          pinName(estimate, terminals.start[net]),
          pinName(estimate, pin),
        ].map(printable),
        rounded(terminals.loads[pin]),
        rounded(trees.delays[pin]),
      ];
  }
  return toCsv('net,driver,sink,load (F),delay (s)', rows());
}

export function toCongestion({ layers, congestion: { tiles, usage } }: Estimate): Iterable<string> {
  function* rows(): Generator<(string | number)[]> {
    for (const [k, { metal, patterns }] of layers.entries())
      for (let tile = 0; patterns && tile < tiles.count; tile++) {
        const corner = [tile % tiles.columns, Math.floor(tile / tiles.columns)].map(
          (place, axis) => tiles.box[axis] + place * tiles.side,
        );
        const box = [...corner, ...corner.map((x) => x + tiles.side)].map((x) => x / PER_MICROMETRE);
        yield [
          printable(metal.name),
          ...box,
          ...[usage[k].supply[tile], usage[k].demand[tile]].map((tracks) => Number(tracks.toFixed(3))),
        ];
      }
  }
  return toCsv('layer,x0 (um),y0 (um),x1 (um),y1 (um),supply (tracks),demand (tracks)', rows());
}

export function toEstimateJson(estimate: Estimate): Iterable<string> {
  const { design, model, calibration, ideal, terminals, trees } = estimate;
  const { start, isDriven } = terminals;
  function* nets(): Generator<object> {
    for (const [net, { name }] of terminals.nets.entries()) {
      const sinks = Array.from({ length: start[net + 1] - start[net] - 1 }, (_, k) => start[net] + 1 + k);
      const timed = isDriven[net]
        ? {
            driver: pinName(estimate, start[net]),
            sinks: sinks.map((pin) => ({
              pin: pinName(estimate, pin),
              load: rounded(terminals.loads[pin]),
              delay: rounded(trees.delays[pin]),
            })),
          }
        : {};
      yield {
        name: unescaped(name),
        total: rounded(totalOf(estimate, net)),
        length: rounded(ANGSTROM * lengthOf(estimate, net)),
        ...timed,
      };
    }
  }
  return toJson(
    {
      kind: 'preroute',
      unit: 'F',
      design: design.name,
      model,
      calibration,
      ideal: ideal.map(unescaped),
      nets: nets(),
    },
    'nets',
  );
}

export function* toSummary(estimate: Estimate): Generator<string> {
  const { design, terminals, trees, layers, congestion, calibration } = estimate;
  const sum = (of: typeof totalOf): number =>
    terminals.nets.reduce((all, _, net) => all + of(estimate, net), 0);
  yield `${printable(design.name)}: ${terminals.nets.length} nets before routing, with ${engineering(ANGSTROM * sum(lengthOf), 'm', 4)} of wire and ${engineering(sum(totalOf), 'F', 4)}.\n\n`;
  if (calibration) yield `The estimate is ${calibrationNote(calibration)}.\n\n`;
  const routed = layers.flatMap(({ metal, patterns }, k) => {
    const { demand } = congestion.usage[k];
    const length = ANGSTROM * congestion.tiles.side * demand.reduce((all, tracks) => all + tracks, 0);
    return patterns
      ? [[engineering(length, 'm', 3), String(overfullTiles(congestion.usage[k])), printable(metal.name)]]
      : [];
  });
  yield aligned([['Wire', 'Overfull tiles', 'Layer'], ...routed]);
  let slowest: [number, number][] = [];
  for (const sink of sinksOf(estimate))
    if (slowest.length < SLOWEST_SHOWN || trees.delays[sink[1]] > trees.delays[slowest[SLOWEST_SHOWN - 1][1]])
      slowest = [...slowest, sink]
        .sort((a, b) => trees.delays[b[1]] - trees.delays[a[1]])
        .slice(0, SLOWEST_SHOWN);
  const rows = slowest.map(([net, pin]) => [
    engineering(trees.delays[pin], 's', 3),
    engineering(totalOf(estimate, net), 'F', 3),
    printable(`${pinName(estimate, pin)} on ${unescaped(terminals.nets[net].name)}`),
  ]);
  if (rows.length > 0) yield `\n${aligned([['Elmore delay', 'Wiring', 'Slowest sinks'], ...rows])}`;
}
