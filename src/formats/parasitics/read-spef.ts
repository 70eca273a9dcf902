// The capacitances in a SPEF file. It is read by words, since the standard lets lines break anywhere.
import type { Lumped } from '../../compare/lumped.js';
import { isModest, isNumeral } from '../input/numeral.js';
import { faultAt, located, type Source } from '../input/source.js';
import { quote } from '../plain-text.js';
import { Netlist } from './netlist.js';

export const CORNERS = ['min', 'typ', 'max'] as const;

export type Corner = (typeof CORNERS)[number];

/** A line's end, a comment, a quoted text or a word. */
const TOKEN = /\n|\/\/.*|\/\*[^]*?(?:\*\/|$)|"(?:[^"\\\n]|\\.)*"|(?:\\.|(?!\/\/)\S)+/g;
const KEYWORD = /^\*[A-Z]/i;
/** The keywords inside a net, and the most words that follow each. */
const IN_NET = new Map([
  ...['CAP', 'RES', 'INDUC', 'SC', 'Q', 'K'].map((key) => [key, Infinity] as const),
  ...Object.entries({ CONN: 0, V: 1, END: 0 }),
  // Two spare words are a tool's addition; three may be a capacitor.
  ...Object.entries({ P: 2, I: 2, N: 1, C: 2, L: 1, S: 4, D: 1 }).map(
    ([key, own]) => [key, own + 2] as const,
  ),
  ...Object.entries({ DRIVER: 1, CELL: 1, C2_R1_C1: 3, LOADS: 0, RC: 2 }),
]);
const ONLY_IN_NET = ['CONN', 'CAP', 'END'];
const NET = /^[DR]_P?NET$/;
const FARADS = new Map([
  ['F', 1],
  ['NF', 1e-9],
  ['PF', 1e-12],
  ['FF', 1e-15],
  ['AF', 1e-18],
]);

/** A keyword, and all the words up to the next. */
interface Statement {
  readonly key: string;
  readonly line: number;
  readonly words: string[];
  readonly lines: number[];
  /** From the comment in Greenwalk's own files: nets, each with the sigma of the coupling to it, or of the total. */
  sigmas?: string[];
}

function* statementsOf({ file, text }: Source): Generator<Statement> {
  let line = 1;
  let statement: Statement | undefined;
  for (const [token] of text.matchAll(TOKEN)) {
    if (token.startsWith('/*') && !token.endsWith('*/'))
      throw faultAt(file, line, 'this comment is never closed; the file may have been cut short');
    if (token === '\n' || token.startsWith('/*')) line += token.split('\n').length - 1;
    else if (token.startsWith('//')) {
      if (statement) statement.sigmas ??= /^\/\/\s+sigmas\s+(\*\d.*)/.exec(token.trim())?.[1].split(/\s+/);
    } else if (KEYWORD.test(token)) {
      if (statement) yield statement;
      statement = { key: token.slice(1).toUpperCase(), line, words: [], lines: [] };
    } else {
      statement?.words.push(token);
      statement?.lines.push(line);
    }
  }
  if (statement) yield statement;
}

function isValue(word: string | undefined): boolean {
  return word?.split(':').every(isNumeral) ?? false;
}

export function readSpef(source: Source, corner: Corner): Lumped {
  const netlist = new Netlist(source);
  const names = new Map<string, string>();
  let [unit, line] = [NaN, 1];
  const fail = (message: string): never => {
    throw faultAt(source.file, line, message);
  };
  const nameOf = (word = ''): string =>
    word.replace(/(?<!\\)\*\d+/g, (index) => names.get(index) ?? fail(`${index} is not in the name map`)) ||
    fail('a name is missing');
  const faradsOf = (word = ''): number => {
    const values = word.split(':');
    if (!values.every(isModest) || values.length === 2 || values.length > 3)
      fail(`expected a capacitance, or three as min:typ:max; not ${quote(word)}`);
    if (Number.isNaN(unit)) fail('there is no *C_UNIT before this capacitance');
    return unit * Number(values.length > 1 ? values[CORNERS.indexOf(corner)] : word);
  };
  let isInCapacitors = false;
  const readCapacitors = ({ words, lines }: Statement, from: number): void => {
    for (let at = from; at < words.length;) {
      line = lines[at];
      if (!/^\w*\d$/.test(words[at]))
        fail(
          `expected a capacitor's number, not ${quote(words[at])}; a word is missing here or on the line before`,
        );
      // A node's name can look like a number, so a line of four words is a coupling.
      const size = isValue(words[at + 2]) && !(lines[at + 3] === line && lines[at + 4] !== line) ? 3 : 4;
      netlist.add(
        nameOf(words[at + 1]),
        size > 3 ? nameOf(words[at + 2]) : undefined,
        faradsOf(words[at + size - 1]),
        line,
      );
      at += size;
    }
  };

  const unknown = new Set<string>();
  let hasNets = false;
  /** Words that no statement takes mean that a keyword is lost, and with it capacitors or a net. */
  const checkPlace = ({ key, words, lines }: Statement): void => {
    const most = NET.test(key) ? 2 : netlist.current && IN_NET.get(key);
    if (!netlist.current && ONLY_IN_NET.includes(key))
      fail(`*${key} is outside any net; is a *D_NET missing?`);
    if (most !== undefined && words.length > most) {
      line = lines[most];
      fail(
        `${quote(words[most])} is more than *${key} takes; a keyword may be missing, or the file cut short`,
      );
    }
    if (most === undefined && hasNets && unknown.size < unknown.add(key).size)
      source.onWarning(located(source.file, line, `${quote(`*${key}`)} is not expected among nets`));
    hasNets ||= NET.test(key);
  };
  const signsOf = ({ key, words }: Statement): string => words.join('') || fail(`*${key} needs a value`);

  for (const statement of statementsOf(source)) {
    const { key, words, sigmas = [] } = statement;
    line = statement.line;
    checkPlace(statement);
    isInCapacitors = key === 'CAP' || (key === 'SC' && isInCapacitors);
    if (key === 'DIVIDER') netlist.divider = signsOf(statement);
    else if (key === 'DELIMITER') netlist.delimiter = signsOf(statement);
    else if (key === 'BUS_DELIMITER') netlist.busBits = signsOf(statement);
    else if (key === 'C_UNIT') {
      unit = Number(words[0]) * (FARADS.get(words.at(1)?.toUpperCase() ?? '') ?? NaN);
      if (!(unit > 0 && isModest(words[0]))) fail('*C_UNIT needs a number, and PF or FF');
    } else if (key === 'DESIGN_FLOW' && /PIN_CAP\s+INPUT/i.test(words.join()))
      source.onWarning(
        located(source.file, line, "its totals hold cells' pin capacitances, which a field solver's do not"),
      );
    else if (key === 'NAME_MAP') {
      for (let at = 0; at < words.length; at += 2) {
        line = statement.lines[at];
        if (!/^\*\d+$/.test(words[at]) || at + 1 === words.length)
          fail(`expected an index and a name, not ${quote(words[at])}`);
        names.set(words[at], words[at + 1]);
      }
    } else if (NET.test(key)) {
      if (netlist.current) fail(`the net ${quote(netlist.current.name)} before this one has no *END`);
      netlist.begin(nameOf(words[0]), faradsOf(words[1]), line);
      for (let at = 0; at < sigmas.length; at += 2)
        netlist.doubt(nameOf(sigmas[at]), Math.abs(faradsOf(sigmas[at + 1])));
    } else if (key === 'P' || key === 'I' || key === 'N') netlist.claim(nameOf(words[0]));
    else if (key === 'END') netlist.current = undefined;
    else if (isInCapacitors) {
      // Sensitivities follow a value as pairs with a colon, and the next capacitor starts with a plain number.
      const from = key === 'SC' ? words.findIndex((word) => !word.includes(':')) : 0;
      if (from >= 0) readCapacitors(statement, from);
    }
  }
  if (netlist.current)
    fail(`the file ends inside the net ${quote(netlist.current.name)}; it may have been cut short`);
  return netlist.lumped();
}
