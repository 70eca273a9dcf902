// The syntax of an ITF file: entries of the form KEY, KEY = value, and KEY words { ... }.
import { isModest, isNumeral } from '../input/numeral.js';
import { faultAt, located, type Source } from '../input/source.js';
import { quote } from '../plain-text.js';
import { isSlipFor } from '../suggest.js';

interface Token {
  readonly text: string;
  readonly line: number;
}

export interface Entry {
  /** In capitals. */
  readonly key: string;
  readonly line: number;
  /** Its value, or the words before its block. */
  readonly words: readonly string[];
  readonly block?: readonly Token[];
}

/** These take one word before their block, and the second kind may. */
const NAMED = ['DIELECTRIC', 'CONDUCTOR', 'VIA'];
const MARKS = ['CAPACITIVE_ONLY', 'RESISTIVE_ONLY', 'ETCH_FROM_TOP'];

function tokensOf(text: string): Token[] {
  return text.split('\n').flatMap((whole, i) =>
    (whole.replace(/\$.*|^\s*#.*/, '').match(/[{}=(),]|[^\s{}=(),]+/g) ?? []).map((word) => ({
      text: word,
      line: i + 1,
    })),
  );
}

function isWord(token: Token | undefined): token is Token {
  return token !== undefined && !'{}=(),'.includes(token.text);
}

function entriesOf({ file }: Source, tokens: readonly Token[]): Entry[] {
  const entries: Entry[] = [];
  for (let at = 0; at < tokens.length;) {
    const { text, line } = tokens[at];
    if (!isWord(tokens[at++]) || isNumeral(text))
      throw faultAt(file, line, `expected a keyword, not ${quote(text)}`);
    const key = text.toUpperCase();
    const words: string[] = [];
    const meant = tokens[at + 1]?.text === '{' && NAMED.find((known) => isSlipFor(key, known));
    if (meant) throw faultAt(file, line, `unknown keyword ${quote(text)}; did you mean ${meant}?`);
    if (tokens[at]?.text === '=' && tokens[++at]?.text !== '{') {
      if (!isWord(tokens[at]) || tokens[at + 1]?.text === '=')
        throw faultAt(file, line, `${quote(key)} has no value`);
      entries.push({ key, line, words: [tokens[at++].text] });
      continue;
    }
    if (NAMED.includes(key) && isWord(tokens[at])) words.push(tokens[at++].text);
    while (MARKS.includes(tokens[at]?.text.toUpperCase())) words.push(tokens[at++].text.toUpperCase());
    if (tokens[at]?.text !== '{') {
      entries.push({ key, line, words });
      continue;
    }
    const start = ++at;
    for (let depth = 1; depth > 0; at++) {
      const isNext = NAMED.includes(tokens[at]?.text.toUpperCase()) && tokens[at + 2]?.text === '{';
      if (at === tokens.length || isNext)
        throw faultAt(file, line, `the { of ${quote([key, ...words].join(' '))} is never closed`);
      depth += Number(tokens[at].text === '{') - Number(tokens[at].text === '}');
    }
    entries.push({ key, line, words, block: tokens.slice(start, at - 1) });
  }
  return entries;
}

/** The entries of a file or a block. It notes which are asked for, so that the rest can be named. */
export class Block {
  private readonly entries: readonly Entry[];
  private readonly used = new Set<Entry>();

  /** With no entry, the whole file. */
  constructor(
    readonly source: Source,
    readonly own?: Entry,
  ) {
    if (own && !own.block) this.fail('needs a block in { }');
    this.entries = entriesOf(source, own?.block ?? tokensOf(source.text));
  }

  private about(message: string): string {
    return this.own ? `${[this.own.key, ...this.own.words].join(' ')}: ${message}` : message;
  }

  fail(message: string, line = this.own?.line): never {
    throw faultAt(this.source.file, line, this.about(message));
  }

  warn(message: string, line = this.own?.line): void {
    this.source.onWarning(located(this.source.file, line, this.about(message)));
  }

  /** In the file's order. */
  all(...keys: readonly string[]): Entry[] {
    const found = this.entries.filter(({ key }) => keys.includes(key));
    for (const entry of found) this.used.add(entry);
    return found;
  }

  /** The one entry with any of these keys. */
  one(...keys: readonly string[]): Entry | undefined {
    const [first, second] = this.all(...keys);
    if (second)
      this.fail(
        first.key === second.key
          ? `${first.key} is given twice`
          : `give ${first.key} or ${second.key}, not both`,
        second.line,
      );
    return first;
  }

  text(key: string): string | undefined {
    const entry = this.one(key);
    if (entry && entry.words.length !== 1) this.fail(`${key} needs a value, as in ${key} = ...`, entry.line);
    return entry?.words[0];
  }

  /** With `least`, it must be above that. */
  number(key: string, least = -Infinity): number | undefined {
    const text = this.text(key);
    if (text === undefined) return undefined;
    if (isModest(text) && Number(text) > least) return Number(text);
    if (isNumeral(text) && !isModest(text)) this.fail(`${key} is too large at ${text}`, this.one(key)?.line);
    const wanted =
      least === -Infinity ? 'a number' : least < 0 ? 'a number from 0 up' : `a number above ${least}`;
    return this.fail(`${key} must be ${wanted}, not ${quote(text)}`, this.one(key)?.line);
  }

  required(key: string, least: number): number {
    return this.number(key, least) ?? this.fail(`${key} is missing`);
  }

  /** All the numbers in an entry's block, whatever brackets and commas are among them. */
  numbers({ key, line, block }: Entry): number[] {
    const words = block?.filter(isWord) ?? [];
    const bad = words.find(({ text }) => !isModest(text));
    if (bad || words.length === 0)
      this.fail(`${key} must list numbers in { }${bad ? `, not ${quote(bad.text)}` : ''}`, bad?.line ?? line);
    return words.map(({ text }) => Number(text));
  }

  /** Names whatever was never asked for. */
  finish(): void {
    for (const { key, line } of this.entries.filter((entry) => !this.used.has(entry)))
      this.warn(`${quote(key)} is not modelled, and is ignored`, line);
  }
}
