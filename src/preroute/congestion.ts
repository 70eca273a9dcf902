// The congestion map: for each layer and tile, the tracks that there are, and those that the virtual routes take.
import { sharedArray } from '../../solvers/runtime/shared.js';
import type { Design, Macro } from '../layout/design.js';
import type { Drawn } from '../layout/layout.js';
import { placeAll } from '../layout/network.js';
import { rectOf } from '../layout/shapes.js';
import type { Layer } from './layers.js';
import type { Routes } from './routes.js';
import { Tiles } from './tiles.js';

/** By tile, in tracks that cross it from side to side. */
export interface Usage {
  /** Those that blockages and fixed metal leave. */
  readonly supply: Float32Array;
  readonly demand: Float32Array;
  /** The length of fixed metal along the tracks, which is a neighbour as a wire is. */
  readonly fixed: Float32Array;
  /** The share of the tile that is fixed metal. */
  readonly covered: Float32Array;
}

export interface Congestion {
  readonly tiles: Tiles;
  /** By layer. */
  readonly usage: readonly Usage[];
  /** By junction: the layers of the horizontal and the vertical leg of the edge to its parent. */
  readonly legs: readonly [Int8Array, Int8Array];
}

/** Global routers' tiles are about this many tracks wide. */
const TILE_TRACKS = 15;
const MOST_TILES = 2 ** 20;
/** Lengths are sorted by their number of bits. */
const LENGTH_CLASSES = 32;

function tilesOf(
  { floor }: Design,
  layers: readonly Layer[],
  { x, y }: Routes,
  side: number | undefined,
): Tiles {
  const box = [...(floor.die ?? [x[0] ?? 0, y[0] ?? 0, x[0] ?? 0, y[0] ?? 0])];
  for (let k = 0; k < x.length; k++) {
    box[0] = Math.min(box[0], x[k]);
    box[1] = Math.min(box[1], y[k]);
    box[2] = Math.max(box[2], x[k]);
    box[3] = Math.max(box[3], y[k]);
  }
  const pitches = [false, true].map(
    (isVertical) => layers.find((layer) => layer.patterns && layer.isVertical === isVertical)?.pitch ?? 0,
  );
  const least = Math.sqrt(((box[2] - box[0]) * (box[3] - box[1])) / MOST_TILES);
  return new Tiles(box, Math.ceil(Math.max(least, side ?? TILE_TRACKS * Math.max(...pitches))));
}

/** The tracks, less what supplies, fill, cells and blockages take. */
function supplyOf(design: Design, layers: readonly Layer[], tiles: Tiles): Usage[] {
  const usage = layers.map(({ pitch }): Usage => {
    const [supply, demand, fixed, covered] = [0, 1, 2, 3].map(() => sharedArray(Float32Array, tiles.count));
    return { supply: supply.fill(tiles.side / pitch), demand, fixed, covered };
  });
  const layerOf = ({ stratum }: Pick<Drawn, 'stratum'>): number =>
    layers.findIndex(({ metal }) => metal === stratum.metal);
  /** What a shape adds to the supply, to the fixed length and to the cover. It also blocks the tracks within a space of it. */
  const effectsOf = ({ x0, y0, x1, y1 }: Drawn, { isVertical, pitch }: Layer): number[] => {
    const [along, across] = isVertical ? [y1 - y0, x1 - x0] : [x1 - x0, y1 - y0];
    return [
      (-along * (across + pitch)) / pitch / tiles.side,
      along / tiles.side,
      (along * across) / tiles.side ** 2,
    ];
  };
  const deposit = (
    layer: number,
    x0: number,
    y0: number,
    x1: number,
    y1: number,
    effects: readonly number[],
  ): void => {
    const { supply, fixed, covered } = usage[layer];
    if (layers[layer].patterns) {
      tiles.spread(supply, x0, y0, x1, y1, effects[0]);
      tiles.spread(fixed, x0, y0, x1, y1, effects[1]);
    }
    tiles.spread(covered, x0, y0, x1, y1, effects[2]);
  };
  const draw = (shape: Drawn, isMetal = true): void => {
    const layer = layerOf(shape);
    if (layer >= 0)
      deposit(
        layer,
        shape.x0,
        shape.y0,
        shape.x1,
        shape.y1,
        effectsOf(shape, layers[layer]).map((effect, k) => (isMetal || k === 0 ? effect : 0)),
      );
  };

  const railed = new Set<number>();
  for (const { wires, patches, vias } of design.nets.filter(({ isSupply }) => isSupply)) {
    for (const { stratum, from, to, width } of wires) {
      const [dx, dy] = from[0] === to[0] ? [width / 2, 0] : [0, width / 2];
      const { x0, y0, x1, y1 } = rectOf(...from, ...to);
      draw({ stratum, x0: x0 - dx, y0: y0 - dy, x1: x1 + dx, y1: y1 + dy });
      railed.add(layerOf({ stratum }));
    }
    for (const shape of [
      ...patches,
      ...vias.flatMap(({ master, placement }) => placeAll(master.shapes, placement)),
    ])
      draw(shape);
  }
  for (const shape of design.fills) draw(shape);
  for (const shape of design.floor.blockages) draw(shape, false);

  // A small cell's metal is spread evenly over it. Its own rails lie under the supplies' wires.
  const known = new Map<Macro, { shapes: Drawn[]; sums: { layer: number; effects: number[] }[] }>();
  const learn = (macro: Macro): NonNullable<ReturnType<typeof known.get>> => {
    const pins = [...macro.pins.values()].flatMap(({ shapes, isSupply }) =>
      shapes.filter((shape) => !(isSupply && railed.has(layerOf(shape)))),
    );
    const shapes = [...pins, ...macro.obstructions];
    const sums = layers.flatMap((layer, k) => {
      const effects = shapes.filter((shape) => layerOf(shape) === k).map((shape) => effectsOf(shape, layer));
      return effects.length > 0
        ? [{ layer: k, effects: effects.reduce((a, b) => a.map((effect, i) => effect + b[i])) }]
        : [];
    });
    known.set(macro, { shapes, sums });
    return { shapes, sums };
  };
  for (const { macro, placement } of design.instances) {
    if (!placement) continue;
    const { shapes, sums } = known.get(macro) ?? learn(macro);
    if (Math.min(macro.size[0], macro.size[1]) > tiles.side)
      for (const shape of placeAll(shapes, placement)) draw(shape);
    else {
      const x = placement[0] * macro.size[0] + placement[1] * macro.size[1];
      const y = placement[2] * macro.size[0] + placement[3] * macro.size[1];
      const x0 = placement[4] + Math.min(0, x);
      const y0 = placement[5] + Math.min(0, y);
      for (const { layer, effects } of sums)
        deposit(layer, x0, y0, x0 + Math.abs(x), y0 + Math.abs(y), effects);
    }
  }
  for (const { supply } of usage) supply.forEach((tracks, tile) => (supply[tile] = Math.max(0, tracks)));
  return usage;
}

/** The junctions that have a leg along an axis, the shortest legs first. */
function byLength(along: Int32Array, parent: Int32Array): Int32Array {
  const classes = sharedArray(Uint8Array, along.length);
  const starts = new Int32Array(LENGTH_CLASSES + 2);
  for (let k = 0; k < along.length; k++) {
    const length = Math.abs(along[k] - along[parent[k]]);
    starts[1 + (classes[k] = 32 - Math.clz32(length))]++;
  }
  for (let k = 1; k < starts.length; k++) starts[k] += starts[k - 1];
  const [order, none] = [sharedArray(Int32Array, along.length), starts[1]];
  for (let k = 0; k < along.length; k++) order[starts[classes[k]]++] = k;
  return order.subarray(none);
}

/**
 * Each edge goes both ways round its box, with half the weight. Short legs choose first: the lowest layer in their
 * direction whose tracks are on average less full than `utilisation`, or else the emptiest. Long ones are thus pushed up.
 */
export function congestionOf(
  design: Design,
  layers: readonly Layer[],
  routes: Routes,
  utilisation: number,
  side?: number,
): Congestion {
  const tiles = tilesOf(design, layers, routes, side);
  const usage = supplyOf(design, layers, tiles);
  const { x, y, parent } = routes;
  const legsAlong = (axis: number): Int8Array => {
    const choices = [...layers.keys()].filter(
      (k) => layers[k].patterns && Number(layers[k].isVertical) === axis,
    );
    const spare = choices.map((layer) => usage[layer].supply.map((tracks) => utilisation * tracks));
    const legs = sharedArray(Int8Array, x.length).fill(choices[0]);
    for (const k of byLength(axis === 0 ? x : y, parent)) {
      const from = parent[k];
      let choice = 0;
      for (let trial = 0, most = -Infinity; trial < choices.length && most <= 0; trial++) {
        const room = tiles.follow(spare[trial], axis, x[from], y[from], x[k], y[k], 0);
        if (room > most) choice = trial;
        most = Math.max(most, room);
      }
      tiles.follow(spare[choice], axis, x[from], y[from], x[k], y[k], -1 / tiles.side);
      legs[k] = choices[choice];
    }
    choices.forEach((layer, k) => {
      const { supply, demand } = usage[layer];
      supply.forEach(
        (tracks, tile) => (demand[tile] = Math.max(0, Math.fround(utilisation * tracks) - spare[k][tile])),
      );
    });
    return legs;
  };
  return { tiles, usage, legs: [legsAlong(0), legsAlong(1)] };
}

/** The tiles of a layer in which a quarter of a track or more finds no room. */
export function overfullTiles({ supply, demand }: Usage): number {
  let count = 0;
  for (let tile = 0; tile < demand.length; tile++) count += Number(demand[tile] > supply[tile] + 0.25);
  return count;
}
