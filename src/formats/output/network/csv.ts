// A line for each entry of the nodal matrix, in SI units, with the circuit element that it stands for.
import { stringify } from 'csv-stringify/sync';
import type { AdmittanceResult, ConductanceResult } from '../../../../solvers/structure/result.js';
import { printable } from '../../plain-text.js';
import { CSV_OPTIONS } from '../csv.js';

function resistanceUnit(unit: string): string {
  return unit === 'S' ? 'ohm' : 'ohm m';
}

/** On the diagonal, the resistance to all the others together. Nothing where there is no resistor. */
function resistor(conductance: number, isOwn: boolean): number | undefined {
  return conductance === 0 ? undefined : (isOwn ? 1 : -1) / conductance;
}

export function* conductanceCsv({
  unit,
  conductors,
  masters,
  matrix,
  entryError,
  groups,
}: ConductanceResult): Generator<string> {
  yield `master,conductor,conductance (${unit}),error (${unit}),resistor (${resistanceUnit(unit)})\n`;
  for (const [i, master] of masters.entries()) {
    const joined = new Set(groups.find((group) => group.includes(master)));
    const lines = conductors.map((name, j) => {
      const isOpen = name === master ? matrix[i][j] === 0 : !joined.has(name);
      return [
        printable(master),
        printable(name),
        matrix[i][j],
        entryError[i][j],
        isOpen ? 'open' : resistor(matrix[i][j], name === master),
      ];
    });
    yield stringify(lines, CSV_OPTIONS);
  }
}

export function* admittanceCsv(result: AdmittanceResult): Generator<string> {
  const { unit, conductors, masters, real, imag, realError, imagError } = result;
  const parts = ['real', 'imag', 'real error', 'imag error'].map((part) => `${part} (${unit})`);
  yield `frequency (Hz),master,conductor,${parts.join()},resistor (${resistanceUnit(unit)}),capacitor (${unit.replace('S', 'F')})\n`;
  for (const [f, hertz] of result.frequencies.entries()) {
    for (const [i, master] of masters.entries()) {
      const lines = conductors.map((name, j) => [
        hertz,
        printable(master),
        printable(name),
        ...[real, imag, realError, imagError].map((part) => part[f][i][j]),
        resistor(real[f][i][j], name === master),
        hertz > 0 ? ((name === master ? 1 : -1) * imag[f][i][j]) / (2 * Math.PI * hertz) : undefined,
      ]);
      yield stringify(lines, CSV_OPTIONS);
    }
  }
}
