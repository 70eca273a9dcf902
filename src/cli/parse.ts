import yargs, { type Argv } from 'yargs';
import manifest from '../../package.json' with { type: 'json' };
import { InputError } from '../../solvers/structure/errors.js';
import { quote } from '../formats/plain-text.js';
import { nearest, suggest } from '../formats/suggest.js';
import { Arguments } from './arguments.js';
import type { Asked, Command } from './command.js';

declare module 'yargs' {
  // In yargs since 17.7, but missing from its type declarations.
  interface Argv<T> {
    usageConfiguration(configuration: { 'hide-types': boolean }): Argv<T>;
  }
}

const WIDEST_HELP = 110;

/** Leaves every value as the text typed, under the one name it was typed with. */
const LITERALLY = {
  'boolean-negation': false,
  'camel-case-expansion': false,
  'dot-notation': false,
  'parse-numbers': false,
  'parse-positional-numbers': false,
};

function usageOf({ name, positionals }: Command): string {
  return [name, ...Object.keys(positionals).map((positional) => `<${positional}>`)].join(' ');
}

function usageError(message: string, command: Command | undefined): InputError {
  const help = `see greenwalk ${command ? `${command.name} ` : ''}--help`;
  if (command && message.startsWith('Not enough non-option')) {
    return new InputError(`${usageOf(command)}: an argument is missing; ${help}`);
  }
  const [, bare] = /^Not enough arguments following: (.*)/.exec(message) ?? [];
  if (bare) return new InputError(`--${bare} needs a value; ${help}`);
  const [, unknown] = /^Unknown arguments?: ([^,]*)/.exec(message) ?? [];
  const likely = unknown && command && nearest(unknown, Object.keys(command.options));
  const hint = likely ? `did you mean --${likely}?` : help;
  return new InputError(`${message[0].toLowerCase()}${message.slice(1)}; ${hint}`);
}

/** Refuses what yargs would drop without a word. */
function refuseIgnored(words: readonly string[], command: Command, afterCommand: readonly unknown[]): void {
  const asOption = Object.keys(command.positionals).map((name) => `--${name}`);
  const ignored =
    words.find((word) => asOption.includes(word.split('=')[0])) ?? afterCommand.map(String).at(0);
  if (ignored !== undefined) throw usageError(`unknown argument: ${ignored}`, command);
}

function declare(parser: Argv, { positionals, options, examples }: Command): void {
  for (const [name, describe] of Object.entries(positionals))
    parser.positional(name.replace('..', ''), { type: 'string', describe });
  parser.options(options).example(examples);
}

/** The command asked for. Prints the answer to --help or --version itself, and then returns nothing. */
export function parseCommandLine(words: readonly string[], all: readonly Command[]): Asked | undefined {
  // A command that has a second under it, as `nets` has `nets merge`, gives way only when that one is named.
  const hidden = all.flatMap((outer) => {
    const inner = all.filter(({ name }) => name.startsWith(`${outer.name} `));
    return inner.some(({ name }) => name === `${words[0]} ${words[1]}`) ? [outer] : inner;
  });
  const commands = all.filter((each) => !hidden.includes(each));
  const names = [...new Set(commands.map(({ name }) => name.split(' ')[0]))];
  const membersOf = (group: string): Command[] => commands.filter(({ name }) => name.startsWith(`${group} `));
  const members = membersOf(words[0]).map(({ name }) => name.split(' ')[1]);
  let command: Command | undefined;
  const parser = yargs()
    .scriptName('greenwalk')
    .usage(`$0 <command>\n\n${manifest.description}.`)
    .detectLocale(false)
    .parserConfiguration(LITERALLY)
    .usageConfiguration({ 'hide-types': true })
    .version(manifest.version)
    .alias('help', 'h')
    .wrap(Math.min(WIDEST_HELP, process.stdout.columns || WIDEST_HELP))
    .strict()
    .fail((message) => {
      if (command || !/^[^-]/.test(words[0])) throw usageError(message, command);
      if (members.length > 0 && !/^[^-]/.test(words[1] ?? '')) throw usageError(message, command);
      if (members.length > 0)
        throw new InputError(
          `unknown command ${quote(`${words[0]} ${words[1]}`)}; ${suggest(words[1], members)}`,
        );
      throw new InputError(`unknown command ${quote(words[0])}; ${suggest(words[0], names)}`);
    });
  // No handlers: yargs lays out the whole help text after each one, in case it should fail.
  const add = (to: Argv, each: Command, prefix = ''): Argv =>
    to.command(usageOf(each).slice(prefix.length), each.summary, (inner) => declare(inner, (command = each)));
  for (const name of names) {
    const [first] = commands.filter((each) => each.name.split(' ')[0] === name);
    const group = membersOf(name);
    if (group.length === 0) add(parser, first);
    else {
      const summary = `Its commands are ${group.map((each) => each.name.split(' ')[1]).join(', ')}`;
      parser.command(name, summary, (inner) => group.forEach((each) => add(inner, each, `${name} `)));
    }
    parser.example([first.examples[0]]);
  }
  let answer = '';
  const parsed = parser.parseSync([...words], {}, (_error, _parsed, output) => void (answer = output));
  if (answer) {
    process.stdout.write(`${answer}\n`);
    return undefined;
  }
  if (!command)
    throw new InputError(
      `give a command (${(members.length > 0 ? members : names).join(', ')}); see greenwalk ${members.length > 0 ? `${words[0]} ` : ''}--help`,
    );
  refuseIgnored(words, command, parsed._.slice(command.name.split(' ').length));
  return { command, args: new Arguments(parsed) };
}
