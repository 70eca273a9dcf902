// The words of a LEF or DEF file, one at a time. Keywords may be in any letter case.
import { FURTHEST } from '../../layout/shapes.js';
import { MAX_COORDINATE } from '../input/limits.js';
import { isNumeral } from '../input/numeral.js';
import { faultAt, located, type Source } from '../input/source.js';
import { quote } from '../plain-text.js';

/** Blanks and comments, then a quoted text, a semicolon, or a word less any semicolon at its end. */
const WORD = /\s*(?:#[^\n]*\s*)*("[^"\\]*(?:\\[^][^"\\]*)*"|;|\S*(?:[^\s;]|\\;))?/y;

export class Words {
  /** Of the word last taken. */
  line = 1;
  /** Angstroms in one unit of length. */
  scale = NaN;
  private ahead: string | undefined;
  private offset = 0;
  private lineEnd: number;
  private readonly said = new Set<string>();

  constructor(readonly source: Source) {
    this.lineEnd = source.text.indexOf('\n');
    this.advance();
  }

  /** Nothing at the end of the file. */
  peek(): string | undefined {
    return this.ahead;
  }

  next(): string {
    const word =
      this.ahead ?? this.fail('the file ends here, in the middle of something; it may have been cut short');
    for (; this.lineEnd >= 0 && this.lineEnd < this.offset; this.line++)
      this.lineEnd = this.source.text.indexOf('\n', this.lineEnd + 1);
    this.advance();
    return word;
  }

  key(): string {
    return this.next().toUpperCase();
  }

  sees(key: string): boolean {
    return this.ahead?.length === key.length && this.ahead.toUpperCase() === key;
  }

  /** Takes the next word only if it is this one. */
  takes(key: string): boolean {
    return this.sees(key) && this.next() !== '';
  }

  expect(key: string): void {
    if (!this.takes(key)) this.fail(`expected ${key}, not ${quote(this.next())}`);
  }

  number(): number {
    const word = this.next();
    const value = isNumeral(word) ? Number(word) : this.fail(`expected a number, not ${quote(word)}`);
    return Math.abs(value) <= MAX_COORDINATE ? value : this.fail(`${quote(word)} is too large a number`);
  }

  /** One of the words that `key` takes. Another draws a warning, since tools add their own. */
  choice(key: string, known: readonly string[]): string {
    const word = this.key();
    if (known.includes(word)) return word;
    const message = `${key} takes one of ${known.join(', ')}; not ${quote(word)}`;
    if (!/^[A-Z]/.test(word)) this.fail(message);
    this.warnOnce(`${message}, which is ignored`);
    return word;
  }

  /** A number that `key` takes, from 0 up. */
  amount(key: string): number {
    const value = this.number();
    return value >= 0 ? value : this.fail(`${key} cannot be negative`);
  }

  /** A length that `key` takes, from 0 up. */
  size(key: string): number {
    const length = this.length();
    return length >= 0 ? length : this.fail(`${key} cannot be negative`);
  }

  /** A whole number of repeats. */
  count(): number {
    const count = this.number();
    return Number.isInteger(count) && count >= 1 && count <= 10_000
      ? count
      : this.fail(`a count must be a whole number from 1 to 10000, not ${count}`);
  }

  length(): number {
    const length = Math.round(this.number() * this.scale);
    if (Number.isNaN(this.scale))
      this.fail('a length comes before UNITS DISTANCE MICRONS, so its unit is not known');
    return this.bounded(length, 'a length');
  }

  /** Refuses what the layout's coordinates could not hold. */
  bounded(length: number, what: string): number {
    return Math.abs(length) < FURTHEST / 2 ? length : this.fail(`${what} is over 5 cm; are the units right?`);
  }

  /** Takes words up to and with this one. */
  skipPast(key: string): void {
    while (!this.takes(key)) this.next();
  }

  /** Takes words up to and with END and this name. */
  skipBlock(name: string): void {
    const { line } = this;
    while (!(this.takes('END') && this.takes(name.toUpperCase()))) {
      if (this.ahead === undefined)
        this.fail(`the file ends with no END ${name} for line ${line}; it may have been cut short`);
      if (!this.sees('END')) this.next();
    }
  }

  fail(message: string, line = this.line): never {
    throw faultAt(this.source.file, line, message);
  }

  warn(message: string): void {
    this.source.onWarning(located(this.source.file, this.line, message));
  }

  warnOnce(message: string): void {
    if (!this.said.has(message)) this.warn(message);
    this.said.add(message);
  }

  private advance(): void {
    WORD.lastIndex = this.offset;
    this.ahead = WORD.exec(this.source.text)?.[1];
    this.offset = WORD.lastIndex;
  }
}
