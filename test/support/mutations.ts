// Ways in which a good file is saved again, and ways in which it goes wrong.
import { gzipSync } from 'node:zlib';

const utf16 = (text) => Buffer.from(text, 'utf16le');

export const WAYS_TO_SAVE = {
  'UTF-8 with a BOM': (text) => `\ufeff${text}`,
  'UTF-16LE with a BOM': (text) => utf16(`\ufeff${text}`),
  'UTF-16BE with a BOM': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16LE': utf16,
  'UTF-16BE': (text) => utf16(text).swap16(),
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'no final newline': (text) => text.trimEnd(),
  'a DOS end-of-file mark': (text) => `${text}\x1a`,
  gzip: (text) => gzipSync(text),
  'gzipped UTF-16 with CRLF': (text) => gzipSync(utf16(text.replaceAll('\n', '\r\n'))),
};

export const WAYS_TO_SPACE = {
  'blank lines': (text) => `${text.replace(/(?<!\\)\n/g, '\n\n')}\n \n`,
  'trailing blanks': (text) => text.replaceAll('\n', ' \t\n'),
  'a margin': (text) => text.replace(/^(?=.)/gm, '  '),
};

const NUMBER = /^[-+]?\.?\d/;
const TOKEN = /"[^"\n]*"|[-+]?\.?\d[\d.]*(?:e[-+]?\d+)?|[\w*|.]+|\S/gi;
const NUMBERS = ['0', '-1', '1e-300', '1e-9', '9999', '1e9', '1e300', '1e999', 'NaN', 'many', '1,5'];

const below = (random, count) => Math.floor(random() * count);
const pick = (random, list) => list[below(random, list.length)];
const spliced = (text, { index, 0: old }, put) => text.slice(0, index) + put + text.slice(index + old.length);

/** Each takes the text, a function that draws a match of a pattern, and the generator. */
const CHANGES = {
  'drop a line': (text, draw) => spliced(text, draw(/.*\n/g), ''),
  'repeat a line': (text, draw) => ((line) => spliced(text, line, line[0] + line[0]))(draw(/.*\n/g)),
  'swap lines': (text, draw) => swapped(text, draw(/.+/g), draw(/.+/g)),
  'drop a word': (text, draw) => spliced(text, draw(TOKEN), ''),
  'repeat a word': (text, draw) => ((word) => spliced(text, word, `${word[0]} ${word[0]}`))(draw(TOKEN)),
  'swap words': (text, draw) => swapped(text, draw(TOKEN), draw(TOKEN)),
  misspell: (text, draw) => ((word) => spliced(text, word, `${word[0].slice(0, -1)}x`))(draw(/\w{2,}/g)),
  'change a number': (text, draw, random) => spliced(text, draw(TOKEN, NUMBER), pick(random, NUMBERS)),
  'negate a number': (text, draw) => ((word) => spliced(text, word, `-${word[0]}`))(draw(TOKEN, NUMBER)),
};
const KINDS = [...Object.keys(CHANGES), ...Array(4).fill('change a number')];

function swapped(text, ...matches) {
  const [a, b] = matches.sort((p, q) => p.index - q.index);
  return spliced(spliced(text, b, a[0]), a, b[0]);
}

function* textMutants(text, random) {
  const found = new Map();
  const draw = (pattern, like = /./) => {
    const key = `${pattern}${like}`;
    if (!found.has(key))
      found.set(
        key,
        [...text.matchAll(pattern)].filter(([word]) => like.test(word)),
      );
    return pick(random, found.get(key)) ?? { index: 0, 0: '' };
  };
  for (;;) {
    const kind = pick(random, KINDS);
    yield { kind, content: CHANGES[kind](text, draw, random) };
  }
}

export function recordsOf(stream) {
  const records = [];
  for (let at = 0; at < stream.length; at += records.at(-1).length)
    records.push(stream.subarray(at, at + stream.readUInt16BE(at)));
  return records;
}

function* streamMutants(stream, random) {
  const records = recordsOf(stream);
  for (;;) {
    const [k, at, content] = [
      below(random, records.length),
      below(random, stream.length),
      Buffer.from(stream),
    ];
    const kind = pick(random, ['flip a bit', 'flip a bit', 'set a byte', 'drop a record', 'repeat a record']);
    if (kind === 'flip a bit') content[at] ^= 1 << below(random, 8);
    else content[at] = pick(random, [0, 0x7f, 0x80, 0xff]);
    const times = { 'drop a record': [], 'repeat a record': [records[k], records[k]] }[kind];
    yield { kind, content: times ? Buffer.concat(records.toSpliced(k, 1, ...times)) : content };
  }
}

/** Without end, each one change away from the text or the GDSII stream. */
export const mutantsOf = (content, random) =>
  (typeof content === 'string' ? textMutants : streamMutants)(content, random);

/** Where a mutant differs, for the report of a failure. */
export function differenceOf(clean, mutant) {
  let at = 0;
  while (at < clean.length && clean[at] === mutant[at]) at++;
  if (typeof clean !== 'string') return `byte ${at}`;
  const [old, now] = [clean, mutant].map((text) => JSON.stringify(text.slice(Math.max(0, at - 24), at + 24)));
  return `${old} became ${now}`;
}
