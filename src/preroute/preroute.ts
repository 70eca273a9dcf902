// Parasitics of a placed design (Gong and others, "A parasitic extraction method of VLSI interconnects for pre-route
// timing analysis"): virtual routes, a congestion map, capacitance from a library, RC trees and Elmore delays.
import { flute } from '../../solvers/steiner/flute.js';
import type { Design, Net, Technology } from '../layout/design.js';
import type { Library } from '../library/library.js';
import type { Calibration } from './calibration.js';
import { type Congestion, congestionOf, overfullTiles } from './congestion.js';
import { type Layer, layersOf } from './layers.js';
import { type Factors, scaledModel } from './model.js';
import { plainModel } from './plain-model.js';
import { type Routes, routesOf } from './routes.js';
import { type Terminals, terminalsOf, type Timing } from './terminals.js';
import { trackModel } from './track-model.js';
import { type RcTrees, rcTreesOf } from './trees.js';

export const MODELS = ['tracks', 'plain'] as const;

interface PrerouteOptions {
  readonly model: (typeof MODELS)[number];
  /** The process's names of the layers to route on. Default: all but local interconnect. */
  readonly layers?: readonly string[];
  /** The share of a layer's tracks that is filled before wires go higher. */
  readonly utilisation: number;
  /** Of the congestion map, in angstroms. */
  readonly tile?: number;
  readonly factors?: Factors;
  readonly isIdeal: (net: Net) => boolean;
  readonly onWarning: (message: string) => void;
}

export interface Estimate {
  readonly design: Design;
  readonly model: PrerouteOptions['model'];
  /** The names of the nets that were left out. */
  readonly ideal: readonly string[];
  readonly layers: readonly Layer[];
  readonly terminals: Terminals;
  readonly routes: Routes;
  readonly congestion: Congestion;
  readonly trees: RcTrees;
  /** Where its factors came from, if it has any. */
  readonly calibration?: Calibration;
}

export function estimateParasitics(
  design: Design,
  technology: Technology,
  library: Library,
  timing: Timing,
  options: PrerouteOptions,
): Estimate {
  const { model, onWarning } = options;
  const layers = layersOf(library, technology, design.floor, options.layers, onWarning);
  if (model === 'tracks' && layers.some(({ patterns }) => patterns?.ends.length === 0))
    onWarning(
      'the library has no 3-D patterns, so crossings and the ends of wires count for too little; build it without --only 2d',
    );
  const [nets, ideal]: [Net[], string[]] = [[], []];
  for (const net of design.nets) {
    if (net.isSupply || options.isIdeal(net)) ideal.push(net.name);
    else nets.push(net);
  }
  const terminals = terminalsOf(design, nets, layers, timing, onWarning);
  const routes = routesOf(terminals, flute, model === 'tracks');
  const congestion = congestionOf(design, layers, routes, options.utilisation, options.tile);
  const overfull = congestion.usage.reduce((sum, usage) => sum + overfullTiles(usage), 0);
  if (overfull > 0)
    onWarning(
      `wires find no room in ${overfull} tiles; they are taken straight through, where a router would go round`,
    );
  if (design.floor.die?.some((x, k) => Math.abs(x - congestion.tiles.box[k]) > congestion.tiles.side))
    onWarning('some pins lie well outside DIEAREA, so the map has been widened to hold them');
  // The plain model pools the layers of a direction, and keeps every wire on the lowest.
  if (model === 'plain')
    congestion.legs.forEach((legs, axis) =>
      legs.fill(layers.findIndex(({ patterns, isVertical }) => patterns && Number(isVertical) === axis)),
    );
  const capacitance = (model === 'plain' ? plainModel : trackModel)(layers, congestion);
  const trees = rcTreesOf(
    terminals,
    routes,
    layers,
    congestion,
    options.factors ? scaledModel(capacitance, options.factors) : capacitance,
  );
  return { design, model, ideal, layers, terminals, routes, congestion, trees };
}

/** Of the wiring alone. */
export function totalOf({ routes, trees }: Estimate, net: number): number {
  let farads = 0;
  for (let k = routes.start[net]; k < routes.start[net + 1]; k++) farads += trees.farads[k];
  return farads;
}

/** In angstroms. */
export function lengthOf({ routes: { start, x, y, parent } }: Estimate, net: number): number {
  let length = 0;
  for (let k = start[net]; k < start[net + 1]; k++)
    length += Math.abs(x[k] - x[parent[k]]) + Math.abs(y[k] - y[parent[k]]);
  return length;
}
