// Direct current through wiring or a substrate: the conductance matrix, and which ports are open.
import { inverse, Matrix as Dense } from 'ml-matrix';
import { solveConductance } from '../../solvers/bem/conduction/conductance.js';
import { InputError } from '../../solvers/structure/errors.js';
import type { ConductanceResult, Matrix } from '../../solvers/structure/result.js';
import type { Structure } from '../../solvers/structure/structure.js';
import { Unions } from '../../solvers/structure/unions.js';
import type { ConductanceOptions } from './conduction-options.js';
import { conductionRequest } from './conduction-request.js';
import { physicsWarnings, rowsWithErrors } from './physics.js';

/** The resistances between pairs take a dense inverse. */
const MOST_PAIRED = 500;
const MOST_NAMED = 4;

/** Where no path joins two terminals, elimination leaves exactly nil. */
function islandsOf(whole: Matrix): number[][] {
  const unions = new Unions(whole.length);
  whole.forEach((row, i) => row.forEach((value, j) => value !== 0 && unions.join(i, j)));
  return unions.sets();
}

/** With one terminal of an island grounded and Z the inverse on the rest, R = Zii + Zjj - 2 Zij. */
function pairResistances(whole: Matrix, islands: readonly number[][]): (number | null)[][] {
  const resistances = whole.map((row) => row.map((): number | null => null));
  for (const island of islands) {
    const free = island.toSorted((a, b) => whole[a][a] - whole[b][b]).slice(0, -1);
    const z =
      free.length > 0 ? inverse(new Dense(free.map((i) => free.map((j) => whole[i][j])))).to2DArray() : [];
    const places = island.map((terminal) => free.indexOf(terminal));
    const at = (i: number, j: number): number => z[places[i]]?.[places[j]] ?? 0;
    island.forEach((a, i) =>
      island.forEach((b, j) => (resistances[a][b] = at(i, i) + at(j, j) - (at(i, j) + at(j, i)))),
    );
  }
  return resistances;
}

function openNote(groups: readonly (readonly string[])[]): string[] {
  const some = (texts: readonly string[], separator: string): string =>
    [
      ...texts.slice(0, MOST_NAMED),
      ...(texts.length > MOST_NAMED ? [`${texts.length - MOST_NAMED} more`] : []),
    ].join(separator);
  const named = groups.map(
    (names) =>
      `(${some(
        names.map((name) => `"${name}"`),
        ', ',
      )})`,
  );
  return groups.length > 1 ? [`open: no path joins ${some(named, ' to ')}`] : [];
}

export async function conductanceOf(
  structure: Structure,
  options: ConductanceOptions,
): Promise<ConductanceResult> {
  const { settings, heading } = conductionRequest(structure, options, 1);
  const { conductors } = heading;
  const outcome = await solveConductance(structure, { ...settings, splits: !options.whole && !options.cut });
  const {
    rows: [rows],
    entryErrors: [entryErrors],
    errors,
    wholes: [whole],
    escapes,
    shortfall,
  } = outcome;
  if (conductors.length === 1 && !escapes)
    throw new InputError(`current from "${conductors[0]}" has nowhere to go; add a port or a grounded face`);
  const columns = <T>(row: readonly T[]): T[] => row.slice(0, conductors.length);
  const islands = islandsOf(whole);
  const groups = islands
    .map((island) => island.flatMap((terminal) => conductors[terminal] ?? []))
    .filter((names) => names.length > 0);
  const resistances = conductors.length <= MOST_PAIRED ? pairResistances(whole, islands) : undefined;
  return {
    kind: 'conductance',
    ...heading,
    matrix: rows.map(columns),
    entryError: entryErrors.map(columns),
    ...(escapes && { toInfinity: rows.map((row) => 0 - row[conductors.length]) }),
    ...(resistances && { resistance: settings.masters.map((master) => columns(resistances[master])) }),
    groups,
    error: errors,
    converged: shortfall === undefined,
    warnings: [
      ...physicsWarnings(rowsWithErrors(rows, settings.masters, errors), conductors, 'current'),
      ...openNote(groups),
      ...(shortfall === undefined || options.signal?.aborted ? [] : [shortfall]),
    ],
    stats: outcome.stats,
  };
}
