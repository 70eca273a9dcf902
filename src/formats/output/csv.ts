import { stringify } from 'csv-stringify/sync';
import type { CapacitanceResult } from '../../../solvers/structure/result.js';
import { printable } from '../plain-text.js';

/** An apostrophe goes before a name that a spreadsheet would run, such as `=A1`. */
export const CSV_OPTIONS = { escape_formulas: true, quoted_string: true };

/** A line for each entry of the Maxwell matrix, in SI units. */
export function* toCsv({
  unit,
  conductors,
  masters,
  matrix,
  sigma,
  imag,
}: CapacitanceResult): Generator<string> {
  yield `master,conductor,capacitance (${unit}),sigma (${unit})${imag ? `,imaginary (${unit})` : ''}\n`;
  const columns = conductors.map(printable);
  for (const [row, master] of masters.map(printable).entries()) {
    yield stringify(
      columns.map((name, column) => [
        master,
        name,
        matrix[row][column],
        sigma?.[row][column],
        ...(imag ? [imag[row][column]] : []),
      ]),
      CSV_OPTIONS,
    );
  }
}
