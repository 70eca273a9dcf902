// Fills blocks: whole, or by adaptive cross approximation (Bebendorf, 2000) and recompression.
import { blend, dotSingles, recompress } from '../../linalg/kernels/low-rank';
import { Block } from './block';
import { Address, tolerance } from './context';
import { writeEntries } from './far';
import { allocate } from './host';
import * as at from './layout';

/** The crosses go on to this share of the error allowed, and recompression takes the rest. */
const CROSS_SHARE: f32 = 0.25;
const USED: f32 = Infinity;

function fillWhole(block: usize): void {
  const row = Block.word(block, at.BLOCK_ROW);
  const rows = Block.word(block, at.BLOCK_ROWS);
  const column = Block.word(block, at.BLOCK_COLUMN);
  const columns = Block.word(block, at.BLOCK_COLUMNS);
  const isFlux = Block.has(block, at.IS_FLUX);
  const isSymmetric = !isFlux && row == column;
  const width = Block.padded(columns);
  const data = allocate(rows * width);
  for (let i: u32 = 0; i < rows; i++) {
    if (isFlux && load<i32>(Address.element(row + i), at.ELEMENT_IS_TWO_SIDED) == 0) continue;
    writeEntries(row + i, column, columns, true, isFlux, isSymmetric ? i : 0, data + i * width);
    for (let j: u32 = 0; isSymmetric && j < i; j++)
      store<f32>(data + i * width + 4 * j, load<f32>(data + j * width + 4 * i));
  }
  store<u32>(block, Block.word(block, at.BLOCK_FLAGS) & ~at.IS_LOW_RANK, 4 * at.BLOCK_FLAGS);
  store<usize>(block, data, 4 * at.BLOCK_DATA);
}

/** The place of the largest value that has not been a pivot, or -1. */
function largest(values: usize, seen: usize, count: u32): i32 {
  let best = -1;
  let most: f32 = -1;
  for (let i: u32 = 0; i < count; i++) {
    const size = abs(load<f32>(values + 4 * i));
    if (size <= most || load<f32>(seen + 4 * i) == USED) continue;
    best = i;
    most = size;
  }
  return best;
}

/** The row or column that the crosses have touched least, or -1 if all have been pivots. */
function leastSeen(seen: usize, count: u32): i32 {
  let best = -1;
  let least = USED;
  for (let i: u32 = 0; i < count; i++) {
    if (load<f32>(seen + 4 * i) >= least) continue;
    best = i;
    least = load<f32>(seen + 4 * i);
  }
  return best;
}

function markSeen(seen: usize, values: usize, factor: f32, bytes: u32): void {
  for (let i: u32 = 0; i < bytes; i += 16) {
    const value = v128.load(values + i);
    v128.store(
      seen + i,
      f32x4.add(v128.load(seen + i), f32x4.mul(f32x4.mul(value, value), f32x4.splat(factor))),
    );
  }
}

/** What the terms before `term` leave of a row or a column, written into that term. */
function remainder(block: usize, factors: usize, term: usize, index: u32, isRow: bool): void {
  const height = Block.padded(Block.word(block, at.BLOCK_ROWS));
  const step = height + Block.padded(Block.word(block, at.BLOCK_COLUMNS));
  const own = Block.word(block, isRow ? at.BLOCK_ROW : at.BLOCK_COLUMN) + index;
  const count = Block.word(block, isRow ? at.BLOCK_COLUMNS : at.BLOCK_ROWS);
  const part: u32 = isRow ? height : 0;
  const first = Block.word(block, isRow ? at.BLOCK_COLUMN : at.BLOCK_ROW);
  writeEntries(own, first, count, isRow, Block.has(block, at.IS_FLUX), 0, term + part);
  for (let earlier = factors; earlier < term; earlier += step)
    blend(
      term + part,
      1,
      -load<f32>(earlier + height - part + 4 * index),
      earlier + part,
      Block.padded(count),
    );
}

/** False if the factors would be no smaller than the block. */
function fillByCrosses(block: usize, scratch: usize): bool {
  const rows = Block.word(block, at.BLOCK_ROWS);
  const columns = Block.word(block, at.BLOCK_COLUMNS);
  const height = Block.padded(rows);
  const width = Block.padded(columns);
  const step = height + width;
  const factors = scratch + step;
  const full = factors + step * min<u32>(at.MOST_RANK, (3 * rows * width) / (2 * step));
  const floor = load<f32>(block, 4 * at.BLOCK_FLOOR);
  const relative = f32(tolerance * tolerance);
  memory.fill(scratch, 0, step);
  let norm: f32 = floor * floor * f32(rows * columns);
  let term = factors;
  // A field vanishes in its own plane, so whole parts of a block can hide from the pivots. Once these give no more,
  // the row and the column least touched are tried too.
  for (let row: i32 = rows >> 1, checks = 0; checks < 3 && row >= 0;) {
    if (term == full) return false;
    remainder(block, factors, term, row, true);
    store<f32>(scratch + 4 * row, USED);
    const allowed = CROSS_SHARE * relative * norm;
    const rowSquare = dotSingles(term + height, term + height, width);
    const column = largest(term + height, scratch + height, columns);
    const pivot: f32 = column < 0 ? 0 : load<f32>(term + height + 4 * column);
    if (pivot != 0 && rowSquare * f32(rows) > allowed) {
      remainder(block, factors, term, column, false);
      blend(term + height, 1 / pivot, 0, term + height, width);
      const columnSquare = dotSingles(term, term, height);
      const scaledSquare = dotSingles(term + height, term + height, width);
      markSeen(scratch, term, scaledSquare, height);
      markSeen(scratch + height, term + height, columnSquare, width);
      store<f32>(scratch + height + 4 * column, USED);
      // The first term is most of the norm, and later ones are nearly orthogonal to it.
      norm += columnSquare * scaledSquare;
      row = largest(term, scratch, rows);
      term += step;
      checks = 0;
    } else if (++checks == 1) row = leastSeen(scratch, rows);
    else if (checks == 2) {
      const hidden = leastSeen(scratch + height, columns);
      if (hidden < 0) break;
      remainder(block, factors, term, hidden, false);
      if (dotSingles(term, term, height) * f32(columns) <= allowed) break;
      row = largest(term, scratch, rows);
    }
  }
  const rank = recompress(factors, height, width, u32(term - factors) / step, relative * norm);
  const data = allocate(rank * step);
  memory.copy(data, factors, rank * step);
  store<u32>(block, rank, 4 * at.BLOCK_RANK);
  store<usize>(block, data, 4 * at.BLOCK_DATA);
  return true;
}

/** `scratch` holds MOST_RANK + 1 columns and rows of the largest block. */
export function fillBlocks(first: usize, end: usize, scratch: usize): void {
  for (let block = first; block < end; block += 4 * at.BLOCK_WORDS)
    if (!(Block.has(block, at.IS_LOW_RANK) && fillByCrosses(block, scratch))) fillWhole(block);
}
