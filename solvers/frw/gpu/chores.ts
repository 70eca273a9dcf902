// The CPU's part of walks on a GPU, for any thread: first hops, and building what a lane has asked for.
import type { Batches, Launch, Walker } from '../walker.js';
import * as at from './records.js';

export type Chore = Batches | Int32Array;

/** Launches, or the addresses of the words that now point to what was asked for. */
export type Done = Launch[] | Int32Array;

function* requestsIn(words: Int32Array): Generator<Int32Array> {
  for (let from = 0, length; from < words.length && words[from + at.REQUEST_KIND] !== 0; from += length)
    yield words.subarray(from, from + (length = at.REQUEST_WORDS + words[from + at.REQUEST_LENGTH]));
}

/** Many lanes ask for the same thing. The rest are dealt into so many chores, in the order of their slots. */
export function choresFor(words: Int32Array, parts: number): Chore[] {
  const distinct = new Map<number | string, Int32Array>();
  for (const request of requestsIn(words))
    distinct.set(
      request[at.REQUEST_KIND] === at.NEEDS_TABLE ? request.join() : request[at.REQUEST_SLOT],
      request,
    );
  const all = [...distinct.values()].sort((a, b) => a[at.REQUEST_SLOT] - b[at.REQUEST_SLOT]);
  const size = Math.ceil(all.length / parts);
  return Array.from({ length: all.length && Math.ceil(all.length / size) }, (_, i) =>
    Int32Array.from(all.slice(i * size, (i + 1) * size).flatMap((request) => [...request])),
  );
}

export function doChore(walker: Walker, chore: Chore): Done {
  if ('source' in chore) return walker.launch(chore);
  const slots = [...requestsIn(chore)].flatMap((request) => {
    const argument = request.subarray(at.REQUEST_WORDS);
    if (request[at.REQUEST_KIND] === at.NEEDS_CELL) return walker.buildCell(argument);
    if (request[at.REQUEST_KIND] === at.NEEDS_TABLE) walker.buildTable(argument);
    else walker.buildEmitter(argument[0]);
    return request[at.REQUEST_SLOT];
  });
  return Int32Array.from(slots);
}
