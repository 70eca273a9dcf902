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
/** A tighter surface lies where the potential is less even, so it must be clearly lighter to be better. */
const CLEARLY_LIGHTER = 0.8;
const CLEARLY_HEAVIER = 1.1;

/**
 * Wide surfaces are best in one medium. But one that dips into a high permittivity takes in flux that only
 * leaves again, and its noise with it, so tighter ones are tried while their mean weight does not rise.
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
  const weigh = (): { surface: number; weight: number } => {
    const surface = writeSurface(walker.arena, arranged(patches));
    return { surface, weight: walker.meanWeight(surface) };
  };
  let best = weigh();
  const isUniform = scene.near.planes.length + scene.permittivity.length === 0;
  for (let trial = 0, last = best; trial < MOST_SHRINKINGS && !isUniform; trial++) {
    const most = patches.reduce((widest, { offset }) => Math.max(widest, offset), 0) / 2.5;
    if (most < 2 * LEAST_OFFSET) break;
    patches = gaussianSurface(scene, master, most);
    const next = weigh();
    if (next.weight < CLEARLY_LIGHTER * best.weight) best = next;
    if (next.weight > CLEARLY_HEAVIER * last.weight) break;
    last = next;
  }
  const column = scene.endings[master];
  return { column, surface: best.surface, quantum: QUANTUM * best.weight, seed: `${column} ${seed}` };
}
