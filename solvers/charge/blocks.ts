// Divides the matrices into blocks: of low rank between clusters that lie apart, and whole between those that do not.
import type { Arena } from '../runtime/arena.js';
import { type Cluster, type Forest, gapBetween } from './clusters.js';
import { isSame } from './complex.js';
import * as at from './kernels/layout.js';

/** The addresses of the first of some blocks, and past the last. */
export type Run = readonly [first: number, end: number];

export interface Partition {
  /** The mean potentials on conductors' elements, and the mean normal fields on interfaces'. */
  readonly system: Run;
  /** The mean normal fields on conductors' elements that have two media. */
  readonly fields: Run;
  /** Small clusters of conductors' elements, each with the blocks of its own potentials. */
  readonly diagonal: readonly { readonly cluster: Cluster; readonly blocks: Run }[];
}

export const BLOCK_BYTES = 4 * at.BLOCK_WORDS;
/** Clusters lie apart if the smaller is no wider than this many gaps. */
const ADMISSIBLE = 4;
const WHOLE = 32;
export const DIAGONAL = 160;
/** It bounds a thread's scratch. */
export const LARGEST_SIDE = 8192;
/** Of the field of a unit charge straight on: fields that graze their elements need no more digits than that. */
const GRAZING = 0.3;

export function partition(
  arena: Arena,
  { elements, conductors, interfaces }: Forest,
  isPlane: boolean,
): Partition {
  const words: number[] = [];
  const diagonal: { cluster: Cluster; blocks: Run }[] = [];
  const twoSidedBefore = new Int32Array(elements.length + 1);
  elements.forEach(
    ({ sides }, i) => (twoSidedBefore[i + 1] = twoSidedBefore[i] + Number(!isSame(sides.front, sides.back))),
  );

  const divide = (rows: Cluster, columns: Cluster, flags: number): void => {
    if (flags & at.IS_FLUX && twoSidedBefore[rows.first + rows.count] === twoSidedBefore[rows.first]) return;
    const gap = gapBetween(rows, columns);
    const [canRows, canColumns] = [rows.count > WHOLE, columns.count > WHOLE];
    const isApart =
      gap > 0 &&
      Math.min(rows.diameter, columns.diameter) <= ADMISSIBLE * gap &&
      Math.max(rows.count, columns.count) <= LARGEST_SIDE;
    if (isApart || !(canRows || canColumns)) {
      const distance = gap + (rows.diameter + columns.diameter) / 2;
      const floor = flags & at.IS_FLUX ? GRAZING / distance ** (isPlane ? 1 : 2) : 0;
      const isLowRank = isApart && Math.min(rows.count, columns.count) > 4;
      words.push(
        rows.first,
        rows.count,
        columns.first,
        columns.count,
        flags | (isLowRank ? at.IS_LOW_RANK : 0),
        0,
        0,
        floor,
      );
    } else if (canRows && (!canColumns || rows.diameter >= columns.diameter))
      for (const child of rows.children) divide(child, columns, flags);
    else for (const child of columns.children) divide(rows, child, flags);
  };
  const divideOwn = (cluster: Cluster, isInside: boolean): void => {
    const [first, isSmall] = [4 * words.length, cluster.count <= DIAGONAL];
    if (cluster.count <= WHOLE) divide(cluster, cluster, 0);
    else {
      for (const child of cluster.children) divideOwn(child, isSmall);
      divide(cluster.children[0], cluster.children[1], at.IS_MIRRORED);
    }
    if (isSmall && !isInside) diagonal.push({ cluster, blocks: [first, 4 * words.length] });
  };

  const all = interfaces ? [conductors, interfaces] : [conductors];
  divideOwn(conductors, false);
  if (interfaces) {
    divide(conductors, interfaces, 0);
    for (const columns of all) divide(interfaces, columns, at.IS_FLUX);
  }
  const systemBytes = 4 * words.length;
  for (const columns of all) divide(conductors, columns, at.IS_FLUX);

  const base = arena.allocate(4 * words.length);
  words.forEach(
    (word, k) =>
      ((k % at.BLOCK_WORDS === at.BLOCK_FLOOR ? arena.floats : arena.ints)[(base >> 2) + k] = word),
  );
  return {
    system: [base, base + systemBytes],
    fields: [base + systemBytes, base + 4 * words.length],
    diagonal: diagonal.map(({ cluster, blocks }) => ({
      cluster,
      blocks: [base + blocks[0], base + blocks[1]],
    })),
  };
}

/** The numbers that a block holds. Before it is filled, one of low rank is taken to have a usual rank. */
function entriesOf({ ints }: Arena, block: number): number {
  const word = (k: number): number => ints[(block >> 2) + k];
  if (!(word(at.BLOCK_FLAGS) & at.IS_LOW_RANK)) return word(at.BLOCK_ROWS) * word(at.BLOCK_COLUMNS);
  return (
    (word(at.BLOCK_ROWS) + word(at.BLOCK_COLUMNS)) * (word(at.BLOCK_DATA) === 0 ? 3 : word(at.BLOCK_RANK))
  );
}

export function entriesIn(arena: Arena, [first, end]: Run): number {
  let entries = 0;
  for (let block = first; block < end; block += BLOCK_BYTES) entries += entriesOf(arena, block);
  return entries;
}

/** Runs of about so many entries each. */
export function shared(arena: Arena, [first, end]: Run, entries: number): Run[] {
  const runs: Run[] = [];
  for (let block = first, from = first, sum = 0; block < end; block += BLOCK_BYTES) {
    sum += entriesOf(arena, block);
    if (sum < entries && block + BLOCK_BYTES < end) continue;
    runs.push([from, block + BLOCK_BYTES]);
    [from, sum] = [block + BLOCK_BYTES, 0];
  }
  return runs;
}
