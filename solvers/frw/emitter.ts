// Where a walk goes on after it meets a floating conductor.
//
// On a flat part of the conductor, a half cube of size r gives the charge density as
// (eps K / r) (V - mean of phi over its exits). No net charge then makes V the mean of phi over the exits of
// half cubes drawn with density eps / r, and the walk goes on from one of those. This is exact for any choice
// of r, so each face is tiled by rings on which r halves toward edges and neighbours.
import type { Arena } from '../runtime/arena.js';
import {
  area,
  clip,
  type ConvexPolygon,
  extent,
  type HalfPlane,
  opposite,
  rectangle,
} from '../structure/polygon.js';
import { aliasTable } from './alias.js';
import * as at from './kernels/layout.js';
import { obstacleSlants, obstaclesIn, permittivityOf, type Scene } from './scene.js';
import { chanceBits } from './tables.js';

/** The rings stop when this share of a face is left. Its flux goes as the share to the power 2/3. */
const NEGLECTED = 1e-4;
const SMALLEST_RADIUS = 4;
/** Slanted planes that are this close, in lattice steps, are one plane. */
const FLUSH = 0.9;

type Vector = readonly [number, number, number];

/** A convex polygon, which may be only a segment, swept along z. */
interface Body {
  readonly outline: ConvexPolygon;
  readonly z: readonly [number, number];
}

/** The points level n + s u + t v, for (s, t) in the polygon. */
interface Facet {
  readonly n: Vector;
  readonly u: Vector;
  readonly v: Vector;
  readonly level: number;
  readonly polygon: ConvexPolygon;
  readonly body: Body;
}

interface Tile {
  readonly facet: Facet;
  readonly polygon: ConvexPolygon;
  readonly radius: number;
}

function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

function boxBody(box: ArrayLike<number>, slants: readonly HalfPlane[] = []): Body {
  return { outline: clip(rectangle(box[0], box[1], box[3], box[4]), slants), z: [box[2], box[5]] };
}

function bodyOf(scene: Scene, obstacle: number): Body {
  return boxBody(scene.bounds.subarray(6 * obstacle, 6 * obstacle + 6), obstacleSlants(scene, obstacle));
}

/** The sides of an anticlockwise polygon, as half-planes with unit normals, and the ends of each. */
function sidesOf(polygon: ConvexPolygon): { side: HalfPlane; ends: ConvexPolygon }[] {
  return polygon.flatMap((a, i) => {
    const b = polygon[(i + 1) % polygon.length];
    const length = Math.hypot(b[0] - a[0], b[1] - a[1]);
    const [nx, ny] = [(b[1] - a[1]) / length, (a[0] - b[0]) / length];
    return length > 2 * FLUSH ? [{ side: [nx, ny, nx * a[0] + ny * a[1]], ends: [a, b] }] : [];
  });
}

function facetsOf({ outline, z }: Body): Facet[] {
  const caps = z.map((height, top): Facet => ({
    n: [0, 0, top ? 1 : -1],
    u: [1, 0, 0],
    v: [0, 1, 0],
    level: top ? height : -height,
    polygon: outline,
    body: { outline, z: [height, height] },
  }));
  const flanks = sidesOf(outline).map(({ side: [nx, ny, level], ends }): Facet => {
    const [from, to] = ends.map(([x, y]) => nx * y - ny * x);
    const polygon = rectangle(from, z[0], to, z[1]);
    return { n: [nx, ny, 0], u: [-ny, nx, 0], v: [0, 0, 1], level, polygon, body: { outline: ends, z } };
  });
  return [...caps, ...flanks].filter(({ polygon }) => area(polygon) > 0);
}

function span({ outline, z }: Body, m: Vector): [number, number] {
  const levels = outline.flatMap(([x, y]) => z.map((height) => dot(m, [x, y, height])));
  return [Math.min(...levels), Math.max(...levels)];
}

/** The part of a facet's plane on which a half cube of size r overlaps a body along every axis but the facet's normal. */
function shadow({ n, u, v, level }: Facet, body: Body, r: number): HalfPlane[] {
  const normals = sidesOf(body.outline).map(({ side }): Vector => [side[0], side[1], 0]);
  return [u, v, ...normals].flatMap((m): HalfPlane[] => {
    const [mu, mv, mn] = [dot(m, u), dot(m, v), dot(m, n)];
    const spread = Math.abs(mu) + Math.abs(mv);
    if (spread < 1e-6) return [];
    const [low, high] = span(body, m).map((x) => x - level * mn);
    return [
      [mu, mv, high + r * (spread - Math.min(0, mn))],
      [-mu, -mv, -low + r * (spread + Math.max(0, mn))],
    ];
  });
}

/** Divides polygons into their parts inside a convex set and outside it. */
function divide(
  polygons: readonly ConvexPolygon[],
  set: readonly HalfPlane[],
): { inside: ConvexPolygon[]; outside: ConvexPolygon[] } {
  const inside: ConvexPolygon[] = [];
  const outside: ConvexPolygon[] = [];
  for (let polygon of polygons) {
    const common = clip(polygon, set);
    if (area(common) < 1) {
      outside.push(polygon);
      continue;
    }
    inside.push(common);
    for (const side of set) {
      const beyond = clip(polygon, [opposite(side)]);
      if (area(beyond) >= 1) outside.push(beyond);
      polygon = clip(polygon, [side]);
    }
  }
  return { inside, outside };
}

function totalArea(polygons: readonly ConvexPolygon[]): number {
  return polygons.reduce((sum, polygon) => sum + area(polygon), 0);
}

/** Everything that a half cube must keep out of: conductors, dielectric faces and mirrors. */
function barriers(scene: Scene, obstacles: readonly number[], window: readonly number[]): Body[] {
  const { planes, mirrors, walls } = scene.near;
  const surfaces = (region: number): Body[] => facetsOf(bodyOf(scene, region)).map(({ body }) => body);
  const isNear = (level: number, axis: number): boolean => level >= window[axis] && level <= window[axis + 3];
  return [
    ...obstacles.flatMap((obstacle) =>
      obstacle < scene.firstRegion ? [bodyOf(scene, obstacle)] : surfaces(obstacle),
    ),
    ...planes.filter((z) => isNear(z, 2)).map((z) => boxBody(window.with(2, z).with(5, z))),
    ...mirrors.flatMap((level, face) =>
      isNear(level, face % 3) ? [boxBody(window.with((face + 3) % 6, level))] : [],
    ),
    ...walls.map(({ box }) => boxBody(box)),
  ];
}

function tilesOf(scene: Scene, solid: number, facet: Facet): Tile[] {
  const { owner } = scene.geometry.conductors;
  const { n, level, polygon, body } = facet;
  const [s0, t0, s1, t1] = extent(polygon);
  const [x0, y0, x1, y1] = extent(body.outline);
  const largest = Math.min(s1 - s0, t1 - t0) / 4;
  const window = [x0, y0, body.z[0], x1, y1, body.z[1]].map((x, k) => x + (k < 3 ? -2 : 2) * (largest + 1));
  const obstacles = obstaclesIn(scene, window);

  let left = level >= span(boxBody(scene.near.mirrors), n)[1] ? [] : [polygon];
  for (const other of obstacles.filter((o) => o !== solid && o < owner.length && owner[o] === owner[solid])) {
    const [low, high] = span(bodyOf(scene, other), n).map((x) => x - level);
    const buries = high > FLUSH || (other < solid && high > -FLUSH);
    if (buries && low < FLUSH) left = divide(left, shadow(facet, bodyOf(scene, other), 0)).outside;
  }

  const standing = barriers(scene, obstacles, window)
    .map((barrier) => ({ barrier, heights: span(barrier, n).map((x) => x - level) }))
    .filter(({ heights }) => heights[1] > FLUSH);
  const neglected = NEGLECTED * totalArea(left);
  const tiles: Tile[] = [];
  for (
    let radius = Math.floor(largest);
    radius >= SMALLEST_RADIUS && totalArea(left) > neglected;
    radius >>= 1
  ) {
    const base = sidesOf(polygon).map(({ side: [a, b, c] }): HalfPlane => [
      a,
      b,
      c - radius * (Math.abs(a) + Math.abs(b)),
    ]);
    const fitted = divide(left, base);
    let free = fitted.inside;
    left = fitted.outside;
    for (const { barrier } of standing.filter(({ heights }) => heights[0] < radius)) {
      const { inside, outside } = divide(free, shadow(facet, barrier, radius));
      left.push(...inside);
      free = outside;
    }
    tiles.push(...free.map((part) => ({ facet, polygon: part, radius })));
  }
  return tiles;
}

function pointOf({ n, u, v, level }: Facet, [s, t]: readonly number[], height: number): number[] {
  return [0, 1, 2].map((a) => (level + height) * n[a] + s * u[a] + t * v[a]);
}

function permittivityOver(scene: Scene, { facet, polygon, radius }: Tile): number {
  const centre = [0, 1].map((k) => polygon.reduce((sum, vertex) => sum + vertex[k], 0) / polygon.length);
  const [x, y, z] = pointOf(facet, centre, radius / 2);
  const region = obstaclesIn(scene, [x, y, z, x, y, z]).findLast(
    (o) => o >= scene.firstRegion && obstacleSlants(scene, o).every(([nx, ny, c]) => nx * x + ny * y <= c),
  );
  if (region !== undefined) return permittivityOf(scene, region);
  return scene.near.permittivity[scene.near.planes.filter((plane) => plane <= z).length];
}

export function writeEmitter(arena: Arena, scene: Scene, conductor: number): number {
  const { start } = scene.geometry.conductors;
  const triangles: { tile: Tile; corners: ConvexPolygon; weight: number }[] = [];
  for (let solid = start[conductor]; solid < start[conductor + 1]; solid++) {
    for (const tile of facetsOf(bodyOf(scene, solid)).flatMap((facet) => tilesOf(scene, solid, facet))) {
      const density = permittivityOver(scene, tile) / tile.radius;
      for (let i = 2; i < tile.polygon.length; i++) {
        const corners = [tile.polygon[0], tile.polygon[i - 1], tile.polygon[i]];
        triangles.push({ tile, corners, weight: area(corners) * density });
      }
    }
  }
  const { keep, alias } = aliasTable(triangles.map(({ weight }) => weight));
  const emitter = arena.allocate(at.EMITTER_TRIANGLES + triangles.length * at.TRIANGLE_BYTES);
  const { ints, floats } = arena;
  ints[emitter >> 2] = triangles.length;
  triangles.forEach(({ tile, corners }, i) => {
    const word = (emitter + at.EMITTER_TRIANGLES + i * at.TRIANGLE_BYTES) >> 2;
    const [origin, first, second] = corners.map((corner) => pointOf(tile.facet, corner, 0));
    for (let a = 0; a < 3; a++) {
      ints[word + at.TRIANGLE_CORNER / 4 + a] = Math.round(origin[a]);
      floats[word + at.TRIANGLE_FIRST / 4 + a] = first[a] - origin[a];
      floats[word + at.TRIANGLE_SECOND / 4 + a] = second[a] - origin[a];
      floats[word + at.TRIANGLE_NORMAL / 4 + a] = tile.facet.n[a];
    }
    floats[word + at.TRIANGLE_RADIUS / 4] = tile.radius;
    ints[word + at.TRIANGLE_KEEP / 4] = chanceBits(keep[i]);
    ints[word + at.TRIANGLE_ALIAS / 4] = at.ONE_BITS + alias[i];
  });
  return emitter;
}
