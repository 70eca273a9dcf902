// Reads a command line that is plainly right. yargs takes a third of a small job's time to load and set up, so it is
// left with help, mistakes and unusual forms.
import { parseArgs } from 'node:util';
import { Arguments } from './arguments.js';
import type { Asked, Command } from './command.js';

/** Words to which yargs gives a meaning of its own. */
const UNUSUAL = /^(-*|help|true|false)$|=$|['"]/;

/** Nothing unless the words are a command, its arguments, and options that it has. */
export function readPlainWords(words: readonly string[], commands: readonly Command[]): Asked | undefined {
  const named = (count: number): Command | undefined =>
    commands.find(({ name }) => name.split(' ').length === count && name === words.slice(0, count).join(' '));
  const command = named(2) ?? named(1);
  if (!command || words.some((word) => UNUSUAL.test(word))) return undefined;
  const { values, positionals, tokens } = parseArgs({
    args: words.slice(command.name.split(' ').length),
    options: Object.fromEntries(
      Object.entries(command.options).map(([name, { type }]) => [
        name,
        type === 'boolean' ? { type } : { type: 'string', multiple: true },
      ]),
    ),
    strict: false,
    tokens: true,
  });
  const isPlain = tokens.every((token) => {
    if (token.kind !== 'option') return true;
    if (token.rawName !== `--${token.name}` || !Object.hasOwn(command.options, token.name)) return false;
    if (command.options[token.name].type === 'boolean') return token.value === undefined;
    return token.value !== undefined && (token.inlineValue || !token.value.startsWith('-'));
  });
  const names = Object.keys(command.positionals);
  if (!isPlain || names.length !== positionals.length || names.some((name) => name.endsWith('..')))
    return undefined;
  return {
    command,
    args: new Arguments({ ...values, ...Object.fromEntries(names.map((name, k) => [name, positionals[k]])) }),
  };
}
