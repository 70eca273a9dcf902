// What the readers share in building shapes and in reporting a geometry that cannot be solved.
import type { GeometryError } from '../../../solvers/structure/errors.js';
import { toDigits } from '../../../solvers/structure/numbers.js';
import type { Box, Domain, Structure } from '../../../solvers/structure/structure.js';
import { GROUND } from '../../../solvers/structure/structure.js';
import { type LengthUnit, PER_METRE } from './units.js';

export const GROUND_NAME_TAKEN = `the grounded faces already go by the name "${GROUND}"; rename this conductor`;

/** Turns two opposite corners, in place, into a box in metres. */
export function cornersToBox(corners: number[], unit: LengthUnit): Box {
  const perMetre = PER_METRE[unit];
  for (let a = 0; a < 3; a++) {
    const [p, q] = [corners[a] / perMetre, corners[a + 3] / perMetre];
    corners[a] = Math.min(p, q);
    corners[a + 3] = Math.max(p, q);
  }
  return corners as readonly number[] as Box;
}

export function sameOnAllFaces(boundary: Domain['boundary'][number]): Domain['boundary'] {
  return [boundary, boundary, boundary, boundary, boundary, boundary];
}

/** The first axis along which a box has no extent. */
export function flatAxis(box: Box): string | undefined {
  return ['x', 'y', 'z'].find((_, a) => box[a] === box[a + 3]);
}

/** The fault, with its place in the file's own unit and axes. */
export function describeFault(
  { message, place }: GeometryError,
  unit: LengthUnit,
  dimensions: Structure['dimensions'],
): string {
  if (!place) return message;
  const spans = (dimensions === 2 ? [0, 2] : [0, 1, 2]).map((a) => {
    const [low, high] = [place[a], place[a + 3]].map((x) => toDigits(x * PER_METRE[unit], 7));
    return `${'xyz'[a]} = ${low === high ? low : `${low} to ${high}`}`;
  });
  return `${message} (at ${spans.join(', ')} ${unit})`;
}
