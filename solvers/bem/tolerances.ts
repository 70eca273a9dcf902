// How the accuracy asked for is shared among the approximations other than the mesh.
import { hasGroundFace, reachesInfinity, type Structure } from '../structure/structure.js';
import { FIRST_TRUSTED } from './climb.js';
import type { Problem } from './problem.js';

/** Shares of the accuracy left to closing open faces, to quadrature, and to the residual of GMRES. */
export const CLOSING = 1 / 30;
const QUADRATURE = 1 / 60;
const RESIDUAL = 1 / 15;
/** Tolerances are not loosened beyond those of this accuracy, which the first trusted mesh often reaches anyway. */
const LOOSEST = 0.003;
/** Products in single precision support no smaller residual. */
export const LEAST_RESIDUAL = 1e-6;
/** A domain up to this many times as long as wide needs no tighter residual. */
const STOUT = 4;
/** How much more a residual counts on a ground that reaches far out, with a coarse level to remove its smooth part and without. */
const [SPREAD_OVER_PATCHES, SPREAD] = [5, 100];

/** The first passes only show the trend; the later ones must not stall on their own tolerances. */
function shareOf(accuracy: number, rung: number): number {
  return Math.min(accuracy, LOOSEST) / 2 ** (rung - FIRST_TRUSTED);
}

export function quadratureTolerance(accuracy: number, rung: number): number {
  return QUADRATURE * shareOf(accuracy, rung);
}

/**
 * A residual is in volts. It counts for more in a medium of high coefficient, on the large elements of a
 * distant ground, and along a slender domain, where a volt drives little flux.
 */
export function residualTolerance(
  structure: Structure,
  { coefficients, core, isPlane }: Problem,
  accuracy: number,
  rung: number,
  hasPatches: boolean,
): number {
  const contrast = Math.max(...coefficients) / Math.min(...coefficients);
  const isSpread = hasGroundFace(structure) && structure.domain?.boundary.includes('open');
  const [length, width] = (isPlane ? [0, 2] : [0, 1, 2])
    .map((a) => core[a + 3] - core[a])
    .sort((a, b) => b - a);
  const slenderness = Math.max(1, length / width / STOUT) ** (reachesInfinity(structure) ? 1 : 2);
  const spread = hasPatches ? SPREAD_OVER_PATCHES : SPREAD;
  const gain = Math.max(Math.sqrt(contrast), contrast / 5) * (isSpread ? spread : 1) * slenderness;
  return (RESIDUAL * shareOf(accuracy, rung)) / gain;
}
