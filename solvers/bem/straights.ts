// Linear elements on straight runs (Yu and Wang, sections 5.3.1 to 5.3.4). Cuts clear of every corner make each run
// a block. Its potential is then linear along it and level across, so a side takes one element of two nodes.
import { type Bounds, BoxIndex, contains, extentOf, hullAround } from './boxes.js';
import type { Cuts } from './cells.js';
import type { Face } from './faces.js';
import type { Element } from './mesh.js';
import { VOID } from './problem.js';

export interface Straight {
  readonly box: Bounds;
  readonly axis: number;
}

/** In widths. Single precision loses the current through a longer block. */
const LONGEST = 20;

function levelsOn({ box, axis }: Straight): number[] {
  const length = extentOf(box, axis);
  const count = Math.ceil(length / (LONGEST * Math.min(extentOf(box, 1 - axis), extentOf(box, 2))));
  return Array.from({ length: count + 1 }, (_, k) => box[axis] + Math.round((length * k) / count));
}

export function cutsAround(straights: readonly Straight[]): Cuts {
  return [0, 1, 2].map((a) => [...new Set(straights.filter(({ axis }) => axis === a).flatMap(levelsOn))]);
}

/** One element for each face that is the side of a run, and the faces that are not. */
export function linearElements(
  faces: readonly Face[],
  straights: readonly Straight[],
): { elements: Element[]; rest: Face[] } {
  const index = new BoxIndex(straights);
  const [elements, rest]: [Element[], Face[]] = [[], []];
  for (const face of faces) {
    const { quad } = face;
    const bounds = hullAround(quad.map((corner) => [...corner, ...corner]));
    const run =
      Math.min(face.back, face.front) === VOID
        ? index.touching(bounds).find(({ box }) => contains(box, bounds))
        : undefined;
    const needs =
      run && [quad[1], quad[2]].map((corner) => (corner[run.axis] === quad[0][run.axis] ? 'one' : 'two'));
    if (needs) elements.push({ face, quad, nodes: [1, 1], needs, ends: [0, 0, 0, 0] });
    else rest.push(face);
  }
  return { elements, rest };
}
