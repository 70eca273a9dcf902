import { InputError } from '../../../solvers/structure/errors.js';
import { toDigits } from '../../../solvers/structure/numbers.js';
import { queryReport } from '../../formats/library/reports.js';
import { quote } from '../../formats/plain-text.js';
import { readLibrary } from '../../formats/read-library.js';
import { INTERPOLATIONS } from '../../library/interpolate.js';
import { layerIn, lookUp, type Query } from '../../library/lookup.js';
import type { Arguments, Range } from '../arguments.js';
import { EXIT, type ExitCode } from '../command.js';
import { say } from '../messages.js';
import { openReport } from '../process.js';

const LENGTH: Range = { holds: (x) => x > 0 && x < Infinity, wanted: 'a length in um, above 0' };
const STEPS = ['min', 'nom', 'max'];

function chooseCorner(args: Arguments): Query['corner'] {
  const text = args.text('corner');
  if (text === undefined) return undefined;
  const [width, spacing, thickness, ...rest] = text
    .split(',')
    .map((word) => STEPS.indexOf(word.trim().toLowerCase()) - 1);
  if (rest.length > 0 || !(Math.min(width, spacing, thickness) >= -1))
    throw new InputError(
      `--corner takes ${STEPS.join(', ')} for the width, the spacing and the thickness, such as max,min,nom; not ${quote(text)}`,
    );
  return [width, spacing, thickness];
}

export async function query(args: Arguments): Promise<ExitCode> {
  const missing = (name: string): never => {
    throw new InputError(`--${name} is required; see greenwalk library query --help`);
  };
  const length = (name: string): number => 1e-6 * (args.number(name, LENGTH) ?? missing(name));
  const asked: Query = {
    layer: args.text('layer') ?? missing('layer'),
    width: length('width'),
    spacing: args.text('spacing')?.toLowerCase() === 'none' ? Infinity : length('spacing'),
    below: args.text('below'),
    above: args.text('above'),
    interpolation: args.choice('interpolation', INTERPOLATIONS),
    corner: chooseCorner(args),
  };
  const report = openReport(args, args.text('output'), args.file('library'));
  const library = await readLibrary(args.file('library'));
  const found = lookUp(library, asked);
  await report(queryReport(found));
  if (found.inRange) return EXIT.done;
  const { widths, spacings } = layerIn(library, asked.layer);
  const [least, most, closest] = [widths[0], widths[widths.length - 1], spacings[0]].map((x) =>
    toDigits(1e6 * x, 6),
  );
  say(
    `out of range, so extrapolated: the library has widths from ${least} to ${most} um, and spacings from ${closest} um up`,
  );
  return EXIT.unfinished;
}
