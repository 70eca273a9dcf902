import { basename } from 'node:path';
import { InputError } from '../../solvers/structure/errors.js';
import { hasGroundFace, type Structure } from '../../solvers/structure/structure.js';
import { extractCapacitance } from '../analysis/capacitance.js';
import { PRECONDITIONERS } from '../analysis/request.js';
import { faultAt } from '../formats/input/source.js';
import { verdict } from '../formats/output/heading.js';
import { WRITERS } from '../formats/output/index.js';
import { readStructure } from '../formats/read-structure.js';
import type { Arguments } from './arguments.js';
import { type Command, EXIT, type ExitCode } from './command.js';
import { openDestination } from './destination.js';
import { chooseMasters } from './masters.js';
import { say, warn } from './messages.js';
import { chooseFormat, FRACTION, RUN_OPTIONS, SECONDS, THREADS, valued } from './options.js';
import { ProgressLine } from './progress.js';
import { watchForStop } from './stop.js';

function checkDevice(args: Arguments): void {
  if (args.choice('device', ['cpu', 'gpu']) === 'gpu') {
    throw new InputError('--device gpu: this version does not run on a GPU; use cpu');
  }
}

function chooseCut(args: Arguments): [number, number] | undefined {
  const text = args.text('cut');
  const parts = text === undefined ? undefined : /^(\d+)\s*[x×]\s*(\d+)$/i.exec(text.trim());
  if (parts === null) throw new InputError(`--cut must be two whole numbers, such as 3x2; got "${text}"`);
  return parts && [Number(parts[1]), Number(parts[2])];
}

function hasCouplings(structure: Structure): boolean {
  return hasGroundFace(structure) || structure.conductors.filter(({ floating }) => !floating).length > 1;
}

async function run(args: Arguments): Promise<ExitCode> {
  checkDevice(args);
  const file = args.file('file');
  const settings = {
    accuracy: args.number('accuracy', FRACTION),
    couplingAccuracy: args.number('coupling-accuracy', FRACTION),
    seed: args.text('seed'),
    solver: args.choice('solver', ['auto', 'bem', 'frw']),
    cut: chooseCut(args),
    preconditioner: args.choice('preconditioner', PRECONDITIONERS),
    crossCheck: args.flag('cross-check'),
    threads: args.number('threads', THREADS),
  };
  const timeLimit = args.number('time-limit', SECONDS);
  const writer = WRITERS[chooseFormat(args)];
  const deliver = openDestination(args.text('output'), file);

  const structure = await readStructure(file, { onWarning: warn });
  const masters = chooseMasters(args.all('masters'), structure, file);
  if (settings.couplingAccuracy !== undefined && !hasCouplings(structure)) {
    throw faultAt(
      file,
      undefined,
      '--coupling-accuracy would have no effect, as one conductor has no couplings',
    );
  }

  const progress = args.flag('quiet') ? undefined : new ProgressLine(process.stderr);
  const stop = watchForStop(timeLimit);
  try {
    const onProgress = progress?.update.bind(progress);
    const result = await extractCapacitance(structure, {
      ...settings,
      masters,
      signal: stop.signal,
      onProgress,
    })
      .catch((error: unknown) => {
        throw error instanceof InputError ? faultAt(file, undefined, error.message) : error;
      })
      .finally(() => progress?.clear());
    await deliver(() => writer(result, basename(file).replace(/(\.\w+)?(\.gz)?$/i, '')));
    result.warnings.forEach(warn);
    if (result.crossCheck) say(`cross-check: ${verdict(result.crossCheck)}`);
    if (result.converged) return result.crossCheck?.agrees === false ? EXIT.unfinished : EXIT.done;
    say(`${stop.cause() ?? 'stopped'}; the result is the estimate so far, short of the accuracy asked for`);
    return EXIT.unfinished;
  } finally {
    stop.release();
  }
}

export const capacitance: Command = {
  name: 'capacitance',
  summary: 'Compute rows of the capacitance matrix',
  positionals: { file: 'A structure file (YAML or JSON) or a .cap3d file' },
  options: {
    masters: valued("Conductors whose rows to compute, as a,b. Default: the file's own choice, else all"),
    accuracy: valued(
      "A fraction: one sigma of each total by walks, or each row's error by elements. Default: 0.005",
    ),
    'coupling-accuracy': valued('Walks: one sigma of each coupling above 2 % of its total, as a fraction'),
    seed: valued('Walks: any text; the same seed gives the same result. Default: 1'),
    solver: valued('bem (boundary elements), frw (random walks), or auto for the faster. Default: auto'),
    'cross-check': { describe: 'Run both solvers, and exit 1 if they disagree', type: 'boolean' },
    cut: valued('Boundary elements: fictitious blocks along x and y, as 3x2. Default: chosen'),
    preconditioner: valued(`Boundary elements: ${PRECONDITIONERS.join(', ')}. Default: the fastest`),
    device: valued('cpu'),
    ...RUN_OPTIONS,
  },
  examples: [
    ['$0 capacitance wires.yaml', 'Every row, as a table'],
    ['$0 capacitance a.yaml --masters clk --accuracy 1e-3', 'One row, to 0.1 %'],
    ['$0 capacitance cell.cap3d --output cell.sp', 'A SPICE subcircuit'],
  ],
  run,
};
