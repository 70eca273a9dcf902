// Options that mean the same wherever they apply.
import type { Options } from 'yargs';
import { InputError } from '../../solvers/structure/errors.js';
import { LENGTH_UNITS, type LengthUnit, plainWord } from '../formats/input/units.js';
import { formatOfFile, OUTPUT_FORMATS, type OutputFormat } from '../formats/output/index.js';
import type { Arguments, Range } from './arguments.js';

const MOST_THREADS = 1024;

/** A Node timer overflows at 2^31 ms. */
const LONGEST_SECONDS = 24 * 86_400;

export const FRACTION: Range = {
  holds: (x) => x > 0 && x < 1,
  wanted: 'a fraction above 0 and below 1 (0.005 is 0.5 %)',
};

export const THREADS: Range = {
  holds: (n) => Number.isInteger(n) && n >= 1 && n <= MOST_THREADS,
  wanted: `a whole number from 1 to ${MOST_THREADS}`,
};

export const SECONDS: Range = {
  holds: (t) => t > 0 && t <= LONGEST_SECONDS,
  wanted: 'a number of seconds above 0, up to 24 days',
};

/** An option that takes a value. */
export function valued(describe: string): Options {
  return { describe, type: 'string', requiresArg: true };
}

export const PAGE_OPTION = {
  report: valued('Also draw the result as an HTML page that works offline, as NAME.html'),
} satisfies Record<string, Options>;

export const RUN_OPTIONS = {
  threads: valued('Threads to use. Default: every core'),
  'time-limit': valued('Stop solving after this many seconds, and give the estimate so far'),
  format: valued(`${OUTPUT_FORMATS.join(', ')}. Default: by the extension of --output, else table`),
  output: valued('Write the result to this file, whole or not at all'),
  ...PAGE_OPTION,
  quiet: { describe: 'Show no progress', type: 'boolean' },
} satisfies Record<string, Options>;

export const LONG_RUN_OPTIONS = {
  shard: valued("I/N: do part I of N, from 1, and write it for this command's `merge`"),
  slurm: { describe: 'Run the shards as a Slurm job array, wait, and merge them', type: 'boolean' },
  shards: valued('With --slurm: how many. Default: 16'),
  sbatch: valued(
    'With --slurm: one more argument for sbatch, as --sbatch=--partition=short. May be repeated',
  ),
  threads: RUN_OPTIONS.threads,
} satisfies Record<string, Options>;

export function chooseCut(args: Arguments): [number, number] | undefined {
  const text = args.text('cut');
  const parts = text === undefined ? undefined : /^(\d+)\s*[x×]\s*(\d+)$/i.exec(text.trim());
  if (parts === null) throw new InputError(`--cut must be two whole numbers, such as 3x2; got "${text}"`);
  return parts && [Number(parts[1]), Number(parts[2])];
}

export function chooseFormat(args: Arguments): OutputFormat {
  return args.choice('format', OUTPUT_FORMATS) ?? formatOfFile(args.text('output') ?? '');
}

export function chooseUnits(args: Arguments): LengthUnit | undefined {
  return (
    LENGTH_UNITS.find((unit) => unit === plainWord(args.text('units') ?? '')) ??
    args.choice('units', LENGTH_UNITS)
  );
}
