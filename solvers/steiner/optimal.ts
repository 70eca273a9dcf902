// The shortest tree over a few pins: from the table up to six, and by exact search up to nine.
import { compileKernels } from '../runtime/assets.js';
import * as at from './kernels/layout.js';
import { entriesFor, TABLE_DEGREE } from './table.js';
import { median, type Tree } from './tree.js';

export const OPTIMAL_DEGREE = at.SEARCH_DEGREE;

/** The pins by rows, the column of each, and the coordinates of the columns and the rows. */
const [byRow, columnOf, xs, ys] = [0, 1, 2, 3].map(() => new Int32Array(OPTIMAL_DEGREE));
const numbers = new Int32Array(2 * TABLE_DEGREE);
let searcher: { words: Uint32Array; search: (pins: number, lines: number) => void } | undefined;

/** Ties go by the pins' order, which leaves gaps of no width. */
function rank({ x, y }: Tree, pins: readonly number[]): void {
  for (let i = 0; i < pins.length; i++) {
    const pin = pins[i];
    let column = 0;
    let row = 0;
    for (let j = 0; j < pins.length; j++) {
      column += Number(j < i ? x[pins[j]] <= x[pin] : x[pins[j]] < x[pin]);
      row += Number(j < i ? y[pins[j]] <= y[pin] : y[pins[j]] < y[pin]);
    }
    byRow[row] = pin;
    columnOf[row] = column;
    xs[column] = x[pin];
    ys[row] = y[pin];
  }
}

function lookUp(tree: Tree, degree: number): void {
  const entries = entriesFor(columnOf, degree);
  let best = entries[0];
  let least = Infinity;
  for (const entry of entries) {
    let length = 0;
    for (let k = 1; k < degree; k++)
      length +=
        entry.counts[k - 1] * (xs[k] - xs[k - 1]) + entry.counts[degree + k - 2] * (ys[k] - ys[k - 1]);
    if (length >= least) continue;
    best = entry;
    least = length;
  }
  for (let k = 0; k < degree; k++) numbers[k] = byRow[k];
  for (let k = 0; k < best.points.length; k += 2)
    numbers[degree + k / 2] = tree.add(xs[best.points[k]], ys[best.points[k + 1]]);
  for (let k = 0; k < best.ends.length; k += 2) tree.link(numbers[best.ends[k]], numbers[best.ends[k + 1]]);
}

function openSearcher(): NonNullable<typeof searcher> {
  const memory = new WebAssembly.Memory({ initial: 2, maximum: 2, shared: true });
  const { exports } = new WebAssembly.Instance(compileKernels('steiner'), { env: { memory } });
  return {
    words: new Uint32Array(memory.buffer),
    search: exports.search as (pins: number, lines: number) => void,
  };
}

function search(tree: Tree, degree: number): void {
  const { words, search: fill } = (searcher ??= openSearcher());
  const lines = degree - 2;
  for (let k = 0; k < degree - 1; k++) {
    words[at.COLUMNS_AT / 4 + k] = xs[k + 1];
    words[at.ROWS_AT / 4 + k] = ys[k + 1];
    words[at.PINS_AT / 4 + 2 * k] = xs[columnOf[k]];
    words[at.PINS_AT / 4 + 2 * k + 1] = ys[k];
  }
  fill(degree - 1, lines);

  const join = (set: number, to: number): void => {
    const rest = set & (set - 1);
    if (rest === 0) return tree.link(to, byRow[31 - Math.clz32(set)]);
    let least = Infinity;
    let place = 0;
    for (let row = 0; row < lines; row++)
      for (let column = 0; column < lines; column++) {
        const here = (row * at.ROW) / 4 + column;
        const length =
          words[(at.BRANCHING_AT + set * at.GRID) / 4 + here] +
          Math.abs(xs[column + 1] - tree.x[to]) +
          Math.abs(ys[row + 1] - tree.y[to]);
        if (length >= least) continue;
        least = length;
        place = here;
      }
    const reaching = (part: number): number => words[(at.REACHING_AT + part * at.GRID) / 4 + place];
    let part = rest;
    while (
      part !== 0 &&
      reaching(part) + reaching(set ^ part) !== words[(at.BRANCHING_AT + set * at.GRID) / 4 + place]
    )
      part = (part - 1) & rest;
    const branch = tree.add(xs[(place % (at.ROW / 4)) + 1], ys[Math.floor(place / (at.ROW / 4)) + 1]);
    tree.link(to, branch);
    join(part, branch);
    join(set ^ part, branch);
  };
  join((1 << (degree - 1)) - 1, byRow[degree - 1]);
}

export function joinOptimally(tree: Tree, pins: readonly number[]): void {
  if (pins.length === 2) tree.link(pins[0], pins[1]);
  else if (pins.length === 3) {
    const { x, y } = tree;
    const branch = tree.add(
      median(x[pins[0]], x[pins[1]], x[pins[2]]),
      median(y[pins[0]], y[pins[1]], y[pins[2]]),
    );
    for (const pin of pins) tree.link(pin, branch);
  } else if (pins.length > 3) {
    rank(tree, pins);
    (pins.length <= TABLE_DEGREE ? lookUp : search)(tree, pins.length);
  }
}
