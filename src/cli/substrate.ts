import { InputError } from '../../solvers/structure/errors.js';
import { extractAdmittance } from '../analysis/conduction.js';
import { checkFrequencies } from '../analysis/conduction-request.js';
import { formatOfFile, OUTPUT_FORMATS } from '../formats/output/index.js';
import type { Arguments } from './arguments.js';
import type { Command, ExitCode } from './command.js';
import { readFrequencies } from './frequencies.js';
import { type Job, openJob } from './job.js';
import { RUN_OPTIONS, valued } from './options.js';
import { CONDUCTION_OPTIONS, conductionSettings, runDirectCurrent } from './resistance.js';

const FORMATS = [...OUTPUT_FORMATS, 'touchstone'] as const;
const TOUCHSTONE_FILE = /\.s(\d+)p$/i;

/** Readers take the number of ports from the file's name alone. */
function checkPortCount(output: string, { structure, masters }: Job): void {
  const ports = (masters ?? structure.masters ?? structure.conductors.filter(({ floating }) => !floating))
    .length;
  const [, named] = TOUCHSTONE_FILE.exec(output) ?? [];
  if (named !== undefined && Number(named) !== ports)
    throw new InputError(
      `${output}: each master is a port, so the name must end in .s${ports}p; or choose the ports with --masters`,
    );
}

async function run(args: Arguments): Promise<ExitCode> {
  const output = args.text('output') ?? '';
  const format =
    args.choice('format', FORMATS) ?? (TOUCHSTONE_FILE.test(output) ? 'touchstone' : formatOfFile(output));
  if (args.all('frequencies').length === 0) {
    if (format === 'touchstone')
      throw new InputError('Touchstone holds a sweep; add --frequencies, such as 1e8:1e10:21');
    return runDirectCurrent(args, format);
  }
  const frequencies = readFrequencies(args.all('frequencies'));
  checkFrequencies(frequencies);
  if (format === 'spice' && frequencies.length > 1)
    throw new InputError(
      'a SPICE network holds at one frequency; give one, or write the sweep as Touchstone (--output NAME.s2p)',
    );
  const settings = { ...conductionSettings(args), frequencies };
  const job = await openJob(args);
  if (format === 'touchstone') checkPortCount(output, job);
  const { ADMITTANCE_WRITERS } = await import('../formats/output/network/index.js');
  const { code } = await job.run(
    (watch) => extractAdmittance(job.structure, { ...settings, ...watch }),
    ADMITTANCE_WRITERS[format],
    settings,
  );
  return code;
}

export const substrate: Command = {
  name: 'substrate',
  summary: 'Compute the resistance, or the admittance over frequency, between substrate contacts',
  positionals: {
    file: 'A structure file: layers and regions with a resistivity, and contacts as conductors',
  },
  options: {
    frequencies: valued(
      'In hertz: a list, as 1e8,2.4GHz, or a logarithmic range, as 1e8:1e10:21. Default: direct current',
    ),
    ...CONDUCTION_OPTIONS,
    ...RUN_OPTIONS,
    format: valued(`${FORMATS.join(', ')}. Default: by the extension of --output, else table`),
  },
  examples: [
    ['$0 substrate die.yaml', 'The resistor network, in ohms'],
    ['$0 substrate die.yaml --frequencies 1e8:1e10:21', 'Isolation in dB over two decades'],
    ['$0 substrate die.yaml --frequencies 2.4GHz --output die.sp', 'An RC subcircuit for one frequency'],
    [
      '$0 substrate die.yaml --frequencies 1e8:1e10:21 --masters a,b --output ab.s2p',
      'A two-port Touchstone file',
    ],
  ],
  run,
};
