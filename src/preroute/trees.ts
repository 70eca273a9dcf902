// Each net as an RC tree of pi sections, and its Elmore delays.
import type { Congestion } from './congestion.js';
import type { Layer } from './layers.js';
import type { CapacitanceModel } from './model.js';
import type { Routes } from './routes.js';
import type { Terminals } from './terminals.js';

/** Junctions hold the capacitance. A resistor joins each to its parent, and one joins each pin to its junction. */
export interface RcTrees {
  /** By junction. */
  readonly farads: Float64Array;
  readonly ohms: Float64Array;
  /** By pin: the ohms of its vias, and the seconds from its net's first pin. */
  readonly pinOhms: Float64Array;
  readonly delays: Float64Array;
}

/** Simulators refuse a resistor of nothing. */
const LEAST_OHMS = 1e-3;

function lowest(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}

/** An edge leaves its parent horizontally. A junction's node is on the lowest layer that has a wire there. */
export function rcTreesOf(
  terminals: Terminals,
  routes: Routes,
  layers: readonly Layer[],
  { legs: [across, upright] }: Congestion,
  model: CapacitanceModel,
): RcTrees {
  const { x, y, parent, junctionOf } = routes;
  const [farads, ohms] = [0, 1].map(() => new Float64Array(x.length));
  const [wires, pins] = [0, 1].map(() => new Int32Array(x.length));
  const heights = layers.map((_, k) => layers.slice(0, k + 1).reduce((sum, { viaOhms }) => sum + viaOhms, 0));
  const vias = (a: number, b: number): number => Math.abs(heights[a] - heights[b]);
  const firstLayer = (k: number): number => (x[k] === x[parent[k]] ? upright[k] : across[k]);
  const lastLayer = (k: number): number => (y[k] === y[parent[k]] ? across[k] : upright[k]);
  for (let k = 0; k < x.length; k++) {
    if (parent[k] === k) continue;
    wires[parent[k]] |= 1 << firstLayer(k);
    wires[k] |= 1 << lastLayer(k);
  }
  junctionOf.forEach((junction, pin) => (pins[junction] |= 1 << terminals.layers[pin]));

  for (let k = 0; k < x.length; k++) {
    const from = parent[k];
    const met = wires[k] | pins[k];
    farads[k] += model.stack(x[k], y[k], lowest(met), 31 - Math.clz32(met), wires[k], pins[k]);
    if (from === k) continue;
    const first = firstLayer(k);
    const last = lastLayer(k);
    const edge =
      model.leg(across[k], 0, x[from], y[from], x[k], y[k]) +
      model.leg(upright[k], 1, x[from], y[from], x[k], y[k]) +
      model.stack(x[k], y[from], Math.min(first, last), Math.max(first, last), (1 << first) | (1 << last), 0);
    farads[from] += edge / 2;
    farads[k] += edge / 2;
    const wire =
      layers[across[k]].resistance * Math.abs(x[k] - x[from]) +
      layers[upright[k]].resistance * Math.abs(y[k] - y[from]);
    ohms[k] = Math.max(
      LEAST_OHMS,
      wire + vias(lowest(wires[from]), first) + vias(first, last) + vias(last, lowest(wires[k])),
    );
  }
  const pinOhms = new Float64Array(junctionOf.length);
  junctionOf.forEach(
    (junction, pin) =>
      (pinOhms[pin] = Math.max(
        LEAST_OHMS,
        vias(terminals.layers[pin], lowest(wires[junction] || pins[junction])),
      )),
  );
  return { farads, ohms, pinOhms, delays: elmoreDelays(terminals, routes, farads, ohms, pinOhms) };
}

/** The sum, over the resistors on the way to a pin, of each one times all the capacitance beyond it. */
function elmoreDelays(
  { start: firstPin, loads }: Terminals,
  { start, parent, junctionOf }: Routes,
  farads: Float64Array,
  ohms: Float64Array,
  pinOhms: Float64Array,
): Float64Array {
  const [beyond, times, delays] = [
    farads.slice(),
    new Float64Array(farads.length),
    new Float64Array(pinOhms.length),
  ];
  for (let net = 0; net + 1 < start.length; net++) {
    const root = start[net];
    for (let pin = firstPin[net] + 1; pin < firstPin[net + 1]; pin++) beyond[junctionOf[pin]] += loads[pin];
    for (let k = start[net + 1] - 1; k > root; k--) beyond[parent[k]] += beyond[k];
    for (let k = root; k < start[net + 1]; k++)
      times[k] = k === root ? pinOhms[firstPin[net]] * beyond[k] : times[parent[k]] + ohms[k] * beyond[k];
    for (let pin = firstPin[net] + 1; pin < firstPin[net + 1]; pin++)
      delays[pin] = times[junctionOf[pin]] + pinOhms[pin] * loads[pin];
  }
  return delays;
}
