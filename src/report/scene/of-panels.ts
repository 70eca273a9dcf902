// A FastCap or FasterCap model as a scene.
import { INTERFACE, type PanelModel } from '../../../solvers/charge/panels.js';
import type { Surface } from '../../../solvers/structure/probe.js';
import { cross, dot, minus, type Point } from '../../../solvers/structure/vectors.js';
import type { Scene } from '../figures.js';
import { rounded } from '../quantities.js';
import { hullOf, LayerBuilder, sceneOf } from './builder.js';

const MOST_LAYERS = 24;

/** A cross-section of panels lies in x and y, and that of a scene in x and z. */
function upright([x, y, z]: Point): Point {
  return [x, -z, y];
}

export function uprightSurface(surface: Surface): Surface {
  const elements = surface.elements.map((element) => {
    const [a, b, c, d] = element.quad.map(upright);
    return { ...element, quad: [a, b, c, d] as const };
  });
  return { ...surface, elements };
}

/** Starting from a corner that sees all the others. */
function asFan(corners: readonly Point[]): readonly Point[] {
  if (corners.length < 4) return corners;
  const [a, b, c, d] = corners;
  const diagonal = minus(c, a);
  return dot(cross(minus(b, a), diagonal), cross(diagonal, minus(d, a))) < 0 ? [b, c, d, a] : corners;
}

export function sceneOfPanels({ dimensions, conductors, panels }: PanelModel): Scene {
  const hull = hullOf(panels.flatMap(({ corners }) => corners));
  const half = Math.max(hull[3] - hull[0], hull[4] - hull[1]) / 8;
  const swept = ([a, b]: readonly Point[]): Point[] =>
    [a.with(2, -half), b.with(2, -half), b.with(2, half), a.with(2, half)].map(upright);
  const metal = new LayerBuilder('conductors', 'conductor', true);
  const interfaces = new Map<string, LayerBuilder>();
  for (const { corners, conductor, front, back } of panels) {
    let layer = metal;
    if (conductor === INTERFACE) {
      const pair = [front[0], back[0]].sort((a, b) => a - b).map((permittivity) => rounded(permittivity, 4));
      const own = `ε ${pair.join(' | ')}`;
      const name = interfaces.has(own) || interfaces.size < MOST_LAYERS ? own : 'other interfaces';
      layer = interfaces.get(name) ?? new LayerBuilder(name, 'region', true);
      interfaces.set(name, layer);
    }
    layer.addFace(dimensions === 2 ? swept(corners) : asFan(corners), conductor);
  }
  return sceneOf([metal, ...interfaces.values()], { nets: conductors, isPlane: dimensions === 2 });
}
