import { type Conductor, GROUND, hasGroundFace, type Structure } from '../../solvers/structure/structure.js';
import { quote } from './plain-text.js';
import { suggest } from './suggest.js';

/** As much of a structure as says which rows there can be. */
export interface Named extends Pick<Structure, 'domain'> {
  readonly conductors: readonly Pick<Conductor, 'name' | 'floating'>[];
}

/** The first of `masters` that cannot have a row, and why. */
export function findBadMaster(
  structure: Named,
  masters: readonly string[],
): { index: number; cause: string } | undefined {
  const { conductors } = structure;
  const unmatched = new Set(masters);
  for (const { name, floating } of conductors) if (!floating) unmatched.delete(name);
  const index = masters.findIndex((name) => unmatched.has(name));
  if (index < 0) return undefined;
  const master = masters[index];
  if (conductors.some(({ name }) => name === master)) {
    return { index, cause: `conductor ${quote(master)} floats, so it cannot be a master` };
  }
  if (master === GROUND && hasGroundFace(structure)) {
    return { index, cause: `the grounded faces have no row; read the "${GROUND}" column of the other rows` };
  }
  const choices = conductors.filter(({ floating }) => !floating).map(({ name }) => name);
  return { index, cause: `no conductor is named ${quote(master)}; ${suggest(master, choices)}` };
}
