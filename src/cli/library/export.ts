import { extname } from 'node:path';
import { InputError } from '../../../solvers/structure/errors.js';
import { toLayerRc, toLibraryCsv } from '../../formats/library/exports.js';
import { writeRules } from '../../formats/library/rules.js';
import { readLibrary } from '../../formats/read-library.js';
import { layerIn } from '../../library/lookup.js';
import { rulesOf } from '../../library/rules.js';
import { routingLayers } from '../../technology/planes.js';
import type { Arguments, Range } from '../arguments.js';
import { EXIT, type ExitCode } from '../command.js';
import { openDestination } from '../destination.js';
import { say } from '../messages.js';
import { chooseLayers } from '../process.js';

const FORMATS = ['openrcx', 'set-layer-rc', 'csv'] as const;
const EXTENSIONS = ['.rules', '.tcl', '.csv'];
const SPACINGS: Range = {
  holds: (x) => x >= 1 && x < Infinity,
  wanted: 'a number of least spacings, from 1 up',
};
const USUAL_SPACINGS = 2;

export async function exportLibrary(args: Arguments): Promise<ExitCode> {
  const [file, output, spacings] = [
    args.file('library'),
    args.text('output'),
    args.number('spacing', SPACINGS),
  ];
  const format =
    args.choice('format', FORMATS) ?? FORMATS[EXTENSIONS.indexOf(extname(output ?? '').toLowerCase())];
  if (format === undefined) throw new InputError(`give --format: ${FORMATS.join(', ')}`);
  if (spacings !== undefined && format !== 'set-layer-rc')
    throw new InputError('--spacing would have no effect; it is for set-layer-rc');
  const deliver = openDestination(output, file);
  const library = await readLibrary(file);
  const chosen = chooseLayers(args, library.process);
  const metals = chosen ?? routingLayers(library.process);
  let text: Iterable<string>;
  if (format === 'csv')
    text = toLibraryCsv({
      ...library,
      layers: (chosen ?? library.layers).map(({ name }) => layerIn(library, name)),
    });
  else {
    const absent = metals
      .filter(({ name }) => !library.options.layers.includes(name))
      .map(({ name }) => name);
    if (absent.length > 0 || metals.length === 0)
      throw new InputError(
        `every routing level is needed, and the library lacks ${absent.join(', ') || 'them all'}; build those too, or name the levels with --layers`,
      );
    text =
      format === 'openrcx'
        ? writeRules(rulesOf(library, metals))
        : toLayerRc(library, metals, spacings ?? USUAL_SPACINGS);
  }
  const pieces = [...text];
  await deliver(() => pieces);
  if (format === 'openrcx' && !chosen)
    say(
      `the routing levels from 1 up are ${metals.map(({ name }) => name).join(', ')}; --layers changes them`,
    );
  return EXIT.done;
}
