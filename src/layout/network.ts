// A routed net as resistors: along its wires' centre lines, through its vias, and across wherever its metal only overlaps.
import { area } from '../../solvers/structure/polygon.js';
import type { Vertex } from '../../solvers/structure/structure.js';
import { Unions } from '../../solvers/structure/unions.js';
import type { Process } from '../technology/process.js';
import { viaResistance, wireResistance } from '../technology/wires.js';
import { abstractOf } from './abstracts.js';
import { contacts } from './contacts.js';
import type { Net, ViaMaster, Wire } from './design.js';
import { type Drawn, type Network, type Stratum, unescaped } from './layout.js';
import {
  ANGSTROM,
  cornersOf,
  describePoint,
  meeting,
  placed,
  type Placement,
  type Shape,
  strokeOf,
} from './shapes.js';

/** In least widths of its layer: no resistor stands for a longer stretch of wire. */
const LONGEST = 50;
/** A timer or a simulator may divide by a resistance. */
export const LEAST_OHMS = 1e-3;

interface Node {
  readonly number: number;
  readonly stratum?: Stratum;
  readonly at: Vertex;
}

/** A shape of the net, and the nodes that it lies at or between. */
interface Part extends Drawn {
  readonly nodes: readonly Node[];
}

function distance([xa, ya]: Vertex, [xb, yb]: Vertex): number {
  return Math.hypot(xb - xa, yb - ya);
}

function nearest({ nodes }: Part, point: Vertex): Node {
  return nodes.reduce((best, node) => (distance(node.at, point) < distance(best.at, point) ? node : best));
}

function centreOf({ x0, y0, x1, y1 }: Shape): Vertex {
  return [(x0 + x1) / 2, (y0 + y1) / 2];
}

export function placeAll(shapes: readonly Drawn[], placement: Placement | undefined): readonly Drawn[] {
  return placement
    ? shapes.flatMap((shape) => placed(shape, placement).map((own) => ({ ...own, stratum: shape.stratum })))
    : shapes;
}

/** The process's figure is for one cut of a stated area, and goes inversely with the area. */
function ohmsOf(process: Process, { shapes, ohms }: ViaMaster): number {
  const cuts = shapes.filter(({ stratum }) => !stratum.metal);
  const via = cuts.at(0)?.stratum.via;
  const each = via ? viaResistance(process, via) : null;
  if (each === null) return ohms ?? 0;
  const metres = cuts.reduce((sum, cut) => sum + area(cornersOf(cut)), 0) * ANGSTROM ** 2;
  return each / (via?.area ? metres / via.area : cuts.length);
}

class Graph {
  readonly nodes: Node[] = [];
  readonly parts: Part[] = [];
  readonly resistors: [number, number, number][] = [];
  private readonly byPlace = new Map<string, Node>();
  /** Nodes by the upright and the level line that each is on. */
  private readonly byLine = new Map<string, Node[]>();

  constructor(private readonly process: Process) {}

  add(at: Vertex, stratum?: Stratum): Node {
    return this.nodes[this.nodes.push({ number: this.nodes.length, stratum, at }) - 1];
  }

  on(stratum: Stratum, at: Vertex): Node {
    const key = `${stratum.name} ${at.join()}`;
    let node = this.byPlace.get(key);
    if (node) return node;
    this.byPlace.set(key, (node = this.add(at, stratum)));
    for (const line of [0, 1].map((k) => `${stratum.name} ${k} ${at[k]}`))
      if (!this.byLine.get(line)?.push(node)) this.byLine.set(line, [node]);
    return node;
  }

  join(a: Node, b: Node, { metal }: Stratum, width = (metal?.minWidth ?? 0) / ANGSTROM): void {
    const perMetre = metal && wireResistance(this.process, metal, width * ANGSTROM, metal.minSpacing);
    this.resistors.push([
      a.number,
      b.number,
      (perMetre ?? 0) * distance(a.at, b.at) * ANGSTROM * this.process.shrink,
    ]);
  }

  /** It is cut at every node on its centre line, and then into stretches that are not too long. */
  addWire({ stratum, from, to, width, extensions }: Wire): void {
    const level = [0, 1].find((k) => from[k] === to[k]);
    const length = distance(from, to);
    const passed = (this.byLine.get(`${stratum.name} ${level} ${from[level ?? 0]}`) ?? [])
      .filter(({ at }) => Math.max(distance(from, at), distance(at, to)) < length)
      .sort((a, b) => distance(from, a.at) - distance(from, b.at));
    const stops = [this.on(stratum, from)];
    for (const stop of [...passed, this.on(stratum, to)]) {
      const [x, y] = stops[stops.length - 1].at;
      const count = Math.ceil(
        distance([x, y], stop.at) / Math.round((LONGEST * (stratum.metal?.minWidth ?? Infinity)) / ANGSTROM),
      );
      for (let k = 1; k < count; k++)
        stops.push(
          this.on(stratum, [
            Math.round(x + ((stop.at[0] - x) * k) / count),
            Math.round(y + ((stop.at[1] - y) * k) / count),
          ]),
        );
      stops.push(stop);
    }
    stops.slice(1).forEach((stop, i) => {
      const ends = [i === 0 ? extensions[0] : 0, i + 2 === stops.length ? extensions[1] : 0];
      this.join(stops[i], stop, stratum, width);
      for (const shape of strokeOf(stops[i].at, stop.at, width, ends))
        this.parts.push({ ...shape, stratum, nodes: [stops[i], stop] });
    });
  }

  addVia(master: ViaMaster, placement: Placement): void {
    const shapes = placeAll(master.shapes, placement);
    const at: Vertex = [placement[4], placement[5]];
    const ends = [...new Set(shapes.flatMap(({ stratum }) => (stratum.metal ? [this.on(stratum, at)] : [])))];
    for (const shape of shapes)
      if (shape.stratum.metal) this.parts.push({ ...shape, nodes: [this.on(shape.stratum, at)] });
    for (const end of ends.slice(1))
      this.resistors.push([ends[0].number, end.number, ohmsOf(this.process, master)]);
  }
}

function graphOf(process: Process, { terminals, wires, vias, patches }: Net): Graph {
  const graph = new Graph(process);
  for (const { instance, pin } of terminals) {
    const shapes = instance
      ? placeAll(abstractOf(instance.macro).pins.get(pin) ?? [], instance.placement)
      : pin.shapes;
    const nodes = [graph.add(shapes.length > 0 ? centreOf(shapes[0]) : [NaN, NaN])];
    for (const shape of shapes) graph.parts.push({ ...shape, nodes });
  }
  for (const { stratum, from, to } of wires) for (const end of [from, to]) graph.on(stratum, end);
  for (const { master, placement } of vias) graph.addVia(master, placement);
  for (const wire of wires) graph.addWire(wire);
  for (const patch of patches) graph.parts.push({ ...patch, nodes: [graph.add(centreOf(patch))] });
  return graph;
}

/** A pin or a patch is a node with no stratum: it has no resistance, and takes in the nodes that lie on it. */
function weld(graph: Graph, terminals: number): { same: Unions; joined: Unions } {
  const { nodes, parts, resistors } = graph;
  const [same, joined] = [new Unions(nodes.length), new Unions(nodes.length)];
  for (const [a, b] of resistors) joined.join(a, b);
  const merge = (a: Node, b: Node): void => {
    const [first, second] = [a, b].map(({ number }) => same.root(number)).sort((p, q) => p - q);
    if (second >= terminals) same.join(second, first);
    else if (joined.root(first) !== joined.root(second)) resistors.push([first, second, 0]);
    joined.join(first, second);
  };
  const touching: [Part, Part, Vertex][] = [];
  contacts(
    parts,
    (_, i) => i,
    (a, b, at) => touching.push([parts[a], parts[b], at]),
  );
  for (const [pin, other] of touching) {
    if (pin.nodes[0].number >= terminals) continue;
    for (const node of other.nodes) {
      const [x, y] = node.at;
      if (node.stratum === pin.stratum && meeting(pin, { x0: x, y0: y, x1: x, y1: y }))
        merge(pin.nodes[0], node);
    }
  }
  for (const [one, other, at] of touching) {
    const [a, b] = [nearest(one, at), nearest(other, at)];
    if (joined.root(a.number) === joined.root(b.number)) continue;
    if (!a.stratum || !b.stratum) merge(a, b);
    else {
      graph.join(a, b, a.stratum);
      joined.join(a.number, b.number);
    }
  }
  return { same, joined };
}

function describeOpen({ terminals }: Net, { nodes }: Graph, joined: Unions): string | undefined {
  const [main, ...strays] = joined.sets().sort((a, b) => b.length - a.length);
  if (strays.length === 0) return undefined;
  const describe = ([node]: number[]): string => {
    const { instance, pin } = terminals.at(node) ?? {};
    const what = pin
      ? unescaped(instance ? `pin ${pin.name} of ${instance.name}` : `port ${pin.name}`)
      : `its ${nodes[node].stratum?.name ?? 'patch'}`;
    return Number.isNaN(nodes[node].at[0])
      ? `${what}, which has no shape,`
      : `${what} at ${describePoint(nodes[node].at)}`;
  };
  return `it is in ${strays.length + 1} parts: ${describe(strays[0])} is not joined to ${describe(main).replace(/,$/, '')}`;
}

export function networkOf(process: Process, net: Net): Network {
  const graph = graphOf(process, net);
  const { same, joined } = weld(graph, net.terminals.length);
  const numbers = new Int32Array(graph.nodes.length);
  const sets = same.sets();
  sets.forEach((set, i) => set.forEach((node) => (numbers[node] = i)));
  // Wires that are drawn over each other are one wire, and the widest counts.
  const resistors = new Map<string, [number, number, number]>();
  for (const [from, to, ohms] of graph.resistors.toSorted((a, b) => b[2] - a[2])) {
    const [a, b] = [numbers[from], numbers[to]].sort((p, q) => p - q);
    if (a !== b) resistors.set(`${a} ${b}`, [a, b, Math.max(ohms, LEAST_OHMS)]);
  }
  return {
    connections: net.terminals.map(({ instance, pin }) => ({
      instance: instance?.name,
      cell: instance?.macro.name,
      pin: pin.name,
      direction: pin.direction,
    })),
    nodes: sets.length,
    resistors: [...resistors.values()].sort((p, q) => p[0] - q[0] || p[1] - q[1]),
    open: describeOpen(net, graph, joined),
    nodeAt([x, y], z) {
      let best = graph.parts[0];
      let least = Infinity;
      for (const part of graph.parts) {
        const { x0, y0, x1, y1, stratum } = part;
        const gap =
          Math.max(x0 - x, x - x1, 0) +
          Math.max(y0 - y, y - y1, 0) +
          Math.max(stratum.bottom - z, z - stratum.top, 0) / ANGSTROM;
        if (gap >= least) continue;
        best = part;
        least = gap;
        if (gap === 0) break;
      }
      return numbers[nearest(best, [x, y]).number];
    },
  };
}
