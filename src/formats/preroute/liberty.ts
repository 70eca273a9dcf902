// From a Liberty file: the direction and capacitance of each cell's pins. All else is passed over.
import type { Direction } from '../../layout/layout.js';
import type { PinTiming } from '../../preroute/terminals.js';
import { MAX_NESTING } from '../input/limits.js';
import { isModest } from '../input/numeral.js';
import { faultAt, lineAt, located, type Source } from '../input/source.js';
import { quote } from '../plain-text.js';
import { isSlipFor } from '../suggest.js';

export interface Liberty {
  readonly cells: Map<string, Map<string, PinTiming>>;
  /** Farads in its unit of capacitance. */
  readonly unit: number;
}

interface Group {
  readonly kind: string;
  readonly names: readonly string[];
  readonly offset: number;
  readonly values: Map<string, { words: string[]; offset: number }>;
  readonly groups: Group[];
}

/** Blanks, comments and continuations, then a quoted text, a sign or a word. */
const TOKEN =
  /(?:\s|\\\s|\/\*[^]*?\*\/|\/\/[^\n]*)*("[^"]*"|[(){}:;,]|(?:\[[^\]\s]*\]|[^\s(){}:;,"\\])+|\S)?/y;
const KEPT = new Set(['library', 'cell', 'pin', 'bus', 'bundle', 'type']);
const UNITS: Readonly<Record<string, number | undefined>> = { pf: 1e-12, ff: 1e-15 };
const DIRECTIONS = new Map<string, Direction>([
  ['input', 'I'],
  ['output', 'O'],
  ['inout', 'B'],
]);
/** A misspelling of one of these would lose a pin or its capacitance. */
const NEEDED = ['cell', 'pin', 'direction', 'capacitance', 'rise_capacitance', 'fall_capacitance'];
const WIDEST_BUS = 100_000;

function parse({ file, text, onWarning }: Source): Group {
  let [offset, ahead]: [number, string | undefined] = [0, undefined];
  const fail = (message: string): never => {
    throw faultAt(file, lineAt(text, offset), message);
  };
  const advance = (): void => {
    TOKEN.lastIndex = offset;
    ahead = TOKEN.exec(text)?.[1];
    offset = TOKEN.lastIndex;
  };
  const next = (): string => {
    const token = ahead ?? fail('the file ends here, in the middle of a group; it may have been cut short');
    advance();
    return token;
  };
  const takes = (sign: string): boolean => ahead === sign && next() !== '';
  const plain = (word: string): string => word.replace(/^"|"$/g, '').trim();
  const open: Group[] = [{ kind: '', names: [], offset, values: new Map(), groups: [] }];
  /** The words of the last simple attribute, until its semicolon. */
  let unended: string[] | undefined;
  const seen = new Set<string>();
  for (advance(); ahead !== undefined || open.length > 1;) {
    const [group, start, key] = [open[open.length - 1], offset, next().toLowerCase()];
    const before = unended;
    unended = undefined;
    if (key === ';') continue;
    if ((ahead === ':' || ahead === '(') && KEPT.has(group.kind) && seen.size < seen.add(key).size) {
      const meant = NEEDED.find((known) => isSlipFor(key, known));
      if (meant)
        onWarning(located(file, lineAt(text, start), `${quote(key)} is ignored; did you mean ${meant}?`));
    }
    if (key === ':' && !before && KEPT.has(group.kind))
      throw faultAt(file, lineAt(text, start), 'this : has no name before it');
    if (key === '}') {
      if (open.length === 1) fail('this } closes nothing');
      open.pop();
    } else if (takes(':')) {
      if (ahead === ';' && NEEDED.includes(key)) fail(`${key} has no value`);
      const value = plain(next());
      // An expression is kept whole enough not to pass for a number.
      unended = [/^[-+*/]/.test(ahead ?? '') ? `${value} ${next()} ...` : value];
      group.values.set(key, { words: unended, offset: start });
    } else if (takes('(')) {
      const words: string[] = [];
      for (let word = next(); word !== ')'; word = next()) {
        if (word === '{') throw faultAt(file, lineAt(text, start), `the ( of ${quote(key)} is never closed`);
        if (word !== ',') words.push(plain(word));
      }
      if (key === 'include_file')
        onWarning(
          located(
            file,
            lineAt(text, start),
            'include_file is not followed; put its text here, or give a whole library with another --liberty',
          ),
        );
      if (!takes('{')) {
        group.values.set(key, { words, offset: start });
        // Brackets in an expression look like an attribute.
        unended = before;
      } else if (KEPT.has(key) && key !== 'library' && !words[0])
        throw faultAt(file, lineAt(text, start), `this ${key} has no name`);
      else if (
        open.push({ kind: key, names: words, offset: start, values: new Map(), groups: [] }) > MAX_NESTING
      )
        fail(`groups are nested more than ${MAX_NESTING} deep`);
      else if (KEPT.has(key)) group.groups.push(open[open.length - 1]);
    } else if (open.length === 1) fail(`expected library (NAME) {, not ${quote(key)}`);
    else if (before) (unended = before)[0] += ` ${key}`;
    else if (KEPT.has(group.kind) && /^[\w.{]/.test(key))
      throw faultAt(file, lineAt(text, start), `expected : or ( after ${quote(key)}`);
  }
  const second = open[0].groups.filter(({ kind }) => kind === 'library').at(1);
  if (second)
    onWarning(
      located(file, lineAt(text, second.offset), 'a second library is ignored; give each its own file'),
    );
  return open[0].groups.find(({ kind }) => kind === 'library') ?? fail('there is no library group');
}

export function readLiberty(source: Source): Liberty {
  const library = parse(source);
  const fail = (offset: number, message: string): never => {
    throw faultAt(source.file, lineAt(source.text, offset), message);
  };
  const numberIn = ({ values }: Group, key: string, k = 0): number | undefined => {
    const value = values.get(key);
    if (!value) return undefined;
    const word = value.words[k] ?? '';
    return isModest(word) && Number(word) >= 0
      ? Number(word)
      : fail(value.offset, `${key} must be a number from 0 up, not ${quote(word)}`);
  };
  const wordIn = ({ values }: Group, key: string, k = 0): string =>
    values.get(key)?.words.at(k)?.toLowerCase() ?? '';
  const unit =
    (numberIn(library, 'capacitive_load_unit') ?? NaN) *
    (UNITS[wordIn(library, 'capacitive_load_unit', 1)] ?? NaN);
  if (!(unit > 0))
    fail(library.offset, 'the library needs a capacitive_load_unit, such as (1, pf) or (1, ff)');

  /** `D[3:0]` is four pins, and so is a bus whose type has those bits. */
  const namesOf = (group: Group, cell: Group): string[] => {
    const type = [...cell.groups, ...library.groups].find(
      ({ kind, names }) => kind === 'type' && names[0]?.toLowerCase() === wordIn(group, 'bus_type'),
    );
    const range = type ? `[${numberIn(type, 'bit_from') ?? 0}:${numberIn(type, 'bit_to') ?? 0}]` : '';
    return (group.values.get('members')?.words ?? group.names).flatMap((name) => {
      const [, stem, from, to] = /^(.*)\[(\d+):(\d+)\]$/.exec(name + range) ?? [];
      const count = Math.abs(Number(from) - Number(to)) + 1;
      if (count > WIDEST_BUS) fail(group.offset, `a bus has over ${WIDEST_BUS} bits`);
      return stem === undefined
        ? [name]
        : Array.from({ length: count }, (_, k) => `${stem}[${Math.min(Number(from), Number(to)) + k}]`);
    });
  };
  const cells: Liberty['cells'] = new Map();
  for (const cell of library.groups.filter(({ kind }) => kind === 'cell')) {
    const pins = new Map<string, PinTiming>();
    const add = (group: Group, outer?: Group): void => {
      const own = outer
        ? {
            ...group,
            values: new Map(
              [...outer.values]
                .filter(([key]) => key !== 'bus_type' && key !== 'members')
                .concat([...group.values]),
            ),
          }
        : group;
      const word = wordIn(own, 'direction');
      if (word !== '' && word !== 'internal' && !DIRECTIONS.has(word))
        source.onWarning(
          located(
            source.file,
            lineAt(source.text, group.offset),
            `the direction ${quote(word)} is not known, and is ignored`,
          ),
        );
      const [rise, fall] = ['rise', 'fall'].map(
        (edge) => numberIn(own, `${edge}_capacitance`) ?? numberIn(own, `${edge}_capacitance_range`, 1),
      );
      const edges = (rise ?? fall) === undefined ? undefined : Math.max(rise ?? 0, fall ?? 0);
      const farads =
        unit * (numberIn(own, 'capacitance') ?? edges ?? numberIn(library, `default_${word}_pin_cap`) ?? 0);
      for (const name of namesOf(own, cell))
        pins.set(name, { direction: DIRECTIONS.get(word), farads, isClock: wordIn(own, 'clock') === 'true' });
      for (const inner of group.groups) add(inner, group);
    };
    for (const group of cell.groups) if (group.kind !== 'type') add(group);
    cells.set(cell.names[0], pins);
  }
  return { cells, unit };
}
