// The 3-D patterns: wires that the next layer's cross, and the ends of lines (Tang's thesis, section 2.2).
// The layers next to the wires' own are the crossing ones, and those beyond them are planes.
import type { Team } from '../../solvers/bem/team.js';
import { InputError } from '../../solvers/structure/errors.js';
import { EPSILON_0, type Medium, type Structure } from '../../solvers/structure/structure.js';
import { extractCapacitance } from '../analysis/capacitance.js';
import { extractConductance } from '../analysis/conduction.js';
import { holdsWires, isUnder } from '../technology/planes.js';
import type { Metal, Process } from '../technology/process.js';
import { farFrom, structureOf, type Wire } from '../technology/structure.js';
import { contextOf, neighboursOf } from './grids.js';
import type { CrossingSample, LineEnd } from './library.js';
import { halfOfThree, type Point, type Setting, siliconOf, solveWires } from './sections.js';

export interface Method {
  readonly solver: 'bem' | 'frw';
  /** Of a pattern's total. */
  readonly accuracy: number;
  readonly seed: string;
  readonly device?: 'gpu';
}

/** Multiples of the least width and spacing, and shares of the most that a crossing layer can hold. */
export const WIDTH_STEPS = [1, 2, 4];
export const SPACING_STEPS = [1, 2, 4, 8];
const FILL_STEPS = [0.25, 0.5, 1];
export const END_GAP_STEPS = [1, 3, null];

/** A field that its neighbours confine needs no wider window than this share of a lone wire's. */
const WINDOW = 1 / 8;

export function settingOf(process: Process, metal: Metal): Setting & { crossers: Metal[] } {
  const { lower, upper } = neighboursOf(process, metal);
  const [under, over] = [lower.at(0), upper.at(0)];
  const isCrossing = (layer?: Metal): layer is Metal => layer !== undefined && holdsWires(layer);
  return {
    process,
    metal,
    below: isCrossing(under) ? lower.find((other) => isUnder(other, under) && holdsWires(other)) : undefined,
    above: over && upper.find((other) => isUnder(over, other)),
    crossers: [under, over].filter(isCrossing),
  };
}

export function densitiesOf({ minWidth, minSpacing }: Metal): number[] {
  return FILL_STEPS.map((share) => (share * minWidth) / (minWidth + minSpacing));
}

/** The first conductor's capacitance to each other one by name, and its total. */
export async function couplingsOf(
  structure: Structure,
  { solver, accuracy, seed, device }: Method,
): Promise<{ to: (name: string) => number; total: number; error: number }> {
  const options = { masters: [structure.conductors[0].name], accuracy, threads: 1 };
  // Flux obeys the same equation as current, and the elements for conduction take a stack of layers in one block.
  const conducting = <T extends Medium>(medium: T): T => ({
    ...medium,
    resistivity: 1 / (EPSILON_0 * medium.permittivity),
  });
  const { background, layers, regions } = structure;
  const {
    conductors,
    matrix: [row],
    error: [error],
    converged,
    warnings,
  } = await (solver === 'frw'
    ? extractCapacitance(structure, { ...options, solver, seed, device })
    : extractConductance(
        {
          ...structure,
          background: conducting(background),
          layers: layers.map(conducting),
          regions: regions.map(conducting),
        },
        options,
      ));
  if (device) for (const warning of warnings) process.emitWarning(warning);
  if (!converged)
    throw new InputError(`a pattern did not reach an accuracy of ${accuracy} with --solver ${solver}`);
  return { to: (name) => 0 - (row[conductors.indexOf(name)] ?? 0), total: row[0], error };
}

function windowOf(setting: Setting, { width, spacing }: Point): number {
  return (
    3 * width + 2 * spacing + farFrom(setting.process, setting, setting.metal) * (setting.above ? 1 : WINDOW)
  );
}

/** One cell, from the middle of a crossing wire to the middle of the gap beside it. */
export async function solveCrossing(
  setting: Setting,
  crosser: Metal,
  point: Point,
  density: number,
  method: Method,
): Promise<CrossingSample> {
  const { process } = setting;
  const pitch = crosser.minWidth / density;
  const [w, s] = siliconOf(
    { process, metal: crosser },
    { width: crosser.minWidth, spacing: pitch - crosser.minWidth },
  );
  const [length, far] = [(w + s) / 2, windowOf(setting, point)];
  const wires: Wire[] = [
    ...halfOfThree(setting, point, length, far),
    { name: 'crossing', metal: crosser, plan: [0, -w / 2, far, w / 2] },
  ];
  const { to, total, error } = await couplingsOf(
    structureOf(process, setting, wires, [0, 0, far, length], 3),
    method,
  );
  const [coupling, toCrossing] = [to('neighbour') / length, (2 * to('crossing')) / length];
  return {
    ...point,
    density,
    coupling,
    toCrossing,
    toPlanes: (2 * total) / length - 2 * coupling - toCrossing,
    error,
  };
}

export async function solveLineEnd(
  team: Team,
  setting: Setting,
  width: number,
  gap: number | null,
  method: Method,
): Promise<LineEnd> {
  const { process, metal } = setting;
  const point = { width, spacing: metal.minSpacing };
  const [w, s] = siliconOf(setting, point);
  // The neighbours screen the end, so its effect is gone within a few pitches.
  const reach = 2 * (w + s + metal.top - metal.bottom);
  const [end, far] = [reach + (gap === null ? 0 : process.shrink * gap), windowOf(setting, point)];
  const [middle, neighbour] = halfOfThree(setting, point, end + reach, far);
  // The etch takes from the ends as it does from the sides.
  const loss = (process.shrink * width - w) / 2;
  const wires: Wire[] = [
    { ...middle, plan: [-w / 2, 0, w / 2, reach - loss] },
    neighbour,
    ...(gap === null
      ? []
      : [{ name: 'facing', metal, plan: [-w / 2, end + loss, w / 2, end + reach] } as const]),
  ];
  const { to, total, error } = await couplingsOf(
    structureOf(process, setting, wires, [0, 0, far, end + reach], 3),
    method,
  );
  const [plain] = await solveWires(team, setting, [point], method.accuracy / 10);
  return {
    ...contextOf(setting),
    width,
    gap,
    added: 2 * total - reach * plain.total,
    facing: 2 * to('facing'),
    error: 2 * total * error,
  };
}
