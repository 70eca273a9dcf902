// One mesh: its equations solved for the masters and their main neighbours, and its residuals surveyed.
import { largestOf } from '../structure/numbers.js';
import { type Complex, magnitude } from './complex.js';
import type { Pass } from './estimate.js';
import type { Gang } from './gang.js';
import type { Marks } from './mesh.js';
import { survey } from './survey.js';
import type { System } from './system.js';
import { noiseOf, sensitivityOf } from './tolerance.js';

export interface Stage {
  readonly system: System;
  readonly pass: Pass;
  readonly marks: Marks;
  /** By conductor, for those that were driven. */
  readonly charges: ReadonlyMap<number, Float64Array>;
  /** How many times an error in the entries grows on its way to a capacitance. */
  readonly sensitivity: number;
}

/** A conductor with this share of a master's total is driven too, since the residuals' terms need both solutions. */
const MAIN_COUPLING = 0.02;

function inherited(
  { forest, records, size, setting }: System,
  before: System,
  charges: Float64Array,
): Float64Array {
  const guess = new Float64Array(size * setting.parts);
  for (let part = 0; part < setting.parts; part++) {
    guess[(part + 1) * size - 1] = charges[(part + 1) * before.size - 1];
    forest.elements.forEach(
      ({ parent = 0 }, i) =>
        (guess[part * size + i] =
          (charges[part * before.size + parent] * records.areas[i]) / before.records.areas[parent]),
    );
  }
  return guess;
}

/** `last` and `errors` are the mesh before's. */
export async function solveMesh(
  gang: Gang,
  system: System,
  masters: readonly number[],
  accuracy: number,
  last?: Stage,
  errors?: readonly number[],
): Promise<Stage> {
  await system.assemble();
  const solveFor = (driven: readonly number[]): ReturnType<System['solve']> =>
    system.solve(
      driven,
      driven.map((conductor) => {
        const charges = last?.charges.get(conductor);
        return last && charges && inherited(system, last.system, charges);
      }),
    );
  const own = await solveFor(masters);
  const others = [...own[0].row.keys()].filter(
    (j) =>
      !masters.includes(j) &&
      own.some(({ row }, i) => magnitude(row[j]) > MAIN_COUPLING * magnitude(row[masters[i]])),
  );
  const [driven, all] = [
    [...masters, ...others],
    [...own, ...(await solveFor(others))],
  ];
  const worst = errors ? largestOf(errors) : 1;
  const { energy, coupling, blind, ...marks } = await survey(
    gang,
    system,
    all.map(({ charges, row }, k) => ({
      charges,
      total: magnitude(row[driven[k]]),
      weight: k < masters.length ? (errors?.[k] ?? 1) / worst : 0.1,
    })),
    Math.max(accuracy, Math.min(worst, 0.1) / 8),
  );
  const sensitivity = own.reduce(
    (most, { charges, row }, i) =>
      Math.max(most, sensitivityOf(system, charges, masters[i], magnitude(row[masters[i]]))),
    1,
  );
  const places = new Map(driven.map((conductor, k) => [conductor, k]));
  const overAll = (terms: Complex[][]): Complex[][] =>
    own.map(({ row }, i) => row.map((_, j) => terms[i][places.get(j) ?? -1] ?? [0, 0]));
  return {
    system,
    marks,
    sensitivity,
    charges: new Map(all.map(({ charges }, k) => [driven[k], charges])),
    pass: {
      charges: own.map(({ row }) => row),
      energy: overAll(energy),
      coupling: overAll(coupling),
      blind,
      noise: noiseOf(system.tolerance, sensitivity),
    },
  };
}
