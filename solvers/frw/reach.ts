// How far out a walk can follow the field.
import { LATTICE_RADIUS } from '../structure/lattice.js';
import type { Geometry } from '../structure/solids.js';
import { hasGroundFace, type Structure } from '../structure/structure.js';
import { FAR_SHIFT, NEAR_RADIUS } from './kernels/layout.js';

/** A sixteenth of the far world, in lattice steps. The error of closing that world goes as the square of this share. */
const FURTHEST_GROUND = (NEAR_RADIUS * 2 ** FAR_SHIFT) / 16;

/** The same, in sizes of the structure. */
export const FURTHEST_GROUND_IN_SIZES = FURTHEST_GROUND / (2 * LATTICE_RADIUS);

/** In a cross-section or between mirrors the ground's distance always matters, however great it is. */
export function isGroundOutOfReach(structure: Structure, { domain }: Geometry): boolean {
  const kinds = structure.domain?.boundary;
  if (!kinds || !hasGroundFace(structure)) return false;
  const isConfined = [0, 1, 2].some((a) => kinds[a] === 'neumann' && kinds[a + 3] === 'neumann');
  return isConfined && domain.every((x, face) => kinds[face] !== 'ground' || Math.abs(x) > FURTHEST_GROUND);
}
