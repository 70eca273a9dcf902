// The boundary of every block, as large trapezoids. A block is a connected piece of one medium between cuts.
import { boundsOf, slantsOf } from '../structure/solids.js';
import { Unions } from '../structure/unions.js';
import { cross, minus, norm, type Point } from '../structure/vectors.js';
import { type Cells, type Cuts, divideIntoCells, type Strip } from './cells.js';
import { type Problem, terminalLabel, TOLERANCE, VOID } from './problem.js';
import { pointOn, type Quad, sideOf } from './quad.js';

/**
 * Each side is a block's number from 0 up, VOID, or a terminal's label. The normal u x v points to the front.
 * A sheet between two blocks is two faces; one inside a block has that block behind it, and is `isSheet`.
 */
export interface Face {
  readonly quad: Quad;
  readonly back: number;
  readonly front: number;
  readonly isSheet: boolean;
  /** Whether it is in the core. Faces outside are kept apart so that they merge into a few large ones. */
  readonly isNear: boolean;
}

export interface Boundary {
  readonly faces: readonly Face[];
  /** The medium of each block. */
  readonly media: readonly number[];
  /** The block that reaches infinity, or -1. */
  readonly unbounded: number;
}

/** Whether a face is only a cut, with one medium on both sides. */
export function isFictitious({ back, front }: Face, media: readonly number[]): boolean {
  return back >= 0 && media[back] === media[front];
}

/** Visits each pair of neighbours. A cell is its number, and what is behind a face of the box is -1 minus that face. */
type Visit = (back: number, front: number, axis: number, level: number, quad: () => Quad) => void;

function visitWithin({ y, lines, first }: Strip, levels: readonly number[], visit: Visit): void {
  const across = lines.length - 1;
  for (let k = 0; k < levels.length; k++) {
    const [z, top] = [levels[k], levels[k + 1]];
    for (let i = 0; i <= across; i++) {
      const cell = first + k * across + i;
      const [a, b] = lines[i];
      if (i < across) {
        const [c, d] = lines[i + 1];
        const quad = (): Quad => [
          [a, y[0], z],
          [c, y[0], z],
          [b, y[1], z],
          [d, y[1], z],
        ];
        visit(k > 0 ? cell - across : -3, k + 1 < levels.length ? cell : -6, 2, z, quad);
      }
      if (k + 1 === levels.length) continue;
      const quad = (): Quad => [
        [a, y[0], z],
        [a, y[0], top],
        [b, y[1], z],
        [b, y[1], top],
      ];
      visit(i < across ? cell : -4, i > 0 ? cell - 1 : -1, 0, a, quad);
    }
  }
}

function visitBetween(
  lower: Strip | undefined,
  upper: Strip | undefined,
  y: number,
  levels: readonly number[],
  visit: Visit,
): void {
  const below = lower?.lines.map((line) => line[1]) ?? [];
  const above = upper?.lines.map((line) => line[0]) ?? [];
  const xs = [...below, ...above].sort((a, b) => a - b);
  for (let n = 0; n + 1 < xs.length; n++) {
    const [from, to] = [xs[n], xs[n + 1]];
    if (to - from <= TOLERANCE) continue;
    const [i, j] = [below, above].map((ends) => ends.findLastIndex((x) => x <= from));
    for (let k = 0; k + 1 < levels.length; k++) {
      const quad = (): Quad => [
        [from, y, levels[k]],
        [to, y, levels[k]],
        [from, y, levels[k + 1]],
        [to, y, levels[k + 1]],
      ];
      visit(
        upper ? upper.first + k * (above.length - 1) + j : -5,
        lower ? lower.first + k * (below.length - 1) + i : -2,
        1,
        y,
        quad,
      );
    }
  }
}

function visitNeighbours({ strips, levels }: Cells, isPlane: boolean, visit: Visit): void {
  for (const strip of strips) visitWithin(strip, levels, visit);
  for (let j = 0; j <= strips.length && !isPlane; j++) {
    const y = j < strips.length ? strips[j].y[0] : strips[j - 1].y[1];
    visitBetween(strips[j - 1], strips[j], y, levels, visit);
  }
}

/** Finds the label of the sheet that covers a face, if one does. */
type SheetFinder = (axis: number, level: number, quad: () => Quad) => number | undefined;

function sheetFinder(problem: Problem): SheetFinder {
  const { conductors } = problem.geometry;
  const solids = Array.from(conductors.owner, (owner, solid) => ({
    owner,
    box: boundsOf(conductors, solid),
    slants: slantsOf(conductors, solid),
  }));
  const sheets = [0, 1, 2].map((a) => solids.filter(({ box }) => box[a + 3] - box[a] <= TOLERANCE));
  return (axis, level, quad) => {
    for (const { owner, box, slants } of sheets[axis]) {
      if (Math.abs(box[axis] - level) > TOLERANCE) continue;
      const p = pointOn(quad(), 0.5, 0.5);
      const isOver = p.every(
        (x, a) =>
          x >= box[a] - (a === axis ? TOLERANCE : 0) && x <= box[a + 3] + (a === axis ? TOLERANCE : 0),
      );
      if (isOver && slants.every(([nx, ny, c]) => nx * p[0] + ny * p[1] <= c))
        return terminalLabel(problem.endings[owner]);
    }
    return undefined;
  };
}

/** Whether a sheet stands across a side of a face. The field has a kink there, which no element may span. */
function meetsSheet(sheetOn: SheetFinder, [a, b]: readonly [Point, Point], quad: Quad): boolean {
  return a.some(
    (level, axis) =>
      Math.abs(b[axis] - level) <= TOLERANCE &&
      quad.some((corner) => Math.abs(corner[axis] - level) > TOLERANCE) &&
      sheetOn(axis, level, () => [a, b, a, b]) !== undefined,
  );
}

function isStraight(a: Point, b: Point, c: Point): boolean {
  const whole = minus(c, a);
  return norm(cross(minus(b, a), whole)) <= 2 * norm(whole);
}

/** Joins like faces across their sides at u = 1 (direction 0) or v = 1. Each comes after the one that it extends. */
function join(faces: readonly Face[], direction: number, sheetOn: SheetFinder): Face[] {
  const joined: Face[] = [];
  const open = new Map<string, number>();
  const keyOf = (face: Face, side: number): string =>
    `${face.back} ${face.front} ${face.isSheet} ${face.isNear} ${sideOf(face.quad, side).flat().map(Math.round).join()}`;
  for (const face of faces) {
    const [a, b, c, d] = face.quad;
    const key = keyOf(face, 2 * direction);
    let at = open.get(key) ?? -1;
    const [p, q, r] = joined[at]?.quad ?? face.quad;
    if (
      at >= 0 &&
      !meetsSheet(sheetOn, sideOf(face.quad, 2 * direction), face.quad) &&
      isStraight(p, a, direction === 0 ? b : c) &&
      (direction === 0 ? isStraight(r, c, d) : isStraight(q, b, d))
    ) {
      joined[at] = { ...face, quad: direction === 0 ? [p, b, r, d] : [p, q, c, d] };
      open.delete(key);
    } else at = joined.push(face) - 1;
    open.set(keyOf(face, 2 * direction + 1), at);
  }
  return joined;
}

export function findBoundary(problem: Problem, cuts: Cuts): Boundary {
  const cells = divideIntoCells(problem, cuts);
  const { labels, blocks } = cells;
  const isCut = cuts.some((planes) => planes.length > 0);
  const sheetOn = sheetFinder(problem);
  const joined = new Unions(labels.length);
  const labelOf = (cell: number): number => (cell < 0 ? problem.outside[-1 - cell] : labels[cell]);

  const found: { back: number; front: number; sheet?: number; quad: Quad }[] = [];
  visitNeighbours(cells, problem.isPlane, (back, front, axis, level, quad) => {
    if ((labelOf(back) < 0 && labelOf(front) < 0) || (problem.isUnbounded && (back < 0 || front < 0))) return;
    const sheet = sheetOn(axis, level, quad);
    if (sheet !== undefined || labelOf(back) !== labelOf(front) || (isCut && blocks[back] !== blocks[front]))
      found.push({ back, front, sheet, quad: quad() });
    else joined.join(back, front);
  });

  const numbers = new Map<number, number>();
  const media: number[] = [];
  const blockOf = (cell: number): number => {
    if (labelOf(cell) < 0) return labelOf(cell);
    const number = numbers.get(joined.root(cell)) ?? media.push(labels[cell]) - 1;
    numbers.set(joined.root(cell), number);
    return number;
  };
  const faces = found.flatMap(({ sheet, quad, ...cell }): Face[] => {
    const [back, front] = [blockOf(cell.back), blockOf(cell.front)];
    const shared = { quad, isSheet: false, isNear: blocks[cell.back] >= 0 || blocks[cell.front] >= 0 };
    if (sheet === undefined) return [{ ...shared, back, front }];
    if (back === front) return [{ ...shared, back, front: sheet, isSheet: true }];
    return [
      { ...shared, back, front: sheet },
      { ...shared, back: sheet, front },
    ].filter((face) => Math.max(face.back, face.front) > VOID);
  });
  return {
    faces: join(join(faces, 0, sheetOn), 1, sheetOn),
    media,
    unbounded: problem.isUnbounded ? blockOf(0) : -1,
  };
}
