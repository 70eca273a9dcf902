// Tiles the exposed faces of a solid with rings, on which the size of a half cube halves toward edges and neighbours.
import { area, clip, type ConvexPolygon, extent, type HalfPlane, opposite } from '../../structure/polygon.js';
import { type Body, type Facet, facetsOf, FLUSH, heightsOver, pointOf, shadowOf, sidesOf } from './body.js';
import { LARGEST_HALF_CUBE, type Surroundings } from './surroundings.js';

/** The rings stop when this share of a face is left. Its flux goes as the share to the power 2/3. */
const NEGLECTED = 1e-4;
const SMALLEST_RADIUS = 4;

/** A half cube of this size fits in one medium over every point of the polygon. */
export interface Tile {
  readonly facet: Facet;
  readonly polygon: ConvexPolygon;
  readonly radius: number;
  readonly permittivity: number;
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

/** What is left of a facet where no sibling buries or doubles it and no mirror lies on it. */
function exposed(facet: Facet, { siblings, foreign }: Surroundings): ConvexPolygon[] {
  let left = [facet.polygon];
  for (const { body, isEarlier } of [...siblings, ...foreign.map((body) => ({ body, isEarlier: false }))]) {
    const [low, high] = heightsOver(facet, body);
    if (low < FLUSH && high > (isEarlier ? -FLUSH : FLUSH))
      left = divide(left, shadowOf(facet, body)(0)).outside;
  }
  return left;
}

function permittivityOver(
  facet: Facet,
  polygon: ConvexPolygon,
  radius: number,
  { media }: Surroundings,
): number {
  const centre = [0, 1].map((k) => polygon.reduce((sum, vertex) => sum + vertex[k], 0) / polygon.length);
  const [x, y, z] = pointOf(facet, centre, radius / 2);
  const holds = ({ outline, z: [bottom, top] }: Body): boolean =>
    bottom <= z && z <= top && sidesOf(outline).every(({ side }) => side[0] * x + side[1] * y <= side[2]);
  return media.findLast(({ body }) => holds(body))?.permittivity ?? 0;
}

function tileFacet(facet: Facet, around: Surroundings, barriers: readonly Body[]): Tile[] {
  const [s0, t0, s1, t1] = extent(facet.polygon);
  const sides = sidesOf(facet.polygon).map(({ side }) => side);
  let standing = barriers
    .map((body) => ({ body, heights: heightsOver(facet, body) }))
    .filter(({ heights }) => heights[1] > FLUSH)
    .map(({ body, heights }) => ({ lowest: heights[0], shadow: shadowOf(facet, body) }));
  let left = exposed(facet, around);
  const neglected = NEGLECTED * totalArea(left);
  const tiles: Tile[] = [];
  let radius = Math.floor(LARGEST_HALF_CUBE * Math.min(s1 - s0, t1 - t0));
  for (; radius >= SMALLEST_RADIUS && totalArea(left) > neglected; radius >>= 1) {
    const fitted = divide(
      left,
      sides.map(([a, b, c]) => [a, b, c - radius * (Math.abs(a) + Math.abs(b))]),
    );
    let free = fitted.inside;
    left = fitted.outside;
    standing = standing.filter(
      ({ lowest, shadow }) => lowest < radius && area(clip(facet.polygon, shadow(radius))) > 0,
    );
    for (const { shadow } of standing) {
      const { inside, outside } = divide(free, shadow(radius));
      left.push(...inside);
      free = outside;
    }
    for (const polygon of free)
      tiles.push({ facet, polygon, radius, permittivity: permittivityOver(facet, polygon, radius, around) });
  }
  return tiles;
}

export function tilesOf(around: Surroundings): Tile[] {
  const interfaces = around.media.flatMap(({ body }) => facetsOf(body).map((facet) => facet.body));
  const barriers = [...around.siblings.map(({ body }) => body), ...around.foreign, ...interfaces];
  return facetsOf(around.own).flatMap((facet) => tileFacet(facet, around, barriers));
}
