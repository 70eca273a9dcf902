// What the commands on process files and libraries share.
import type { Options } from 'yargs';
import { InputError } from '../../solvers/structure/errors.js';
import type { Watch } from '../batch/tasks.js';
import { toJson } from '../formats/output/json.js';
import type { Report } from '../formats/output/report.js';
import { quote } from '../formats/plain-text.js';
import { suggest } from '../formats/suggest.js';
import { holdsWires } from '../technology/planes.js';
import type { Metal, Process } from '../technology/process.js';
import type { Arguments, Range } from './arguments.js';
import { openDestination } from './destination.js';
import { splitNames } from './masters.js';
import { warn } from './messages.js';
import { valued } from './options.js';
import { ProgressLine } from './progress.js';
import { watchForStop } from './stop.js';

const CELSIUS: Range = { holds: (t) => t > -273.15 && t < 1000, wanted: 'degrees Celsius' };

export const TECH = 'An ITF file, or one that comes with Greenwalk: sky130, sg13g2 or generic180';

export const PROCESS_OPTIONS = {
  ground: valued(
    "top or bottom: the face of the lowest dielectric that is the ground plane. Default: top, unless a wire's layer lies on it",
  ),
  temperature: valued("In degrees Celsius, for resistances. Default: the file's own"),
} satisfies Record<string, Options>;

export const REPORT_OPTIONS = {
  format: valued('table or json. Default: by the extension of --output, else table'),
  output: valued('Write the result to this file, whole or not at all'),
} satisfies Record<string, Options>;

export const QUIET = { quiet: { describe: 'Show no progress', type: 'boolean' } } satisfies Record<
  string,
  Options
>;

/** The options override `recorded`, the process of a library that this one is to be set against. */
export async function openProcess(
  args: Arguments,
  file: string,
  recorded?: Process,
): Promise<{ process: Process; warnings: string[] }> {
  const ground = args.choice('ground', ['top', 'bottom']) ?? recorded?.ground.face;
  const temperature = args.number('temperature', CELSIUS) ?? recorded?.temperature;
  const warnings: string[] = [];
  const { readProcess } = await import('../formats/itf/read.js');
  const process = await readProcess(file, {
    ground,
    temperature,
    onWarning: (message) => warnings.push(message),
  });
  warnings.forEach(warn);
  return { process, warnings };
}

/** Those that --layers names, from the bottom up. */
export function chooseLayers(args: Arguments, { conductors }: Process): Metal[] | undefined {
  if (args.all('layers').length === 0) return undefined;
  const known = conductors.map(({ name }) => name);
  const names = args.all('layers').flatMap((list) => splitNames(list, new Set(known)));
  const stranger = names.find((name) => !known.includes(name));
  if (stranger !== undefined)
    throw new InputError(
      `--layers: the process has no conductor ${quote(stranger)}; ${suggest(stranger, known)}`,
    );
  const metals = conductors.filter(({ name }) => names.includes(name));
  const grounded = metals.find((metal) => !holdsWires(metal));
  if (grounded)
    throw new InputError(
      `--layers: ${quote(grounded.name)} lies on the ground plane, so it can only be a plane; see --ground`,
    );
  if (metals.length === 0) throw new InputError('--layers names no layer');
  return metals;
}

/** Refuses a bad format or file now, and returns what writes the report. */
export function openReport(
  args: Arguments,
  output: string | undefined,
  input: string,
): (report: Report) => Promise<void> {
  const format =
    args.choice('format', ['table', 'json']) ?? (/\.json$/i.test(output ?? '') ? 'json' : 'table');
  const deliver = openDestination(output, input);
  return ({ json, table }) => deliver(() => (format === 'json' ? toJson(json) : [table]));
}

/** Shows progress, and turns Ctrl-C into an abort. */
export async function watched<T>(args: Arguments, run: (watch: Watch) => Promise<T>): Promise<T> {
  const progress = args.flag('quiet') ? undefined : new ProgressLine(process.stderr);
  const stop = watchForStop();
  return run({ signal: stop.signal, onProgress: progress?.update.bind(progress) }).finally(() => {
    progress?.clear();
    stop.release();
  });
}
