#!/usr/bin/env node
import { InputError } from '../../solvers/structure/errors.js';
import { capacitance } from './capacitance.js';
import { EXIT, type ExitCode } from './command.js';
import { devices } from './devices.js';
import { LIBRARY_COMMANDS } from './library/commands.js';
import { say } from './messages.js';
import { NET_COMMANDS } from './nets/commands.js';
import { parseCommandLine } from './parse.js';
import { resistance } from './resistance.js';
import { stack } from './stack.js';
import { substrate } from './substrate.js';

const COMMANDS = [capacitance, resistance, substrate, stack, ...LIBRARY_COMMANDS, ...NET_COMMANDS, devices];

async function main(words: readonly string[]): Promise<ExitCode> {
  try {
    const asked = parseCommandLine(words, COMMANDS);
    return asked ? await asked.command.run(asked.args) : EXIT.done;
  } catch (error) {
    if (error instanceof InputError) {
      say(error.message);
      return EXIT.refused;
    }
    say('internal error; please report it with the input file');
    console.error(error);
    return EXIT.internal;
  }
}

// A failed write of the result is dealt with where it is made, and a lost message should not end a run.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

// Should the run never settle, the exit code must not claim success.
process.exitCode = EXIT.internal;
// Not awaited: the readers' chunks import this one, and would wait for it for ever.
void main(process.argv.slice(2)).then((code) => (process.exitCode = code));
