// A capacitance result from the random-walk solver.
import { gpuFor } from '../../solvers/frw/crews.js';
import type { Row } from '../../solvers/frw/estimator.js';
import { relativeError } from '../../solvers/frw/schedule.js';
import { solveByWalks } from '../../solvers/frw/solve.js';
import type { CapacitanceResult } from '../../solvers/structure/result.js';
import { reachesInfinity } from '../../solvers/structure/structure.js';
import { physicsWarnings } from './physics.js';
import { commonTo, type Request } from './request.js';

export async function byWalks(request: Request): Promise<CapacitanceResult> {
  const { structure, conductors, options } = request;
  const seed = String(options.seed ?? 1);
  const gpu = await gpuFor(options.device);
  const { rows, converged, walks, hops, usage, ...outcome } = await solveByWalks(structure, {
    ...options,
    ...request,
    seed,
    gpu,
  });

  const slice = structure.dimensions === 2 ? structure.domain?.box : undefined;
  const depth = slice ? slice[4] - slice[1] : 1;
  const valueAt = ({ entries }: Row, ending: number): number => (entries.get(ending)?.value ?? 0) / depth;
  const sigmaAt = ({ entries, unseen }: Row, ending: number): number =>
    Math.sqrt(entries.get(ending)?.variance ?? unseen) / depth;
  const warnings = [...outcome.warnings, ...physicsWarnings(rows, conductors)];
  const missed = request.masters.length - rows.length;
  if (missed > 0) warnings.push(`the run was stopped before ${missed} of the masters were begun`);
  return commonTo(request, {
    solver: 'frw',
    masters: rows.map(({ column }) => conductors[column]),
    matrix: rows.map((row) => conductors.map((_, ending) => valueAt(row, ending))),
    sigma: rows.map((row) => conductors.map((_, ending) => sigmaAt(row, ending))),
    ...(reachesInfinity(structure) && { toInfinity: rows.map((row) => 0 - valueAt(row, conductors.length)) }),
    error: rows.map((row) => relativeError(row, row.column)),
    converged,
    warnings,
    seed,
    ...(gpu && { adapter: gpu.name }),
    stats: { walks, hops, ...usage },
  });
}
