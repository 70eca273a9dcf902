#!/usr/bin/env node
// `greenwalk-fastcap`: FastCap 2's flags, output and exit codes.
import manifest from '../../../package.json' with { type: 'json' };
import { INTERFACE } from '../../../solvers/charge/panels.js';
import { InputError } from '../../../solvers/structure/errors.js';
import { byCharges } from '../../analysis/by-charges.js';
import { isNumeral } from '../../formats/input/numeral.js';
import { readSource } from '../../formats/input/text.js';
import { toFastCap } from '../../formats/panels/peers.js';
import { type PanelFile, readPanels } from '../../formats/panels/read.js';
import { printable, quote } from '../../formats/plain-text.js';
import { runProgram } from '../program.js';

const FAILED = 255;
const USUAL_TOLERANCE = 0.01;
/** Its callers set -t for GMRES alone, and some far below what any mesh is good to. */
const FINEST = 0.001;
/** The order and depth of its multipoles, and how its pictures look. */
const IDLE = /^-([odaerhswuxbq].*|[cvnfg])$/;
const USAGE = `Usage: greenwalk-fastcap [options] [-l<list file>] [<panel file>]... [-]
  -t<error>   The relative error of each row of the matrix, from ${FINEST} up. Default: ${USUAL_TOLERANCE}
  -p<factor>  Multiplies every permittivity
  -rs<names>  Conductors not to solve for, by the starts of their names, with commas between
  -ri<names>  Conductors to leave out
FastCap's flags for its multipoles and its pictures are accepted, and have no effect.`;

function print(line: string): void {
  process.stdout.write(`${line}\n`);
}

function warn(message: string): void {
  process.stderr.write(`Warning: ${printable(message)}\n`);
}

/** Panel files that are named directly come first, each as a group of its own. */
async function readInput(files: readonly string[], list: string | undefined): Promise<PanelFile> {
  const source = list === undefined ? undefined : await readSource(list, warn);
  const ahead = files.map((file) => (file === '-' ? '/dev/stdin' : file));
  if (source) return readPanels(source, { dialect: 'fastcap', folder: '.', ahead });
  return readPanels(await readSource(ahead.at(-1) ?? '/dev/stdin', warn), {
    dialect: 'fastcap',
    folder: '.',
    ahead: ahead.slice(0, -1),
  });
}

function named({ fullNames }: PanelFile, lists: readonly string[]): number[] {
  return lists
    .flatMap((list) => list.split(',').filter(Boolean))
    .map((start) => {
      const found = fullNames.includes(start) ? [start] : fullNames.filter((name) => name.startsWith(start));
      if (found.length !== 1)
        throw new InputError(
          `${found.length === 0 ? 'no' : 'more than one'} conductor's name starts with ${quote(start)}`,
        );
      return fullNames.indexOf(found[0]);
    });
}

async function solve(words: readonly string[]): Promise<number> {
  const valuesOf = (flag: string): string[] =>
    words.filter((word) => word.startsWith(flag)).map((word) => word.slice(flag.length));
  const numberOf = (flag: string, usual: number): number => {
    const text = valuesOf(flag).at(-1) ?? String(usual);
    if (isNumeral(text) && Number(text) > 0) return Number(text);
    throw new InputError(`${flag} takes a number above 0, as in ${flag}${usual}; got ${quote(text)}`);
  };
  const flags = words.filter((word) => /^-./.test(word) && !/^-([lpt]|r[si])/.test(word));
  if (flags.includes('-m')) throw new InputError('-m asks for a picture in PostScript, which is not drawn');
  const unknown = flags.find((flag) => !IDLE.test(flag));
  if (unknown) throw new InputError(`unknown option ${unknown}\n${USAGE}`);
  const [tolerance, factor] = [numberOf('-t', USUAL_TOLERANCE), numberOf('-p', 1)];
  const accuracy = Math.min(0.1, Math.max(FINEST, tolerance));

  print(`Running greenwalk-fastcap 2.0: Greenwalk ${manifest.version} in FastCap's place`);
  if (flags.length > 0) print(`  No effect here: ${printable(flags.join(' '))}`);
  const whole = await readInput(
    words.filter((word) => !/^-./.test(word)),
    valuesOf('-l').at(-1),
  );
  const [removed, skipped] = [named(whole, valuesOf('-ri')), named(whole, valuesOf('-rs'))];
  const kept = [...whole.fullNames.keys()].filter((index) => !removed.includes(index));
  const conductors = kept.map((index) => whole.fullNames[index]);
  const masters = conductors.filter((_, i) => !skipped.includes(kept[i]));
  if (masters.length === 0) throw new InputError('-rs and -ri leave no conductor to solve for');
  const panels = whole.panels.flatMap((panel) =>
    removed.includes(panel.conductor)
      ? []
      : [{ ...panel, conductor: panel.conductor === INTERFACE ? INTERFACE : kept.indexOf(panel.conductor) }],
  );
  print(`  Panels: ${panels.length}\n  Accuracy: ${accuracy}`);
  const { matrix, imag, error, warnings, converged } = await byCharges(
    { ...whole, conductors, panels },
    { masters, accuracy },
  );
  warnings.forEach(warn);
  if (imag) warn("FastCap's matrix is real, so the imaginary parts are left out");
  const rowOf = conductors.map((name) =>
    matrix.at(masters.includes(name) ? masters.indexOf(name) : masters.length),
  );
  const values = conductors.map((_, i) =>
    conductors.map((_, j) => rowOf[i]?.[j] ?? rowOf[j]?.[i]).map((value) => value && factor * value),
  );
  print(
    `  Estimated error of the worst row: ${(100 * error.reduce((a, b) => Math.max(a, b))).toPrecision(2)} %\n`,
  );
  const digits = Math.min(15, Math.max(2, Math.floor(2 - Math.log10(tolerance))));
  process.stdout.write(
    toFastCap(
      conductors,
      kept.map((index) => index + 1),
      values,
      digits,
      masters.length < conductors.length,
    ),
  );
  if (!converged) throw new InputError('the matrix is short of the accuracy asked for');
  return 0;
}

runProgram(async (words) => {
  if (words.includes('--help')) return (print(USAGE), 0);
  return solve(words).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    process.stderr.write(`ERROR: ${error.message}\n`);
    return FAILED;
  });
}, FAILED);
