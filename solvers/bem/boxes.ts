// Axis-aligned boxes in lattice steps.
import { type BoxTree, buildBoxTree, search } from '../structure/box-tree.js';

export type Bounds = readonly number[];

export const AXES = [0, 1, 2];

export function extentOf(box: Bounds, axis: number): number {
  return box[axis + 3] - box[axis];
}

/** Of its shadow along an axis. */
export function sectionOf(box: Bounds, axis: number): number {
  return extentOf(box, (axis + 1) % 3) * extentOf(box, (axis + 2) % 3);
}

/** Along one axis; negative where they overlap. */
export function gapAlong(a: Bounds, b: Bounds, axis: number): number {
  return Math.max(a[axis] - b[axis + 3], b[axis] - a[axis + 3]);
}

export function distanceBetween(a: Bounds, b: Bounds): number {
  return Math.max(0, gapAlong(a, b, 0), gapAlong(a, b, 1), gapAlong(a, b, 2));
}

/** Whether one reaches into the other's inside. A sheet can. */
export function overlap(a: Bounds, b: Bounds): boolean {
  return gapAlong(a, b, 0) < 0 && gapAlong(a, b, 1) < 0 && gapAlong(a, b, 2) < 0;
}

export function contains(outer: Bounds, inner: Bounds): boolean {
  return AXES.every((a) => outer[a] <= inner[a] && inner[a + 3] <= outer[a + 3]);
}

export function intersection(a: Bounds, b: Bounds): number[] {
  return a.map((x, k) => (k < 3 ? Math.max(x, b[k]) : Math.min(x, b[k])));
}

export function hullAround(boxes: readonly Bounds[]): number[] {
  return boxes.reduce<number[]>(
    (hull, box) => hull.map((x, k) => (k < 3 ? Math.min(x, box[k]) : Math.max(x, box[k]))),
    [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity],
  );
}

export function widened(box: Bounds, margin: number): number[] {
  return box.map((x, k) => x + (k < 3 ? -margin : margin));
}

/** One face, in the order of a box's numbers. */
export function sideOfBox(box: Bounds, face: number): number[] {
  return box.with((face + 3) % 6, box[face]);
}

/** Walls can stand further out than the tree's whole numbers reach. Drawing them in loses no neighbour. */
function drawnIn(x: number): number {
  return Math.max(-(2 ** 29), Math.min(2 ** 29, x));
}

export class BoxIndex<T extends { readonly box: Bounds }> {
  private readonly tree: BoxTree;

  constructor(private readonly things: readonly T[]) {
    this.tree = buildBoxTree(
      Int32Array.from(
        things.flatMap(({ box }) => box),
        drawnIn,
      ),
    );
  }

  /** Those that touch a window, in their own order. */
  touching(window: Bounds): T[] {
    const found: number[] = [];
    search(this.tree, window.map(drawnIn), (i) => found.push(i));
    return found
      .sort((a, b) => a - b)
      .map((i) => this.things[i])
      .filter(({ box }) => distanceBetween(box, window) === 0);
  }
}
