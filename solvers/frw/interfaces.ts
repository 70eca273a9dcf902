// The parts of a region's surface across which the permittivity really changes. Process files stack
// overlapping coats, and every face that is buried or has the same medium on both sides would shorten hops.
import { search } from '../structure/box-tree.js';
import { clip, extent, rectangle } from '../structure/polygon.js';
import { divideRectangles, faceOf, joinRectangles } from '../structure/rectangles.js';
import { BEYOND } from './kernels/layout.js';
import { isWedge, obstacleSlants, permittivityOf, type Scene } from './scene.js';

/** A face with more neighbours than this is kept whole, which costs hops but no accuracy. */
const MOST_NEIGHBOURS = 200;
/** A wedge's corner is rounded to the lattice, which can leave a sliver of this many steps. */
const ROUNDING = 2;

/** The part of a face of a wedge's box that is the wedge's own, if it has an area. Caps are kept whole. */
function wedgeFace(scene: Scene, wedge: number, face: number): number[][] {
  const whole = faceOf(scene.bounds, 6 * wedge, face);
  if (face % 3 === 2) return [whole];
  const part = clip(rectangle(whole[0], whole[1], whole[3], whole[4]), obstacleSlants(scene, wedge));
  const [x0, y0, x1, y1] = extent(part).map(Math.round);
  return Math.max(x1 - x0, y1 - y0) > ROUNDING ? [[x0, y0, whole[2], x1, y1, whole[5]]] : [];
}

/** The same, less the seams where the region's polygon was cut into pieces. */
function wedgeParts(scene: Scene, wedge: number, face: number): number[][] {
  const { regions } = scene.geometry;
  const axis = face % 3;
  let parts = wedgeFace(scene, wedge, face);
  if (axis === 2 || parts.length === 0) return parts;
  const own = [...parts[0]];
  search(regions, own, (solid) => {
    const other = scene.firstRegion + solid;
    const opposite = (face + 3) % 6;
    if (
      regions.owner[solid] !== regions.owner[wedge - scene.firstRegion] ||
      scene.bounds[6 * other + opposite] !== own[axis]
    )
      return;
    for (const seam of wedgeFace(scene, other, opposite))
      parts = divideRectangles(parts, axis, seam, 0).outside;
  });
  return parts.filter((part) => part[4 - axis] - part[1 - axis] > ROUNDING);
}

function visibleParts(scene: Scene, region: number, face: number): number[][] {
  if (isWedge(scene, region)) return wedgeParts(scene, region, face);
  const { bounds, firstRegion, near } = scene;
  const axis = face % 3;
  const whole = faceOf(bounds, 6 * region, face);
  const neighbours: number[] = [];
  search(scene.geometry.regions, whole, (solid) => {
    if (firstRegion + solid !== region && !isWedge(scene, firstRegion + solid))
      neighbours.push(firstRegion + solid);
  });
  if (neighbours.length > MOST_NEIGHBOURS) return [whole];

  const own = permittivityOf(scene, region);
  const liesOutside = (box: ArrayLike<number>, from: number): boolean =>
    face < 3
      ? box[from + axis] < whole[axis] && box[from + axis + 3] >= whole[axis]
      : box[from + axis] <= whole[axis] && box[from + axis + 3] > whole[axis];
  let undecided = [[...whole]];
  const visible: number[][] = [];
  // A later region that meets the face either buries it or has a face of its own there.
  for (const other of neighbours.sort((a, b) => b - a)) {
    if (other < region && !liesOutside(bounds, 6 * other)) continue;
    const { inside, outside } = divideRectangles(undecided, axis, bounds, 6 * other);
    if (other < region && permittivityOf(scene, other) !== own) visible.push(...inside);
    undecided = outside;
  }
  near.permittivity.forEach((permittivity, i) => {
    if (permittivity !== own) return;
    const layer = [
      -Infinity,
      -Infinity,
      near.planes[i - 1] ?? -Infinity,
      Infinity,
      Infinity,
      near.planes[i] ?? Infinity,
    ];
    if (liesOutside(layer, 0)) undecided = divideRectangles(undecided, axis, layer, 0).outside;
  });
  return joinRectangles([...visible, ...undecided], axis);
}

/** Rectangles that hold every change of permittivity that this region's box causes, each with its normal axis. */
export function interfacesOf(scene: Scene, region: number): { box: number[]; axis: number }[] {
  return [0, 1, 2, 3, 4, 5]
    .filter((face) => Math.abs(scene.bounds[6 * region + face]) < BEYOND)
    .flatMap((face) => visibleParts(scene, region, face).map((box) => ({ box, axis: face % 3 })));
}
