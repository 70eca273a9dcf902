// What a check of a library or of rules finds, and the steps that the two share.
import { steadyProgress } from '../../solvers/runtime/progress.js';
import { InputError } from '../../solvers/structure/errors.js';
import type { Watch } from '../batch/tasks.js';
import { isUnder } from '../technology/planes.js';
import { type Process, SUBSTRATE } from '../technology/process.js';
import { planesOf } from './grids.js';
import type { Context } from './library.js';
import type { Setting } from './sections.js';

export interface Finding extends Context {
  readonly layer: string;
  /** The layer whose wires cross, in a 3-D pattern. */
  readonly crossing?: string;
  readonly width: number;
  /** Null for a lone wire. */
  readonly spacing: number | null;
  readonly quantity: 'coupling' | 'ground' | 'crossing' | 'resistance';
  /** In F/m or ohm/m. */
  readonly stored: number;
  readonly solved: number;
  /** The difference over the wire's total capacitance, or over its resistance. */
  readonly share: number;
  readonly isOff: boolean;
  readonly line?: number;
}

export interface CheckOptions extends Watch {
  /** Of a share. */
  readonly tolerance: number;
}

type Place = Omit<Finding, 'quantity' | 'stored' | 'solved' | 'share' | 'isOff'>;

export function compared(
  place: Place,
  quantity: Finding['quantity'],
  stored: number,
  solved: number,
  whole: number,
  allowed: number,
): Finding {
  const share = (stored - solved) / whole;
  return { ...place, quantity, stored, solved, share, isOff: !(Math.abs(share) <= allowed) };
}

export function settingIn(process: Process, layer: string, context: Context): Setting {
  const missing = [layer, context.below, context.above].find(
    (name) => name !== null && !process.conductors.some((metal) => metal.name === name),
  );
  const [metal, planes] = [process.conductors.find(({ name }) => name === layer), planesOf(process, context)];
  if (missing || !metal) throw new InputError(`the process has no layer "${missing}"`);
  if (!isUnder(planes.below ?? { top: 0 }, metal) || (planes.above && !isUnder(metal, planes.above)))
    throw new InputError(
      `in this process "${layer}" does not lie between "${context.below ?? SUBSTRATE}" and "${context.above ?? 'open space'}"`,
    );
  return { process, metal, ...planes };
}

export async function findingsOf(
  checks: readonly (() => Promise<Finding[]>)[],
  { signal, onProgress }: Watch,
): Promise<Finding[]> {
  const findings: Finding[][] = [];
  const progressAt = steadyProgress();
  for (const check of checks) {
    if (signal?.aborted) throw new InputError('the check was stopped before its end');
    const fraction = findings.push(await check()) / checks.length;
    onProgress?.(progressAt(fraction));
  }
  return findings.flat();
}
