// A capacitance result from the boundary-element solver.
import { BoundaryElementJob } from '../../solvers/bem/solve.js';
import type { Row } from '../../solvers/frw/estimator.js';
import type { CapacitanceResult } from '../../solvers/structure/result.js';
import { EPSILON_0, escapesToInfinity, reachesInfinity } from '../../solvers/structure/structure.js';
import { physicsWarnings } from './physics.js';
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
  const toInfinity = rows.map((row) => (escapes ? row.reduce((sum, value) => sum + value, 0) : 0));
  const checked = rows.map((row, i): Row => {
    const column = conductors.indexOf(masters[i]);
    // The checks allow six sigmas; that is three times the stated error.
    const variance = ((errors[i] * row[column]) / 2) ** 2;
    return {
      column,
      unseen: variance,
      entries: new Map([...row, -toInfinity[i]].map((value, ending) => [ending, { value, variance }])),
    };
  });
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
