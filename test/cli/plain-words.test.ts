// The quick reading of a command line against yargs's.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { capacitance } from '../../src/cli/capacitance.js';
import { LIBRARY_COMMANDS } from '../../src/cli/library/commands.js';
import { NET_COMMANDS } from '../../src/cli/nets/commands.js';
import { parseCommandLine } from '../../src/cli/parse.js';
import { readPlainWords } from '../../src/cli/plain-words.js';
import { SEEDED } from '../support/structures.js';

const COMMANDS = [capacitance, ...LIBRARY_COMMANDS, ...NET_COMMANDS];
const VALUES = [
  'a.yaml',
  '007',
  '1e-3',
  'a b',
  'a=b',
  'merge',
  '-1',
  '-x',
  '"a"',
  'true',
  'help',
  '-',
  '--',
  '',
];

function attempt(read) {
  try {
    return read();
  } catch (error) {
    return error.message;
  }
}

const meaningOf = ({ command, args }) => [
  command.name,
  Object.keys(command.positionals).map((name) => args.all(name)),
  Object.keys(command.options).map((name) => [
    args.flag(name),
    args.isBare(name),
    attempt(() => args.all(name)),
  ]),
];

it('means the same wherever it gives an answer', () => {
  const value = fc.constantFrom(...VALUES);
  const line = fc.constantFrom(...COMMANDS).chain(({ name, options, positionals }) => {
    const option = fc.constantFrom(...Object.keys(options), 'file', 'constructor').map((key) => `--${key}`);
    const more = fc.oneof(
      fc.tuple(option),
      fc.tuple(option, value),
      fc.tuple(option, value).map((pair) => [pair.join('=')]),
    );
    const files = fc.tuple(...Object.keys(positionals).map(() => value));
    return fc
      .tuple(fc.array(more, { maxLength: 1 }), files, fc.array(more, { maxLength: 3 }))
      .map((parts) => [...name.split(' '), ...parts.flat(2)]);
  });
  let answered = 0;
  fc.assert(
    fc.property(line, (words) => {
      const quick = readPlainWords(words, COMMANDS);
      if (!quick) return;
      answered++;
      expect(meaningOf(quick)).toEqual(meaningOf(parseCommandLine(words, COMMANDS)));
    }),
    { ...SEEDED, numRuns: 5000 },
  );
  expect(answered).toBeGreaterThan(200);
});
