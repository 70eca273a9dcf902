// The 2-D patterns: three equal wires between planes, and two wires on different layers.
import { SMALL_ENTRY } from '../../solvers/bem/columns/small-entry.js';
import { solveSections } from '../../solvers/bem/columns/solve.js';
import type { Team } from '../../solvers/bem/team.js';
import { InputError } from '../../solvers/structure/errors.js';
import { toDigits } from '../../solvers/structure/numbers.js';
import type { Structure } from '../../solvers/structure/structure.js';
import { isUnder, type Planes } from '../technology/planes.js';
import type { Metal, Process } from '../technology/process.js';
import { farFrom, structureOf, type Wire } from '../technology/structure.js';
import { etched } from '../technology/wires.js';
import { NOMINAL, spacingsOf, widthsOf } from './grids.js';
import { interpolate, type Interpolation, type Values, valuesOf } from './interpolate.js';
import type { Capacitances, Diagonal, Misses, Section, Variation } from './library.js';

/** As drawn. A wire with no neighbours has an infinite spacing. */
export interface Point {
  readonly width: number;
  readonly spacing: number;
  readonly variation?: Variation;
}

/** A layer's wires in a process, between two planes. */
export interface Setting extends Planes {
  readonly process: Process;
  readonly metal: Metal;
}

/** The gaps of a diagonal pattern, beyond 0. */
const DIAGONAL_GAPS = 12;

/** The width and gap in silicon. */
export function siliconOf(
  { process, metal }: Setting,
  { width, spacing, variation = NOMINAL }: Point,
): [number, number] {
  const [w, s] = etched(process, metal.capacitiveEtch, width, spacing);
  if (!(w > 0 && s > 0)) {
    const [what, drawn] = w > 0 ? ['gap', spacing] : ['wire', width];
    throw new InputError(
      `the etch of "${metal.name}" leaves nothing of a ${what} drawn ${toDigits(1e6 * drawn, 4)} um wide`,
    );
  }
  return [w * (1 + variation.width), s * (1 + variation.spacing)];
}

/** The right half of the middle wire and its neighbour, from y = 0 to `length`. A lone wire's neighbour is outside any window. */
export function halfOfThree(setting: Setting, point: Point, length: number, far: number): Wire[] {
  const [w, gap] = siliconOf(setting, point);
  const [{ metal: nominal }, s] = [setting, Math.min(gap, 2 * far)];
  const metal = {
    ...nominal,
    top: nominal.top + (nominal.top - nominal.bottom) * (point.variation?.thickness ?? 0),
  };
  if (setting.above && !isUnder(metal, setting.above))
    throw new InputError(
      `a thicker "${metal.name}" would touch "${setting.above.name}"; ask for smaller corners`,
    );
  return [
    { name: 'middle', metal, plan: [-w / 2, 0, w / 2, length] },
    { name: 'neighbour', metal, plan: [w / 2 + s, 0, 1.5 * w + s, length] },
  ];
}

/** A mirror stands in the middle wire, so each has half of its capacitances. */
export function halfSections(setting: Setting, points: readonly Point[]): Structure[] {
  const { process, metal } = setting;
  const reach = points.reduce(
    (most, { width, spacing }) => Math.max(most, 3 * width + (spacing < Infinity ? 2 * spacing : 0)),
    0,
  );
  const far = reach + farFrom(process, setting, metal);
  return points.map((point) =>
    structureOf(process, setting, halfOfThree(setting, point, metal.top, far), [0, 0, far, metal.top], 2),
  );
}

async function rowsOf(
  team: Team,
  { metal }: Setting,
  sections: readonly Structure[],
  accuracy: number,
): ReturnType<typeof solveSections> {
  const solved = await solveSections(team, sections, accuracy);
  if (solved.shortfall)
    throw new InputError(
      `the patterns of "${metal.name}" did not reach an accuracy of ${accuracy}: ${solved.shortfall}`,
    );
  return solved;
}

/** The points must all have one thickness. */
export async function solveWires(
  team: Team,
  setting: Setting,
  points: readonly Point[],
  accuracy: number,
): Promise<(Values & { error: number })[]> {
  const { rows, errors } = await rowsOf(team, setting, halfSections(setting, points), accuracy);
  return rows.map(([, neighbour, ...planes], i) => {
    const [above, below] = setting.above ? planes : [0, ...planes];
    return { ...valuesOf(Math.max(0, -neighbour), -2 * below, 0 - 2 * above), error: errors[i] };
  });
}

/** Half way between the grid's lines, in every interval of the spacings and beyond the last. */
function pointsOffGrid({ process, metal }: Setting): Point[] {
  const [widths, spacings] = [widthsOf(metal), spacingsOf(process, metal)];
  const middle = (list: readonly number[], i: number): number =>
    Math.sqrt(list[i] * (list[i + 1] ?? 3 * list[i]));
  return spacings.map((_, j) => ({
    width: middle(widths, j % (widths.length - 1)),
    spacing: middle(spacings, j),
  }));
}

/** A table for each variation. If the first is nominal, how well it interpolates is measured too. */
export async function tabulate(
  team: Team,
  setting: Setting,
  variations: readonly Variation[],
  accuracy: number,
): Promise<Pick<Section, 'corners' | 'interpolationError'>> {
  const axes = { widths: widthsOf(setting.metal), spacings: spacingsOf(setting.process, setting.metal) };
  const columns = [...axes.spacings, Infinity];
  const grid = variations.flatMap((variation) =>
    axes.widths.flatMap((width) => columns.map((spacing) => ({ width, spacing, variation }))),
  );
  const probes = variations[0].thickness === 0 ? pointsOffGrid(setting) : [];
  const solved = await solveWires(team, setting, [...grid, ...probes], accuracy);
  const size = axes.widths.length * columns.length;
  const tables = variations.map((variation, v) => {
    const own = solved.slice(v * size, (v + 1) * size);
    const gridOf = (key: keyof Values): Capacitances['coupling'] =>
      axes.widths.map((_, i) => columns.map((_, j) => toDigits(own[i * columns.length + j][key], 7)));
    return {
      variation,
      coupling: gridOf('coupling'),
      toBelow: gridOf('below'),
      toAbove: gridOf('above'),
      error: Math.max(...own.map(({ error }) => error)),
    };
  });
  const missesBy = (how: Interpolation): Misses => {
    const worst = (key: keyof Misses): number =>
      probes.reduce((most, { width, spacing }, k) => {
        const [got, right] = [interpolate(axes, tables[0], width, spacing, how), solved[grid.length + k]];
        return Math.max(
          most,
          Math.abs(got[key] - right[key]) / Math.max(right[key], SMALL_ENTRY * right.total),
        );
      }, 0);
    return { total: worst('total'), coupling: worst('coupling') };
  };
  return {
    corners: tables,
    interpolationError: { smooth: missesBy('smooth'), bilinear: missesBy('bilinear') },
  };
}

export async function solveDiagonal(
  team: Team,
  process: Process,
  metal: Metal,
  upper: Metal,
  accuracy: number,
): Promise<Diagonal> {
  const gaps = [0, ...spacingsOf(process, metal).slice(0, DIAGONAL_GAPS)];
  const [own, other] = [metal, upper].map(
    (layer) => siliconOf({ process, metal: layer }, { width: layer.minWidth, spacing: Infinity })[0],
  );
  const far = farFrom(process, {}, upper) + 2 * gaps[DIAGONAL_GAPS];
  const sections = gaps.map((gap) => {
    const start = process.shrink * (metal.minWidth / 2 + gap + upper.minWidth / 2) - other / 2;
    const wires: Wire[] = [
      { name: 'lower', metal, plan: [-own / 2, 0, own / 2, metal.top] },
      { name: 'upper', metal: upper, plan: [start, 0, start + other, metal.top] },
    ];
    return structureOf(process, {}, wires, [-far, 0, far, metal.top], 2);
  });
  const { rows, errors } = await rowsOf(team, { process, metal }, sections, accuracy);
  return {
    above: upper.name,
    gaps,
    coupling: rows.map((row) => toDigits(-row[1], 7)),
    error: Math.max(...errors),
  };
}
