// A resistor for each coupling, and at a frequency a capacitor beside it.
import type { AdmittanceResult, ConductanceResult } from '../../../../solvers/structure/result.js';
import { engineering } from '../columns.js';
import { conductionProvenance } from '../heading.js';
import { branchesOf, comment, subcircuit } from '../subcircuit.js';

const DECIMALS = 7;

export function conductanceSpice(result: ConductanceResult, title: string): Iterable<string> {
  return subcircuit(result, title, conductionProvenance(result), function* (nodes) {
    let count = 0;
    for (const { from, to, row, column } of branchesOf(result, nodes)) {
      const siemens = column === undefined ? (result.toInfinity?.[row] ?? 0) : -result.matrix[row][column];
      // Only the error can take a coupling below zero at direct current.
      if (siemens < 0) yield comment(`Below zero, left out: ${from} ${to} ${siemens.toExponential(2)} S`);
      else if (Number.isFinite(1 / siemens) && siemens > 0)
        yield `R${++count} ${from} ${to} ${(1 / siemens).toExponential(DECIMALS)}\n`;
    }
  });
}

/** For a result at one frequency. */
export function admittanceSpice(result: AdmittanceResult, title: string): Iterable<string> {
  const [hertz] = result.frequencies;
  return subcircuit(result, title, conductionProvenance(result), function* (nodes) {
    yield comment(
      `It holds at ${engineering(hertz, 'Hz', 6)} only. An element may be negative; the network as a whole is passive.`,
    );
    let count = 0;
    for (const { from, to, row, column } of branchesOf(result, nodes)) {
      const [g, b] = (['real', 'imag'] as const).map((part) =>
        column === undefined ? (result.toInfinity?.[part][0][row] ?? 0) : -result[part][0][row][column],
      );
      count++;
      if (Number.isFinite(1 / g)) yield `R${count} ${from} ${to} ${(1 / g).toExponential(DECIMALS)}\n`;
      if (b !== 0) yield `C${count} ${from} ${to} ${(b / (2 * Math.PI * hertz)).toExponential(DECIMALS)}\n`;
    }
  });
}
