// How each of the executables starts and ends.
import { tuneEngine } from './engine.js';
import { say } from './messages.js';

/** `main` resolves to the exit code. `internal` is the code for a fault of the program's own. */
export function runProgram(main: (words: readonly string[]) => Promise<number>, internal: number): void {
  tuneEngine();
  // A failed write of the result is dealt with where it is made, and a lost message should not end a run.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
  // Should the run never settle, the exit code must not claim success.
  process.exitCode = internal;
  // Not awaited: the readers' chunks import the entry, and would wait for it for ever.
  main(process.argv.slice(2)).then(
    (code) => (process.exitCode = code),
    (error: unknown) => {
      say('internal error; please report it with the input file');
      console.error(error);
    },
  );
}
