// One job's tasks dealt out among machines, and their outcomes gathered again.
import { InputError } from '../../solvers/structure/errors.js';
import { digestOf } from './journal.js';
import type { Task } from './tasks.js';

/** The first is 1. */
export type Share = readonly [index: number, count: number];

export interface Shard<Job, Outcome> {
  readonly format: 1;
  readonly kind: 'shard';
  /** That wrote it. */
  readonly command: string;
  readonly share: Share;
  /** The same in all the shards of a job, and enough to finish it without its input files. */
  readonly job: Job;
  readonly outcomes: readonly (readonly [id: string, outcome: Outcome])[];
  readonly digest: string;
}

/** Dealt in turn from the dearest down, so that the shares cost about the same. */
export function tasksOf<T extends Task>(tasks: readonly T[], [index, count]: Share): T[] {
  return tasks.toSorted((a, b) => b.cost - a.cost).filter((_, i) => i % count === index - 1);
}

export function shardOf<Job, Outcome>(
  command: string,
  job: Job,
  share: Share,
  tasks: readonly Task[],
  done: ReadonlyMap<string, Outcome>,
): Shard<Job, Outcome> {
  const outcomes = tasks.flatMap(({ id }) => (done.has(id) ? [[id, done.get(id) as Outcome] as const] : []));
  return {
    format: 1,
    kind: 'shard',
    command,
    share,
    job,
    outcomes,
    digest: digestOf([share, job, outcomes]),
  };
}

/** Whether some JSON is a shard as it was written. */
export function isShard(value: unknown): value is Shard<unknown, unknown> {
  const { format, kind, share, job, outcomes, digest } = (value ?? {}) as Partial<Shard<unknown, unknown>>;
  return format === 1 && kind === 'shard' && digest === digestOf([share, job, outcomes]);
}

/** Refuses shards of unlike jobs or divisions, repeats, and gaps. Each comes with its file's name. */
export function gather<Job, Outcome>(
  shards: readonly (readonly [file: string, shard: Shard<Job, Outcome>])[],
): { job: Job; done: Map<string, Outcome> } {
  const [[first, { job, share }]] = shards;
  const files = new Map<number, string>();
  for (const [file, shard] of shards) {
    const [index, count] = shard.share;
    if (digestOf(shard.job) !== digestOf(job))
      throw new InputError(
        `${file} and ${first} are of different jobs: their inputs, options or versions differ`,
      );
    if (count !== share[1])
      throw new InputError(`${file} is one of ${count} shards, but ${first} is one of ${share[1]}`);
    if (files.has(index))
      throw new InputError(`${file} and ${files.get(index)} are both shard ${index}/${count}`);
    files.set(index, file);
  }
  const missing = Array.from({ length: share[1] }, (_, i) => i + 1).filter((index) => !files.has(index));
  if (missing.length > 0)
    throw new InputError(`of ${share[1]} shards, these are missing: ${missing.join(', ')}`);
  return { job, done: new Map(shards.flatMap(([, { outcomes }]) => outcomes)) };
}
