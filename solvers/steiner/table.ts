// FLUTE's table (Chu, 2004): for each order of the pins, the few trees on their Hanan grid that can be the shortest.
// Compacting the grid's boundaries one at a time finds them all, up to six pins.

export const TABLE_DEGREE = 6;

/** A potentially optimal wirelength vector, and a tree that has it. */
interface Entry {
  /** How many edges cross each gap between columns, then each gap between rows. */
  readonly counts: readonly number[];
  /** The column and row of each Steiner point. They are numbered after the pins, which go by rows. */
  readonly points: readonly number[];
  readonly ends: readonly number[];
}

/** Edges between neighbours on the grid, whose point (column, row) is number column + degree row. */
interface Drawing {
  readonly counts: readonly number[];
  readonly edges: readonly (readonly [number, number])[];
}

function undominated(drawings: readonly Drawing[]): Drawing[] {
  const covers = (a: Drawing, b: Drawing): boolean => a.counts.every((count, k) => count <= b.counts[k]);
  return drawings.filter(
    (own, i) => !drawings.some((other, j) => j !== i && covers(other, own) && (j < i || !covers(own, other))),
  );
}

function drawingsFor(columns: readonly number[]): Drawing[] {
  const degree = columns.length;
  const known = new Map<number, Drawing[]>();
  /** The box is left, bottom, right, top. Pins outside it have been moved onto its sides. */
  const within = (box: readonly number[]): Drawing[] => {
    if (box[0] === box[2] && box[1] === box[3])
      return [{ counts: Array<number>(2 * degree - 2).fill(0), edges: [] }];
    const key = box.reduce((digits, k) => degree * digits + k);
    const found = known.get(key);
    if (found) return found;
    const pins = columns.map((column, row) =>
      [column, row].map((k, axis) => Math.max(box[axis], Math.min(box[axis + 2], k))),
    );
    const sides = [0, 1, 2, 3]
      .filter((side) => box[side & 1] < box[(side & 1) + 2])
      .map((side) => ({
        side,
        on: [
          ...new Set(
            pins.filter((pin) => pin[side & 1] === box[side]).map(([column, row]) => column + degree * row),
          ),
        ],
      }));
    // A side with one pin can always be compacted first.
    const forced = sides.find(({ on }) => on.length === 1);
    const drawings = undominated(
      (forced ? [forced] : sides).flatMap(({ side, on }) => {
        const [axis, inward] = [side & 1, side < 2 ? 1 : -1];
        const gap = axis * (degree - 1) + Math.min(box[side], box[side] + inward);
        return within(box.with(side, box[side] + inward)).map(({ counts, edges }) => ({
          counts: counts.with(gap, counts[gap] + on.length),
          edges: [...edges, ...on.map((point) => [point, point + inward * degree ** axis] as const)],
        }));
      }),
    );
    known.set(key, drawings);
    return drawings;
  };
  return within([0, 0, degree - 1, degree - 1]);
}

/** Keeps only the pins and the points where the tree branches. */
function entryOf({ counts, edges }: Drawing, columns: readonly number[]): Entry {
  const degree = columns.length;
  const nodes = columns.map((column, row) => column + degree * row);
  const ends: number[] = [];
  const follow = (point: number, from: number, anchor: number): void => {
    const onward = edges
      .flatMap(([a, b]) => (a === point ? [b] : b === point ? [a] : []))
      .filter((next) => next !== from);
    if (onward.length > 1 && !nodes.includes(point)) nodes.push(point);
    const own = nodes.includes(point) ? nodes.indexOf(point) : anchor;
    if (own !== anchor) ends.push(anchor, own);
    for (const next of onward) follow(next, point, own);
  };
  follow(nodes[0], -1, 0);
  return {
    counts,
    ends,
    points: nodes.slice(degree).flatMap((point) => [point % degree, Math.floor(point / degree)]),
  };
}

const table = new Map<number, Entry[]>();

/** For the pins' columns, row by row. Each order's entries are generated when it is first met. */
export function entriesFor(columns: ArrayLike<number>, degree: number): readonly Entry[] {
  let key = 1;
  for (let row = 0; row < degree; row++) key = 8 * key + columns[row];
  let entries = table.get(key);
  if (!entries) {
    const order = Array.from({ length: degree }, (_, row) => columns[row]);
    table.set(key, (entries = drawingsFor(order).map((drawing) => entryOf(drawing, order))));
  }
  return entries;
}
