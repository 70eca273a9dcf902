// A wire's capacitance as Gong and others have it: evenly spaced, between two planes.
import { ANGSTROM } from '../layout/shapes.js';
import { interpolate } from '../library/interpolate.js';
import { sectionBetween } from '../library/library.js';
import type { Congestion } from './congestion.js';
import type { Layer } from './layers.js';
import type { CapacitanceModel } from './model.js';

/** Their equations 3 to 6, in angstroms. An overfull tile has the least spacing. */
function evenSpacing({ width, metal }: Layer, layerCount: number, side: number, demand: number): number {
  return demand === 0
    ? side / 2
    : Math.max(metal.minSpacing / ANGSTROM, (layerCount * side) / demand - width);
}

/** Equations 7 to 10, at the tile of an edge's middle. The layers of a direction share its wires, so they are averaged. */
export function plainModel(layers: readonly Layer[], { tiles, usage }: Congestion): CapacitanceModel {
  const perLength = [false, true].map((isVertical) => {
    const own = layers.flatMap(({ patterns, ...layer }, k) => {
      const [below, above] = [k - 1, k + 1].map((next) => layers[next]?.metal.name ?? null);
      const section = patterns && sectionBetween(patterns, { below, above });
      return patterns && section && layer.isVertical === isVertical
        ? [{ layer, patterns, section, ...usage[k] }]
        : [];
    });
    const known = new Float64Array(tiles.count);
    return (tile: number): number =>
      (known[tile] ||= own.reduce((sum, { layer, patterns, section }) => {
        const spacing = evenSpacing(
          layer,
          own.length,
          tiles.side,
          own.reduce((all, { demand }) => all + demand[tile], 0),
        );
        return (
          sum +
          (ANGSTROM *
            interpolate(patterns, section, ANGSTROM * layer.width, ANGSTROM * spacing, 'bilinear').total) /
            own.length
        );
      }, 0));
  });
  return {
    leg: (_layer, axis, x0, y0, x1, y1) =>
      Math.abs(axis === 0 ? x1 - x0 : y1 - y0) * perLength[axis](tiles.at((x0 + x1) / 2, (y0 + y1) / 2)),
    stack: () => 0,
  };
}
