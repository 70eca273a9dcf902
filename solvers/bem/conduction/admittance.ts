// The admittances between a structure's terminals, over frequency (Yu and Wang, chapter 7).
import { checkStructure } from '../../structure/check.js';
import { InputError } from '../../structure/errors.js';
import type { Structure } from '../../structure/structure.js';
import { bandsFor } from './bands.js';
import { type ConductionOptions, modelFor, SHARES } from './choose.js';
import { type Band, type ConductionProblem, describeConduction } from './problem.js';
import { type Refined, refine, withTeam } from './refine.js';

/** One outcome for each band of the angular frequencies, which rise. A run that is stopped lacks the later ones. */
export function solveAdmittance(
  structure: Structure,
  omegas: readonly number[],
  options: ConductionOptions,
): Promise<Refined[]> {
  const { accuracy, masters, signal } = options;
  const describe = (band: Band): ConductionProblem =>
    describeConduction(structure, checkStructure(structure), band, SHARES.closing * accuracy);
  return withTeam(options, async (team) => {
    const outcomes: Refined[] = [];
    try {
      for (const band of bandsFor(describe({ low: 1, high: 1, shift: 1 }).rates, omegas)) {
        const problem = describe(band);
        const sweep = {
          omegas: omegas.filter((omega) => band.low <= omega && omega <= band.high),
          masters,
          tolerance: SHARES.update * accuracy,
        };
        outcomes.push(
          await refine(
            team,
            problem,
            options,
            SHARES.green + SHARES.closing + SHARES.update,
            modelFor(problem, options),
            sweep,
          ),
        );
      }
    } catch (cause) {
      if (!(cause instanceof InputError && signal?.aborted && outcomes.length > 0)) throw cause;
    }
    return outcomes;
  });
}
