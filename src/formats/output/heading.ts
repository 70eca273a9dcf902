// What the outputs meant for people say about a run.
import type { CapacitanceResult } from '../../../solvers/structure/result.js';
import { printable } from '../plain-text.js';

/** How the numbers were got, in a line. */
export function provenance({ stats, seed }: CapacitanceResult): string {
  const walks = stats.walks === undefined ? '' : `, ${stats.walks} walks`;
  return `Capacitance by floating random walk${walks}${seed === undefined ? '' : `, seed ${printable(seed)}`}`;
}

export const UNFINISHED = 'Stopped short of the accuracy asked for: these values are the estimate so far.';
