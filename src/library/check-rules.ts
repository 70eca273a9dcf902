// Solves again what a rules file claims, and lists what is off.
import { Team } from '../../solvers/bem/team.js';
import { InputError } from '../../solvers/structure/errors.js';
import { holdsWires } from '../technology/planes.js';
import type { Metal, Process } from '../technology/process.js';
import { wireResistance } from '../technology/wires.js';
import { type CheckOptions, compared, type Finding, findingsOf, settingIn } from './findings.js';
import type { Rules, RuleTable } from './rules.js';
import { solveWires } from './sections.js';

const RULES_ACCURACY = 0.005;

async function checkTable(
  team: Team,
  process: Process,
  metals: readonly Metal[],
  table: RuleTable,
  tolerance: number,
): Promise<Finding[]> {
  const { width, rows, lines } = table;
  const context = {
    below: metals[table.below - 1]?.name ?? null,
    above: metals[(table.above ?? 0) - 1]?.name ?? null,
  };
  const setting = settingIn(process, metals[table.level - 1].name, context);
  const points = rows.map(([gap, coupling], i) => ({
    width,
    spacing: gap === 0 || (i + 1 === rows.length && coupling === 0) ? Infinity : gap,
  }));
  return (await solveWires(team, setting, points, RULES_ACCURACY)).flatMap(
    ({ total, coupling, below, above }, i) => {
      const { spacing } = points[i];
      const place = {
        layer: setting.metal.name,
        ...context,
        width,
        spacing: spacing < Infinity ? spacing : null,
        line: lines?.[i],
      };
      const ohms =
        i === 0 && table.kind === 'OVER' && table.below === 0
          ? wireResistance(process, setting.metal, width, spacing)
          : null;
      return [
        compared(place, 'coupling', rows[i][1], coupling, total / 2, tolerance),
        compared(place, 'ground', 2 * rows[i][2], below + above, total, tolerance),
        ...(ohms ? [compared(place, 'resistance', 2 * rows[i][3], ohms, ohms, tolerance)] : []),
      ];
    },
  );
}

/** Every row of the tables between planes, by boundary elements. With no `metals`, the levels are the process's top ones. */
export function checkRules(
  { levels, tables }: Rules,
  process: Process,
  metals: readonly Metal[] | undefined,
  options: CheckOptions,
): Promise<Finding[]> {
  const routing = metals ?? process.conductors.filter(holdsWires).slice(-levels);
  if (routing.length !== levels)
    throw new InputError(
      `the rules have ${levels} levels, but there are ${routing.length} layers to match them`,
    );
  const team = new Team(1);
  const planar = tables.filter(
    ({ kind, rows }) => kind !== 'RESOVER' && kind !== 'DIAGUNDER' && rows.length > 0,
  );
  return findingsOf(
    planar.map((table) => () => checkTable(team, process, routing, table, options.tolerance)),
    options,
  );
}
