// The options of an entry in a DEF file, each after a +.
import { quote } from '../plain-text.js';
import type { Words } from './words.js';

/** Those of DEF 5.3 to 5.8 that draw no metal. */
const IDLE = new RegExp(
  `^(${[
    'PATTERNNAME|HARDSPACING|VIA|VIARULE|MINCUTS|PROPERTY',
    'EEQMASTER|SOURCE|UNPLACED|MASKSHIFT|HALO|ROUTEHALO|WEIGHT|REGION|GENERATE|FOREIGN',
    'SPECIAL|NETEXPR|SUPPLYSENSITIVITY|GROUNDSENSITIVITY|ANTENNA[A-Z]+',
    'SHIELDNET|VPIN|XTALK|FIXEDBUMP|FREQUENCY|ORIGINAL|PATTERN|ESTCAP|VOLTAGE|SHAPE|MASK|STYLE|WIDTH|SPACING',
  ].join('|')})$`,
);
const NEXT_OPTION = /^(;|\+([A-Z].*)?)$/i;

function seesNext(words: Words): boolean {
  const word = words.peek() ?? '';
  return (word[0] === '+' || word === ';') && NEXT_OPTION.test(word);
}

/** Up to the next + or the semicolon. */
export function skipOption(words: Words): void {
  while (!seesNext(words)) {
    const word = words.next();
    if (word === '-' || word === 'END') words.fail(`a ; is missing before this ${word}`);
  }
}

/** Hands each option's keyword to `read`, which takes all its values or returns false. It takes the semicolon. */
export function readOptions(words: Words, read: (key: string) => unknown): void {
  while (!words.takes(';')) {
    if (!seesNext(words)) {
      const word = words.next();
      words.fail(
        word === '-' || word === 'END'
          ? `a ; is missing before this ${word}`
          : `expected + or ; but not ${quote(word)}`,
      );
    }
    const key = words.key().slice(1) || words.key();
    if (read(key) !== false) continue;
    if (!/^[A-Z]/.test(key)) words.fail(`expected a keyword after the +, not ${quote(key)}`);
    if (!IDLE.test(key)) words.warnOnce(`the option ${quote(key)} is not known here, and is ignored`);
    skipOption(words);
  }
}
