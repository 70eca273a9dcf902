// Passing over a statement of LEF or DEF, without losing one that matters to a slip of the hand.
import { isSlipFor } from '../suggest.js';
import { quote } from '../plain-text.js';
import type { Words } from './words.js';

/** Keywords that are read, and that start no line in the middle of another statement. */
const OPENERS = new Set(
  `END MACRO PIN PORT OBS SIZE ORIGIN USE DIRECTION TYPE PITCH WIREEXTENSION RESISTANCE RECT POLYGON PATH
  DESIGN UNITS DIEAREA TRACKS DIVIDERCHAR BUSBITCHARS`.split(/\s+/),
);
const FREE_TEXT = ['HISTORY', 'PROPERTY'];
const READ = [...OPENERS, 'LAYER', 'WIDTH', 'AREA', 'VIA'];
/** By keyword, of which a file has few: the one that it looks like, or the empty text. */
const meant = new Map([...READ, 'SITE'].map((key) => [key, '']));

/** What is left of the statement that `key` began, with its semicolon. */
export function skipStatement(words: Words, key: string): void {
  if (FREE_TEXT.includes(key)) return words.skipPast(';');
  if (!meant.has(key)) {
    if (!/^[A-Z]/.test(key)) words.fail(`expected a keyword, not ${quote(key)}`);
    meant.set(key, READ.find((known) => isSlipFor(key, known)) ?? '');
  }
  if (meant.get(key))
    words.warnOnce(`${quote(key)} is not known, and is ignored; did you mean ${meant.get(key)}?`);
  for (let { line } = words; !words.takes(';'); { line } = words) {
    const word = words.next();
    if (words.line > line && OPENERS.has(word.toUpperCase()))
      words.fail(`a ; is missing before ${word}`, line);
  }
}
