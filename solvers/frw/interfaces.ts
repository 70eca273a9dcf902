// The parts of a region's surface across which the permittivity really changes. Process files stack
// overlapping coats, and every face that is buried or has the same medium on both sides would shorten hops.
import { search } from '../structure/box-tree.js';
import { divideRectangles, faceOf, joinRectangles } from '../structure/rectangles.js';
import { BEYOND } from './kernels/layout.js';
import { isWedge, permittivityOf, type Scene } from './scene.js';

/** A face with more neighbours than this is kept whole, which costs hops but no accuracy. */
const MOST_NEIGHBOURS = 200;

function visibleParts(scene: Scene, region: number, face: number): number[][] {
  const { bounds, firstRegion, near } = scene;
  const axis = face % 3;
  const whole = faceOf(bounds, 6 * region, face);
  const neighbours: number[] = [];
  search(scene.geometry.regions, whole, (solid) => {
    if (firstRegion + solid !== region && !isWedge(scene, firstRegion + solid))
      neighbours.push(firstRegion + solid);
  });
  if (isWedge(scene, region) || neighbours.length > MOST_NEIGHBOURS) return [whole];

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
