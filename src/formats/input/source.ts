import { InputError } from '../../../solvers/structure/errors.js';
import { printable } from '../plain-text.js';

/** A decoded input file, and where its reader sends warnings. */
export interface Source {
  readonly file: string;
  /** Lines end in `\n` alone. */
  readonly text: string;
  readonly onWarning: (message: string) => void;
}

/** `file:line: message`, on one line. Lines count from 1; a fault of the whole file has none. */
export function located(file: string, line: number | undefined, message: string): string {
  return printable(`${file}${line === undefined ? '' : `:${line}`}: ${message}`);
}

export function faultAt(file: string, line: number | undefined, message: string): InputError {
  return new InputError(located(file, line, message));
}

export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) line++;
  return line;
}

/** The last that is not blank. */
export function lastLineOf({ text }: Source): number {
  return lineAt(text, text.trimEnd().length);
}
