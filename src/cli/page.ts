// Where an HTML page goes. Nothing of src/report is loaded unless one is asked for.
import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../solvers/structure/errors.js';
import { quote } from '../formats/plain-text.js';
import type { Page } from '../report/figures.js';
import type { Arguments } from './arguments.js';
import { openExtra } from './destination.js';
import { warningsSoFar } from './messages.js';

/** The arguments, of any command, that may name a file that it reads or writes. */
const INPUTS = [
  ...['file', 'tech', 'library', 'layout', 'design', 'fast', 'golden', 'shards', 'lef', 'layer-map'],
  ...['liberty', 'sdc', 'calibrate', 'calibrate-design', 'nets', 'supplies', 'ideal'],
];
const OUTPUTS = ['output', 'delays', 'congestion'];

/** The same for every name of a file, whether or not it exists yet. */
function identityOf(file: string): string {
  try {
    const stats = statSync(file, { throwIfNoEntry: false });
    return stats ? `${stats.dev} ${stats.ino}` : join(realpathSync(dirname(file)), basename(file));
  } catch {
    // Whatever opens the file will say what is wrong with it.
    return resolve(file);
  }
}

/** Refuses a bad file now, and returns what writes a page there. */
export function openPageAt(args: Arguments, option: string, file: string): (page: Page) => Promise<void> {
  // This also protects the inputs that only other inputs name.
  if (!/\.html?$/i.test(file))
    throw new InputError(`--${option} takes a name that ends in .html, not ${quote(file)}`);
  const identity = identityOf(file);
  const isAmong = (name: string): boolean =>
    name !== option && args.all(name).some((other) => identityOf(other.replace(/^@/, '')) === identity);
  if (INPUTS.some(isAmong)) throw new InputError(`${file}: cannot write the file: it is an input file`);
  if (OUTPUTS.some(isAmong)) throw new InputError(`two outputs would go to ${quote(file)}`);
  const write = openExtra(file);
  return async (page) => {
    const { toHtml } = await import('../report/html.js');
    write(() => [toHtml({ ...page, warnings: [...new Set([...page.warnings, ...warningsSoFar()])] })]);
  };
}

/** The same for --report, if it is given. */
export function openPage(args: Arguments): ((page: Page) => Promise<void>) | undefined {
  const file = args.text('report');
  if (file === undefined) return undefined;
  if (args.text('shard') !== undefined)
    throw new InputError('--report would have no effect on a shard; give it to the merge');
  return openPageAt(args, 'report', file);
}
