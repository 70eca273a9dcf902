// Symmetric f64 matrices in shared memory: the lower triangle, in bands of four rows.

export interface Triangle {
  readonly size: number;
  readonly address: number;
}

export function bandCount(size: number): number {
  return Math.ceil(size / 4);
}

export function triangleBytes(size: number): number {
  return 64 * bandCount(size) * (bandCount(size) + 1);
}

/** Of the first `count` columns alone, as `packFactor` leaves them. */
export function factorBytes(size: number, count: number): number {
  return triangleBytes(count) + 128 * bandCount(count) * (bandCount(size) - bandCount(count));
}

function doubleAt({ address }: Triangle, row: number, column: number): number {
  const band = row >> 2;
  return (address >> 3) + 8 * band * (band + 1) + 4 * column + (row & 3);
}

export function readEntry(doubles: Float64Array, triangle: Triangle, i: number, j: number): number {
  return doubles[doubleAt(triangle, Math.max(i, j), Math.min(i, j))];
}

/** Adds to entries (i, j) and (j, i), which a diagonal tile holds both of. */
export function addEntry(
  doubles: Float64Array,
  triangle: Triangle,
  i: number,
  j: number,
  value: number,
): void {
  doubles[doubleAt(triangle, Math.max(i, j), Math.min(i, j))] += value;
  if (i !== j && i >> 2 === j >> 2) doubles[doubleAt(triangle, Math.min(i, j), Math.max(i, j))] += value;
}

/** Floating-point operations in eliminating `count` of `size` unknowns. */
export function symmetricFlops(size: number, count: number): number {
  return (size ** 3 - (size - count) ** 3) / 3;
}
