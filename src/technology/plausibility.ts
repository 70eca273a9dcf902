// What is unlikely in a process stack, though it can be solved.
import { toDigits } from '../../solvers/structure/numbers.js';
import { holdsWires, isUnder, TOUCHING } from './planes.js';
import type { Metal, Process } from './process.js';
import { etched } from './wires.js';

/** In metres: no chip's conductor is thicker or thinner, and no two routing layers are closer. */
const [THICKEST, THINNEST, CLOSEST] = [30e-6, 1e-10, 10e-9];

interface Oddity {
  /** The conductor that it is about. */
  readonly about: string;
  readonly message: string;
}

function micrometres(metres: number): number {
  return toDigits(1e6 * metres, 4);
}

function oddityOf({ conductors, dielectrics }: Process, metal: Metal): string | undefined {
  const next = conductors.find((other) => other.bottom >= metal.bottom && other !== metal);
  const [name, gap] = [`"${metal.name}"`, (next?.bottom ?? Infinity) - metal.top];
  if (next && !isUnder(metal, next))
    return `${name} and "${next.name}" ${gap < -TOUCHING ? 'overlap in height' : 'touch'}, so neither is a plane for the other`;
  if (next && gap < CLOSEST && holdsWires(metal))
    return `${name} and "${next.name}" are only ${micrometres(1000 * gap)} nm apart; a dielectric's thickness counts from the bottom of the conductor under it, not from its top`;
  const covered = Math.max(dielectrics.at(-1)?.top ?? 0, metal.coats.length > 0 ? metal.top : 0);
  return metal.top > covered + TOUCHING ? `${name} sticks out above the last dielectric` : undefined;
}

function oddityOfEtch(process: Process, metal: Metal): string | undefined {
  const { name, capacitiveEtch, resistiveEtch, minWidth, minSpacing } = metal;
  const [[width, gap], [conducting]] = [capacitiveEtch, resistiveEtch].map((etches) =>
    etched(process, etches, minWidth, minSpacing),
  );
  if (Math.min(width, conducting) <= 0)
    return `the etch of "${name}" leaves nothing of a wire of least width`;
  return gap <= 0 ? `the etch of "${name}" closes the gap between wires at the least spacing` : undefined;
}

function thickestOf({ conductors }: Process): Metal {
  return conductors.reduce((most, metal) =>
    metal.top - metal.bottom > most.top - most.bottom ? metal : most,
  );
}

/** The unit that its lengths seem to have been written in, if that is not the micrometre. */
export function wrongUnitOf(process: Process): 'nanometres' | 'metres' | undefined {
  const { top, bottom } = thickestOf(process);
  return top - bottom > THICKEST ? 'nanometres' : top - bottom < THINNEST ? 'metres' : undefined;
}

export function odditiesOf(process: Process): Oddity[] {
  const unit = wrongUnitOf(process);
  if (unit) {
    const thickest = thickestOf(process);
    const size = thickest.top - thickest.bottom;
    const message = `"${thickest.name}" is ${micrometres(size)} um thick; lengths are read as micrometres, and these look like ${unit}`;
    return [{ about: thickest.name, message }];
  }
  return process.conductors.flatMap((metal) =>
    [
      oddityOf(process, metal),
      oddityOfEtch(process, metal),
      metal.sheet || !holdsWires(metal)
        ? undefined
        : `"${metal.name}" has no RPSQ or RHO, so its wires have no resistance`,
    ]
      .filter((message) => message !== undefined)
      .map((message) => ({ about: metal.name, message })),
  );
}
