#!/usr/bin/env node
import { InputError } from '../../solvers/structure/errors.js';
import { capacitance } from './capacitance.js';
import { type Command, EXIT, type ExitCode } from './command.js';
import { completion } from './completion.js';
import { convert } from './convert.js';
import { devices } from './devices.js';
import { LIBRARY_COMMANDS } from './library/commands.js';
import { say } from './messages.js';
import { NET_COMMANDS } from './nets/commands.js';
import { readPlainWords } from './plain-words.js';
import { runProgram } from './program.js';
import { resistance } from './resistance.js';
import { schema } from './schema.js';
import { stack } from './stack.js';
import { substrate } from './substrate.js';
import { view } from './view-command.js';

const COMMANDS: readonly Command[] = [
  capacitance,
  resistance,
  substrate,
  stack,
  ...LIBRARY_COMMANDS,
  ...NET_COMMANDS,
  view,
  convert,
  devices,
  schema,
  completion(() => COMMANDS),
];

async function main(words: readonly string[]): Promise<ExitCode> {
  try {
    const asked =
      readPlainWords(words, COMMANDS) ?? (await import('./parse.js')).parseCommandLine(words, COMMANDS);
    return asked ? await asked.command.run(asked.args) : EXIT.done;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    say(error.message);
    return EXIT.refused;
  }
}

runProgram(main, EXIT.internal);
