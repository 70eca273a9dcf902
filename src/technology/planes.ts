// The dielectrics between two planes. A plane is a conductor's layer filled solid, or the substrate.
import { EPSILON_0, type Layer } from '../../solvers/structure/structure.js';
import type { Metal, Process } from './process.js';

/** With nothing below, the substrate. With nothing above, open space. */
export interface Planes {
  readonly below?: Metal;
  readonly above?: Metal;
}

/** Less than this between two heights is no gap. */
export const TOUCHING = 1e-11;

export function isUnder(lower: Pick<Metal, 'top'>, upper: Metal): boolean {
  return upper.bottom - lower.top > TOUCHING;
}

/** Whether a layer is clear of the ground plane, so that it can have wires of its own. */
export function holdsWires(metal: Metal): boolean {
  return isUnder({ top: 0 }, metal);
}

/** From the lower plane up. That plane has its own coats on top. */
export function layersBetween({ dielectrics }: Process, { below, above }: Planes): Layer[] {
  let floor = below?.top ?? 0;
  const coats = (below?.coats ?? [])
    .filter(({ top }) => top > 0)
    .map((coat) => ({ ...coat, top: (floor += coat.top) }));
  const layers = [...coats, ...dielectrics.filter(({ top }) => top > floor + TOUCHING)];
  return layers
    .filter((_, i) => !above || i === 0 || layers[i - 1].top < above.bottom - TOUCHING)
    .map(({ name, top, permittivity }) => ({ name, top, permittivity }));
}

/** In F/m^2. */
export function areaCapacitance(process: Process, below: Metal | undefined, above: Metal): number {
  let [z, elastance] = [below?.top ?? 0, 0];
  for (const { top, permittivity } of [
    ...layersBetween(process, { below, above }),
    { top: Infinity, permittivity: process.background },
  ]) {
    const next = Math.min(top, above.bottom);
    [z, elastance] = [next, elastance + (next - z) / permittivity];
  }
  return EPSILON_0 / elastance;
}

/** Those that a router numbers: clear of the ground, and neither marked nor named as a device's. */
export function routingLayers({ conductors }: Process): Metal[] {
  return conductors.filter(
    (metal) => holdsWires(metal) && !metal.isDevice && !/poly|gate|diff|^act/i.test(metal.name),
  );
}
