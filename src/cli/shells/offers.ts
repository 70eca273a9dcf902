// What may be typed where, worked out from the table of commands, for any shell.
import { LENGTH_UNITS } from '../../formats/input/units.js';
import type { Command } from '../command.js';

/** What to offer for an option's value or for an argument. */
export interface Values {
  readonly words: readonly string[];
  readonly files: boolean;
}

export interface Flag {
  readonly name: string;
  readonly help: string;
  /** Absent if it takes none. */
  readonly values?: Values;
}

/** The program itself (whose path is empty), a group such as `library`, or a command. */
export interface Place {
  readonly path: string;
  readonly commands: readonly { name: string; help: string }[];
  readonly flags: readonly Flag[];
  readonly values: Values;
}

const PROCESSES = ['sky130', 'sg13g2', 'generic180'];

/** The words that an option of this name takes in some command. Its help says which it takes in each. */
const WORDS: Readonly<Record<string, readonly string[] | undefined>> = {
  'cell-metal': ['exclude', 'include'],
  corner: ['min', 'nom', 'typ', 'max'],
  device: ['cpu', 'gpu'],
  elements: ['galerkin', 'collocation'],
  fill: ['float', 'ground'],
  format: 'table json csv spice spef touchstone yaml fastercap openrcx set-layer-rc'.split(' '),
  ground: ['top', 'bottom'],
  interpolation: ['smooth', 'bilinear'],
  'layer-map': PROCESSES,
  model: ['tracks', 'plain'],
  only: ['2d', '3d'],
  preconditioner: ['jacobi', 'ej', 'mn1', 'mn2', 'clusters', 'elimination'],
  shell: ['bash', 'zsh', 'fish'],
  solver: ['auto', 'bem', 'frw'],
  tech: PROCESSES,
};

/** These take numbers, or names from the input. Any other option without words takes a file. */
const FREE_TEXT = new Set(
  `above accuracy below cell corners coupling-accuracy coupling-tolerance cut frequencies ideal layer layers
  masters nets rename sbatch seed shard shards spacing supplies temperature threads tile time-limit tolerance
  utilisation width worst`.split(/\s+/),
);

const NOTHING: Values = { words: [], files: false };
const HELP: Flag = { name: 'help', help: 'Show help' };
const VERSION: Flag = { name: 'version', help: 'Show the version' };

function valuesOf(name: string, help: string): Values {
  if (name === 'units') return { words: LENGTH_UNITS, files: false };
  const named = new Set(help.split(/[^\w-]+/));
  const words = WORDS[name]?.filter((word) => named.has(word)) ?? [];
  return { words, files: WORDS[name] ? WORDS[name] === PROCESSES : !FREE_TEXT.has(name) };
}

function flagsOf({ options }: Command): Flag[] {
  return Object.entries(options).map(([name, { describe: help = '', type }]) => ({
    name,
    help,
    values: type === 'boolean' ? undefined : valuesOf(name, help),
  }));
}

function argumentsOf({ positionals }: Command): Values {
  const each = Object.entries(positionals).map(([name, help]) => valuesOf(name, help));
  return { words: each.flatMap(({ words }) => words), files: each.some(({ files }) => files) };
}

export function placesOf(commands: readonly Command[]): Place[] {
  const paths = [...new Set(commands.flatMap(({ name }) => [name.split(' ')[0], name]))];
  const commandAt = (path: string): Command | undefined => commands.find(({ name }) => name === path);
  const under = (path: string): string[] =>
    paths.filter((each) => each.split(' ').slice(0, -1).join(' ') === path);
  const lastWord = (path: string): string => path.slice(path.lastIndexOf(' ') + 1);
  return ['', ...paths].map((path) => {
    const command = commandAt(path);
    return {
      path,
      commands: under(path).map((inner) => ({
        name: lastWord(inner),
        help: commandAt(inner)?.summary ?? `Its commands are ${under(inner).map(lastWord).join(', ')}`,
      })),
      flags: [...(command ? flagsOf(command) : []), HELP, ...(path ? [] : [VERSION])],
      values: command ? argumentsOf(command) : NOTHING,
    };
  });
}

/** One word for bash, zsh and fish alike, provided that it has no backslash. */
export function quoted(text: string): string {
  return `'${text.replaceAll("'", `'"'"'`)}'`;
}
