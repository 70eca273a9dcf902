// Options reach a command as the text typed, so that `--seed 007` stays `007` and a message can quote it.
import { InputError } from '../../solvers/structure/errors.js';
import { isNumeral } from '../formats/input/numeral.js';
import { quote } from '../formats/plain-text.js';
import { suggest } from '../formats/suggest.js';

/** The numbers an option takes, and how a message puts that. */
export interface Range {
  readonly holds: (value: number) => boolean;
  readonly wanted: string;
}

export class Arguments {
  constructor(private readonly parsed: Readonly<Record<string, unknown>>) {}

  /** A positional argument. yargs gives a lone `-` as an empty text. */
  file(name: string): string {
    const file = this.parsed[name];
    if (typeof file === 'string' && file !== '') return file;
    throw new InputError(`<${name}> must name a file; for standard input, use /dev/stdin`);
  }

  flag(name: string): boolean {
    return this.parsed[name] === true;
  }

  /** Whether an option whose value is optional was given without one. */
  isBare(name: string): boolean {
    return this.parsed[name] === '';
  }

  /** The values of an option that may be repeated. */
  all(name: string): string[] {
    const values = [this.parsed[name]].flat().filter((value) => typeof value === 'string');
    if (values.includes('')) throw new InputError(`--${name} needs a value`);
    return values;
  }

  text(name: string): string | undefined {
    const values = this.all(name);
    if (values.length > 1) throw new InputError(`--${name} is given ${values.length} times; keep one`);
    return values.at(0);
  }

  number(name: string, { holds, wanted }: Range): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    if (isNumeral(text) && holds(Number(text))) return Number(text);
    throw new InputError(`--${name} takes ${wanted}, not ${quote(text)}`);
  }

  /** In any letter case. */
  choice<T extends string>(name: string, choices: readonly T[]): T | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    const chosen = choices.find((choice) => choice === text.toLowerCase());
    if (chosen) return chosen;
    throw new InputError(`--${name} does not take ${quote(text)}; ${suggest(text, choices)}`);
  }
}
