// The capacitance analysis: choose a solver, run it, and on request check it against the other.
import { InputError } from '../../solvers/structure/errors.js';
import type { CapacitanceResult } from '../../solvers/structure/result.js';
import type { Structure } from '../../solvers/structure/structure.js';
import { meshingSeconds, walkSeconds } from './costs.js';
import { crossChecked } from './cross-check.js';
import { type CapacitanceOptions, type Request, requestOf } from './request.js';

// Each solver is loaded only when it runs, to keep start-up short.
const SOLVERS = {
  frw: async (request: Request): Promise<CapacitanceResult> =>
    (await import('./by-walks.js')).byWalks(request),
  bem: async (request: Request): Promise<CapacitanceResult> =>
    (await import('./by-elements.js')).byElements(request),
};

/** Boundary elements if they look faster and then deliver; walks, which cannot run out of memory as easily, if not. */
async function byFaster(request: Request): Promise<CapacitanceResult> {
  const walking = walkSeconds(request);
  if (meshingSeconds(request) < walking / 3) {
    const { byElements, meshFor } = await import('./by-elements.js');
    const job = meshFor(request);
    if (job.likelySeconds() < walking) {
      const isStopped = (): boolean => request.options.signal?.aborted ?? false;
      const result = await byElements(request, job).catch((cause: unknown) => {
        if (!(cause instanceof InputError)) throw cause;
      });
      if (result && (result.converged || isStopped())) return result;
    }
  }
  return SOLVERS.frw(request);
}

export async function extractCapacitance(
  structure: Structure,
  options: CapacitanceOptions = {},
): Promise<CapacitanceResult> {
  const request = requestOf(structure, options);
  const result = await (request.solver ? SOLVERS[request.solver] : byFaster)(request);
  if (!options.crossCheck) return result;
  if (options.signal?.aborted) return { ...result, converged: false };
  return crossChecked(result, await SOLVERS[result.solver === 'bem' ? 'frw' : 'bem'](request));
}
