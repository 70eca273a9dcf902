import type { Options } from 'yargs';
import type { Arguments } from './arguments.js';

export const EXIT = {
  done: 0,
  /** There is output, but it falls short of the request. */
  unfinished: 1,
  /** Wrong input or usage; there is no result. */
  refused: 2,
  /** A fault of the program or the machine (EX_SOFTWARE), kept apart from the codes that scripts act on. */
  internal: 70,
} as const;

export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

export interface Command {
  readonly name: string;
  readonly summary: string;
  /** All required, in order, each with its line of help. */
  readonly positionals: Readonly<Record<string, string>>;
  readonly options: Readonly<Record<string, Options>>;
  readonly examples: readonly [command: string, effect: string][];
  run(args: Arguments): Promise<ExitCode>;
}

export interface Asked {
  readonly command: Command;
  readonly args: Arguments;
}
