// `capacitance` on a FastCap or FasterCap file.
import { InputError } from '../../solvers/structure/errors.js';
import type { CapacitanceResult } from '../../solvers/structure/result.js';
import { byCharges, columnsOfPanels } from '../analysis/by-charges.js';
import type { CapacitanceOptions } from '../analysis/request.js';
import { faultAt } from '../formats/input/source.js';
import { PER_METRE } from '../formats/input/units.js';
import type { Writer } from '../formats/output/index.js';
import { readPanels } from '../formats/panels/read.js';
import { quote } from '../formats/plain-text.js';
import type { Arguments } from './arguments.js';
import type { ExitCode } from './command.js';
import type { Input } from './job.js';
import { chooseMasters, splitNames } from './masters.js';
import { chooseUnits } from './options.js';

const OF_STRUCTURES = ['seed', 'coupling-accuracy', 'cut', 'preconditioner'];

export async function solvePanels(
  args: Arguments,
  { source, runOn }: Input,
  settings: CapacitanceOptions,
  writer: Writer<CapacitanceResult>,
): Promise<ExitCode> {
  const { solver, device, crossCheck, accuracy, threads } = settings;
  const unused = [
    solver === 'frw' && 'solver frw',
    device === 'gpu' && 'device gpu',
    crossCheck && 'cross-check',
    ...OF_STRUCTURES.filter((name) => args.text(name) !== undefined),
  ].find(Boolean);
  if (unused)
    throw new InputError(
      `--${unused} would have no effect, as panels have one solver, which chooses its own mesh`,
    );
  const model = await readPanels(source, { perMetre: PER_METRE[chooseUnits(args) ?? 'm'] });
  const columns = columnsOfPanels(model);
  const reference = model.conductors.at(columns.length);
  if (
    reference !== undefined &&
    args.all('masters').some((list) => splitNames(list, new Set(model.conductors)).includes(reference))
  )
    throw faultAt(
      source.file,
      undefined,
      `--masters: ${quote(reference)} is the last conductor of a cross-section, so it is the reference and has no row`,
    );
  const masters = chooseMasters(
    args.all('masters'),
    { conductors: columns.map((name) => ({ name, floating: false })) },
    source.file,
  );
  const { code } = await runOn(model)(
    (watch) => byCharges(model, { ...watch, masters, accuracy, threads }),
    writer,
    settings,
  );
  return code;
}
