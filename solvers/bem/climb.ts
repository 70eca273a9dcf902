// Solves on finer and finer meshes until the error is small enough, and says why if it never is.
import { SolveFailure } from '../linalg/algebra.js';
import { OutOfRoom } from '../runtime/arena.js';
import { Interrupted } from '../runtime/interrupted.js';
import { InputError } from '../structure/errors.js';
import type { Probed, Surface } from '../structure/probe.js';

/** The first rung whose error can be judged, from the two before it. */
export const FIRST_TRUSTED = 2;

/** A run that ends on an error above this has no result. */
const USELESS = 0.2;

interface Climb<Outcome> extends Probed {
  readonly rungs: number;
  readonly accuracy: number;
  /** Two rungs running that each leave more than this share of the error end the climb. */
  readonly stalled: number;
  /** What to try if there is no result. */
  readonly advice: string;
  /** What in the structure is to blame for a failure, and the way out, if that is known. */
  cause?(): string | undefined;
  /** `error` is the worst so far. The first rung's outcome, which has nothing to be compared with, is not used. */
  solve(rung: number, error: number): Promise<Outcome>;
  /** For the probe: a rung's mesh, with the densities of so many masters. */
  surface?(rung: number, masters: number): Promise<Surface> | undefined;
}

interface Judged {
  readonly errors: readonly number[];
  readonly stats?: { readonly unknowns: number };
}

/** `shortfall` is why the accuracy was not reached, if it was not. */
export async function climb<Outcome extends Judged>(
  plan: Climb<Outcome>,
): Promise<Outcome & { shortfall?: string }> {
  const worst: number[] = [];
  const outcome = await ascend(plan, worst);
  const surface = plan.probe && (await plan.surface?.(worst.length, plan.probe.mostDriven));
  if (surface) plan.probe?.onSurface(surface);
  return outcome;
}

/** Adds to `worst` the error of each rung after the first. */
async function ascend<Outcome extends Judged>(
  plan: Climb<Outcome>,
  worst: number[],
): Promise<Outcome & { shortfall?: string }> {
  let outcome: Outcome | undefined;
  try {
    await plan.solve(0, Infinity);
    for (let rung = 1; rung < plan.rungs; rung++) {
      outcome = await plan.solve(rung, worst.at(-1) ?? Infinity);
      worst.push(outcome.errors.reduce((most, error) => Math.max(most, error), 0));
      if (outcome.stats) plan.probe?.onPass('unknowns', outcome.stats.unknowns, worst[rung - 1]);
      if (rung >= FIRST_TRUSTED && worst[rung - 1] <= plan.accuracy) return outcome;
      const [first, second, third] = worst.slice(-3);
      if (
        rung > FIRST_TRUSTED + 1 &&
        (third > 1 || (plan.stalled * first < second && plan.stalled * second < third))
      )
        throw new SolveFailure('finer meshes did not reduce the error');
    }
    throw new SolveFailure('the finest mesh did not reach the accuracy asked for');
  } catch (cause) {
    if (cause instanceof Interrupted) {
      if (outcome) return { ...outcome, shortfall: 'the run was stopped' };
      throw new InputError('the run was stopped before there was any result');
    }
    if (!(cause instanceof SolveFailure || cause instanceof OutOfRoom)) throw cause;
    const shortfall =
      cause instanceof OutOfRoom
        ? 'the next mesh needs more than the 2 GB that the solver can address'
        : cause.message;
    const blame = plan.cause?.();
    if (outcome && worst.length >= FIRST_TRUSTED && worst[worst.length - 1] < USELESS)
      return { ...outcome, shortfall: blame ? `${shortfall}: ${blame}` : shortfall };
    throw new InputError(`${shortfall}, so there is no result; ${blame ?? plan.advice}`);
  }
}
