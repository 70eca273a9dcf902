// Wires on a process's layers, as a Structure.
import type { Box, Conductor, Region, Shapes, Structure } from '../../solvers/structure/structure.js';
import { layersBetween, type Planes, TOUCHING } from './planes.js';
import type { Coat, Metal, Process } from './process.js';

/** In silicon, so after any etch. */
export interface Wire {
  readonly name: string;
  readonly metal: Metal;
  readonly plan: readonly [x0: number, y0: number, x1: number, y1: number];
}

/** The conductor that the upper plane becomes. The lower one is the ground. */
export const ABOVE = 'above';

/** Open space is closed by mirrors this many heights away, which changes a wire's total by about 1e-5. */
const FAR = 200;

/** How far out a mirror must be to stand for open space. */
export function farFrom(process: Process, { below, above }: Planes, metal: Metal): number {
  const floor = below?.top ?? 0;
  // Between two planes the field dies exponentially.
  return above
    ? 6 * (above.bottom - floor)
    : FAR * (Math.max(metal.top, (process.dielectrics.at(-1)?.top ?? 0) / 4) - floor);
}

function boxOf({ metal, plan: [x0, y0, x1, y1] }: Wire, side = 0, top = 0): Box {
  return [x0 - side, y0 - side, metal.bottom, x1 + side, y1 + side, metal.top + top];
}

/** Whether a coat lies wholly in flat layers of its own permittivity. */
function isHidden({ dielectrics }: Process, { permittivity }: Coat, bottom: number, top: number): boolean {
  const round = dielectrics.filter((layer) => layer.top > bottom + TOUCHING && layer.bottom < top - TOUCHING);
  return (
    (round.at(-1)?.top ?? 0) > top - TOUCHING && round.every((layer) => layer.permittivity === permittivity)
  );
}

/**
 * `metals` are from the bottom up. `cover` gives a metal's shapes, grown at the sides and on top. Outer coats come
 * first, so that inner ones replace them, and the coats of close wires merge.
 */
export function coatsOn(
  process: Process,
  metals: readonly Metal[],
  cover: (metal: Metal, side: number, top: number) => Shapes,
): Region[] {
  return metals.toReversed().flatMap((metal) => {
    let [side, top] = [0, 0];
    const coats = metal.coats.map((coat) => ({ ...coat, side: (side += coat.side), top: (top += coat.top) }));
    const outermost = coats.findLastIndex(
      (coat) => !isHidden(process, coat, metal.bottom, metal.top + coat.top),
    );
    return coats
      .slice(0, outermost + 1)
      .map(({ name, permittivity, side, top }) => ({ name, permittivity, ...cover(metal, side, top) }))
      .reverse();
  });
}

/** Mirrors close the `window` on all sides. Wires of one name are one conductor, in the order first named. */
export function structureOf(
  process: Process,
  planes: Planes,
  wires: readonly Wire[],
  [x0, y0, x1, y1]: Wire['plan'],
  dimensions: 2 | 3,
): Structure {
  const { below, above } = planes;
  const ceiling = above?.top ?? wires[0].metal.top + farFrom(process, planes, wires[0].metal);
  const conductor = (name: string, boxes: Box[]): Conductor => ({ name, floating: false, boxes, prisms: [] });
  const names = [...new Set(wires.map(({ name }) => name))];
  const metals = process.conductors.flatMap(
    ({ name }) => wires.find(({ metal }) => metal.name === name)?.metal ?? [],
  );
  return {
    dimensions,
    domain: {
      box: [x0, y0, below?.top ?? 0, x1, y1, ceiling],
      boundary: ['neumann', 'neumann', 'ground', 'neumann', 'neumann', 'neumann'],
    },
    background: { permittivity: process.background },
    layers: layersBetween(process, planes),
    regions: coatsOn(process, metals, ({ name }, side, top) => ({
      boxes: wires.filter((wire) => wire.metal.name === name).map((wire) => boxOf(wire, side, top)),
      prisms: [],
    })),
    conductors: [
      ...names.map((name) =>
        conductor(
          name,
          wires.filter((wire) => wire.name === name).map((wire) => boxOf(wire)),
        ),
      ),
      ...(above ? [conductor(ABOVE, [[x0, y0, above.bottom, x1, y1, ceiling]])] : []),
    ],
  };
}
