// Solves again what a library or a rules file claims, and lists what is off.
import { Team } from '../../solvers/bem/team.js';
import { InputError } from '../../solvers/structure/errors.js';
import type { Watch } from '../batch/tasks.js';
import { holdsWires, isUnder } from '../technology/planes.js';
import { type Metal, type Process, SUBSTRATE } from '../technology/process.js';
import { ABOVE } from '../technology/structure.js';
import { wireResistance } from '../technology/wires.js';
import { planesOf } from './grids.js';
import type { Context, LayerPatterns, Library } from './library.js';
import type { Rules, RuleTable } from './rules.js';
import { halfSections, type Setting, solveWires } from './sections.js';
import { couplingsOf, type Method, solveCrossing } from './solids.js';

export interface Finding extends Context {
  readonly layer: string;
  /** The layer whose wires cross, in a 3-D pattern. */
  readonly crossing?: string;
  readonly width: number;
  /** Null for a lone wire. */
  readonly spacing: number | null;
  readonly quantity: 'coupling' | 'ground' | 'crossing' | 'resistance';
  /** In F/m or ohm/m. */
  readonly stored: number;
  readonly solved: number;
  /** The difference over the wire's total capacitance, or over its resistance. */
  readonly share: number;
  readonly isOff: boolean;
  readonly line?: number;
}

export interface CheckOptions extends Watch {
  /** Of a share. */
  readonly tolerance: number;
}

/** A walk's error on a total is this share of the tolerance, and so many of those are put down to chance. */
const NOISE = 1 / 4;
const SIGMAS = 4;
const RULES_ACCURACY = 0.005;

type Place = Omit<Finding, 'quantity' | 'stored' | 'solved' | 'share' | 'isOff'>;

function compared(
  place: Place,
  quantity: Finding['quantity'],
  stored: number,
  solved: number,
  whole: number,
  allowed: number,
): Finding {
  const share = (stored - solved) / whole;
  return { ...place, quantity, stored, solved, share, isOff: !(Math.abs(share) <= allowed) };
}

function settingIn(process: Process, layer: string, context: Context): Setting {
  const missing = [layer, context.below, context.above].find(
    (name) => name !== null && !process.conductors.some((metal) => metal.name === name),
  );
  const [metal, planes] = [process.conductors.find(({ name }) => name === layer), planesOf(process, context)];
  if (missing || !metal) throw new InputError(`the process has no layer "${missing}"`);
  if (!isUnder(planes.below ?? { top: 0 }, metal) || (planes.above && !isUnder(metal, planes.above)))
    throw new InputError(
      `in this process "${layer}" does not lie between "${context.below ?? SUBSTRATE}" and "${context.above ?? 'open space'}"`,
    );
  return { process, metal, ...planes };
}

async function inTurn(
  checks: readonly (() => Promise<Finding[]>)[],
  { signal, onProgress }: Watch,
): Promise<Finding[]> {
  const [findings, start]: [Finding[][], number] = [[], performance.now()];
  for (const check of checks) {
    if (signal?.aborted) throw new InputError('the check was stopped before its end');
    const fraction = findings.push(await check()) / checks.length;
    onProgress?.({
      error: Infinity,
      fraction,
      secondsLeft: (((performance.now() - start) / 1000) * (1 - fraction)) / fraction,
    });
  }
  return findings.flat();
}

/** One point of every table, a different one from each to the next, and one crossing of each kind. */
function samplesOf(
  library: Library,
  layer: LayerPatterns,
  process: Process,
  tolerance: number,
): (() => Promise<Finding[]>)[] {
  const method = (solver: Method['solver'], seed: number): Method => ({
    solver,
    accuracy: NOISE * tolerance,
    seed: `check ${seed}`,
  });
  const sections = layer.sections.map((section, k) => async () => {
    const [i, j] = [k % layer.widths.length, (3 * k) % Math.ceil(layer.spacings.length / 2)];
    const point = { width: layer.widths[i], spacing: layer.spacings[j] };
    const setting = settingIn(process, layer.name, section);
    const { to, total, error } = await couplingsOf(halfSections(setting, [point])[0], method('frw', k));
    const [place, allowed] = [
      { layer: layer.name, below: section.below, above: section.above, ...point },
      tolerance + SIGMAS * error,
    ];
    const [stored, solved] = [
      layer.resistance[i][j],
      wireResistance(process, setting.metal, point.width, point.spacing),
    ];
    return [
      compared(place, 'coupling', section.coupling[i][j], to('neighbour'), total, allowed),
      compared(
        place,
        'ground',
        section.toBelow[i][j] + section.toAbove[i][j],
        2 * (to('ground') + to(ABOVE)),
        2 * total,
        allowed,
      ),
      ...(stored && solved ? [compared(place, 'resistance', stored, solved, solved, tolerance)] : []),
    ];
  });
  const crossings = layer.crossings.map((crossing, k) => async () => {
    const stored =
      crossing.samples.findLast(({ spacing }) => spacing === layer.spacings[0]) ??
      crossing.samples[crossing.samples.length - 1];
    const [point, crosser] = [
      { width: stored.width, spacing: stored.spacing },
      settingIn(process, crossing.layer, { below: null, above: null }).metal,
    ];
    const other = method(library.options.solver === 'frw' ? 'bem' : 'frw', k);
    const solved = await solveCrossing(
      settingIn(process, layer.name, crossing),
      crosser,
      point,
      stored.density,
      other,
    );
    const total = 2 * solved.coupling + solved.toCrossing + solved.toPlanes;
    const place = {
      layer: layer.name,
      below: crossing.below,
      above: crossing.above,
      crossing: crossing.layer,
      ...point,
    };
    const allowed = tolerance + SIGMAS * Math.hypot(stored.error, solved.error);
    return [
      compared(place, 'coupling', stored.coupling, solved.coupling, total / 2, allowed),
      compared(place, 'crossing', stored.toCrossing, solved.toCrossing, total, allowed),
    ];
  });
  return [...sections, ...crossings];
}

/** The cross-sections go to random walks, and the crossings to the solver that did not make them. */
export function checkLibrary(library: Library, process: Process, options: CheckOptions): Promise<Finding[]> {
  return inTurn(
    library.layers.flatMap((layer) => samplesOf(library, layer, process, options.tolerance)),
    options,
  );
}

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
  return inTurn(
    planar.map((table) => () => checkTable(team, process, routing, table, options.tolerance)),
    options,
  );
}
