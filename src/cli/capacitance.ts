import { hasGroundFace, type Structure } from '../../solvers/structure/structure.js';
import { extractCapacitance } from '../analysis/capacitance.js';
import { PRECONDITIONERS } from '../analysis/request.js';
import { faultAt } from '../formats/input/source.js';
import { verdict } from '../formats/output/heading.js';
import { WRITERS } from '../formats/output/index.js';
import { isPanelFile } from '../formats/read-structure.js';
import type { Arguments } from './arguments.js';
import { type Command, EXIT, type ExitCode } from './command.js';
import { chooseDevice, DEVICE_OPTION } from './devices.js';
import { openInput, openJob } from './job.js';
import { say } from './messages.js';
import { chooseCut, chooseFormat, FRACTION, RUN_OPTIONS, THREADS, valued } from './options.js';

function hasCouplings(structure: Structure): boolean {
  return hasGroundFace(structure) || structure.conductors.filter(({ floating }) => !floating).length > 1;
}

async function run(args: Arguments): Promise<ExitCode> {
  const settings = {
    accuracy: args.number('accuracy', FRACTION),
    couplingAccuracy: args.number('coupling-accuracy', FRACTION),
    seed: args.text('seed'),
    solver: args.choice('solver', ['auto', 'bem', 'frw']),
    device: await chooseDevice(args),
    cut: chooseCut(args),
    preconditioner: args.choice('preconditioner', PRECONDITIONERS),
    crossCheck: args.flag('cross-check'),
    threads: args.number('threads', THREADS),
  };
  const writer = WRITERS[chooseFormat(args)];
  const input = await openInput(args);
  if (isPanelFile(input.source))
    return (await import('./panels.js')).solvePanels(args, input, settings, writer);
  if (args.text('units') !== undefined)
    throw faultAt(
      input.source.file,
      undefined,
      '--units would have no effect, as this file has its own; it is for FastCap and FasterCap files',
    );
  const job = await openJob(args, input);
  const { file, structure } = job;
  if (settings.couplingAccuracy !== undefined && !hasCouplings(structure)) {
    throw faultAt(
      file,
      undefined,
      '--coupling-accuracy would have no effect, as one conductor has no couplings',
    );
  }

  const { result, code } = await job.run(
    (watch) => extractCapacitance(structure, { ...settings, ...watch }),
    writer,
    settings,
  );
  if (result.crossCheck) say(`cross-check: ${verdict(result.crossCheck)}`);
  return result.crossCheck?.agrees === false ? EXIT.unfinished : code;
}

export const capacitance: Command = {
  name: 'capacitance',
  summary: 'Compute rows of the capacitance matrix',
  positionals: { file: 'A structure file (YAML or JSON), a .cap3d file, or a FastCap or FasterCap file' },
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
    units: valued('Of the lengths in a FastCap or FasterCap file: nm, um, mm, m or mil. Default: m'),
    ...DEVICE_OPTION,
    ...RUN_OPTIONS,
  },
  examples: [
    ['$0 capacitance wires.yaml', 'Every row, as a table'],
    ['$0 capacitance a.yaml --masters clk --accuracy 1e-3', 'One row, to 0.1 %'],
    ['$0 capacitance cell.cap3d --output cell.sp', 'A SPICE subcircuit'],
    ['$0 capacitance bus.lst --units um', "FasterCap's input"],
  ],
  run,
};
