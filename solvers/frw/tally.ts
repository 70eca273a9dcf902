// What the batches of one master have counted. Every sum is a whole number, so the order of adding is immaterial.

/** Over batches: the sums of an ending's count, of its square, and of its product with the master's own count. */
export type Sums = [counts: number, squares: number, products: number];

export interface Tally {
  batches: number;
  walks: number;
  hops: number;
  readonly endings: Map<number, Sums>;
}

export function emptyTally(): Tally {
  return { batches: 0, walks: 0, hops: 0, endings: new Map() };
}

export function addSums(
  { endings }: Tally,
  ending: number,
  counts: number,
  squares: number,
  products: number,
): void {
  const sums = endings.get(ending);
  if (!sums) endings.set(ending, [counts, squares, products]);
  else {
    sums[0] += counts;
    sums[1] += squares;
    sums[2] += products;
  }
}

export function addTally(total: Tally, part: Tally): void {
  total.batches += part.batches;
  total.walks += part.walks;
  total.hops += part.hops;
  for (const [ending, sums] of part.endings) addSums(total, ending, ...sums);
}
