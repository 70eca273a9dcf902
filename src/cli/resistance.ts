import type { Options } from 'yargs';
import { ELEMENT_KINDS } from '../../solvers/bem/conduction/model.js';
import type { ConductanceOptions } from '../analysis/conduction-options.js';
import { extractConductance } from '../analysis/conduction.js';
import type { OutputFormat } from '../formats/output/index.js';
import type { Arguments } from './arguments.js';
import type { Command, ExitCode } from './command.js';
import { openJob } from './job.js';
import { chooseCut, chooseFormat, FRACTION, RUN_OPTIONS, THREADS, valued } from './options.js';

export const CONDUCTION_OPTIONS = {
  masters: valued("Ports whose rows to give, as a,b. Default: the file's own choice, else all"),
  accuracy: valued("A fraction: each row's error. Default: 0.005"),
  elements: valued('galerkin or collocation. Default: galerkin wherever the faces follow the axes'),
  cut: valued('Fictitious blocks along x and y, as 3x2. Default: chosen'),
} satisfies Record<string, Options>;

export function conductionSettings(args: Arguments): ConductanceOptions {
  return {
    accuracy: args.number('accuracy', FRACTION),
    elements: args.choice('elements', ELEMENT_KINDS),
    cut: chooseCut(args),
    threads: args.number('threads', THREADS),
  };
}

export async function runDirectCurrent(args: Arguments, format: OutputFormat): Promise<ExitCode> {
  const settings = { ...conductionSettings(args), whole: args.flag('whole') };
  const job = await openJob(args);
  const { CONDUCTANCE_WRITERS } = await import('../formats/output/network/index.js');
  const { code } = await job.run(
    (watch) => extractConductance(job.structure, { ...settings, ...watch }),
    CONDUCTANCE_WRITERS[format],
    settings,
  );
  return code;
}

export const resistance: Command = {
  name: 'resistance',
  summary: 'Compute the resistor network between the ports of wires and vias',
  positionals: { file: 'A structure file: metal as regions with a resistivity, and ports as conductors' },
  options: {
    ...CONDUCTION_OPTIONS,
    whole: { describe: 'Solve the metal in one piece, with no straight run by formula', type: 'boolean' },
    ...RUN_OPTIONS,
  },
  examples: [
    ['$0 resistance net.yaml', 'Every resistor, in ohms'],
    ['$0 resistance net.yaml --output net.sp', 'A SPICE subcircuit'],
  ],
  run: (args) => runDirectCurrent(args, chooseFormat(args)),
};
