// Chooses a master's Gaussian surface, and the weight that one pair of walks from it stands for.
import { GeometryError } from '../structure/errors.js';
import { toMetres } from '../structure/lattice.js';
import { gaussianSurface, type Patch, writeSurface } from './gaussian-surface.js';
import type { Scene } from './scene.js';
import type { Source, Walker } from './walker.js';

/** An offset of fewer lattice steps than this cannot hold a first box. */
const LEAST_OFFSET = 16;
/** Somewhat fewer pairs than points, so that few points start more than one. */
const QUANTUM = 1.1;
const MOST_SHRINKINGS = 6;
/** A trial's walks are a third of a batch, so its cost is known only roughly. */
const PILOT_QUANTUM = 3;
const CLEARLY_CHEAPER = 0.85;
/** Past its least, the weight rises faster than the walks shorten. */
const CLEARLY_HEAVIER = 1.2;
/** What starting a walk costs, in hops. */
const FIRST_HOP = 4;

/**
 * Wide surfaces are best in one medium. But one that dips into a high permittivity takes in flux that only leaves
 * again, and walks from one that lies among films are long. So tighter ones are tried: the time to an accuracy goes as
 * the squared weight times the hops of a walk.
 */
export function prepareSource(
  scene: Scene,
  walker: Walker,
  master: number,
  name: string,
  seed: string,
  arranged: (patches: Patch[]) => Patch[] = (patches) => patches,
): Source {
  const { lattice } = scene.geometry;
  let patches = gaussianSurface(scene, master, Infinity);
  const cramped = patches.find(({ offset }) => offset < LEAST_OFFSET);
  if (cramped) {
    const least = (2 * LEAST_OFFSET * lattice.step).toPrecision(2);
    const message = `conductor "${name}" has a gap or a feature under ${least} m, too fine beside the size of the whole structure; leave out what is far away`;
    throw new GeometryError(message, { list: 'conductors', index: master }, toMetres(lattice, cramped.box));
  }
  const isUniform = scene.near.planes.length + scene.permittivity.length === 0;
  const judge = (): { surface: number; weight: number; cost: number } => {
    const surface = writeSurface(walker.arena, arranged(patches));
    const weight = walker.meanWeight(surface);
    const hops = isUniform ? 0 : walker.meanHops(surface, PILOT_QUANTUM * weight);
    return { surface, weight, cost: weight ** 2 * (FIRST_HOP + hops) };
  };
  let best = judge();
  for (let trial = 0; trial < MOST_SHRINKINGS && !isUniform; trial++) {
    const most = patches.reduce((widest, { offset }) => Math.max(widest, offset), 0) / 2.5;
    if (most < 2 * LEAST_OFFSET) break;
    patches = gaussianSurface(scene, master, most);
    const next = judge();
    if (next.cost < CLEARLY_CHEAPER * best.cost) best = next;
    if (next.weight > CLEARLY_HEAVIER * best.weight) break;
  }
  const column = scene.endings[master];
  return { column, surface: best.surface, quantum: QUANTUM * best.weight, seed: `${column} ${seed}` };
}
