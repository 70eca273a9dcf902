// A design's capacitances with each net as one node, in farads, whatever file they came from.

export interface Value {
  readonly value: number;
  /** Nil if the file gives none. */
  readonly sigma: number;
}

interface LumpedNet extends Value {
  /** By the other net's name. */
  readonly couplings: ReadonlyMap<string, Value>;
}

/** By name, with no escapes, `/` between levels and `[]` round a bit. */
export type Lumped = ReadonlyMap<string, LumpedNet>;
