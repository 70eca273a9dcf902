// The congestion map: for each layer and tile, the tracks that there are, and those that the virtual routes take.
import { sharedArray } from '../../solvers/runtime/shared.js';
import type { Design } from '../layout/design.js';
import type { Layer } from './layers.js';
import type { Routes } from './routes.js';
import { supplyOf, type Usage } from './supply.js';
import { Tiles } from './tiles.js';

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
