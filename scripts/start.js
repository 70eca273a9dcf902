// `npm start`: runs the command line, on a shipped example unless the arguments name a command.
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ensureBuilt, ROOT } from './checkout.js';

const EXAMPLE = join(ROOT, 'structures', 'sky130-crossing.yaml');

ensureBuilt();
// npm starts scripts in the package's folder, but paths were typed for the user's own.
process.chdir(process.env.INIT_CWD ?? '.');
const first = process.argv.at(2);
if (first === undefined || /^--(?!help$|version$)/.test(first)) {
  process.argv.splice(2, 0, 'capacitance', relative('.', EXAMPLE));
}
await import(pathToFileURL(join(ROOT, 'dist', 'cli.js')).href);
