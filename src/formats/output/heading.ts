// What the outputs meant for people say about a run.
import type {
  AdmittanceResult,
  CapacitanceResult,
  ConductanceResult,
} from '../../../solvers/structure/result.js';
import { printable } from '../plain-text.js';

/** How the numbers were got, in a line. */
export function provenance({ solver, stats, seed, adapter }: CapacitanceResult): string {
  if (solver === 'bem') return `Capacitance by boundary elements, ${stats.unknowns} unknowns`;
  const walks = stats.walks === undefined ? '' : `, ${stats.walks} walks`;
  return `Capacitance by floating random walk${adapter === undefined ? '' : ` on ${printable(adapter)}`}${walks}${seed === undefined ? '' : `, seed ${printable(seed)}`}`;
}

export function conductionProvenance({ kind, stats }: ConductanceResult | AdmittanceResult): string {
  const counted = (count: number, thing: string): string => `${count} ${thing}${count === 1 ? '' : 's'}`;
  const { unknowns, runs, junctions = 0, distinctJunctions } = stats;
  const split =
    runs === undefined
      ? ''
      : `; ${counted(runs, 'straight run')} by formula and ${counted(junctions, 'junction')}, ${distinctJunctions} distinct`;
  return `${kind === 'conductance' ? 'Resistance' : 'Admittance'} by boundary elements, ${counted(unknowns, 'unknown')}${split}`;
}

export function verdict({
  solver,
  agrees,
  master,
  conductor,
  share,
}: NonNullable<CapacitanceResult['crossCheck']>): string {
  const other = solver === 'bem' ? 'boundary elements' : 'random walks';
  const place = `"${printable(master)}" to "${printable(conductor)}"`;
  return `${other} ${agrees ? 'agree' : 'DISAGREE'}: the worst entry, ${place}, differs by ${share.toFixed(2)} of what the two errors allow`;
}

export const UNFINISHED = 'Stopped short of the accuracy asked for: these values are the estimate so far.';
