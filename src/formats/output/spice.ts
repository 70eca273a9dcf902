// A result as a SPICE subcircuit: a port for each conductor and a capacitor for each coupling.
import type { CapacitanceResult } from '../../../solvers/structure/result.js';
import { provenance } from './heading.js';
import { branchesOf, comment, subcircuit } from './subcircuit.js';

export function toSpice(result: CapacitanceResult, title: string): Iterable<string> {
  return subcircuit(result, title, provenance(result), function* (nodes) {
    const { reference, matrix, imag } = result;
    if (reference !== undefined) yield comment(`Node 0 is conductor ${JSON.stringify(reference)}.`);
    if (imag) yield comment('The losses of the dielectrics are left out.');
    const toInfinity =
      reference === undefined
        ? result.toInfinity
        : matrix.map((row) => row.reduce((sum, value) => sum + value, 0));
    let count = 0;
    for (const { from, to, row, column } of branchesOf({ ...result, toInfinity }, nodes)) {
      const farads = column === undefined ? (toInfinity?.[row] ?? 0) : -result.matrix[row][column];
      // Noise can take a weak coupling below zero, and a negative capacitor can make a simulation diverge.
      if (farads < 0) yield comment(`Below zero, left out: ${from} ${to} ${farads.toExponential(5)}`);
      else if (farads > 0) yield `C${++count} ${from} ${to} ${farads.toExponential(5)}\n`;
    }
  });
}
