// The tally of batches whose walks are made elsewhere.
import { addSums, emptyTally, type Tally } from '../tally.js';
import type { Batches, Course } from '../walker.js';

export async function tallyOf(batches: Batches, course: Course): Promise<Tally> {
  const launches = await course.launch(batches);
  const tally = { ...emptyTally(), batches: batches.count };
  for (const { ends, hops } of await Promise.all(
    launches.map(async ({ starts, seed }) => course.walk(starts, seed)),
  )) {
    const counts = new Map<number, number>();
    // The first walk of a pair counts as plus.
    for (let at = 3, sign = 1; at < ends.length; at += 4, sign = -sign)
      counts.set(ends[at], (counts.get(ends[at]) ?? 0) + sign);
    const own = counts.get(batches.source.column) ?? 0;
    for (const [ending, count] of counts) addSums(tally, ending, count, count * count, count * own);
    tally.walks += ends.length / 4;
    tally.hops += hops;
  }
  return tally;
}
