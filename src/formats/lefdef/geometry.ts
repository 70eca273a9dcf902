// Points, orientations and shapes as DEF writes them.
import type { Vertex } from '../../../solvers/structure/structure.js';
import { polygonOf } from '../../layout/outlines.js';
import { hasArea, type Placement, rectOf, type Shape } from '../../layout/shapes.js';
import { quote } from '../plain-text.js';
import type { Words } from './words.js';

/** N, W, S and E turn anticlockwise by 0 to 3 right angles. With F, x is then mirrored. */
const TURNS = new Map<string, readonly [number, number, number, number]>([
  ['N', [1, 0, 0, 1]],
  ['W', [0, -1, 1, 0]],
  ['S', [-1, 0, 0, -1]],
  ['E', [0, 1, -1, 0]],
  ['FN', [-1, 0, 0, 1]],
  ['FW', [0, 1, 1, 0]],
  ['FS', [1, 0, 0, -1]],
  ['FE', [0, -1, -1, 0]],
]);

export function seesOrientation(words: Words): boolean {
  return TURNS.has(words.peek()?.toUpperCase() ?? '');
}

/** A turn about the origin, which then moves to a point. */
export function readOrientation(words: Words, [x, y]: Vertex): Placement {
  const word = words.key();
  return [
    ...(TURNS.get(word) ??
      words.fail(`an orientation is one of ${[...TURNS.keys()].join(', ')}, not ${quote(word)}`)),
    x,
    y,
  ];
}

/** Up to its second number. A star repeats the last point's. */
export function openPoint(words: Words, last?: Vertex): Vertex {
  const coordinate = (k: number): number =>
    words.takes('*') ? (last?.[k] ?? words.fail('a * needs a point before it')) : words.length();
  words.expect('(');
  return [coordinate(0), coordinate(1)];
}

export function readPoint(words: Words, last?: Vertex): Vertex {
  const point = openPoint(words, last);
  words.expect(')');
  return point;
}

/** The points of a RECT or a POLYGON. */
export function readOutline(words: Words, isPolygon: boolean): Shape[] {
  const points = [readPoint(words)];
  while (words.sees('(')) points.push(readPoint(words, points.at(-1)));
  if (isPolygon ? points.length < 3 : points.length !== 2)
    words.fail(isPolygon ? 'a polygon needs three points or more' : 'a rectangle needs two points');
  return isPolygon ? polygonOf(points) : [rectOf(...points[0], ...points[1])].filter(hasArea);
}

/** Passes over masks and spacings, which do not change a shape. */
export function skipToPoint(words: Words): void {
  while (!words.sees('(') && !words.sees(';'))
    if (words.next() === ')') words.fail('this ) has no ( before it');
}
