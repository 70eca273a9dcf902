// The Gaussian surface of a conductor: the outside of the union of its inflated solids, as rectangles.
import type { Arena } from '../runtime/arena.js';
import { buildBoxTree, search } from '../structure/box-tree.js';
import { divideRectangles, faceOf } from '../structure/rectangles.js';
import { enclose, inflate } from './enclosure.js';
import * as at from './kernels/layout.js';
import type { Scene } from './scene.js';

export interface Patch {
  /** Flat along the face's axis. */
  readonly box: readonly number[];
  /** Which way it faces, in the order of a box's numbers. */
  readonly face: number;
  /** Its distance from the conductor, in lattice steps. */
  readonly offset: number;
  /** It starts this many times fewer walks, and each counts that much more. A tally takes no account of it. */
  readonly thinning?: number;
}

/** `widest` limits the offsets, in lattice steps. */
export function gaussianSurface(scene: Scene, master: number, widest: number): Patch[] {
  const { mirrors } = scene.near;
  const envelopes = enclose(scene, master, widest);
  const boxes = Int32Array.from(
    envelopes.flatMap(({ box, offsets }) =>
      inflate(box, offsets).map((x, face) => (face < 3 ? Math.max : Math.min)(x, mirrors[face])),
    ),
  );
  const tree = buildBoxTree(boxes);
  const patches: Patch[] = [];
  envelopes.forEach(({ offsets }, own) => {
    for (let face = 0; face < 6; face++) {
      const [axis, level] = [face % 3, boxes[6 * own + face]];
      if (level === mirrors[face]) continue;
      const window = faceOf(boxes, 6 * own, face);
      let exposed = [[...window]];
      search(tree, window, (other) => {
        // Of faces in one plane, the first is kept.
        if (boxes[6 * other + face] === level && other >= own) return;
        exposed = divideRectangles(exposed, axis, boxes, 6 * other).outside;
        if (exposed.length === 0) window[0] = Infinity;
      });
      for (const box of exposed) patches.push({ box, face, offset: offsets[face] });
    }
  });
  return patches;
}

/** Writes a surface for the kernels. Patches are drawn by area over offset, the likely size of their weights. */
export function writeSurface(arena: Arena, patches: readonly Patch[]): number {
  const surface = arena.allocate(at.SURFACE_PATCHES + patches.length * at.PATCH_BYTES);
  const { ints, floats, doubles } = arena;
  const side = ({ box, face }: Patch, turn: number): number =>
    box[((face + turn) % 3) + 3] - box[(face + turn) % 3];
  const share = (patch: Patch): number =>
    (side(patch, 1) * side(patch, 2)) / patch.offset / (patch.thinning ?? 1);
  const total = patches.reduce((sum, patch) => sum + share(patch), 0);
  let drawn = 0;
  ints[surface >> 2] = patches.length;
  patches.forEach((patch, i) => {
    const record = surface + at.SURFACE_PATCHES + i * at.PATCH_BYTES;
    const long = side(patch, 1) >= side(patch, 2) ? 1 : 2;
    ints.set([...patch.box.slice(0, 3), patch.thinning ?? 1], (record + at.PATCH_CORNER) >> 2);
    floats[((record + at.PATCH_LONG) >> 2) + ((patch.face + long) % 3)] = side(patch, long);
    floats[((record + at.PATCH_SHORT) >> 2) + ((patch.face + 3 - long) % 3)] = side(patch, 3 - long);
    doubles[(record + at.PATCH_FROM) >> 3] = drawn / total;
    doubles[(record + at.PATCH_TO) >> 3] = (drawn += share(patch)) / total;
    doubles[(record + at.PATCH_WEIGHT) >> 3] = total * patch.offset;
    ints[(record + at.PATCH_AXIS) >> 2] = patch.face % 3;
    ints[(record + at.PATCH_SIDE) >> 2] = patch.face < 3 ? -1 : 1;
  });
  return surface;
}
