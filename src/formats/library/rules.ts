// OpenRCX's rules file. Its reader goes by position, so every section and table is written, in its order.
// The file has micrometres, femtofarads a nanometre and ohms a nanometre.
import { toDigits } from '../../../solvers/structure/numbers.js';
import { RULE_KINDS, type RuleKind, type Rules, type RuleTable } from '../../library/rules.js';
import { isModest } from '../input/numeral.js';
import { faultAt, type Source } from '../input/source.js';
import { quote } from '../plain-text.js';

/** Each column's unit in SI. The second is a gap in RESOVER, and a micrometre is the same number as fF/nm. */
const UNITS = [1e-6, 1e-6, 1e-6, 1e9];

function numeral(value: number): string {
  return String(toDigits(value, 6));
}

function titleOf({ kind, level, below, above }: RuleTable): string {
  if (kind === 'OVERUNDER') return `Metal ${level} OVER ${below} UNDER ${above}`;
  return `Metal ${level} ${kind} ${above ?? below}`;
}

export function* writeRules({ levels, tables }: Rules): Generator<string> {
  yield `Extraction Rules for OpenRCX\n\nDIAGMODEL ON\n\nLayerCount ${levels}\nDensityRate 1  0\n\nDensityModel 0\n`;
  for (let level = 1; level <= levels; level++) {
    for (const kind of RULE_KINDS) {
      const own = tables.filter((table) => table.level === level && table.kind === kind);
      if (kind === 'OVERUNDER' && own.length === 0) continue;
      yield `\nMetal ${level} ${kind}\nWIDTH Table ${own.length > 0 ? `1 entries:  ${numeral(1e6 * own[0].width)}` : '0 entries: '}\n`;
      for (const table of own) {
        const rows = table.rows.map(
          (row) => `${row.map((value, k) => numeral(value / UNITS[k])).join(' ')}\n`,
        );
        yield `\n${titleOf(table)}\nDIST count ${rows.length} width ${numeral(1e6 * table.width)}\n${rows.join('')}END DIST\n`;
      }
    }
  }
  yield 'END DensityModel 0\n';
}

const TITLE = /^METAL (\d+) (RESOVER|OVER|UNDER|DIAGUNDER) (\d+)(?: UNDER (\d+))?$/;
const SKIPPED =
  /^(EXTRACTION RULES\b|DIAGMODEL |DENSITYRATE |(DIAG_)?(WIDTH|DIST) TABLE |METAL \d+ (RESOVER|OVER|UNDER|DIAGUNDER|OVERUNDER)$)/;

export function readRules({ file, text }: Source): Rules {
  const lines = text
    .split('\n')
    .map((line, i) => ({ words: line.replace(/#.*/, '').trim().split(/\s+/), number: i + 1 }))
    .filter(({ words }) => words[0] !== '');
  const tables: RuleTable[] = [];
  let levels = 0;
  let corner: number | undefined;
  let title: Pick<RuleTable, 'kind' | 'level' | 'below' | 'above'> | undefined;
  for (let at = 0; at < lines.length; at++) {
    const { words, number } = lines[at];
    const line = words.join(' ').toUpperCase();
    const [, level, kind, first, second] = TITLE.exec(line) ?? [];
    const [, count, width] = /^DIST COUNT (\d+) WIDTH (\S+)$/.exec(line) ?? [];
    if (/^LAYERCOUNT \d+$/.test(line)) levels = Number(words[1]);
    else if (/^DENSITYMODEL \d+$/.test(line)) corner = Number(words[1]);
    else if (/^END DENSITYMODEL\b/.test(line)) corner = undefined;
    else if (level !== undefined) {
      const [below, above] = second
        ? [Number(first), Number(second)]
        : kind.endsWith('UNDER')
          ? [0, Number(first)]
          : [Number(first), undefined];
      title = { kind: second ? 'OVERUNDER' : (kind as RuleKind), level: Number(level), below, above };
      if (!(
        below < title.level &&
        title.level <= levels &&
        (above === undefined || (title.level < above && above <= levels))
      ))
        throw faultAt(file, number, `${quote(words.join(' '))} does not fit a LayerCount of ${levels}`);
    } else if (count !== undefined && title && isModest(width)) {
      if (!(Number(width) > 0)) throw faultAt(file, number, `a table's width must be above 0, not ${width}`);
      const rows = lines.slice(at + 1, (at += Number(count) + 1));
      const bad = rows.find((row) => row.words.length !== 4 || !row.words.every(isModest));
      if (bad || lines[at]?.words.join(' ').toUpperCase() !== 'END DIST')
        throw faultAt(
          file,
          bad?.number ?? number,
          `this table must have ${count} rows of four numbers, and then END DIST`,
        );
      const negative = rows.find((row) => Number(row.words[0]) < 0);
      if (negative) throw faultAt(file, negative.number, 'a gap cannot be negative');
      const values = rows.map((row) => row.words.map((word, k) => Number(word) * UNITS[k]));
      tables.push({
        ...title,
        width: 1e-6 * Number(width),
        rows: values,
        corner,
        lines: rows.map((row) => row.number),
      });
    } else if (!SKIPPED.test(line))
      throw faultAt(
        file,
        number,
        `${quote(words.join(' '))} is not a line of an OpenRCX rules file of version 1`,
      );
  }
  if (tables.length === 0) throw faultAt(file, 1, 'there are no tables; is this an OpenRCX rules file?');
  if (corner !== undefined)
    throw faultAt(
      file,
      lines.at(-1)?.number,
      `the file ends before END DensityModel ${corner}; it may have been cut short`,
    );
  return { levels, tables };
}
