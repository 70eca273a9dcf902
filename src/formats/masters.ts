import { GROUND, hasGroundFace, type Structure } from '../../solvers/structure/structure.js';
import { quote } from './plain-text.js';
import { suggest } from './suggest.js';

/** The columns of a result. */
export function columnNames(structure: Structure): string[] {
  const names = structure.conductors.filter(({ floating }) => !floating).map(({ name }) => name);
  return hasGroundFace(structure) ? [...names, GROUND] : names;
}

/** The first of `masters` that cannot have a row, and why. */
export function findBadMaster(
  structure: Structure,
  masters: readonly string[],
): { index: number; cause: string } | undefined {
  const columns = columnNames(structure);
  const unmatched = new Set(masters);
  for (const name of columns) unmatched.delete(name);
  const index = masters.findIndex((name) => unmatched.has(name));
  if (index < 0) return undefined;
  const master = masters[index];
  const cause = structure.conductors.some(({ name }) => name === master)
    ? `conductor ${quote(master)} floats, so it cannot be a master`
    : `no conductor is named ${quote(master)}; ${suggest(master, columns)}`;
  return { index, cause };
}
