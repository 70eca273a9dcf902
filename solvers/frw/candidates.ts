// The entries of candidate lists, as records in shared memory: solids, walls and dielectric faces.
import type { Arena } from '../runtime/arena.js';
import { interfacesOf } from './interfaces.js';
import * as at from './kernels/layout.js';
import {
  endingOf,
  isWedge,
  obstacleSlants,
  obstaclesIn,
  solidBounds,
  permittivityOf,
  type Scene,
  type World,
} from './scene.js';

export interface CandidateStore {
  /** The record of the first obstacle. */
  readonly first: number;
  /** A slot a region, for the records of its faces. */
  readonly faces: number;
}

function writeRecord(
  ints: Int32Array,
  record: number,
  boxes: ArrayLike<number>,
  from: number,
  kind: number,
  value: number,
): void {
  for (let k = 0; k < 6; k++) ints[(record >> 2) + k] = boxes[from + k];
  ints[(record + at.CANDIDATE_KIND) >> 2] = kind;
  ints[(record + at.CANDIDATE_VALUE) >> 2] = value;
}

function writeWedge(arena: Arena, scene: Scene, obstacle: number): number {
  const wedge = arena.allocate(at.WEDGE_BYTES);
  const slants = obstacleSlants(scene, obstacle);
  const ending = obstacle < scene.firstRegion ? endingOf(scene, obstacle) : -1;
  writeRecord(arena.ints, wedge, scene.bounds, 6 * obstacle, slants.length, ending);
  const own = solidBounds(scene, obstacle);
  const [x, y] = [0, 1].map((k) => (own[k] + own[k + 3]) / 2);
  slants.forEach(([nx, ny, offset], i) => {
    const slant = wedge + at.WEDGE_SLANTS + i * at.SLANT_BYTES;
    const height = nx * x + ny * y - offset;
    const point = [x - height * nx, y - height * ny].map(Math.round);
    arena.doubles.set([nx, ny, offset], slant >> 3);
    arena.ints.set(
      [nx, ny].map((n) => Math.round(n * at.SLANT_UNIT)),
      (slant + at.SLANT_NORMAL) >> 2,
    );
    arena.ints.set(point, (slant + at.SLANT_POINT) >> 2);
    arena.floats[(slant + at.SLANT_HEIGHT) >> 2] = nx * point[0] + ny * point[1] - offset;
  });
  return wedge;
}

export function writeCandidates(arena: Arena, scene: Scene): CandidateStore {
  const { bounds, firstRegion } = scene;
  const count = bounds.length / 6;
  const first = arena.allocate(at.CANDIDATE_BYTES * count);
  for (let obstacle = 0; obstacle < count; obstacle++) {
    const record = first + at.CANDIDATE_BYTES * obstacle;
    const wedge = isWedge(scene, obstacle) ? writeWedge(arena, scene, obstacle) : 0;
    if (obstacle < firstRegion) {
      writeRecord(arena.ints, record, bounds, 6 * obstacle, wedge + at.CONDUCTOR, endingOf(scene, obstacle));
    } else {
      writeRecord(arena.ints, record, bounds, 6 * obstacle, wedge + at.REGION, 0);
      arena.floats[(record + at.CANDIDATE_VALUE) >> 2] = permittivityOf(scene, obstacle);
    }
  }
  return { first, faces: arena.allocate(4 * (count - firstRegion)) };
}

/** A count, then that many records. */
function writeRecords(
  arena: Arena,
  entries: readonly { box: readonly number[]; kind: number; value?: number }[],
): number {
  const list = arena.allocate(4 + at.CANDIDATE_BYTES * entries.length);
  arena.ints[list >> 2] = entries.length;
  entries.forEach(({ box, kind, value = 0 }, i) =>
    writeRecord(arena.ints, list + 4 + at.CANDIDATE_BYTES * i, box, 0, kind, value),
  );
  return list;
}

/** What a walk outside the grid sees. The hull of all solids stands in for them, and is never touched from there. */
export function writeOuterCandidates(arena: Arena, { hull, walls }: World): number {
  return writeRecords(
    arena,
    [...walls, { box: hull, ending: 0 }].map(({ box, ending }) => ({
      box,
      kind: at.CONDUCTOR,
      value: ending,
    })),
  );
}

/** A region's faces are found on first use. */
function facesOf(arena: Arena, scene: Scene, store: CandidateStore, region: number): number {
  const slot = store.faces + 4 * (region - scene.firstRegion);
  if (arena.follow(slot) === 0) {
    const list = writeRecords(
      arena,
      interfacesOf(scene, region).map(({ box, axis }) => ({ box, kind: axis })),
    );
    Atomics.compareExchange(arena.ints, slot >> 2, 0, list);
  }
  return arena.follow(slot);
}

/** The walls, the solids that touch a window, and the faces of the regions among them, in a fixed order. */
export function candidatesIn(
  arena: Arena,
  scene: Scene,
  store: CandidateStore,
  window: readonly number[],
): number[] {
  const found = scene.near.walls.map(
    (_, wall) => store.first + at.CANDIDATE_BYTES * (scene.firstRegion - 1 - wall),
  );
  for (const obstacle of obstaclesIn(scene, window)) {
    found.push(store.first + at.CANDIDATE_BYTES * obstacle);
    if (obstacle < scene.firstRegion) continue;
    const list = facesOf(arena, scene, store, obstacle);
    for (let i = 0; i < arena.ints[list >> 2]; i++) found.push(list + 4 + at.CANDIDATE_BYTES * i);
  }
  return found;
}
