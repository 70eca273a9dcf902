// Capacitances and their variances from the tallies.
//
// Batches are independent and alike, so the scatter between them gives the variance with every gain from
// stratification and pairing in it.
import type { Tally } from './tally.js';

export interface Sample {
  /** The master's own ending. */
  readonly column: number;
  /** Farads that one count in a batch stands for. */
  readonly unit: number;
  readonly tally: Tally;
}

export interface Entry {
  readonly value: number;
  readonly variance: number;
  /** For an entry estimated from both sides, how many sigmas apart the two were. */
  readonly asymmetry?: number;
}

/** A row by ending. An ending that is absent is 0, with the variance `unseen`. */
export interface Row {
  /** The master's own ending. */
  readonly column: number;
  readonly entries: ReadonlyMap<number, Entry>;
  readonly unseen: number;
}

/** What one walk adds to an entry. */
function grain({ unit, tally }: Sample): number {
  return unit / tally.batches;
}

/** The covariance of two entries' means, from the sums of each count and of their product. */
function covariance(sample: Sample, a: number, b: number, products: number): number {
  const n = sample.tally.batches;
  return (grain(sample) ** 2 * (n * products - a * b)) / Math.max(1, n - 1);
}

/** No entry is known better than to one walk, however few have reached it. */
export function entryOf(sample: Sample, ending: number): Entry {
  const [counts, squares] = sample.tally.endings.get(ending) ?? [0, 0];
  return {
    value: counts * grain(sample),
    variance: Math.max(covariance(sample, counts, counts, squares), grain(sample) ** 2),
  };
}

/**
 * Where both of a pair are masters their two estimates are averaged. The weights are the inverse grains:
 * close to the inverse variances, but free of the bias that comes of weighting by a measured scatter.
 * The diagonal moves with its row, which keeps the row's sum at the charge that goes to infinity.
 */
export function estimateRows(samples: readonly Sample[]): Row[] {
  const byColumn = new Map(samples.map((sample) => [sample.column, sample]));
  const endings = new Map(samples.map(({ column, tally }) => [column, new Set(tally.endings.keys())]));
  for (const { column, tally } of samples)
    for (const ending of tally.endings.keys()) endings.get(ending)?.add(column);

  return samples.map((sample) => {
    const entries = new Map<number, Entry>();
    const own = sample.tally.endings.get(sample.column)?.[0] ?? 0;
    let { value, variance } = entryOf(sample, sample.column);
    let borrowed = 0;
    for (const ending of [...(endings.get(sample.column) ?? [])].sort((a, b) => a - b)) {
      const other = byColumn.get(ending);
      const mine = entryOf(sample, ending);
      if (!other || other === sample) {
        entries.set(ending, mine);
        continue;
      }
      const theirs = entryOf(other, sample.column);
      const [keep, take] = [grain(other), grain(sample)].map((g) => g / (grain(sample) + grain(other)));
      const pooled = keep * mine.value + take * theirs.value;
      // A side that few walks reached understates its scatter; counting statistics bound it from below.
      const counted = Math.abs(pooled) * (grain(sample) + grain(other));
      entries.set(ending, {
        value: pooled,
        asymmetry:
          Math.abs(mine.value - theirs.value) / Math.sqrt(Math.max(mine.variance + theirs.variance, counted)),
        variance: keep ** 2 * mine.variance + take ** 2 * theirs.variance,
      });
      // The covariances between two couplings are not kept. They are negative, so this errs on the high side.
      const [counts, , products] = sample.tally.endings.get(ending) ?? [0, 0, 0];
      value += take * (mine.value - theirs.value);
      variance += take ** 2 * mine.variance + 2 * take * covariance(sample, own, counts, products);
      borrowed += take ** 2 * theirs.variance;
    }
    entries.set(sample.column, { value, variance: Math.max(variance + borrowed, grain(sample) ** 2) });
    return { column: sample.column, entries, unseen: grain(sample) ** 2 };
  });
}
