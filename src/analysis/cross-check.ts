// Whether two independent solvers agree within their errors.
import type { CapacitanceResult } from '../../solvers/structure/result.js';

/** An entry may be this many sigmas out by chance, and the elements' true error may be twice the stated one. */
const SIGMAS = 4;
const STATED_ERRORS = 2;

/** The first result, with the verdict of comparing it with the second. One is by walks and one by elements. */
export function crossChecked(result: CapacitanceResult, other: CapacitanceResult): CapacitanceResult {
  const [walked, meshed] = result.solver === 'frw' ? [result, other] : [other, result];
  let worst = { share: 0, master: walked.masters[0], conductor: walked.masters[0], difference: 0 };
  walked.matrix.forEach((row, i) => {
    const length = Math.sqrt(meshed.matrix[i].reduce((sum, value) => sum + value * value, 0));
    row.forEach((value, j) => {
      const allowed = SIGMAS * (walked.sigma?.[i][j] ?? 0) + STATED_ERRORS * meshed.error[i] * length;
      const share = Math.abs(value - meshed.matrix[i][j]) / allowed;
      const difference = other.matrix[i][j] - result.matrix[i][j];
      if (share > worst.share)
        worst = { share, master: walked.masters[i], conductor: walked.conductors[j], difference };
    });
  });
  return {
    ...result,
    converged: result.converged && other.converged,
    warnings: [...new Set([...result.warnings, ...other.warnings])],
    crossCheck: { solver: other.solver, agrees: worst.share <= 1, ...worst },
  };
}
