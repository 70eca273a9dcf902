import { basename } from 'node:path';
import { InputError } from '../../../solvers/structure/errors.js';
import { compareNets } from '../../compare/compare.js';
import { CORNERS } from '../../formats/parasitics/read-spef.js';
import { readLumped } from '../../formats/parasitics/read.js';
import { comparisonReport } from '../../formats/parasitics/verdict.js';
import { quote } from '../../formats/plain-text.js';
import type { Arguments, Range } from '../arguments.js';
import { EXIT, type ExitCode } from '../command.js';
import { warn } from '../messages.js';
import { openPage } from '../page.js';
import { openReport } from '../process.js';

const TOLERANCE: Range = { holds: (x) => x >= 0 && x <= 1, wanted: 'a fraction from 0 to 1 (0.05 is 5 %)' };
const COUNT: Range = {
  holds: (n) => Number.isInteger(n) && n >= 0 && n <= 10_000,
  wanted: 'a whole number from 0 to 10000',
};
const USUAL_WORST = 10;

export async function compare(args: Arguments): Promise<ExitCode> {
  const files = [args.file('fast'), args.file('golden')];
  const tolerances = {
    total: args.number('tolerance', TOLERANCE),
    coupling: args.number('coupling-tolerance', TOLERANCE),
  };
  const [corner, worst] = [
    args.choice('corner', CORNERS) ?? 'typ',
    args.number('worst', COUNT) ?? USUAL_WORST,
  ];
  const [report] = files.map((file) => openReport(args, args.text('output'), file));
  const writePage = openPage(args);
  const [fast, golden] = [await readLumped(files[0], corner, warn), await readLumped(files[1], corner, warn)];
  if (![...golden.keys()].some((name) => fast.has(name))) {
    const [one, other] = [fast, golden].map((nets) => quote([...nets.keys()].at(0) ?? ''));
    throw new InputError(
      `the files have no net in common; one starts with ${one}, and the other with ${other}`,
    );
  }
  const comparison = compareNets(fast, golden, tolerances);
  await report(comparisonReport(comparison, worst));
  const title = files.map((file) => basename(file)).join(' against ');
  await writePage?.((await import('../../report/of-comparison.js')).comparisonPage(title, comparison));
  return comparison.passed === false ? EXIT.unfinished : EXIT.done;
}
