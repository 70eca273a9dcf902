// Dreyfus and Wagner's recurrence over sets of pins, on a grid.
import * as at from './layout';

class Grid {
  @inline static relaxRow(row: usize, from: usize, gap: v128): void {
    v128.store(row, i32x4.min_u(v128.load(row), i32x4.add(v128.load(from), gap)));
    v128.store(row, i32x4.min_u(v128.load(row, 16), i32x4.add(v128.load(from, 16), gap)), 16);
  }

  @inline static relaxColumn(column: usize, from: usize, gap: u32, bytes: u32): void {
    for (let k: u32 = 0; k < bytes; k += at.ROW)
      store<u32>(column + k, min(load<u32>(column + k), load<u32>(from + k) + gap));
  }

  @inline static gap(lines: usize, k: u32): u32 {
    return load<u32>(lines + 4 * k) - load<u32>(lines + 4 * k - 4);
  }
}

function reachPin(grid: usize, pin: usize, lines: u32): void {
  const x = v128.load32_splat(pin);
  for (let row: u32 = 0; row < lines; row++) {
    const rise = i32x4.splat(abs(load<i32>(at.ROWS_AT + 4 * row) - load<i32>(pin, 4)));
    for (let half: u32 = 0; half < u32(at.ROW); half += 16)
      v128.store(
        grid + row * at.ROW + half,
        i32x4.add(rise, i32x4.abs(i32x4.sub(v128.load(at.COLUMNS_AT + half), x))),
      );
  }
}

/** Fills the tables for so many pins, on so many lines each way. */
export function search(pins: u32, lines: u32): void {
  const bytes = lines * at.ROW;
  for (let set: u32 = 1; set < u32(1) << pins; set++) {
    const grid: usize = at.REACHING_AT + set * at.GRID;
    const rest = set & (set - 1);
    if (rest == 0) {
      reachPin(grid, at.PINS_AT + 8 * ctz(set), lines);
      continue;
    }
    for (let row: u32 = 0; row < bytes; row += at.ROW) {
      let left = i32x4.splat(-1);
      let right = left;
      for (let part = rest; part != 0; part = (part - 1) & rest) {
        const a: usize = at.REACHING_AT + part * at.GRID + row;
        const b: usize = at.REACHING_AT + (set ^ part) * at.GRID + row;
        left = i32x4.min_u(left, i32x4.add(v128.load(a), v128.load(b)));
        right = i32x4.min_u(right, i32x4.add(v128.load(a, 16), v128.load(b, 16)));
      }
      v128.store(grid + row, left);
      v128.store(grid + row, right, 16);
      v128.store(grid + row, left, at.BRANCHING_AT - at.REACHING_AT);
      v128.store(grid + row, right, at.BRANCHING_AT - at.REACHING_AT + 16);
    }
    for (let k: u32 = 1; k < lines; k++)
      Grid.relaxRow(grid + k * at.ROW, grid + (k - 1) * at.ROW, i32x4.splat(Grid.gap(at.ROWS_AT, k)));
    for (let k = lines - 1; k > 0; k--)
      Grid.relaxRow(grid + (k - 1) * at.ROW, grid + k * at.ROW, i32x4.splat(Grid.gap(at.ROWS_AT, k)));
    for (let k: u32 = 1; k < lines; k++)
      Grid.relaxColumn(grid + 4 * k, grid + 4 * k - 4, Grid.gap(at.COLUMNS_AT, k), bytes);
    for (let k = lines - 1; k > 0; k--)
      Grid.relaxColumn(grid + 4 * k - 4, grid + 4 * k, Grid.gap(at.COLUMNS_AT, k), bytes);
  }
}
