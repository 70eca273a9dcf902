// What the commands share that can be resumed, dealt out in shards, or sent to Slurm.
import { rmSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { InputError } from '../../solvers/structure/errors.js';
import { digestOf, Journal } from '../batch/journal.js';
import { gather, isShard, type Shard, shardOf, type Share, tasksOf } from '../batch/shards.js';
import { runArray } from '../batch/slurm.js';
import type { Task, Watch } from '../batch/tasks.js';
import { parseStored } from '../formats/input/stored.js';
import { faultAt } from '../formats/input/source.js';
import { readSource } from '../formats/input/text.js';
import { printable, quote } from '../formats/plain-text.js';
import type { Arguments, Range } from './arguments.js';
import { EXIT, type ExitCode } from './command.js';
import { openFile } from './destination.js';
import { say, warn } from './messages.js';
import { THREADS } from './options.js';
import { watched } from './process.js';

interface LongJob<Job, Outcome> {
  /** The command that made it, such as `library build`. */
  readonly command: string;
  /** All that the outcomes follow from. It must survive JSON. */
  readonly job: Job;
  readonly tasks: readonly Task[];
  /** The arguments with which a shard arrives at the same job. */
  readonly words: readonly string[];
  /** Adds the outcomes of tasks to the journal, which has none of them yet. */
  solve(tasks: readonly Task[], journal: Journal<Outcome>, threads: number, watch: Watch): Promise<unknown>;
  finish(done: ReadonlyMap<string, Outcome>): Promise<void>;
}

const SHARDS: Range = {
  holds: (n) => Number.isInteger(n) && n >= 1 && n <= 1000,
  wanted: 'a whole number from 1 to 1000',
};
const USUAL_SHARDS = 16;

function chooseShare(args: Arguments): Share | undefined {
  const text = args.text('shard');
  if (text === undefined) return undefined;
  const [index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).slice(1).map(Number);
  if (!(index >= 1 && index <= count))
    throw new InputError(`--shard takes I/N, with I from 1 to N, such as 2/8; not ${quote(text)}`);
  if (args.flag('slurm')) throw new InputError('--slurm runs every shard itself; leave --shard out');
  return [index, count];
}

/** The options of these names, as they were given. */
export function repeated(args: Arguments, names: readonly string[]): string[] {
  return names.flatMap((name) => args.all(name).map((value) => `--${name}=${value}`));
}

export function asStored(value: object): string[] {
  return [`${printable(JSON.stringify(value))}\n`];
}

async function readShard<Job, Outcome>(command: string, file: string): Promise<Shard<Job, Outcome>> {
  const value = parseStored(await readSource(file, warn), 'a shard');
  if (!isShard(value) || value.command !== command)
    throw faultAt(
      file,
      undefined,
      `not a shard as \`greenwalk ${command} --shard\` wrote it: it is another file, or has been edited or had its keys sorted`,
    );
  return value as Shard<Job, Outcome>;
}

export async function merged<Job, Outcome>(
  command: string,
  files: readonly string[],
): Promise<{ job: Job; done: Map<string, Outcome> }> {
  return gather(
    await Promise.all(
      files.map(async (file) => [file, await readShard<Job, Outcome>(command, file)] as const),
    ),
  );
}

function stopped(isKept: boolean): ExitCode {
  say(
    isKept
      ? 'interrupted; what is finished is kept, and the same command goes on from there'
      : 'interrupted; with --output, a run can be resumed',
  );
  return EXIT.unfinished;
}

export class LongRun {
  /** The file that the result goes to, if it is one. */
  readonly output?: string;
  private readonly share?: Share;
  private readonly threads: number;
  private readonly shards: number;

  /** Refuses wrong options before any file is read. */
  constructor(
    private readonly args: Arguments,
    private readonly input: string,
  ) {
    this.share = chooseShare(args);
    this.output = args.text('output') === '-' ? undefined : args.text('output');
    const idle = (args.flag('slurm') ? ['threads'] : ['shards', 'sbatch']).find(
      (name) => args.all(name).length > 0,
    );
    if (idle === 'threads')
      throw new InputError('--threads would have no effect with --slurm; use --sbatch=--cpus-per-task=N');
    if (idle) throw new InputError(`--${idle} would have no effect without --slurm`);
    if ((this.share ?? args.flag('slurm')) && this.output === undefined)
      throw new InputError('--output must name the file to write');
    this.threads = args.number('threads', THREADS) ?? availableParallelism();
    this.shards = args.number('shards', SHARDS) ?? USUAL_SHARDS;
  }

  run<Job, Outcome>(long: LongJob<Job, Outcome>): Promise<ExitCode> {
    return this.args.flag('slurm') ? this.onSlurm(long) : this.here(long);
  }

  private async here<Job, Outcome>(long: LongJob<Job, Outcome>): Promise<ExitCode> {
    const { args, output, share } = this;
    const tasks = share ? tasksOf(long.tasks, share) : long.tasks;
    const journal = new Journal<Outcome>(output && journalOf(output), digestOf(long.job));
    const left = (): Task[] => tasks.filter(({ id }) => !journal.done.has(id));
    if (journal.wasStale)
      warn(
        'the journal beside the output is of other input, other options or another version, so the run starts afresh',
      );
    if (left().length < tasks.length && !args.flag('quiet'))
      say(`resuming, with ${tasks.length - left().length} of ${tasks.length} tasks done`);
    await watched(args, (watch) => long.solve(left(), journal, this.threads, watch)).finally(() =>
      journal.close(),
    );
    if (left().length > 0) return stopped(output !== undefined);
    if (share && output)
      openFile(
        output,
        this.input,
      )(() => asStored(shardOf(long.command, long.job, share, tasks, journal.done)));
    else await long.finish(journal.done);
    journal.remove();
    return EXIT.done;
  }

  private async onSlurm<Job, Outcome>(long: LongJob<Job, Outcome>): Promise<ExitCode> {
    const { args } = this;
    const [folder, shards] = [`${this.output}.shards`, Math.min(this.shards, long.tasks.length)];
    const files = await watched(args, (watch) =>
      runArray({
        ...watch,
        command: [process.execPath, process.argv[1], ...long.command.split(' '), this.input, ...long.words],
        shards,
        folder,
        sbatch: args.all('sbatch'),
        isFinished: (file, index) =>
          readShard(long.command, file).then(
            ({ job, share }) => digestOf([job, share]) === digestOf([long.job, [index, shards]]),
            () => false,
          ),
        onNote: (message) => args.flag('quiet') || say(message),
      }),
    );
    if (!files) return stopped(true);
    await long.finish((await merged<Job, Outcome>(long.command, files)).done);
    rmSync(folder, { recursive: true, force: true });
    return EXIT.done;
  }
}

/** A device or a pipe has no place beside it. */
function journalOf(output: string): string | undefined {
  return statSync(output, { throwIfNoEntry: false })?.isFile() === false ? undefined : `${output}.journal`;
}
