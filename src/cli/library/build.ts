// `library build` and `library merge`.
import manifest from '../../../package.json' with { type: 'json' };
import { DEVICES } from '../../../solvers/frw/crews.js';
import { InputError } from '../../../solvers/structure/errors.js';
import { runTasks } from '../../batch/tasks.js';
import { faultAt } from '../../formats/input/source.js';
import { buildReport } from '../../formats/library/reports.js';
import { builderOf } from '../../library/builder.js';
import type { Library, Recipe } from '../../library/library.js';
import { planOf } from '../../library/plan.js';
import { holdsWires } from '../../technology/planes.js';
import type { Arguments, Range } from '../arguments.js';
import { EXIT, type ExitCode } from '../command.js';
import { openFile } from '../destination.js';
import { chooseDevice } from '../devices.js';
import { asStored, LongRun, merged, repeated } from '../long-run.js';
import { openPage } from '../page.js';
import { chooseLayers, openProcess, openReport } from '../process.js';

const COMMAND = 'library build';
const ACCURACY: Range = {
  holds: (x) => x >= 1e-5 && x <= 0.05,
  wanted: 'a fraction from 0.00001 to 0.05 (0.002 is 0.2 %)',
};
const CHANGE: Range = {
  holds: (x) => x > 0 && x <= 0.5,
  wanted: 'a fraction above 0, up to 0.5 (0.1 is 10 %)',
};
const DEFAULTS = { accuracy: 0.002, corners: 0.1 };
/** The options that a shard needs to arrive at the same recipe. */
const OF_THE_RECIPE = ['layers', 'only', 'accuracy', 'solver', 'device', 'ground', 'temperature'];

async function chooseRecipe(args: Arguments, file: string): Promise<Recipe> {
  const [only = null, solver] = [args.choice('only', ['2d', '3d']), args.choice('solver', ['frw', 'bem'])];
  const corners = args.isBare('corners') ? DEFAULTS.corners : (args.number('corners', CHANGE) ?? 0);
  if (only === '2d' && solver === 'frw')
    throw new InputError('--solver frw would have no effect, as it is for the 3-D patterns');
  if (only === '3d' && corners > 0)
    throw new InputError('--corners would have no effect, as it is for the 2-D patterns');
  if (args.choice('device', DEVICES) === 'gpu' && (only === '2d' || solver === 'bem'))
    throw new InputError('--device gpu would have no effect, as it is for walks in the 3-D patterns');
  const device = (await chooseDevice(args)) === 'gpu' ? 'gpu' : undefined;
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
      options: { layers, only, accuracy, solver: solver ?? 'frw', device, corners },
    }),
  ) as Recipe;
}

/** Refuses a bad destination now, and returns what stores a library there and reports it. */
function openOutput(args: Arguments, input: string): (library: Library) => Promise<void> {
  const output = args.text('output');
  if (output === undefined || output === '-') throw new InputError('--output must name the file to write');
  const [write, report] = [openFile(output, input), openReport(args, undefined, input)];
  const writePage = openPage(args);
  return async (library) => {
    write(() => asStored(library));
    await report(buildReport(library, output));
    await writePage?.((await import('../../report/of-process.js')).libraryPage(library));
  };
}

export async function build(args: Arguments): Promise<ExitCode> {
  const file = args.file('tech');
  const [long, store] = [new LongRun(args, file), openOutput(args, file)];
  const recipe = await chooseRecipe(args, file);
  const { tasks, finish } = planOf(recipe);
  const { corners } = recipe.options;
  return long.run<Recipe, unknown>({
    command: COMMAND,
    job: recipe,
    tasks,
    words: [...repeated(args, OF_THE_RECIPE), ...(corners > 0 ? [`--corners=${corners}`] : [])],
    solve: (left, journal, threads, watch) =>
      runTasks(
        left,
        { threads, worker: 'library-worker.js', workerData: recipe, work: builderOf(recipe) },
        journal,
        watch,
      ),
    finish: (done) => store(finish(done)),
  });
}

export async function merge(args: Arguments): Promise<ExitCode> {
  const files = args.all('shards');
  const [store] = files.map((file) => openOutput(args, file));
  const { job, done } = await merged<Recipe, unknown>(COMMAND, files);
  await store(planOf(job).finish(done));
  return EXIT.done;
}
