// A capacitance result from the boundary-element solver.
import { BoundaryElementJob } from '../../solvers/bem/solve.js';
import { sumOf } from '../../solvers/structure/numbers.js';
import type { CapacitanceResult } from '../../solvers/structure/result.js';
import { EPSILON_0, escapesToInfinity, reachesInfinity } from '../../solvers/structure/structure.js';
import { physicsWarnings, rowsWithErrors } from './physics.js';
import { commonTo, type Request } from './request.js';

export function meshFor(request: Request): BoundaryElementJob {
  const { structure, options } = request;
  return new BoundaryElementJob(structure, {
    ...options,
    ...request,
    method: options.preconditioner,
    coefficientOf: ({ permittivity }) => EPSILON_0 * permittivity,
  });
}

export async function byElements(
  request: Request,
  job: BoundaryElementJob = meshFor(request),
): Promise<CapacitanceResult> {
  const { structure, conductors } = request;
  const { rows, errors, shortfall, stats } = await job.run();
  const masters = request.masters.map((index) => structure.conductors[index].name);
  const escapes = escapesToInfinity(structure);
  const toInfinity = rows.map((row) => (escapes ? sumOf(row) : 0));
  const checked = rowsWithErrors(
    rows.map((row, i) => [...row, -toInfinity[i]]),
    masters.map((name) => conductors.indexOf(name)),
    errors,
  );
  return commonTo(request, {
    solver: 'bem',
    masters,
    matrix: rows,
    ...(reachesInfinity(structure) && { toInfinity }),
    error: errors,
    converged: shortfall === undefined,
    warnings: [
      ...physicsWarnings(checked, conductors),
      ...(shortfall === undefined || request.options.signal?.aborted ? [] : [shortfall]),
    ],
    stats,
  });
}
