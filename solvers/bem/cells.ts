// Divides the box into cells that each hold one thing: slabs in z, strips in y, and in each strip the lines that cross it.
import { footprint, type Solids } from '../structure/solids.js';
import { type Problem, terminalLabel, TOLERANCE } from './problem.js';

/** Planes that cut the core into fictitious blocks, by axis. */
export type Cuts = readonly (readonly number[])[];

export interface Strip {
  readonly y: readonly [number, number];
  /** Each line's x at the strip's two ends, from left to right. */
  readonly lines: readonly (readonly [number, number])[];
  /** The number of its first cell; the rest follow along x, then z. */
  readonly first: number;
}

export interface Cells {
  readonly levels: readonly number[];
  readonly strips: readonly Strip[];
  readonly labels: Int32Array;
  /** The fictitious block of each cell, or -1 outside the core. */
  readonly blocks: Int32Array;
}

/** x = x0 + slope (y - y0), from y0 to y1. */
interface Line {
  readonly x0: number;
  readonly slope: number;
  readonly y0: number;
  readonly y1: number;
}

interface Shape {
  readonly label: number;
  readonly lines: readonly Line[];
  readonly box: Int32Array;
}

/** Levels within the tolerance are one, so a strip can reach a little past a line. The line does not follow it there. */
function xAt({ x0, slope, y0, y1 }: Line, y: number): number {
  return x0 + slope * (Math.max(y0, Math.min(y1, y)) - y0);
}

/** Even the thinnest piece counts at a strip's middle, or a crack would open between its neighbours. */
function passes({ y0, y1 }: Line, y: number): boolean {
  return y0 <= y && y < y1;
}

/** Along x, between two lines. The tolerance is across them, so it is wider where both are nearly level. */
function toleranceBetween(a: Line, b: Line): number {
  return TOLERANCE * Math.max(1, Math.min(Math.abs(a.slope), Math.abs(b.slope)));
}

function distinct(values: readonly number[]): number[] {
  const kept: number[] = [];
  for (const value of values.toSorted((a, b) => a - b))
    if (!(value - kept[kept.length - 1] <= TOLERANCE)) kept.push(value);
  return kept;
}

function shapesOf(solids: Solids, labelOf: (owner: number) => number): Shape[] {
  return Array.from(solids.owner, (owner, solid) => {
    const box = solids.bounds.subarray(6 * solid, 6 * solid + 6);
    const lines = footprint(solids, solid).flatMap((a, i, outline): Line[] => {
      const [low, high] = [a, outline[(i + 1) % outline.length]].sort((p, q) => p[1] - q[1]);
      const rise = high[1] - low[1];
      return rise > 0 ? [{ x0: low[0], slope: (high[0] - low[0]) / rise, y0: low[1], y1: high[1] }] : [];
    });
    return { label: labelOf(owner), lines, box };
  });
}

function crossings(lines: readonly Line[]): number[] {
  return lines.flatMap((a) =>
    a.slope === 0
      ? []
      : lines.flatMap((b) => {
          const [from, to] = [Math.max(a.y0, b.y0), Math.min(a.y1, b.y1)];
          const [before, after] = [xAt(a, from) - xAt(b, from), xAt(a, to) - xAt(b, to)];
          const isCrossing =
            from < to &&
            before * after < 0 &&
            Math.min(Math.abs(before), Math.abs(after)) > toleranceBetween(a, b);
          return isCrossing ? [from + ((to - from) * before) / (before - after)] : [];
        }),
  );
}

function linesIn(lines: readonly Line[], y0: number, y1: number): Strip['lines'] {
  const middle = (y0 + y1) / 2;
  const kept: (readonly [number, number])[] = [];
  const crossing = lines.filter((line) => passes(line, middle));
  crossing.sort((a, b) => xAt(a, middle) - xAt(b, middle));
  for (const [i, line] of crossing.entries()) {
    const tolerance = toleranceBetween(line, crossing[i - 1] ?? line);
    const [bottom, top] = [xAt(line, y0), xAt(line, y1)];
    const [lastBottom, lastTop] = kept.at(-1) ?? [-Infinity, -Infinity];
    // Two lines that meet at an end of the strip meet exactly.
    const isApart = [bottom - lastBottom > tolerance, top - lastTop > tolerance];
    if (isApart[0] || isApart[1]) kept.push([isApart[0] ? bottom : lastBottom, isApart[1] ? top : lastTop]);
  }
  return kept;
}

export function divideIntoCells(problem: Problem, cuts: Cuts): Cells {
  const { geometry, box, core, layers } = problem;
  const shapes = [
    ...shapesOf(geometry.regions, (owner) => problem.regionLabels[owner]),
    ...shapesOf(geometry.conductors, (owner) => terminalLabel(problem.endings[owner])),
  ];
  const planes = (axis: number): number[] => [
    box[axis],
    box[axis + 3],
    core[axis],
    core[axis + 3],
    ...cuts[axis],
  ];
  const bounds = (axis: number): number[] =>
    shapes.flatMap((shape) => [shape.box[axis], shape.box[axis + 3]]);
  const upright = (x0: number, y0: number, y1: number): Line => ({ x0, slope: 0, y0, y1 });
  const lines = [
    ...planes(0).map((x) => upright(x, box[1], box[4])),
    ...shapes.flatMap((shape) => shape.lines),
    // A sheet normal to y lies between two strips, whose cells must end where it does.
    ...shapes
      .filter((shape) => shape.box[4] - shape.box[1] <= TOLERANCE)
      .flatMap((shape) => [0, 3].map((end) => upright(shape.box[end], box[1], box[4]))),
  ];
  const levels = distinct([...planes(2), ...bounds(2), ...layers.slice(0, -1).map(({ top }) => top)]);
  const ys = distinct([
    ...planes(1),
    ...bounds(1),
    ...lines.flatMap(({ y0, y1 }) => [y0, y1]),
    ...crossings(lines),
  ]);

  const strips: Strip[] = [];
  let count = 0;
  for (let j = 0; j + 1 < ys.length; j++) {
    strips.push({ y: [ys[j], ys[j + 1]], lines: linesIn(lines, ys[j], ys[j + 1]), first: count });
    count += (strips[j].lines.length - 1) * (levels.length - 1);
  }

  const labels = new Int32Array(count);
  const blocks = new Int32Array(count);
  const heights = levels.slice(1).map((top, k) => (levels[k] + top) / 2);
  /** The place of a coordinate among the cuts; outside the core, a number that keeps any block's negative. */
  const part = (axis: number, x: number): number =>
    x < core[axis] || x > core[axis + 3] ? -Infinity : cuts[axis].filter((cut) => cut < x).length;
  for (const { y, lines, first } of strips) {
    const middle = (y[0] + y[1]) / 2;
    const xs = lines.slice(1).map((line, i) => (line[0] + line[1] + lines[i][0] + lines[i][1]) / 4);
    const columns = xs.map((x) => part(0, x) + (cuts[0].length + 1) * part(1, middle));
    heights.forEach((z, k) => {
      const row = first + k * xs.length;
      labels.fill(layers.find(({ top }) => z < top)?.label ?? -1, row, row + xs.length);
      const floor = (cuts[0].length + 1) * (cuts[1].length + 1) * part(2, z);
      columns.forEach((column, i) => (blocks[row + i] = Math.max(-1, column + floor)));
    });
    for (const shape of shapes) {
      if (middle < shape.box[1] || middle > shape.box[4]) continue;
      const ends = shape.lines.filter((line) => passes(line, middle)).map((line) => xAt(line, middle));
      const [from, to] = [Math.min(...ends), Math.max(...ends)].map(
        (end) => xs.filter((x) => x < end).length,
      );
      heights.forEach((z, k) => {
        if (z >= shape.box[2] && z < shape.box[5])
          labels.fill(shape.label, first + k * xs.length + from, first + k * xs.length + Math.max(from, to));
      });
    }
  }
  return { levels, strips, labels, blocks };
}
