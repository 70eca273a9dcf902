// From an SDC file: the loads on ports, and the ports that are clocks. It is Tcl, of which only words and variables are read.
import type { Pin } from '../../layout/design.js';
import { unescaped } from '../../layout/layout.js';
import type { Timing } from '../../preroute/terminals.js';
import { MAX_NESTING } from '../input/limits.js';
import { isModest, NUMERAL } from '../input/numeral.js';
import { faultAt, lineAt, located, type Source } from '../input/source.js';
import { quote } from '../plain-text.js';
import { isSlipFor } from '../suggest.js';

/** A command in brackets is a list of its words. */
type Word = string | readonly Word[];

const CLOSERS: Readonly<Record<string, string | undefined>> = { '{': '}', '"': '"' };
const BARE = /(?:\\[^\n]|\$\{[^}]*\}|\[[\d*?]+\]|[^\s;\]\\])+/y;
const UNIT = new RegExp(`^(${NUMERAL})? *([pf])f$`, 'i');
const WITH_VALUES = [
  '-name',
  '-period',
  '-waveform',
  '-comment',
  '-corner',
  '-source',
  '-master_clock',
  '-divide_by',
  '-multiply_by',
  '-duty_cycle',
  '-edges',
  '-edge_shift',
];
/** What would matter, in a body that is not run. */
const READ = /\b(set_load|create_(generated_)?clock|set)\s/;
const COMMANDS = ['set_load', 'set_units', 'create_clock', 'create_generated_clock'];
const LOAD_FLAGS = [
  '-min',
  '-max',
  '-rise',
  '-fall',
  '-pin_load',
  '-wire_load',
  '-subtract_pin_load',
  '-corner',
];
/** Blanks after a backslash cannot be seen, so the line is taken to go on. */
const CONTINUATION = /\\[ \t]+\n/g;
const ADVICE = "use the file from a timer's write_sdc";

function shown(word: Word = ''): string {
  return typeof word === 'string' ? word : `[${word.map(shown).join(' ')}]`;
}

/** A misspelling of one that is read, or the rest of a line whose backslash is lost. */
function isNoCommand(word: Word = ''): boolean {
  if (typeof word !== 'string' || isFlag(word)) return true;
  return (
    !COMMANDS.includes(word) &&
    COMMANDS.some((known) => isSlipFor(word, known) || word.toLowerCase() === known)
  );
}

function isFlag(word: Word): boolean {
  return typeof word === 'string' && /^-[a-z]/.test(word);
}

function* commandsIn({ file, text }: Source): Generator<{ words: Word[]; offset: number }> {
  let at = 0;
  const fail = (offset: number, message: string): never => {
    throw faultAt(file, lineAt(text, offset), message);
  };
  const enclosed = (closer: string): string => {
    const start = at++;
    for (let depth = 1; depth > 0; at += text[at] === '\\' ? 2 : 1) {
      if (at >= text.length) fail(start, `this ${text[start]} is never closed`);
      depth += text[at] === closer ? -1 : Number(text[at] === text[start]);
    }
    return text.slice(start + 1, at - 1);
  };
  const wordsTo = (depth: number): Word[] => {
    const [words, start]: [Word[], number] = [[], at];
    if (depth > MAX_NESTING) fail(at, `brackets are nested more than ${MAX_NESTING} deep`);
    while (at < text.length) {
      const [sign, closer] = [text[at], CLOSERS[text[at]]];
      if (depth > 0 ? sign === ']' : sign === '\n' || sign === ';') return (at++, words);
      BARE.lastIndex = at;
      if (sign === '#' && words.length === 0) at = (text.indexOf('\n', at) + 1 || text.length + 1) - 1;
      else if (closer) words.push(enclosed(closer));
      else if (sign === '[') words.push((at++, wordsTo(depth + 1)));
      else if (BARE.test(text)) words.push(text.slice(at, (at = BARE.lastIndex)));
      else at += sign === '\\' ? 2 : 1;
    }
    return depth > 0 ? fail(start, 'this [ is never closed') : words;
  };
  while (at < text.length) {
    const offset = at;
    yield { words: wordsTo(0), offset };
  }
}

/** `unit` is the farads that a load is in unless the file says: those of the first Liberty file, as in a timer. */
export function readSdc(
  written: Source,
  ports: readonly Pin[],
  unit: number | undefined,
): Omit<Timing, 'cells'> {
  const source = { ...written, text: written.text.replace(CONTINUATION, '\\\n') };
  const [variables, clockPorts] = [new Map<string, Word>(), new Set<Pin>()];
  /** Of pins and then of wires, for a rising edge and then a falling one. */
  const given = [0, 1].map(() => [0, 1].map(() => new Map<Pin, number>()));
  const byName = new Map(ports.map((port) => [unescaped(port.name), port]));
  for (const { words, offset } of commandsIn(source)) {
    const fail = (message: string): never => {
      throw faultAt(source.file, lineAt(source.text, offset), message);
    };
    const warn = (message: string): void =>
      source.onWarning(located(source.file, lineAt(source.text, offset), message));
    const valueOf = (word: Word): Word => {
      if (typeof word !== 'string') return word.map(valueOf);
      const name = /^\$\{?([^{}]+)\}?$/.exec(word)?.[1];
      return name === undefined ? word : (variables.get(name) ?? word);
    };
    const portsIn = (word: Word): Pin[] => {
      if (typeof word !== 'string') {
        const [command, ...rest] = word;
        if (command === 'all_outputs' || command === 'all_inputs')
          return ports.filter(({ direction }) => direction !== (command === 'all_outputs' ? 'I' : 'O'));
        const option = rest.find((each) => isFlag(each) && each !== '-quiet');
        if (command === 'get_ports' && option) fail(`get_ports ${shown(option)} is not read; ${ADVICE}`);
        if (command === 'get_ports' || command === 'list')
          return rest.filter((each) => each !== '-quiet').flatMap(portsIn);
        return (warn(`only ports are read, so ${quote(shown(word))} is passed over`), []);
      }
      return unescaped(word)
        .replace(/[{}]/g, ' ')
        .split(/\s+/)
        .filter(Boolean)
        .flatMap((pattern) => {
          const glob = new RegExp(
            `^${pattern.replace(/\*+|\W/g, (sign) => (sign[0] === '*' ? '.*' : sign === '?' ? '.' : `\\${sign}`))}(\\[\\d+\\])?$`,
          );
          const found =
            byName.get(pattern) ?? [...byName].filter(([name]) => glob.test(name)).map(([, port]) => port);
          if (Array.isArray(found) && found.length === 0) warn(`no port matches ${quote(pattern)}`);
          return found;
        });
    };
    const [command] = words;
    const rest = words.slice(1).map(valueOf);
    const operands = rest.filter((word, k) => !isFlag(word) && !WITH_VALUES.includes(shown(rest[k - 1])));
    if (command === 'set' && rest.length === 2) variables.set(shown(rest[0]), rest[1]);
    else if ((command === 'set_units' || command === 'set_cmd_units') && rest.includes('-capacitance')) {
      const text = shown(rest[rest.indexOf('-capacitance') + 1]);
      const [, factor = '1', prefix] =
        UNIT.exec(text) ?? fail(`a unit of capacitance is pF or fF, not ${quote(text)}`);
      if (!(isModest(factor) && Number(factor) > 0))
        fail(`a unit of capacitance must be above 0, not ${quote(text)}`);
      unit = Number(factor) * (prefix.toLowerCase() === 'p' ? 1e-12 : 1e-15);
    } else if (command === 'set_load_unit') {
      unit = (rest.includes('-femtofarads') ? 1e-15 : 1e-12) * Number(shown(operands[0] ?? '1'));
      if (!(unit > 0 && unit < 1))
        fail('set_load_unit takes -picofarads or -femtofarads, and a number above 0');
    } else if (command === 'create_clock' || command === 'create_generated_clock')
      for (const port of operands.flatMap(portsIn)) clockPorts.add(port);
    else if (command === 'set_load') {
      const value = shown(operands[0]);
      const odd = rest.find((word) => isFlag(word) && !LOAD_FLAGS.includes(shown(word)));
      if (odd) warn(`set_load ${shown(odd)} is not read; the options are ${LOAD_FLAGS.join(', ')}`);
      if (!isModest(value) || Number(value) < 0 || operands.length < 2)
        fail(
          `set_load takes a number from 0 up, then ports; found ${quote(value)}. Expressions are not worked out, so ${ADVICE}`,
        );
      const farads =
        Number(value) *
        (unit ??
          fail(
            'the unit of this load is not known; give a Liberty file, or put set_units -capacitance pF before it',
          ));
      if (rest.includes('-min') && !rest.includes('-max')) continue;
      const edges = given[Number(rest.includes('-wire_load'))].filter(
        (_, k) => rest.includes(k ? '-fall' : '-rise') || !rest.includes(k ? '-rise' : '-fall'),
      );
      for (const port of operands.slice(1).flatMap(portsIn))
        for (const loads of edges) loads.set(port, farads);
    } else if (isNoCommand(command)) warn(`${quote(shown(command))} is no command of SDC, and is ignored`);
    else if (command === 'source' || READ.test(rest.map(shown).join(' ')))
      warn(
        `${quote(shown(command))} is not run, so any loads, clocks and variables in it are missed; ${ADVICE}`,
      );
  }
  const loadOn = (port: Pin): number =>
    given.reduce((sum, edges) => sum + Math.max(...edges.map((loads) => loads.get(port) ?? 0)), 0);
  return { clockPorts, loads: new Map(ports.map((port) => [port, loadOn(port)])) };
}
