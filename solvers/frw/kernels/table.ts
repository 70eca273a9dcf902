// Finding a transition table, and drawing an exit point from it.
import { scene, work } from './context';
import { buildLayeredTable, buildUniformTable } from './host';
import { Lanes } from './lanes';
import * as at from './layout';
import { Random } from './random';

export class Table {
  @inline static uniform(quantity: i32, far: i32, lateral: i32): usize {
    const key = (quantity << 6) | (far << 3) | lateral;
    const slot = load<usize>(scene, at.SCENE_UNIFORM) + 4 * key;
    let table = load<usize>(slot);
    if (table == 0) {
      table = buildUniformTable(key);
      atomic.store<usize>(slot, table);
    }
    return table;
  }

  /** The table of the box described in the workspace up to `end`. Its 64-bit hash stands for the description. */
  static layered(end: usize): usize {
    let hash: u64 = 0;
    for (let word = work + at.WORK_BOX; word < end; word += 4) {
      hash = (hash + load<u32>(word) + 1) * 0x9e3779b97f4a7c15;
      hash ^= hash >> 29;
    }
    const chain = load<usize>(scene, at.SCENE_CHAINS) + 4 * (u32(hash >> 32) & (at.CHAIN_COUNT - 1));
    for (let known = load<usize>(chain); known != 0; known = load<usize>(known, at.TABLE_NEXT)) {
      if (load<u64>(known, at.TABLE_HASH) == hash) return known;
    }
    const table = buildLayeredTable(end);
    store<u64>(table, hash, at.TABLE_HASH);
    let head: usize;
    do {
      head = atomic.load<usize>(chain);
      store<usize>(table, head, at.TABLE_NEXT);
    } while (atomic.cmpxchg<usize>(chain, head, table) != head);
    return table;
  }

  /** An entry of an alias table. The last lane of `bits` names a slot, and what is left of it keeps that or not. */
  @inline static entry(table: usize, bytes: u32, bits: v128): usize {
    const slot = u64(u32(i32x4.extract_lane(bits, 3))) * load<u32>(table, at.TABLE_COUNT);
    const own = table + at.TABLE_ENTRIES + u32(slot >> 32) * bytes;
    const alias = table + at.TABLE_ENTRIES + (load<u32>(own, at.ENTRY_ALIAS) - at.ONE_BITS) * bytes;
    return select<usize>(own, alias, ((u32(slot) >> 9) | at.ONE_BITS) < load<u32>(own, at.ENTRY_KEEP));
  }

  /** A point of the table's own quarter of the surface, as f32. The last lane of `bits` picks the cell. */
  @inline static point(table: usize, bits: v128): v128 {
    const cell = Table.entry(table, at.CELL_BYTES, bits);
    // The inverse of the distribution 1 + s (2x - 1) is x = 2u / (1 - s + sqrt((1 - s)^2 + 4su)).
    const u = Random.fractions(bits);
    const twice = f32x4.add(u, u);
    const tilt = v128.load(cell, at.CELL_TILT);
    const start = f32x4.sub(f32x4.splat(1), tilt);
    const root = f32x4.sqrt(f32x4.add(f32x4.mul(start, start), f32x4.mul(f32x4.add(tilt, tilt), twice)));
    const x = f32x4.div(twice, f32x4.add(start, root));
    return f32x4.add(v128.load(cell, at.CELL_CORNER), f32x4.mul(v128.load(cell, at.CELL_SIZE), x));
  }

  /** Mirrors x and y at random. */
  @inline static mirrored(point: v128, bits: v128): v128 {
    return v128.xor(point, v128.and(i32x4.shl(bits, 31), i32x4(1 << 31, 1 << 31, 0, 0)));
  }

  /** From a table's frame to space: z becomes `axis`, and x the next axis or, if `swapped` is 1, the one after. */
  @inline static turned(point: v128, axis: i32, swapped: i32): v128 {
    return i8x16.swizzle(point, v128.load(scene + 32 * axis + 16 * swapped, at.SCENE_FRAMES));
  }

  /** Any of a point's images, still in the table's frame. */
  @inline static scattered(point: v128, bits: v128): v128 {
    return Table.turned(Table.mirrored(point, bits), 2, (Lanes.first(bits) >> 1) & 1);
  }

  /** A displacement in lattice steps. A negative scale turns the box over. */
  @inline static draw(table: usize, axis: i32, scale: f32, bits: v128): v128 {
    const point = f32x4.mul(Table.mirrored(Table.point(table, bits), bits), f32x4.splat(scale));
    return Lanes.rounded(Table.turned(point, axis, (Lanes.first(bits) >> 1) & 1));
  }
}
