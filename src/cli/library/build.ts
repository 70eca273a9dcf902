// `library build` and `library merge`.
import { rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import manifest from '../../../package.json' with { type: 'json' };
import { InputError } from '../../../solvers/structure/errors.js';
import { digestOf, Journal } from '../../batch/journal.js';
import { gather, isShard, type Shard, shardOf, type Share, tasksOf } from '../../batch/shards.js';
import { runArray } from '../../batch/slurm.js';
import { runTasks } from '../../batch/tasks.js';
import { faultAt } from '../../formats/input/source.js';
import { readSource } from '../../formats/input/text.js';
import { buildReport } from '../../formats/library/reports.js';
import { parseStored } from '../../formats/library/store.js';
import { printable, quote } from '../../formats/plain-text.js';
import { builderOf } from '../../library/builder.js';
import type { Library, Recipe } from '../../library/library.js';
import { planOf } from '../../library/plan.js';
import { holdsWires } from '../../technology/planes.js';
import type { Arguments, Range } from '../arguments.js';
import { EXIT, type ExitCode } from '../command.js';
import { openFile } from '../destination.js';
import { say, warn } from '../messages.js';
import { THREADS } from '../options.js';
import { chooseLayers, openProcess, openReport, watched } from '../process.js';

const ACCURACY: Range = {
  holds: (x) => x >= 1e-5 && x <= 0.05,
  wanted: 'a fraction from 0.00001 to 0.05 (0.002 is 0.2 %)',
};
const CHANGE: Range = {
  holds: (x) => x > 0 && x <= 0.5,
  wanted: 'a fraction above 0, up to 0.5 (0.1 is 10 %)',
};
const SHARDS: Range = {
  holds: (n) => Number.isInteger(n) && n >= 1 && n <= 1000,
  wanted: 'a whole number from 1 to 1000',
};
const DEFAULTS = { accuracy: 0.002, corners: 0.1, shards: 16 };
/** The options that a shard needs to arrive at the same recipe. */
const OF_THE_RECIPE = ['layers', 'only', 'accuracy', 'solver', 'ground', 'temperature'];

function chooseShare(args: Arguments): Share | undefined {
  const text = args.text('shard');
  if (text === undefined) return undefined;
  const [index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).slice(1).map(Number);
  if (!(index >= 1 && index <= count))
    throw new InputError(`--shard takes I/N, with I from 1 to N, such as 2/8; not ${quote(text)}`);
  if (args.flag('slurm')) throw new InputError('--slurm runs every shard itself; leave --shard out');
  return [index, count];
}

async function chooseRecipe(args: Arguments, file: string): Promise<Recipe> {
  const [only = null, solver] = [args.choice('only', ['2d', '3d']), args.choice('solver', ['frw', 'bem'])];
  const corners = args.isBare('corners') ? DEFAULTS.corners : (args.number('corners', CHANGE) ?? 0);
  if (only === '2d' && solver === 'frw')
    throw new InputError('--solver frw would have no effect, as it is for the 3-D patterns');
  if (only === '3d' && corners > 0)
    throw new InputError('--corners would have no effect, as it is for the 2-D patterns');
  const accuracy = args.number('accuracy', ACCURACY) ?? DEFAULTS.accuracy;
  const { process } = await openProcess(args, file);
  const layers = (chooseLayers(args, process) ?? process.conductors.filter(holdsWires)).map(
    ({ name }) => name,
  );
  if (layers.length === 0)
    throw faultAt(file, undefined, 'every conductor lies on the ground plane; see --ground');
  // Through JSON, it is the same here as in a shard.
  return JSON.parse(
    JSON.stringify({
      version: manifest.version,
      process,
      options: { layers, only, accuracy, solver: solver ?? 'frw', corners },
    }),
  ) as Recipe;
}

/** Refuses a bad destination now, and returns what stores a value there and what reports a library. */
function openOutput(
  args: Arguments,
  input: string,
): { output: string; store(value: object): void; finish(library: Library): Promise<ExitCode> } {
  const output = args.text('output');
  if (output === undefined || output === '-') throw new InputError('--output must name the file to write');
  const [write, report] = [openFile(output, input), openReport(args, undefined, input)];
  const store = (value: object): void => write(() => [`${printable(JSON.stringify(value))}\n`]);
  return {
    output,
    store,
    async finish(library) {
      store(library);
      await report(buildReport(library, output));
      return EXIT.done;
    },
  };
}

async function readShard(file: string): Promise<Shard<Recipe, unknown>> {
  const value = parseStored(await readSource(file, warn), 'a shard');
  if (!isShard(value))
    throw faultAt(file, undefined, 'not a shard as `greenwalk library build --shard` wrote it');
  return value as Shard<Recipe, unknown>;
}

async function merged(files: readonly string[]): Promise<Library> {
  const { job, done } = gather(
    await Promise.all(files.map(async (file) => [file, await readShard(file)] as const)),
  );
  return planOf(job).finish(done);
}

function stopped(): ExitCode {
  say('interrupted; what is finished is kept, and the same command goes on from there');
  return EXIT.unfinished;
}

/** Resolves to the shards' files. */
function onSlurm(
  args: Arguments,
  file: string,
  recipe: Recipe,
  folder: string,
): Promise<string[] | undefined> {
  if (args.text('threads') !== undefined)
    throw new InputError('--threads would have no effect with --slurm; use --sbatch=--cpus-per-task=N');
  const shards = Math.min(args.number('shards', SHARDS) ?? DEFAULTS.shards, planOf(recipe).tasks.length);
  const { corners } = recipe.options;
  const given = [
    ...OF_THE_RECIPE.flatMap((name) => args.all(name).map((value) => `--${name}=${value}`)),
    ...(corners > 0 ? [`--corners=${corners}`] : []),
  ];
  return watched(args, (watch) =>
    runArray({
      ...watch,
      command: [process.execPath, process.argv[1], 'library', 'build', file, ...given],
      shards,
      folder,
      sbatch: args.all('sbatch'),
      isFinished: (shard, index) =>
        readShard(shard).then(
          ({ job, share }) => digestOf([job, share]) === digestOf([recipe, [index, shards]]),
          () => false,
        ),
      onNote: (message) => args.flag('quiet') || say(message),
    }),
  );
}

export async function build(args: Arguments): Promise<ExitCode> {
  const [file, share] = [args.file('tech'), chooseShare(args)];
  const idle = args.flag('slurm')
    ? undefined
    : ['shards', 'sbatch'].find((name) => args.all(name).length > 0);
  if (idle) throw new InputError(`--${idle} would have no effect without --slurm`);
  const threads = args.number('threads', THREADS) ?? availableParallelism();
  const target = openOutput(args, file);
  const recipe = await chooseRecipe(args, file);

  if (args.flag('slurm')) {
    const folder = `${target.output}.shards`;
    const files = await onSlurm(args, file, recipe, folder);
    if (!files) return stopped();
    const code = await target.finish(await merged(files));
    rmSync(folder, { recursive: true, force: true });
    return code;
  }

  const plan = planOf(recipe);
  const tasks = share ? tasksOf(plan.tasks, share) : plan.tasks;
  const journal = new Journal<unknown>(`${target.output}.journal`, digestOf(recipe));
  if (journal.wasStale)
    warn(
      'the journal beside the output is of another process, other options or another version, so the build starts afresh',
    );
  if (journal.done.size > 0 && !args.flag('quiet'))
    say(`resuming, with ${journal.done.size} of ${tasks.length} tasks done`);
  const crew = { threads, worker: 'library-worker.js', workerData: recipe, work: builderOf(recipe) };
  if (!(await watched(args, (watch) => runTasks(tasks, crew, journal, watch)).finally(() => journal.close())))
    return stopped();
  if (share) target.store(shardOf(recipe, share, tasks, journal.done));
  else await target.finish(plan.finish(journal.done));
  journal.remove();
  return EXIT.done;
}

export async function merge(args: Arguments): Promise<ExitCode> {
  const files = args.all('shards');
  const [target] = files.map((file) => openOutput(args, file));
  return target.finish(await merged(files));
}
