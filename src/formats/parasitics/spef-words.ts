// What every SPEF file that is written shares.
import { toDigits } from '../../../solvers/structure/numbers.js';
import type { Naming } from '../../layout/layout.js';
import { printable } from '../plain-text.js';

/** Marks of hierarchy and of a bus's bit keep their meaning, and every other sign gets a backslash. */
export function identifier(name: string, { divider, busBits }: Naming): string {
  if (/^\w*$/.test(name)) return name;
  const [opener, closer] = busBits;
  const characters = [...name.matchAll(/\\?./gsu)].map(([each]) =>
    /^\\?[\s\p{C}]/u.test(each) ? '_' : each,
  );
  const opening = characters.lastIndexOf(opener);
  const isBit =
    characters.at(-1) === closer && opening > 0 && /^\d+$/.test(characters.slice(opening + 1, -1).join(''));
  const isMark = (each: string, i: number): boolean =>
    (each === divider &&
      i > 0 &&
      i + 1 < characters.length &&
      characters[i - 1] !== divider &&
      characters[i + 1] !== '*') ||
    (isBit && (i === opening || i + 1 === characters.length));
  return characters
    .map((each, i) => (isMark(each, i) || /^\w$|^\\./su.test(each) ? each : `\\${each}`))
    .join('');
}

function quoted(text: string): string {
  return `"${printable(text).replace(/["\\]/g, '\\$&')}"`;
}

export function rounded(value: number): number {
  return toDigits(value, 6);
}

export function* spefHeader(
  design: string,
  command: string,
  version: string,
  naming: Naming,
): Generator<string> {
  // The date is left blank, so that the same job gives the same file.
  yield `*SPEF "IEEE 1481-1999"\n*DESIGN ${quoted(design)}\n*DATE ""\n*VENDOR "Greenwalk"\n*PROGRAM "greenwalk ${command}"\n*VERSION ${quoted(version)}\n`;
  yield `*DESIGN_FLOW "NAME_SCOPE LOCAL" "PIN_CAP NONE"\n*DIVIDER ${naming.divider}\n*DELIMITER :\n*BUS_DELIMITER ${naming.busBits}\n`;
  yield '*T_UNIT 1 NS\n*C_UNIT 1 PF\n*R_UNIT 1 OHM\n*L_UNIT 1 HENRY\n';
}
