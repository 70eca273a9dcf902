import { InputError } from '../../solvers/structure/errors.js';
import { faultAt } from '../formats/input/source.js';
import { findBadMaster, type Named } from '../formats/masters.js';

/** Splits at commas, except for those inside a known name; the longest such name wins. */
export function splitNames(list: string, known: ReadonlySet<string>): string[] {
  let mostPieces = 1;
  for (const name of known) if (name.includes(',')) mostPieces = Math.max(mostPieces, name.split(',').length);
  const pieces = list.split(',');
  const joined = (start: number, end: number): string => {
    const text = pieces.slice(start, end).join(',');
    return known.has(text) ? text : text.trim();
  };
  const names: string[] = [];
  for (let start = 0; start < pieces.length;) {
    let end = Math.min(pieces.length, start + mostPieces);
    while (end > start + 1 && !known.has(joined(start, end))) end--;
    names.push(joined(start, end));
    start = end;
  }
  return names.filter((name) => name !== '');
}

/** The conductors that the values of --masters name, each once; nothing if there are no values. */
export function chooseMasters(
  lists: readonly string[],
  structure: Named,
  file: string,
): string[] | undefined {
  if (lists.length === 0) return undefined;
  const known = new Set<string>();
  for (const { name } of structure.conductors) if (/[,\s]/.test(name)) known.add(name);
  const masters = [...new Set(lists.flatMap((list) => splitNames(list, known)))];
  if (masters.length === 0) throw new InputError('--masters names no conductor');
  const bad = findBadMaster(structure, masters);
  if (bad) throw faultAt(file, undefined, `--masters: ${bad.cause}`);
  return masters;
}
