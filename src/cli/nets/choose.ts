// Nets and layers named on the command line. Nets go by name, by a pattern, or in a file.
import { existsSync, statSync } from 'node:fs';
import { InputError } from '../../../solvers/structure/errors.js';
import { readSource } from '../../formats/input/text.js';
import { printable, quote } from '../../formats/plain-text.js';
import { suggest } from '../../formats/suggest.js';
import { type Layout, unescaped } from '../../layout/layout.js';
import type { Process } from '../../technology/process.js';
import type { Arguments } from '../arguments.js';
import { warn } from '../messages.js';

/** Brackets are plain, since buses have them. Backslashes are dropped from names and patterns alike. */
class NetPatterns {
  private readonly names = new Set<string>();
  private readonly globs = new Map<string, RegExp>();
  private readonly used = new Set<string>();

  /** `places` has the `file:line` of those that come from a file. */
  constructor(
    readonly given: readonly string[],
    private readonly places = new Map<string, string>(),
  ) {
    for (const pattern of given.map(unescaped)) {
      this.names.add(pattern);
      const source = pattern.replace(/\*+|[^\w]/gu, (sign) =>
        sign[0] === '*' ? '.*' : sign === '?' ? '.' : `\\u{${sign.codePointAt(0)?.toString(16)}}`,
      );
      if (/[*?]/.test(pattern)) this.globs.set(pattern, new RegExp(`^${source}$`, 'su'));
    }
  }

  matches(net: string): boolean {
    const name = unescaped(net);
    const found = [
      ...(this.names.has(name) ? [name] : []),
      ...[...this.globs].filter(([, glob]) => glob.test(name)).map(([pattern]) => pattern),
    ];
    for (const pattern of found) this.used.add(pattern);
    return found.length > 0;
  }

  /** Refuses a pattern that nothing has matched. */
  requireAll(option: string, { nets, supplies }: Pick<Layout, 'nets' | 'supplies'>): void {
    const idle = [...this.names].find((pattern) => !this.used.has(pattern));
    if (idle === undefined) return;
    const place = this.places.get(idle) ?? `--${option}`;
    const supply = supplies.find((name) => new NetPatterns([idle]).matches(name));
    if (supply !== undefined)
      throw new InputError(`${place}: ${quote(supply)} is a supply, so it is grounded`);
    throw new InputError(`${place}: no net matches ${quote(idle)}; ${suggest(idle, nets.map(unescaped))}`);
  }
}

/** A value is a file if it starts with @, or if it is one and has an extension or a folder. */
export async function choosePatterns(args: Arguments, option: string): Promise<NetPatterns> {
  const [patterns, places]: [string[], Map<string, string>] = [[], new Map<string, string>()];
  for (const value of args.all(option)) {
    const isFile = value.length < 256 && /[./]/.test(value) && existsSync(value) && statSync(value).isFile();
    const source =
      value.startsWith('@') || isFile ? await readSource(value.replace(/^@/, ''), warn) : undefined;
    const before = patterns.length;
    (source?.text ?? value).split('\n').forEach((line, i) => {
      for (const word of line.replace(/(^|\s)#.*/, '').match(/[^\s,]+/g) ?? []) {
        patterns.push(word);
        if (source) places.set(unescaped(word), printable(`${source.file}:${i + 1}: --${option}`));
      }
    });
    if (patterns.length === before) throw new InputError(`--${option} names no net`);
  }
  return new NetPatterns(patterns, places);
}

export function chooseNets(layout: Layout, patterns: NetPatterns): string[] {
  const nets = layout.nets.filter((name) => patterns.given.length === 0 || patterns.matches(name));
  patterns.requireAll('nets', layout);
  if (nets.length === 0) throw new InputError('the layout has no nets but supplies');
  return nets;
}

export function chooseRenames(args: Arguments, { conductors, vias }: Process): Map<string, string> {
  const known = [...conductors, ...vias].map(({ name }) => name);
  return new Map(
    args
      .all('rename')
      .flatMap((list) => list.split(','))
      .map((pair) => {
        const [from, to, ...rest] = pair.split('=').map((name) => name.trim());
        if (!from || !to || rest.length > 0)
          throw new InputError(`--rename takes LAYOUT=PROCESS, such as metal1=M1; not ${quote(pair)}`);
        if (!known.includes(to))
          throw new InputError(`--rename: the process has no layer ${quote(to)}; ${suggest(to, known)}`);
        return [from, to];
      }),
  );
}
