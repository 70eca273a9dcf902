// Walker's alias method, built in Vose's way: one look-up draws from any discrete distribution.
import type { Arena } from '../runtime/arena.js';
import * as at from './kernels/layout.js';

/** Allocates a table with an entry of `bytes` for each weight, and fills in all but the entries' own data. */
export function writeAliasTable(arena: Arena, weights: readonly number[], bytes: number): number {
  const table = arena.allocate(at.TABLE_ENTRIES + weights.length * bytes);
  const { ints } = arena;
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const keep = weights.map((weight) => (weight * weights.length) / total);
  // Both numbers go in the mantissa of 1.0, where vector arithmetic on their spare lanes runs at full speed.
  const settle = (slot: number, chance: number, alias: number): void => {
    ints[(table + at.TABLE_ENTRIES + slot * bytes + at.ENTRY_KEEP) >> 2] =
      at.ONE_BITS + Math.round(chance * 2 ** 23);
    ints[(table + at.TABLE_ENTRIES + slot * bytes + at.ENTRY_ALIAS) >> 2] = at.ONE_BITS + alias;
  };
  const small: number[] = [];
  const large: number[] = [];
  for (let slot = 0; slot < keep.length; slot++) {
    settle(slot, 1, slot);
    (keep[slot] < 1 ? small : large).push(slot);
  }
  for (let slot = small.pop(); slot !== undefined && large.length > 0; slot = small.pop()) {
    const donor = large[large.length - 1];
    settle(slot, keep[slot], donor);
    keep[donor] -= 1 - keep[slot];
    if (keep[donor] >= 1) continue;
    large.pop();
    small.push(donor);
  }
  ints[(table + at.TABLE_COUNT) >> 2] = weights.length;
  return table;
}
