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

export async function solveByIteration(
  team: Team,
  system: System,
  masters: readonly number[],
  { name: preconditioner, patches }: Iteration,
  tolerance: number,
): Promise<{ fluxes: number[][]; iterations: number }> {
  const { algebra } = team;
  const together = Math.min(masters.length, MOST_TOGETHER);
  const local =
    preconditioner === 'clusters'
      ? await clusterPreconditioner(team, system, clusterSize(patches))
      : neighbourPreconditioner(algebra, system, preconditioner);
  const precondition = patches ? await withCoarseLevel(team, system, patches, together, local) : local;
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
