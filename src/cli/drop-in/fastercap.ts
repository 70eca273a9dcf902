#!/usr/bin/env node
// `greenwalk-fastercap`: FasterCap 6.0.7's batch flags, output and exit codes. Like it, this prints all to standard output.
import { existsSync } from 'node:fs';
import { format, parse } from 'node:path';
import manifest from '../../../package.json' with { type: 'json' };
import type { Complex } from '../../../solvers/charge/complex.js';
import { OutOfRoom } from '../../../solvers/runtime/arena.js';
import { InputError } from '../../../solvers/structure/errors.js';
import { byCharges } from '../../analysis/by-charges.js';
import { isNumeral, NUMERAL } from '../../formats/input/numeral.js';
import { readSource } from '../../formats/input/text.js';
import { toFasterCap, toFasterCapCsv } from '../../formats/panels/peers.js';
import { MissingFile, readPanels } from '../../formats/panels/read.js';
import { printable } from '../../formats/plain-text.js';
import { openDestination } from '../destination.js';
import { runProgram } from '../program.js';
import { watchForStop } from '../stop.js';

const EXIT = {
  done: 0,
  failed: 1,
  usage: 64,
  missing: 66,
  memory: 71,
  noFile: 74,
  internal: 98,
  interrupted: 125,
};
const USUAL_ACCURACY = 0.01;
const TUNING = new RegExp(`^-(ap|g|p[jn]|ph.*|k.*|(mc|m|t|d|f|s|ps|pb)(${NUMERAL})?)$`);
const OTHER_OUTPUTS = ['-o', '-c', '-r'];
const USAGE = `Usage: greenwalk-fastercap -b [options] FILE
  -a<error>  The relative error of each row of the matrix. Default: ${USUAL_ACCURACY}
  -e         Also write the matrix beside the input, as a .csv file
  -i, -v     Show the size of the last mesh; with -v a cross-section has its reference's column too
  -oi        Read the input and stop
FasterCap's flags for its mesh and its solver are accepted, and have no effect.`;

function print(line: string): void {
  process.stdout.write(`${line}\n`);
}

function refuse(code: number, message: string): number {
  print(`Error: ${printable(message)}`);
  return code;
}

function totals(): string {
  const seconds = performance.now() / 1000;
  const [days, hours, minutes] = [seconds / 86_400, (seconds / 3600) % 24, (seconds / 60) % 60].map(
    Math.floor,
  );
  return `Total allocated memory: ${process.resourceUsage().maxRSS} kilobytes\nTotal time: ${seconds.toFixed(6)}s (${days} days, ${hours} hours, ${minutes} mins, ${Math.floor(seconds % 60)} s)`;
}

async function solve(file: string, flags: readonly string[], accuracy: number): Promise<number> {
  const warn = (message: string): void => print(`Warning: ${printable(message)}`);
  const model = await readPanels(await readSource(file, warn), { dialect: 'fastercap' });
  print(
    `${model.dimensions}D input with ${model.panels.length} panels and ${model.conductors.length} conductors`,
  );
  if (flags.includes('-oi')) return EXIT.done;
  const { dir, name } = parse(file);
  const deliver = flags.includes('-e')
    ? openDestination(format({ dir, name, ext: '.csv' }), file)
    : undefined;
  const stop = watchForStop();
  const result = await byCharges(model, { accuracy, signal: stop.signal })
    .catch((error: unknown) => {
      if (!stop.signal.aborted) throw error;
    })
    .finally(() => stop.release());
  if (!result || stop.signal.aborted) return refuse(EXIT.interrupted, 'interrupted');

  const { matrix, imag, error, stats, warnings, converged } = result;
  const values = matrix.map((row, i) => row.map((value, j): Complex => [value, imag?.[i][j] ?? 0]));
  const withReference = (row: readonly Complex[]): Complex[] => [
    ...row,
    row.reduce((sum, value) => [sum[0] - value[0], sum[1] - value[1]], [0, 0]),
  ];
  if (flags.includes('-i') || flags.includes('-v'))
    print(`${stats.unknowns} panels after ${stats.passes} meshes`);
  print(
    `Estimated error of the worst row: ${(100 * error.reduce((a, b) => Math.max(a, b))).toPrecision(2)} %\n`,
  );
  print(
    toFasterCap(
      model.fullNames,
      model.dimensions === 2 && flags.includes('-v') ? values.map(withReference) : values,
    ),
  );
  warnings.forEach(warn);
  await deliver?.(() => [toFasterCapCsv(values)]);
  print(totals());
  return converged ? EXIT.done : refuse(EXIT.failed, 'the matrix is short of the accuracy asked for');
}

async function main(given: readonly string[]): Promise<number> {
  print(
    `Running FasterCap version 6.0.7\nThis is Greenwalk ${manifest.version}, which takes that program's place.\n`,
  );
  // FasterCap splits its arguments again at blanks, so its callers may put quotes in them, or several in one.
  const words = given.flatMap((word) =>
    existsSync(word)
      ? [word]
      : (word.match(/"[^"]*"|\S+/g) ?? []).map((each) => each.replace(/^"(.*)"$/, '$1')),
  );
  const flags = words.filter((word) => word.startsWith('-'));
  if (flags.includes('-b?') || flags.includes('--help')) return (print(USAGE), EXIT.done);
  const idle = flags.filter((flag) => TUNING.test(flag) || OTHER_OUTPUTS.includes(flag));
  const unknown = flags.find((flag) => !idle.includes(flag) && !/^-(a.*|b.*|e|i|v|oi)$/.test(flag));
  if (unknown) return refuse(EXIT.usage, `unknown option ${unknown}; see -b?`);
  const asked =
    flags.findLast((flag) => flag.startsWith('-a') && !idle.includes(flag))?.slice(2) ||
    String(USUAL_ACCURACY);
  if (!(isNumeral(asked) && Number(asked) > 0 && Number(asked) < 1))
    return refuse(EXIT.usage, `-a takes a fraction above 0 and below 1, as in -a0.01; got ${asked}`);
  const file = words.findLast((word) => !word.startsWith('-'));
  if (file === undefined)
    return flags.includes('-bv') ? EXIT.done : refuse(EXIT.noFile, 'no input file is named; see -b?');
  if (!existsSync(file)) return refuse(EXIT.missing, `there is no file ${file}`);
  if (idle.length > 0) print(`Note: no effect here: ${printable(idle.join(' '))}. The mesh follows from -a.`);
  return solve(file, flags, Number(asked)).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    return refuse(
      error instanceof MissingFile
        ? EXIT.missing
        : error.cause instanceof OutOfRoom
          ? EXIT.memory
          : EXIT.failed,
      error.message,
    );
  });
}

runProgram(main, EXIT.internal);
