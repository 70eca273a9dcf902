// Walker's alias method, built in Vose's way: one look-up draws from any discrete distribution.

/** Draw a slot evenly; take it with chance `keep[slot]`, and otherwise take `alias[slot]`. */
export interface AliasTable {
  readonly keep: Float64Array;
  readonly alias: Int32Array;
}

export function aliasTable(weights: readonly number[]): AliasTable {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const keep = new Float64Array(weights.length);
  const alias = new Int32Array(weights.length);
  const small: number[] = [];
  const large: number[] = [];
  for (let i = 0; i < weights.length; i++) {
    keep[i] = (weights[i] * weights.length) / total;
    alias[i] = i;
    (keep[i] < 1 ? small : large).push(i);
  }
  for (let slot = small.pop(); slot !== undefined && large.length > 0; slot = small.pop()) {
    const donor = large[large.length - 1];
    alias[slot] = donor;
    keep[donor] -= 1 - keep[slot];
    if (keep[donor] < 1) small.push(...large.splice(-1));
  }
  return { keep, alias };
}
