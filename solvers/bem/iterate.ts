// One GMRES solve a master.
import { gmres, type Operator } from '../linalg/gmres.js';
import { clusterPreconditioner, clusterSize } from './clusters.js';
import { type Patches, withCoarseLevel } from './coarse.js';
import { type BookPreconditioner, neighbourPreconditioner } from './neighbours.js';
import { Equations } from './operator.js';
import type { System } from './system.js';
import type { Team } from './team.js';

/** Masters that share each pass over the matrix. */
export const MOST_TOGETHER = 16;

/** The residual that rounding alone can leave where films are a thousand times thinner than wide. */
const ROUNDING = 1e-4;

export interface Iteration {
  readonly name: BookPreconditioner | 'clusters';
  /** Of the coarse level, if there is to be one. */
  readonly patches?: Patches;
}

/** For up to `most` vectors at a time. */
export async function preconditionerFor(
  team: Team,
  system: System,
  { name, patches }: Iteration,
  most: number,
): Promise<Operator['precondition']> {
  if (name !== 'clusters') return neighbourPreconditioner(team.algebra, system, name);
  const local = await clusterPreconditioner(team, system, clusterSize(patches));
  return patches ? withCoarseLevel(team, system, patches, most, local) : local;
}

export async function solveByIteration(
  team: Team,
  system: System,
  masters: readonly number[],
  iteration: Iteration,
  tolerance: number,
): Promise<{ fluxes: number[][]; iterations: number }> {
  const { algebra } = team;
  const together = Math.min(masters.length, MOST_TOGETHER);
  const precondition = await preconditionerFor(team, system, iteration, together);
  const equations = new Equations(team, system, together);
  const operator: Operator = {
    size: equations.size,
    multiply: (inputs, outputs) => equations.multiply(inputs, outputs),
    precondition,
  };
  const fluxes: number[][] = [];
  let most = 0;
  for (let first = 0; first < masters.length; first += MOST_TOGETHER) {
    const mark = algebra.arena.used;
    const rightSides = masters
      .slice(first, first + MOST_TOGETHER)
      .map((master) => equations.rightSide(master));
    const { solutions, iterations } = await gmres(
      algebra,
      operator,
      rightSides,
      tolerance,
      Math.max(3 * tolerance, ROUNDING),
    );
    for (const solution of solutions)
      fluxes.push([...equations.fluxes(solution).subarray(0, system.infinity + 1)]);
    most = Math.max(most, iterations);
    algebra.arena.release(mark);
  }
  return { fluxes, iterations: most };
}
