import { GROUP, TILE } from './layout';

/**
 * y = A x for a run of tiles. x holds, group by group, four numbers a column; y holds, for each tile and then
 * each right-hand side, the tile's rows.
 */
export function multiplyTiles(a: usize, tiles: u32, columns: u32, x: usize, groups: u32, y: usize): void {
  for (let tile: u32 = 0; tile < tiles; tile++, a += 4 * TILE * columns) {
    for (let group: u32 = 0, from = x; group < groups; group++, y += 4 * TILE * GROUP) {
      let s0 = f32x4.splat(0);
      let s1 = s0;
      let s2 = s0;
      let s3 = s0;
      let t0 = s0;
      let t1 = s0;
      let t2 = s0;
      let t3 = s0;
      for (let entry = a; entry < a + 4 * TILE * columns; entry += 4 * TILE, from += 4 * GROUP) {
        const upper = v128.load(entry);
        const lower = v128.load(entry, 16);
        const x0 = v128.load32_splat(from);
        s0 = f32x4.add(s0, f32x4.mul(upper, x0));
        t0 = f32x4.add(t0, f32x4.mul(lower, x0));
        const x1 = v128.load32_splat(from, 4);
        s1 = f32x4.add(s1, f32x4.mul(upper, x1));
        t1 = f32x4.add(t1, f32x4.mul(lower, x1));
        const x2 = v128.load32_splat(from, 8);
        s2 = f32x4.add(s2, f32x4.mul(upper, x2));
        t2 = f32x4.add(t2, f32x4.mul(lower, x2));
        const x3 = v128.load32_splat(from, 12);
        s3 = f32x4.add(s3, f32x4.mul(upper, x3));
        t3 = f32x4.add(t3, f32x4.mul(lower, x3));
      }
      storeRows(y, s0, t0);
      storeRows(y + 32, s1, t1);
      storeRows(y + 64, s2, t2);
      storeRows(y + 96, s3, t3);
    }
  }
}

function storeRows(y: usize, upper: v128, lower: v128): void {
  v128.store(y, upper);
  v128.store(y, lower, 16);
}

/** Adds each column of a run of tiles into that of a narrower matrix which `places` gives, as an i32 a column. */
export function sumColumns(
  a: usize,
  tiles: u32,
  columns: u32,
  places: usize,
  count: u32,
  sums: usize,
  width: u32,
): void {
  for (let tile: u32 = 0; tile < tiles; tile++, a += 4 * TILE * columns, sums += 4 * TILE * width) {
    for (let column: u32 = 0; column < count; column++) {
      const from = a + 4 * TILE * column;
      const to = sums + 4 * TILE * load<u32>(places + 4 * column);
      storeRows(
        to,
        f32x4.add(v128.load(to), v128.load(from)),
        f32x4.add(v128.load(to, 16), v128.load(from, 16)),
      );
    }
  }
}
