// The entries of candidate lists, as records in shared memory. A candidate is the index of its record's first word.
import type { Arena } from '../runtime/arena.js';
import { interfacesOf } from './interfaces.js';
import * as at from './kernels/layout.js';
import { endingOf, isWedge, obstacleSlants, obstaclesIn, permittivityOf, type Scene } from './scene.js';

/** After the six bounds: the kind, plus the address of a wedge if there is one. */
export const KIND = 6;
/** A conductor's ending, or a region's permittivity as f32. */
export const VALUE = 7;
const WORDS = 8;

/** Kinds 0 to 2 are dielectric faces normal to that axis. */
export const CONDUCTOR = 3;
export const REGION = 4;
export const KIND_MASK = 7;

export interface CandidateStore {
  /** The candidate of the first obstacle. */
  readonly first: number;
  /** The address of a slot a region, for the list of its faces. */
  readonly faces: number;
}

export function writeCandidates(arena: Arena, scene: Scene): CandidateStore {
  const { bounds, firstRegion } = scene;
  const count = bounds.length / 6;
  const first = arena.allocate(4 * WORDS * count) >> 2;
  for (let obstacle = 0; obstacle < count; obstacle++) {
    const record = first + WORDS * obstacle;
    const wedge = isWedge(scene, obstacle) ? writeWedge(arena, scene, obstacle) : 0;
    const { ints, floats } = arena;
    for (let k = 0; k < 6; k++) ints[record + k] = bounds[6 * obstacle + k];
    ints[record + KIND] = wedge + (obstacle < firstRegion ? CONDUCTOR : REGION);
    if (obstacle < firstRegion) ints[record + VALUE] = endingOf(scene, obstacle);
    else floats[record + VALUE] = permittivityOf(scene, obstacle);
  }
  return { first, faces: arena.allocate(4 * (count - firstRegion)) };
}

function writeWedge(arena: Arena, scene: Scene, obstacle: number): number {
  const wedge = arena.allocate(at.WEDGE_BYTES);
  const slants = obstacleSlants(scene, obstacle);
  arena.ints.set(scene.bounds.subarray(6 * obstacle, 6 * obstacle + 3), (wedge + at.WEDGE_LOW) >> 2);
  arena.ints.set(scene.bounds.subarray(6 * obstacle + 3, 6 * obstacle + 6), (wedge + at.WEDGE_HIGH) >> 2);
  arena.ints[(wedge + at.WEDGE_ENDING) >> 2] = obstacle < scene.firstRegion ? endingOf(scene, obstacle) : -1;
  arena.ints[(wedge + at.WEDGE_SLANT_COUNT) >> 2] = slants.length;
  arena.doubles.set(slants.flat(), (wedge + at.WEDGE_SLANTS) >> 3);
  return wedge;
}

/** The word that counts a region's faces, whose records follow. They are found on first use. */
function faceList(arena: Arena, scene: Scene, store: CandidateStore, region: number): number {
  const slot = store.faces + 4 * (region - scene.firstRegion);
  if (arena.follow(slot) === 0) {
    const faces = interfacesOf(scene, region);
    const list = arena.allocate(4 + 4 * WORDS * faces.length) >> 2;
    arena.ints[list] = faces.length;
    faces.forEach(({ box, axis }, i) => arena.ints.set([...box, axis], list + 1 + WORDS * i));
    Atomics.compareExchange(arena.ints, slot >> 2, 0, list);
  }
  return arena.follow(slot);
}

/** The walls, the solids that touch a window, and the faces of the regions among them, in a fixed order. */
export function candidatesIn(
  arena: Arena,
  scene: Scene,
  store: CandidateStore,
  window: ArrayLike<number>,
): number[] {
  const found = scene.near.walls.map((_, wall) => store.first + WORDS * (scene.firstRegion - 1 - wall));
  for (const obstacle of obstaclesIn(scene, window)) {
    found.push(store.first + WORDS * obstacle);
    if (obstacle < scene.firstRegion) continue;
    const list = faceList(arena, scene, store, obstacle);
    for (let i = 0; i < arena.ints[list]; i++) found.push(list + 1 + WORDS * i);
  }
  return found;
}
