// Groups of walks on their way through the GPU, each settled once all of its walks have ended.
import seedrandom from 'seedrandom';
import type { Ends, Walker } from '../walker.js';
import * as at from './records.js';

interface Group {
  readonly starts: Int32Array;
  readonly seed: string;
  readonly ends: Int32Array;
  readonly settle: (ends: Ends) => void;
  left: number;
  hops: number;
}

/** A bijection of 32 bits in which each bit out depends on every bit in: MurmurHash3's last step. */
function mixed(x: number): number {
  x = Math.imul(x ^ (x >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return x ^ (x >>> 16);
}

export class Groups {
  /** Walks that have not ended. */
  alive = 0;
  private readonly open = new Map<number, Group>();
  /** Records not yet queued. Stalled walks go first, so that their groups can end. */
  private readonly waiting: Int32Array[] = [];
  private last = 0;

  /** A walk's random stream follows from the seed and its place in the group. */
  add(starts: Int32Array, seed: string): Promise<Ends> {
    const count = starts.length / 4;
    if (count === 0) return Promise.resolve({ ends: starts, hops: 0 });
    const number = (this.last = (this.last % 2 ** 30) + 1);
    const random = seedrandom.alea(`${seed} lanes`);
    const keys = Int32Array.from({ length: 4 }, () => random.int32());
    const records = new Int32Array(at.WALK_WORDS * count);
    for (let index = 0, record = 0; index < count; index++, record += at.WALK_WORDS) {
      for (let k = 0; k < 4; k++) {
        records[record + k] = starts[4 * index + k];
        records[record + at.WALK_RANDOM + k] = mixed(keys[k] ^ mixed(keys[3 - k] + index));
      }
      records[record + at.WALK_TAG] &= ~at.IS_FAR;
      records[record + at.WALK_GROUP] = number;
      records[record + at.WALK_INDEX] = index;
    }
    this.waiting.push(records);
    this.alive += count;
    return new Promise((settle) =>
      this.open.set(number, {
        starts,
        seed,
        settle,
        ends: new Int32Array(starts.length),
        left: count,
        hops: 0,
      }),
    );
  }

  /** The records of up to so many walks. */
  take(most: number): Int32Array {
    const words = Math.min(
      at.WALK_WORDS * most,
      this.waiting.reduce((sum, { length }) => sum + length, 0),
    );
    const taken = new Int32Array(words);
    for (let filled = 0; filled < words;) {
      const [records] = this.waiting.splice(0, 1);
      const length = Math.min(records.length, words - filled);
      taken.set(records.subarray(0, length), filled);
      filled += length;
      if (length < records.length) this.waiting.unshift(records.subarray(length));
    }
    return taken;
  }

  /** It may alter the records. */
  retire(records: Int32Array): void {
    let stalled = 0;
    for (let record = 0; record < records.length; record += at.WALK_WORDS) {
      const index = records[record + at.WALK_INDEX] - at.HAS_ENDED;
      const group = this.open.get(records[record + at.WALK_GROUP]);
      if (index < 0 || !group) {
        records.copyWithin(stalled, record, record + at.WALK_WORDS);
        stalled += at.WALK_WORDS;
        continue;
      }
      for (let k = 0; k < 4; k++) group.ends[4 * index + k] = records[record + k];
      group.hops += records[record + at.WALK_HOPS];
      this.alive--;
      if (--group.left > 0) continue;
      this.open.delete(records[record + at.WALK_GROUP]);
      group.settle(group);
    }
    this.waiting.unshift(records.subarray(0, stalled));
  }

  /** Each unfinished group is walked again from its start: the walks that are back are the short ones, and no fair sample. */
  finishOn(walker: Walker): void {
    for (const { starts, seed, settle } of this.open.values()) settle(walker.walk(starts, seed));
    this.open.clear();
    this.waiting.length = this.alive = 0;
  }
}
