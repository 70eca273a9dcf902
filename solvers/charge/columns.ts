// Between a solution's doubles and its column of singles in a product. Each loop stands alone, to be optimised at once.
import type { Arena } from '../runtime/arena.js';

export function packColumn(
  { doubles, floats }: Arena,
  to: number,
  width: number,
  from: number,
  count: number,
  divisors?: Float64Array,
): void {
  for (let i = 0; i < count; i++)
    floats[to + i * width] = divisors ? doubles[from + i] / divisors[i] : doubles[from + i];
}

export function unpackColumn(
  { doubles, floats }: Arena,
  to: number,
  from: number,
  width: number,
  count: number,
  offset: number,
  factors?: Float64Array,
): void {
  for (let i = 0; i < count; i++)
    doubles[to + i] = (factors ? factors[i] : 1) * (floats[from + i * width] + offset);
}
