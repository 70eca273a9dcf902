// The tracks of each layer and tile, less what supplies, fill, cells and blockages take.
import { sharedArray } from '../../solvers/runtime/shared.js';
import type { Design, Macro } from '../layout/design.js';
import type { Drawn } from '../layout/layout.js';
import { placeAll } from '../layout/network.js';
import { rectOf } from '../layout/shapes.js';
import type { Layer } from './layers.js';
import type { Tiles } from './tiles.js';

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

export function supplyOf(design: Design, layers: readonly Layer[], tiles: Tiles): Usage[] {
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
