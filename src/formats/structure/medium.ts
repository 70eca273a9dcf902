import type { Medium } from '../../../solvers/structure/structure.js';
import { faultOfPermittivity } from '../input/limits.js';
import { FieldError, type Path } from '../input/tree.js';
import { plainWord } from '../input/units.js';
import { quote } from '../plain-text.js';
import { mathjs } from './mathjs.js';
import type { Parameters } from './parameters.js';
import type { MediumEntry, Quantity } from './schema.js';

/** The end of `10 ohm cm`, `1.7 uOhm-cm` or `2 kΩ·m`: a prefix, the ohm, and a length. */
const RESISTIVITY_UNIT = /(?<![\p{L}_])(\p{L}?)(?:ohms?|Ω)[\s*·⋅.-]*(\p{L}*)\s*$/iu;

/** One of the unit in ohm metres, if it is a resistivity. */
function ohmMetres(prefix: string, length: string): number | undefined {
  // Letter case matters only where it tells mega from milli.
  const resistance = `${/[MGTP]/.test(prefix) ? prefix : plainWord(prefix)}ohm`;
  try {
    return mathjs()
      .unit(`1 ${resistance} ${plainWord(length)}`)
      .toNumber('ohm m');
  } catch {
    return undefined;
  }
}

function readResistivity(quantity: Quantity, parameters: Parameters, path: Path): number {
  const unit = typeof quantity === 'string' ? RESISTIVITY_UNIT.exec(quantity) : null;
  if (!unit) return parameters.evaluate(quantity, path);
  const scale = ohmMetres(unit[1], unit[2]);
  const amount = unit.input.slice(0, unit.index).trimEnd().replace(/\*$/, '');
  if (scale === undefined || amount === '') {
    throw new FieldError(path, `${quote(unit.input)} is not a resistivity; write it like "10 ohm cm"`);
  }
  return parameters.evaluate(amount, path) * scale;
}

export function readMedium(entry: MediumEntry, parameters: Parameters, path: Path): Medium {
  const permittivity = parameters.evaluate(entry.permittivity ?? 1, [...path, 'permittivity']);
  const fault = faultOfPermittivity(permittivity);
  if (fault) throw new FieldError([...path, 'permittivity'], fault);
  if (entry.resistivity === undefined || entry.resistivity === null) return { permittivity };
  const resistivity = readResistivity(entry.resistivity, parameters, [...path, 'resistivity']);
  if (resistivity <= 0) {
    throw new FieldError(
      [...path, 'resistivity'],
      `must be above 0, not ${resistivity}; leave it out for an insulator`,
    );
  }
  return { permittivity, resistivity };
}
