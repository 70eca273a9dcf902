// Each net as an RC tree of pi sections, and its Elmore delays.
import { sharedArray } from '../../solvers/runtime/shared.js';
import { LEAST_OHMS } from '../layout/network.js';
import type { Congestion } from './congestion.js';
import type { Layer } from './layers.js';
import type { CapacitanceModel } from './model.js';
import type { Routes } from './routes.js';
import type { Terminals } from './terminals.js';

/** Junctions hold the capacitance. A resistor joins each to its parent, and one joins each pin to its junction. */
export interface RcTrees {
  /** By junction. */
  readonly farads: Float32Array;
  readonly ohms: Float32Array;
  /** By pin: the ohms of its vias, and the seconds from its net's first pin. */
  readonly pinOhms: Float32Array;
  readonly delays: Float32Array;
}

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
  const [farads, ohms] = [0, 1].map(() => sharedArray(Float32Array, x.length));
  const [wires, pins] = [0, 1].map(() => sharedArray(Int32Array, x.length));
  const heights = Float64Array.from(layers, (_, k) =>
    layers.slice(0, k + 1).reduce((sum, { viaOhms }) => sum + viaOhms, 0),
  );
  const vias = (a: number, b: number): number => Math.abs(heights[a] - heights[b]);
  const firstLayer = (k: number): number => (x[k] === x[parent[k]] ? upright[k] : across[k]);
  const lastLayer = (k: number): number => (y[k] === y[parent[k]] ? across[k] : upright[k]);
  for (let k = 0; k < x.length; k++) {
    if (parent[k] === k) continue;
    wires[parent[k]] |= 1 << firstLayer(k);
    wires[k] |= 1 << lastLayer(k);
  }
  for (let pin = 0; pin < junctionOf.length; pin++) pins[junctionOf[pin]] |= 1 << terminals.layers[pin];

  for (let k = 0; k < x.length; k++) {
    const from = parent[k];
    const met = wires[k] | pins[k];
    if (met & (met - 1))
      farads[k] += model.stack(x[k], y[k], lowest(met), 31 - Math.clz32(met), wires[k], pins[k]);
    if (from === k) continue;
    const first = firstLayer(k);
    const last = lastLayer(k);
    const edge =
      model.leg(across[k], 0, x[from], y[from], x[k], y[k]) +
      model.leg(upright[k], 1, x[from], y[from], x[k], y[k]) +
      (first === last
        ? 0
        : model.stack(
            x[k],
            y[from],
            Math.min(first, last),
            Math.max(first, last),
            (1 << first) | (1 << last),
            0,
          ));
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
  const pinOhms = sharedArray(Float32Array, junctionOf.length);
  for (let pin = 0; pin < junctionOf.length; pin++)
    pinOhms[pin] = Math.max(
      LEAST_OHMS,
      vias(terminals.layers[pin], lowest(wires[junctionOf[pin]] || pins[junctionOf[pin]])),
    );
  return { farads, ohms, pinOhms, delays: elmoreDelays(terminals, routes, farads, ohms, pinOhms) };
}

/** The sum, over the resistors on the way to a pin, of each one times all the capacitance beyond it. */
function elmoreDelays(
  { start: firstPin, loads }: Terminals,
  { start, parent, junctionOf }: Routes,
  farads: Float32Array,
  ohms: Float32Array,
  pinOhms: Float32Array,
): Float32Array {
  const delays = sharedArray(Float32Array, pinOhms.length);
  // By junction of one net: the capacitance beyond it, which then makes way for the delay to it.
  let own = new Float64Array(0);
  for (let net = 0; net + 1 < start.length; net++) {
    const root = start[net];
    const count = start[net + 1] - root;
    if (count > own.length) own = new Float64Array(2 * count);
    for (let k = 0; k < count; k++) own[k] = farads[root + k];
    for (let pin = firstPin[net] + 1; pin < firstPin[net + 1]; pin++)
      own[junctionOf[pin] - root] += loads[pin];
    for (let k = count - 1; k > 0; k--) own[parent[root + k] - root] += own[k];
    own[0] *= pinOhms[firstPin[net]];
    for (let k = 1; k < count; k++) own[k] = own[parent[root + k] - root] + ohms[root + k] * own[k];
    for (let pin = firstPin[net] + 1; pin < firstPin[net + 1]; pin++)
      delays[pin] = own[junctionOf[pin] - root] + pinOhms[pin] * loads[pin];
  }
  return delays;
}
