// A block of a hierarchical matrix, and its products.
import { addSingleProduct } from '../../linalg/kernels/low-rank';
import * as at from './layout';

export class Block {
  @inline static word(block: usize, word: u32): u32 {
    return load<u32>(block + 4 * word);
  }

  @inline static has(block: usize, flag: u32): bool {
    return (Block.word(block, at.BLOCK_FLAGS) & flag) != 0;
  }

  /** Bytes of so many entries, with their padding. */
  @inline static padded(count: u32): u32 {
    return 4 * ((count + 3) & ~3);
  }
}

/** y += A x over a run of blocks. x and y are by rows of `line` bytes; `scratch` has MOST_RANK such rows. */
export function multiplyBlocks(
  first: usize,
  end: usize,
  x: usize,
  y: usize,
  line: u32,
  scratch: usize,
): void {
  for (let block = first; block < end; block += 4 * at.BLOCK_WORDS) {
    const rows = Block.word(block, at.BLOCK_ROWS);
    const columns = Block.word(block, at.BLOCK_COLUMNS);
    const row = line * Block.word(block, at.BLOCK_ROW);
    const column = line * Block.word(block, at.BLOCK_COLUMN);
    const data: usize = Block.word(block, at.BLOCK_DATA);
    const width = Block.padded(columns);
    if (!Block.has(block, at.IS_LOW_RANK)) {
      addSingleProduct(y + row, data, width, 4, x + column, rows, columns, line);
      if (Block.has(block, at.IS_MIRRORED))
        addSingleProduct(y + column, data, 4, width, x + row, columns, rows, line);
      continue;
    }
    const rank = Block.word(block, at.BLOCK_RANK);
    const height = Block.padded(rows);
    if (rank == 0) continue;
    memory.fill(scratch, 0, rank * line);
    addSingleProduct(scratch, data + height, height + width, 4, x + column, rank, columns, line);
    addSingleProduct(y + row, data, 4, height + width, scratch, rows, rank, line);
    if (!Block.has(block, at.IS_MIRRORED)) continue;
    memory.fill(scratch, 0, rank * line);
    addSingleProduct(scratch, data, height + width, 4, x + row, rank, rows, line);
    addSingleProduct(y + column, data + height, 4, height + width, scratch, columns, rank, line);
  }
}

/** Writes a block into an f64 matrix by columns, whose first row and column are those of element `first`. */
export function expandBlock(block: usize, square: usize, stride: u32, first: u32): void {
  const data: usize = Block.word(block, at.BLOCK_DATA);
  const height = Block.padded(Block.word(block, at.BLOCK_ROWS));
  const width = Block.padded(Block.word(block, at.BLOCK_COLUMNS));
  const end = data + Block.word(block, at.BLOCK_RANK) * (height + width);
  for (let i: u32 = 0; i < Block.word(block, at.BLOCK_ROWS); i++) {
    for (let j: u32 = 0; j < Block.word(block, at.BLOCK_COLUMNS); j++) {
      let value: f32 = Block.has(block, at.IS_LOW_RANK) ? 0 : load<f32>(data + i * width + 4 * j);
      for (let term = data; term < end; term += height + width)
        value += load<f32>(term + 4 * i) * load<f32>(term + height + 4 * j);
      const row = Block.word(block, at.BLOCK_ROW) - first + i;
      const column = Block.word(block, at.BLOCK_COLUMN) - first + j;
      store<f64>(square + 8 * (column * stride + row), value);
      if (Block.has(block, at.IS_MIRRORED)) store<f64>(square + 8 * (row * stride + column), value);
    }
  }
}
