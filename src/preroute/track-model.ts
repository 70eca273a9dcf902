// A wire's expected capacitance when the tracks round it are taken at random, and other layers are planes only in part.
// All its numbers come from the library and the technology.
import { sharedArray } from '../../solvers/runtime/shared.js';
import { ANGSTROM } from '../layout/shapes.js';
import { interpolate } from '../library/interpolate.js';
import { type Context, crossedTotal, type LayerPatterns, sectionBetween } from '../library/library.js';
import type { Congestion } from './congestion.js';
import type { Layer } from './layers.js';
import type { CapacitanceModel } from './model.js';

/** The curves against the share of tracks taken have so many steps, closer where that is small. */
const STEPS = 32;
/** Beyond this many tracks a neighbour is as good as none. */
const FURTHEST = 48;

function totalIn(
  patterns: LayerPatterns,
  context: Context,
  width: number,
  spacing: number,
): number | undefined {
  const section = sectionBetween(patterns, context);
  return section && interpolate(patterns, section, width, spacing, 'smooth').total;
}

/** In farads an angstrom, at shares of (k / STEPS)^2. The nearest neighbour is n tracks away with chance p (1 - p)^(n - 1). */
function curveOf({ width, pitch }: Layer, patterns: LayerPatterns, context: Context): Float64Array {
  const totals = Array.from(
    { length: FURTHEST + 1 },
    (_, n) =>
      totalIn(
        patterns,
        context,
        ANGSTROM * width,
        n < FURTHEST ? ANGSTROM * ((n + 1) * pitch - width) : Infinity,
      ) ?? 0,
  );
  return Float64Array.from({ length: STEPS + 2 }, (_, k) => {
    const share = Math.min(1, (k / STEPS) ** 2);
    return ANGSTROM * totals.reduceRight((beyond, total) => share * total + (1 - share) * beyond);
  });
}

/**
 * Fringes make a layer that is a share d metal act as a plane with the larger weight g d / (1 + (g - 1) d). This is
 * the g of the library's crossings with that layer, or 1 if it has none.
 */
function fringeGain(patterns: LayerPatterns, crosser: string, side: keyof Context): number {
  const crossing = patterns.crossings.find(({ layer }) => layer === crosser);
  const width = crossing?.samples[0].width ?? 0;
  let [rises, squares] = [0, 0];
  for (const sample of crossing?.samples.filter((each) => each.width === width && each.density > 0) ?? []) {
    const { density, spacing } = sample;
    const context = { below: crossing?.below ?? null, above: crossing?.above ?? null };
    const [bare = 0, plane = 0] = [context, { ...context, [side]: crosser }].map((each) =>
      totalIn(patterns, each, width, spacing),
    );
    // Least squares on rise (1 - d) = g d (plane - total), which is that weight without its fraction.
    const total = crossedTotal(sample);
    rises += (total - bare) * (1 - density) * density * (plane - total);
    squares += (density * (plane - total)) ** 2;
  }
  return squares > 0 ? Math.max(1, rises / squares) : 1;
}

export function trackModel(layers: readonly Layer[], { tiles, usage }: Congestion): CapacitanceModel {
  const nameOf = (k: number): string | null => layers[k]?.metal.name ?? null;
  /** By tile: farads an angstrom of a wire that crosses it, and of one too short to add to its demand. */
  const maps = layers.map((layer, k) => {
    const { patterns } = layer;
    if (!patterns) return undefined;
    const planes = [
      Array.from({ length: k + 1 }, (_, n) => k - 1 - n),
      Array.from({ length: layers.length - k }, (_, n) => k + 1 + n),
    ];
    const gains = planes.map(([next], side) =>
      fringeGain(patterns, nameOf(next) ?? '', side === 0 ? 'below' : 'above'),
    );
    const curves = planes[0].map((below) =>
      planes[1].map((above) => curveOf(layer, patterns, { below: nameOf(below), above: nameOf(above) })),
    );
    const chances = planes.map(({ length }) => new Float64Array(length));
    const { supply, demand, fixed } = usage[k];
    const [long, short] = [0, 1].map(() => sharedArray(Float32Array, tiles.count));
    const expected = (share: number): number => {
      const place = STEPS * Math.sqrt(Math.max(0, Math.min(1, share)));
      const step = Math.floor(place);
      let sum = 0;
      for (let i = 0; i < curves.length; i++)
        for (let j = 0; chances[0][i] > 0 && j < curves[i].length; j++)
          sum +=
            chances[0][i] *
            chances[1][j] *
            (curves[i][j][step] + (place - step) * (curves[i][j][step + 1] - curves[i][j][step]));
      return sum;
    };
    for (let tile = 0; tile < tiles.count; tile++) {
      for (let side = 0; side < 2; side++)
        for (let n = 0, open = 1; n < planes[side].length; open -= chances[side][n++]) {
          const other = planes[side][n];
          const isLast = n + 1 === planes[side].length;
          const density = isLast
            ? 1
            : Math.min(
                1,
                usage[other].covered[tile] + (usage[other].demand[tile] * layers[other].width) / tiles.side,
              );
          chances[side][n] = (open * gains[side] * density) / (1 + (gains[side] - 1) * density);
        }
      // A wire is not its own neighbour. Spread over its two ways, it puts at least half a track in its tiles.
      const slots = Math.max(1, supply[tile] + fixed[tile] - 1);
      long[tile] = expected((Math.max(0, demand[tile] - 0.5) + fixed[tile]) / slots);
      short[tile] = demand[tile] === 0 ? long[tile] : expected((demand[tile] + fixed[tile]) / slots);
    }
    return { long, short };
  });
  // A pad on a layer that is not routed takes the nearest routed layer's capacitance.
  const padMaps = layers.map(
    (_, k) =>
      (maps.slice(k).find(Boolean) ?? maps.findLast(Boolean))?.short ??
      sharedArray(Float32Array, tiles.count),
  );
  const heights = Float64Array.from(layers, ({ viaHeight }) => viaHeight);
  /** The length that a pad adds on each layer: alone, and at the end of a wire. */
  const pads = Float64Array.from(
    layers.flatMap(({ pad, width, shortest }) =>
      [Math.max(pad[0], shortest), pad[0] / 2].map((length) => length + pad[1] - width),
    ),
  );
  const ends = Float64Array.from(
    layers,
    ({ patterns }) => patterns?.ends.find(({ gap }) => gap === null)?.added ?? 0,
  );

  return {
    leg(layer, axis, x0, y0, x1, y1) {
      const map = maps[layer];
      const isLong = Math.abs(axis === 0 ? x1 - x0 : y1 - y0) > tiles.side / 2;
      return map ? tiles.follow(isLong ? map.long : map.short, axis, x0, y0, x1, y1, 0) : 0;
    },
    // Cuts and pads count as the wire that has the same outline, since a narrow wire's capacitance is nearly all fringe.
    // A wire goes on through its via, so only a patch that has none adds a free end.
    stack(x, y, low, high, wires, pins) {
      const tile = tiles.at(x, y);
      let farads = 0;
      for (let k = low; k <= high; k++) {
        const hasWire = (wires >> k) & 1;
        if (k > low) farads += heights[k] * padMaps[k][tile];
        if (!((pins >> k) & 1)) farads += pads[2 * k + hasWire] * padMaps[k][tile] + (1 - hasWire) * ends[k];
      }
      return farads;
    },
  };
}
