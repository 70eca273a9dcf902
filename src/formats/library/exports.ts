// A library for OpenROAD's estimates, and for a spreadsheet.
import { stringify } from 'csv-stringify/sync';
import { InputError } from '../../../solvers/structure/errors.js';
import { NOMINAL } from '../../library/grids.js';
import type { Library } from '../../library/library.js';
import { lookUp } from '../../library/lookup.js';
import { type Metal, SUBSTRATE } from '../../technology/process.js';
import { CSV_OPTIONS } from '../output/csv.js';
import { printable } from '../plain-text.js';

/** A word that Tcl reads back as it is. In a comment too, where a brace or a final backslash would count. */
function tclWord(text: string): string {
  return text.replace(/[^\w.+-]/g, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Each wire has its least width, neighbours this many least spacings away, and planes on the next routing levels. */
export function* toLayerRc(library: Library, metals: readonly Metal[], spacings: number): Generator<string> {
  const { process, vias } = library;
  const lines = metals.map(({ name, minWidth: width, minSpacing }, i) => {
    const { total, resistance } = lookUp(library, {
      layer: name,
      width,
      spacing: spacings * minSpacing,
      below: metals[i - 1]?.name,
      above: metals[i + 1]?.name,
    });
    if (resistance === null)
      throw new InputError(`the process gives "${name}" no resistance, and set_layer_rc needs one`);
    return `set_layer_rc -layer ${tclWord(name)} -resistance ${(1e-9 * resistance).toExponential(5)} -capacitance ${(1e6 * total).toExponential(5)}\n`;
  });
  const isRouted = (layer: string): boolean => metals.some(({ name }) => name === layer);
  yield `# ${tclWord(process.name)} at ${process.temperature} C. Wires of least width, with neighbours at ${spacings} times the least spacing,\n`;
  yield "# between planes on the next routing levels. The capacitance is the whole wire's.\n";
  yield '# Units: kohm/um, pF/um, and kohm a cut. The next line makes them the units of every later command too.\n';
  yield 'set_cmd_units -resistance kohm -capacitance pF -distance um\n';
  yield* lines;
  for (const { name, from, to, resistance } of vias) {
    if (resistance !== null && isRouted(from) && isRouted(to))
      yield `set_layer_rc -via ${tclWord(name)} -resistance ${(1e-3 * resistance).toExponential(5)}\n`;
  }
}

/** A line for each 2-D pattern, in SI units. A lone wire has no spacing. */
export function* toLibraryCsv({ layers }: Library): Generator<string> {
  const changes = ['width', 'spacing', 'thickness'].map((name) => `${name} change`).join();
  yield `layer,below,above,width (m),spacing (m),${changes},total (F/m),coupling (F/m),below (F/m),above (F/m),resistance (ohm/m)\n`;
  for (const { name, widths, spacings, sections, resistance } of layers) {
    for (const section of sections) {
      const names = [name, section.below ?? SUBSTRATE, section.above ?? ''].map(printable);
      for (const { variation: v, coupling, toBelow, toAbove } of [
        { ...section, variation: NOMINAL },
        ...section.corners,
      ]) {
        const lines = widths.flatMap((width, i) =>
          coupling[i].map((side, j) => {
            const ohms = resistance[i][j] && resistance[i][j] / ((1 + v.width) * (1 + v.thickness));
            return [
              ...names,
              width,
              spacings[j],
              v.width,
              v.spacing,
              v.thickness,
              2 * side + toBelow[i][j] + toAbove[i][j],
              side,
              toBelow[i][j],
              toAbove[i][j],
              ohms,
            ];
          }),
        );
        yield stringify(lines, CSV_OPTIONS);
      }
    }
  }
}
