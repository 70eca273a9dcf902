// What a walk can meet, as numbered obstacles in arrays that threads share.
import { sharedArray, sharedDoubles } from '../runtime/shared.js';
import { search } from '../structure/box-tree.js';
import { InputError } from '../structure/errors.js';
import { LATTICE_RADIUS, toLattice } from '../structure/lattice.js';
import type { HalfPlane } from '../structure/polygon.js';
import { boundsOf, type Geometry, slantsOf } from '../structure/solids.js';
import { type Boundary, hasGroundFace, reachesInfinity, type Structure } from '../structure/structure.js';
import { type Terminals, terminalsOf } from '../structure/terminals.js';
import { BEYOND, FAR_SHIFT, NEAR_RADIUS } from './kernels/layout.js';
import { FURTHEST_GROUND_IN_SIZES, isGroundOutOfReach } from './reach.js';

/** The faces and planar layers at one scale. */
export interface World {
  /** By face, in the order of a box's numbers; -BEYOND or BEYOND where there is no mirror. */
  readonly mirrors: readonly number[];
  /** Half-spaces in which a walk ends. */
  readonly walls: readonly { readonly box: readonly number[]; readonly ending: number }[];
  /** Ascending heights at which the permittivity changes. */
  readonly planes: readonly number[];
  /** One more than the planes: below the first, then above each. */
  readonly permittivity: readonly number[];
  readonly hull: readonly number[];
}

/**
 * Obstacles are numbered conductors' solids first, then the near world's walls, then regions' solids.
 * A walk's ending is the number of a terminal.
 */
export interface Scene extends Terminals {
  /** Whether each solid of a conductor that does not float is an ending of its own, with the solid's number. */
  readonly bySolid: boolean;
  readonly geometry: Geometry;
  readonly near: World;
  readonly far: World;
  /** Six numbers an obstacle. Regions run on through mirrors, where they have no surface. */
  readonly bounds: Int32Array;
  readonly firstRegion: number;
  /** By region. */
  readonly permittivity: Float64Array;
}

/** Where no flux can reach infinity, open faces are closed by mirrors this far out; the error falls as its square. */
const CLOSURE = 128 * LATTICE_RADIUS;

function worldOf(structure: Structure, geometry: Geometry, shift: number, infinity: number): World {
  const scaled = (x: number): number => Math.round(x / 2 ** shift);
  const limit = shift > 0 ? NEAR_RADIUS : BEYOND;
  const mirrors = [-BEYOND, -BEYOND, -BEYOND, BEYOND, BEYOND, BEYOND];
  const walls: World['walls'][number][] = [];
  for (let face = 0; face < 6; face++) {
    const side = face < 3 ? -1 : 1;
    const kind: Boundary = structure.domain?.boundary[face] ?? 'open';
    const closed = kind === 'open' && !reachesInfinity(structure) && !hasGroundFace(structure);
    const distance = kind !== 'open' ? side * geometry.domain[face] : closed ? CLOSURE : Infinity;
    const level = side * Math.min(scaled(distance), limit);
    if (Math.abs(level) === BEYOND) continue;
    if (kind === 'ground' || (kind === 'open' && reachesInfinity(structure))) {
      const box = [-BEYOND, -BEYOND, -BEYOND, BEYOND, BEYOND, BEYOND];
      box[(face + 3) % 6] = level;
      // A grounded plane has no end, so a walk that has gone this far will come to it.
      walls.push({ box, ending: hasGroundFace(structure) ? infinity - 1 : infinity });
    } else mirrors[face] = level;
  }

  const floor = Math.max(mirrors[2], ...walls.map(({ box }) => (box[5] < BEYOND ? box[5] : -BEYOND)));
  const ceiling = Math.min(mirrors[5], ...walls.map(({ box }) => (box[2] > -BEYOND ? box[2] : BEYOND)));
  const planes: number[] = [];
  const permittivity: number[] = [];
  let bottom = floor;
  for (const layer of [...structure.layers, { ...structure.background, top: Infinity }]) {
    const top = Math.min(scaled(toLattice(geometry.lattice, layer.top, 2)), ceiling);
    if (top <= bottom) continue;
    if (layer.permittivity !== permittivity.at(-1)) {
      if (permittivity.length > 0) planes.push(bottom);
      permittivity.push(layer.permittivity);
    }
    bottom = top;
  }
  if (permittivity.length === 0) permittivity.push(structure.background.permittivity);
  return { mirrors, walls, planes, permittivity, hull: geometry.hull.map(scaled) };
}

export function buildScene(structure: Structure, geometry: Geometry, bySolid = false): Scene {
  if (isGroundOutOfReach(structure, geometry)) {
    throw new InputError(
      `the grounded face is over ${FURTHEST_GROUND_IN_SIZES} times the structure's size away, too far for random walks in a cross-section or between mirrors; use boundary elements (--solver bem)`,
    );
  }
  const terminals = terminalsOf(structure, bySolid ? geometry.conductors.owner.length : undefined);
  const { infinity } = terminals;
  const near = worldOf(structure, geometry, 0, infinity);
  const { conductors, regions } = geometry;
  const firstRegion = conductors.owner.length + near.walls.length;
  const bounds = sharedArray(Int32Array, 6 * firstRegion + regions.bounds.length);
  bounds.set(conductors.bounds);
  bounds.set(
    near.walls.flatMap(({ box }) => box),
    conductors.bounds.length,
  );
  regions.bounds.forEach((x, k) => {
    bounds[6 * firstRegion + k] = x !== near.mirrors[k % 6] ? x : k % 6 < 3 ? -BEYOND : BEYOND;
  });
  return {
    bySolid,
    geometry,
    near,
    far: worldOf(structure, geometry, FAR_SHIFT, infinity),
    bounds,
    firstRegion,
    ...terminals,
    permittivity: sharedDoubles(structure.regions.map((region) => region.permittivity)),
  };
}

/** The obstacles that touch a window, walls aside, in ascending order. */
export function obstaclesIn({ geometry, firstRegion }: Scene, window: readonly number[]): number[] {
  const found: number[] = [];
  search(geometry.conductors, window, (solid) => found.push(solid));
  search(geometry.regions, window, (solid) => found.push(firstRegion + solid));
  return found.sort((a, b) => a - b);
}

export function isWedge(
  { geometry: { conductors, regions }, firstRegion }: Scene,
  obstacle: number,
): boolean {
  if (obstacle >= firstRegion) return regions.slantAt[obstacle - firstRegion] > 0;
  return obstacle < conductors.owner.length && conductors.slantAt[obstacle] > 0;
}

/** As in the geometry, so with no region running on through a mirror. */
export function solidBounds(
  { geometry: { conductors, regions }, firstRegion }: Scene,
  obstacle: number,
): number[] {
  return obstacle < firstRegion ? boundsOf(conductors, obstacle) : boundsOf(regions, obstacle - firstRegion);
}

export function obstacleSlants(scene: Scene, obstacle: number): HalfPlane[] {
  if (!isWedge(scene, obstacle)) return [];
  const { conductors, regions } = scene.geometry;
  return obstacle < scene.firstRegion
    ? slantsOf(conductors, obstacle)
    : slantsOf(regions, obstacle - scene.firstRegion);
}

export function endingOf(
  { geometry: { conductors }, endings, near, bySolid, infinity }: Scene,
  obstacle: number,
): number {
  const wall = obstacle - conductors.owner.length;
  if (wall >= 0) return near.walls[wall].ending;
  const ending = endings[conductors.owner[obstacle]];
  return bySolid && ending < infinity ? obstacle : ending;
}

export function permittivityOf(scene: Scene, obstacle: number): number {
  return scene.permittivity[scene.geometry.regions.owner[obstacle - scene.firstRegion]];
}
