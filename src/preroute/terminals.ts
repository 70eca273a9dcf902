// The nets to extract, with each pin's place, layer and load in flat arrays.
import { sharedArray } from '../../solvers/runtime/shared.js';
import type { Design, Instance, Macro, Net, Pin } from '../layout/design.js';
import { type Direction, unescaped } from '../layout/layout.js';
import { FewOf } from '../layout/notices.js';
import type { Layer } from './layers.js';

/** What Liberty says of a cell's pin. */
export interface PinTiming {
  readonly direction?: Direction;
  readonly farads: number;
  readonly isClock: boolean;
}

export interface Timing {
  /** By cell and pin. Absent if there is no Liberty file. */
  readonly cells?: ReadonlyMap<string, ReadonlyMap<string, PinTiming>>;
  /** By port. */
  readonly loads: ReadonlyMap<Pin, number>;
  readonly clockPorts: ReadonlySet<Pin>;
}

type Terminal = Net['terminals'][number];

export interface Terminals {
  readonly nets: readonly Net[];
  /** Where each net's pins begin, and at the end their number. The driver is first, if `isDriven`. */
  readonly start: Int32Array;
  readonly isDriven: Uint8Array;
  readonly terminals: readonly Terminal[];
  /** Four numbers a pin: the box in which a via can land on it. */
  readonly boxes: Int32Array;
  readonly layers: Int8Array;
  readonly loads: Float32Array;
  /** The character code of each one's Direction. */
  readonly directions: Uint8Array;
}

interface Access {
  /** Absent if the pin has no shape. */
  readonly box?: readonly number[];
  readonly layer: number;
  readonly direction: Direction;
  readonly farads: number;
}

/** On the pin's highest layer, in from the edges by half a wire. */
function accessTo({ shapes }: Pin, layers: readonly Layer[]): Pick<Access, 'box' | 'layer'> {
  const layer = layers.findLastIndex(({ metal }) => shapes.some(({ stratum }) => stratum.metal === metal));
  const own = layer < 0 ? shapes : shapes.filter(({ stratum }) => stratum.metal === layers[layer].metal);
  if (own.length === 0) return { layer: 0 };
  const { x0, y0, x1, y1 } = own.reduce((a, b) => ({
    ...a,
    x0: Math.min(a.x0, b.x0),
    y0: Math.min(a.y0, b.y0),
    x1: Math.max(a.x1, b.x1),
    y1: Math.max(a.y1, b.y1),
  }));
  const [dx, dy] = [x1 - x0, y1 - y0].map(
    (extent) => Math.min(extent, layers[Math.max(0, layer)].width) >> 1,
  );
  return { box: [x0 + dx, y0 + dy, x1 - dx, y1 - dy], layer: Math.max(0, layer) };
}

export function isClock({ isClock, terminals }: Net, { cells, clockPorts }: Timing): boolean {
  return (
    isClock ||
    terminals.some(({ instance, pin }) =>
      instance ? cells?.get(instance.macro.name)?.get(pin.name)?.isClock : clockPorts.has(pin),
    )
  );
}

export function terminalsOf(
  design: Design,
  nets: readonly Net[],
  layers: readonly Layer[],
  timing: Timing,
  onWarning: (message: string) => void,
): Terminals {
  const most = nets.reduce((sum, net) => sum + net.terminals.length, 0);
  const [start, isDriven, terminals] = [
    new Int32Array(nets.length + 1),
    new Uint8Array(nets.length),
    new Array<Terminal>(most),
  ];
  const arrays = {
    boxes: sharedArray(Int32Array, 4 * most),
    layers: sharedArray(Int8Array, most),
    loads: sharedArray(Float32Array, most),
    directions: sharedArray(Uint8Array, most),
  };
  const [unplaced, untimed, undriven] = [
    'cells and pins with no place',
    'pins that Liberty lacks',
    'nets without one driver',
  ].map((plural) => new FewOf(plural));
  const named = (name: string): string => `"${unescaped(name)}"`;
  const known = new Map<Pin, Access>();
  const learn = (pin: Pin, macro?: Macro): Access => {
    const given = macro && timing.cells?.get(macro.name)?.get(pin.name);
    if (macro && timing.cells && !given)
      untimed.add(
        `${macro.name} ${pin.name}`,
        () =>
          `no Liberty file has the pin ${named(pin.name)} of ${named(macro.name)}, so it has no capacitance`,
      );
    const access = {
      ...accessTo(pin, layers),
      direction: given?.direction ?? pin.direction,
      farads: (macro ? given?.farads : timing.loads.get(pin)) ?? 0,
    };
    known.set(pin, access);
    return access;
  };
  const lose = (instance: Instance | undefined, { name }: Pin, { line }: Net): void => {
    const what = !instance
      ? `the port ${named(name)}`
      : instance.placement
        ? `the pin ${named(name)} of ${named(instance.macro.name)}`
        : `the cell ${named(instance.name)}`;
    unplaced.add(
      what,
      () =>
        `${design.file}:${instance?.line ?? line}: ${what} ${!instance ? 'has no placed shape' : instance.placement ? 'has no shape' : 'is not placed'}, and is left out of its nets`,
    );
  };
  const write = (at: number, terminal: Terminal, { box = [], layer, direction, farads }: Access): void => {
    const placement = terminal.instance?.placement;
    for (let axis = 0; axis < 2; axis++) {
      const a = placement
        ? placement[2 * axis] * box[0] + placement[2 * axis + 1] * box[1] + placement[4 + axis]
        : box[axis];
      const b = placement
        ? placement[2 * axis] * box[2] + placement[2 * axis + 1] * box[3] + placement[4 + axis]
        : box[2 + axis];
      arrays.boxes[4 * at + axis] = Math.min(a, b);
      arrays.boxes[4 * at + 2 + axis] = Math.max(a, b);
    }
    terminals[at] = terminal;
    arrays.layers[at] = layer;
    arrays.loads[at] = farads;
    arrays.directions[at] = direction.charCodeAt(0);
  };
  const accessOf = ({ instance, pin }: Terminal): Access => known.get(pin) ?? learn(pin, instance?.macro);

  nets.forEach((net, k) => {
    const first = start[k];
    let end = first;
    let driver = first;
    let drivers = 0;
    let inouts = 0;
    for (const terminal of net.terminals) {
      const { instance } = terminal;
      const access = accessOf(terminal);
      if (!access.box || (instance && !instance.placement)) {
        lose(instance, terminal.pin, net);
        continue;
      }
      const drives = access.direction === (instance ? 'O' : 'I');
      if (drives || (access.direction === 'B' && drivers === 0)) driver = end;
      drivers += Number(drives);
      inouts += Number(access.direction === 'B');
      write(end++, terminal, access);
    }
    start[k + 1] = end;
    isDriven[k] = Number((drivers || inouts) === 1);
    if (!isDriven[k] && end > first + 1)
      undriven.add(
        net.name,
        () =>
          `${design.file}:${net.line}: the net ${named(net.name)} has ${drivers || inouts || 'no'} driver${drivers || inouts ? 's' : ''}, so it has no delays`,
      );
    if (driver === first) return;
    const head = terminals[first];
    const own = terminals[driver];
    write(first, own, accessOf(own));
    write(driver, head, accessOf(head));
  });
  for (const notices of [unplaced, untimed, undriven])
    notices.messages().forEach((message) => onWarning(message));
  terminals.length = start[nets.length];
  return { nets, start, isDriven, terminals, ...arrays };
}
