import { basename } from 'node:path';
import { InputError } from '../../../solvers/structure/errors.js';
import { readSource } from '../../formats/input/text.js';
import { checkReport } from '../../formats/library/reports.js';
import { readRules } from '../../formats/library/rules.js';
import { parseLibrary } from '../../formats/library/store.js';
import { checkRules } from '../../library/check-rules.js';
import { checkLibrary } from '../../library/check.js';
import type { Arguments, Range } from '../arguments.js';
import { EXIT, type ExitCode } from '../command.js';
import { warn } from '../messages.js';
import { openPage } from '../page.js';
import { chooseLayers, openProcess, openReport, watched } from '../process.js';

const TOLERANCE: Range = {
  holds: (x) => x >= 0.001 && x < 1,
  wanted: 'a fraction from 0.001 to below 1 (0.01 is 1 %)',
};
/** Rules are made from other patterns than three wires, which alone moves them by several percent. */
const USUAL = { library: 0.01, rules: 0.15 };

export async function check(args: Arguments): Promise<ExitCode> {
  const [file, tech] = [args.file('file'), args.text('tech')];
  const report = openReport(args, args.text('output'), file);
  const writePage = openPage(args);
  const source = await readSource(file, warn);
  const stored = /^\s*[{[]/.test(source.text) ? parseLibrary(source) : readRules(source);
  const library = 'kind' in stored ? stored : undefined;
  const tolerance = args.number('tolerance', TOLERANCE) ?? USUAL[library ? 'library' : 'rules'];
  const idle = [...(library ? ['layers'] : []), ...(tech ? [] : ['ground', 'temperature'])].find(
    (name) => args.all(name).length > 0,
  );
  const process =
    tech === undefined ? library?.process : (await openProcess(args, tech, library?.process)).process;
  if (!process) throw new InputError('rules say nothing of their process; give its ITF file with --tech');
  if (idle)
    throw new InputError(
      `--${idle} would have no effect; it is for ${idle === 'layers' ? 'rules' : '--tech'}`,
    );
  const findings = await watched(args, async (watch) =>
    'kind' in stored
      ? checkLibrary(stored, process, { ...watch, tolerance })
      : checkRules(stored, process, chooseLayers(args, process), { ...watch, tolerance }),
  );
  await report(checkReport(findings, tolerance));
  await writePage?.(
    (await import('../../report/of-process.js')).checkPage(basename(file), findings, tolerance),
  );
  return findings.some(({ isOff }) => isOff) ? EXIT.unfinished : EXIT.done;
}
