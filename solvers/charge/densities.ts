// The last mesh and the free charge on it, for a probe.
import { unlessFailed } from '../bem/surface.js';
import type { Surface, SurfaceElement } from '../structure/probe.js';
import { EPSILON_0 } from '../structure/structure.js';
import { plus, type Point } from '../structure/vectors.js';
import { INTERFACE } from './panels.js';
import type { Stage } from './stage.js';

/** The elements' lengths are in units of `scale` metres, from `centre`. Of a complex charge this has the real part. */
export async function chargeSurface(
  { system, charges }: Stage,
  { centre, scale }: { centre: Point; scale: number },
  driven: readonly number[],
): Promise<Surface> {
  const solve = async (): Promise<Float64Array[]> => {
    const all = [];
    for (const conductor of driven) all.push(await system.chargesByElement(charges.get(conductor) ?? []));
    return all;
  };
  const free = await unlessFailed(solve());
  const elements = system.forest.elements.map(({ quad, sides }, i): SurfaceElement => {
    const [a, b, c, d] = quad.map((corner) => plus(centre, scale, corner));
    const shape = { quad: [a, b, c, d] as const, orders: [1, 1] };
    if (sides.conductor === INTERFACE) return { ...shape, role: 'interface' };
    const perCharge = EPSILON_0 / (system.records.areas[i] * scale);
    const density = free && ((k: number): number => perCharge * free[k][i]);
    return { ...shape, role: 'terminal', terminal: sides.conductor, density };
  });
  const [low, , high] = elements[0].quad;
  return {
    elements,
    driven: free ? driven : [],
    depth: system.setting.isPlane ? Math.abs(high[2] - low[2]) : undefined,
  };
}
