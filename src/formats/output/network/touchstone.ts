// A sweep as a Touchstone 1.1 file of scattering parameters. The masters are its ports.
import type { AdmittanceResult } from '../../../../solvers/structure/result.js';
import { REFERENCE, scatteringAt } from '../../../analysis/scattering.js';
import { conductionProvenance, UNFINISHED } from '../heading.js';

const PAIRS_A_LINE = 4;
/** A weak port reflects nearly all, so its admittance lies in the last digits. */
const DECIMALS = 14;

/** The format is ASCII. */
function comment(text: string): string {
  return `! ${text.replace(/[^ -~]/g, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`)}\n`;
}

export function* toTouchstone(result: AdmittanceResult): Generator<string> {
  const { conductors, masters, frequencies } = result;
  yield comment(`${conductionProvenance(result)}.`);
  if (!result.converged) yield comment(UNFINISHED);
  if (result.unit === 'S/m') yield comment('A cross-section: the values are for one metre of length.');
  for (const warning of result.warnings) yield comment(`Note: ${warning}`);
  for (const [i, name] of masters.entries()) yield comment(`Port[${i + 1}] = ${name}`);
  const others = conductors.filter((name) => !masters.includes(name));
  for (const name of others) yield comment(`Tied to the reference: ${name}`);
  yield `# Hz S RI R ${REFERENCE}\n`;
  for (const f of [...frequencies.keys()].sort((a, b) => frequencies[a] - frequencies[b])) {
    const rows = scatteringAt(result, f).map((row) =>
      row.map((pair) => pair.map((part) => part.toExponential(DECIMALS)).join(' ')),
    );
    // Two ports go on one line, column by column. More go row by row, and each row starts a line.
    const groups = masters.length === 2 ? [[rows[0][0], rows[1][0], rows[0][1], rows[1][1]]] : rows;
    const lines = groups.flatMap((pairs) =>
      Array.from({ length: Math.ceil(pairs.length / PAIRS_A_LINE) }, (_, k) =>
        pairs.slice(k * PAIRS_A_LINE, (k + 1) * PAIRS_A_LINE).join(' '),
      ),
    );
    yield `${frequencies[f].toExponential()} ${lines.join('\n  ')}\n`;
  }
}
