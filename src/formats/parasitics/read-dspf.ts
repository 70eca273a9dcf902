// The capacitances in a DSPF file: a SPICE netlist whose comments say which net each part is.
import type { Lumped } from '../../compare/lumped.js';
import { isModest, NUMERAL } from '../input/numeral.js';
import { faultAt, lastLineOf, type Source } from '../input/source.js';
import { quote } from '../plain-text.js';
import { Netlist } from './netlist.js';

/** As in SPICE, a lone F is femto. */
const VALUE = new RegExp(`^(?:c=)?(${NUMERAL})([munpfa]?)f?$`, 'i');
const CONTINUED = /^\s*\*?\+/;
const BETWEEN = /^\s*($|\*(?![|+]|\** *instance section))/i;
const NEEDS_VALUE = /^\*\|(DIVIDER|DELIMITER|NET)$/;
const PREFIXES: Readonly<Record<string, number>> = {
  '': 1,
  m: 1e-3,
  u: 1e-6,
  n: 1e-9,
  p: 1e-12,
  f: 1e-15,
  a: 1e-18,
};

export function readDspf(source: Source): Lumped {
  const netlist = new Netlist(source, true);
  const lines = source.text.split('\n');
  let isOpen = false;
  for (let at = 0; at < lines.length; at++) {
    const line = at + 1;
    let text = lines[at];
    // Blank lines and comments may stand between a statement and its continuation.
    for (let next = at + 1; next < lines.length && !BETWEEN.test(lines[line - 1]); next++) {
      if (CONTINUED.test(lines[next])) text += lines[(at = next)].replace(CONTINUED, ' ');
      else if (!BETWEEN.test(lines[next])) break;
    }
    const [first, ...words] = text
      .trim()
      .replace(/^\*\|\s+/, '*|')
      .split(/\s+/);
    const key = first.toUpperCase();
    const faradsOf = (word = ''): number => {
      const [, number, prefix] = VALUE.exec(word) ?? [];
      if (!isModest(number)) throw faultAt(source.file, line, `expected a capacitance, not ${quote(word)}`);
      // No net has a millifarad, so an F after so small a number is the unit.
      return (
        Number(number) *
        (/^f$/i.test(word.slice(number.length)) && Math.abs(Number(number)) < 1e-9
          ? 1
          : PREFIXES[prefix.toLowerCase()])
      );
    };
    if (NEEDS_VALUE.test(key) && words.length === 0)
      throw faultAt(source.file, line, `${first} needs a value`);
    if (key === '*|DIVIDER') netlist.divider = words[0];
    else if (key === '*|DELIMITER') netlist.delimiter = words[0];
    else if (/^\*\|BUS_?(BIT|DELIMITER)/.test(key)) netlist.busBits = words.join('').replaceAll('"', '');
    else if (key === '*|GROUND_NET') for (const name of words) netlist.grounds.add(name);
    else if (key === '*|NET') netlist.begin(words[0], faradsOf(words[1]), line);
    else if (/^\*\|[PIS](\(|$)/.test(key))
      for (const [, node] of text.matchAll(/(?:^\s*\*\|\s*\w|\))\s*\(\s*([^\s)]+)/g)) netlist.claim(node);
    else if (key === '.SUBCKT' || key === '.ENDS') isOpen = key === '.SUBCKT';
    else if (/^\*+ *instance section/i.test(text)) netlist.current = undefined;
    else if (key.startsWith('C') && netlist.current)
      netlist.add(words[0], words[1], faradsOf(words[2]), line);
  }
  if (isOpen)
    throw faultAt(source.file, lastLineOf(source), 'the file ends before .ENDS; it may have been cut short');
  return netlist.lumped();
}
