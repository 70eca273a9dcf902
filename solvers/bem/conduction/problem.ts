// div((sigma + s eps) grad u) = 0 at one real s, which is nil for direct current.
import { LATTICE_RADIUS } from '../../structure/lattice.js';
import type { Geometry } from '../../structure/solids.js';
import {
  EPSILON_0,
  isOpenAt,
  type Medium,
  reachesInfinity,
  type Structure,
} from '../../structure/structure.js';
import { describeProblem, type Problem, terminalLabel, VOID } from '../problem.js';

/** Angular frequencies, and the real s that they are all solved from. */
export interface Band {
  readonly low: number;
  readonly high: number;
  readonly shift: number;
}

export const DIRECT_CURRENT: Band = { low: 0, high: 0, shift: 0 };

export interface ConductionProblem extends Problem {
  readonly shift: number;
  /** By medium, eps / (sigma + s eps) in seconds. Media that agree in this keep their ratio at every frequency. */
  readonly delays: readonly number[];
  /** By medium, sigma / eps. */
  readonly rates: readonly number[];
  /** The sizes of the coefficients at each end of the band. */
  readonly extremes: readonly (readonly number[])[];
  /** Whether the layers carry current a thousand times further than the structure reaches, toward open faces. */
  readonly isSprawling: boolean;
  /** Whether current can leave for infinity. */
  readonly escapes: boolean;
}

function conductivityOf({ resistivity }: Medium): number {
  return resistivity === undefined ? 0 : 1 / resistivity;
}

/** Whether a grounded face drains every layer. It has no end, so it takes all the current. */
function isGrounded({ domain }: Structure, { layers }: Problem): boolean {
  const isThrough = layers.every(({ label }) => label !== VOID);
  return domain?.boundary.some((kind, face) => kind === 'ground' && (isThrough || face % 3 < 2)) ?? false;
}

/** Otherwise current reaches infinity through a conducting half-space. */
function escapingFaces(structure: Structure, problem: Problem): number[] {
  if (!reachesInfinity(structure) || isGrounded(structure, problem)) return [];
  return [2, 5].filter(
    (face) => isOpenAt(structure, face) && problem.layers.at(face < 3 ? 0 : -1)?.label !== VOID,
  );
}

/**
 * A wall at nil this deep, between mirrors a unit away on each side, has just the resistance of the half-space
 * that it replaces. The number is the lattice sum of the mirrors' images, 3.900265, over pi.
 */
const NEUTRAL_DEPTH = 3.900265 / Math.PI;

/** How far the layers' own spreading of current calls for the faces to be closed. */
function spreadOf(
  { layers, box }: Problem,
  sizes: readonly number[],
  isOpen: (face: number) => boolean,
  isDrained: boolean,
  tolerance: number,
): number {
  let [sheet, across] = [0, 0];
  const halfSpaces: number[] = [];
  layers.forEach(({ top, label }, i) => {
    if (label === VOID) return;
    const thickness =
      Math.min(top, isOpen(5) ? Infinity : box[5]) - (layers[i - 1]?.top ?? (isOpen(2) ? -Infinity : box[2]));
    if (thickness === Infinity) halfSpaces.push(sizes[label]);
    else [sheet, across] = [sheet + sizes[label] * thickness, across + thickness / sizes[label]];
  });
  const sinking = halfSpaces.length > 0 && !isDrained ? sheet / Math.max(...halfSpaces) : 0;
  const crossing = halfSpaces.length > 1 ? across * Math.min(...halfSpaces) : 0;
  // Current leaks across finite layers exponentially, but into a half-space only as a power of the distance.
  return Math.max(
    Math.sqrt(sheet * across) * -Math.log(tolerance),
    Math.max(sinking, crossing) / Math.sqrt(tolerance),
  );
}

/** Open faces are closed where that changes the result by about `tolerance`. */
export function describeConduction(
  structure: Structure,
  geometry: Geometry,
  { low, high, shift }: Band,
  tolerance: number,
): ConductionProblem {
  const media: (readonly [sigma: number, eps: number])[] = [];
  // Each distinct medium is given a number for a coefficient, so that labels follow the numbers.
  const numberOf = (medium: Medium): number => {
    const [sigma, eps] = [conductivityOf(medium), shift > 0 ? EPSILON_0 * medium.permittivity : 0];
    if (sigma + eps === 0) return 0;
    return 1 + media.findIndex(([s, e]) => s === sigma && e === eps) || media.push([sigma, eps]);
  };
  const labelled = describeProblem(structure, geometry, numberOf, 1);
  const extremes = [...new Set([low, high])].map((omega) =>
    media.map(([sigma, eps]) => Math.hypot(sigma, omega * eps)),
  );

  const escaping = escapingFaces(structure, labelled);
  const isOpen = (face: number): boolean => isOpenAt(structure, face);
  const levels = [
    ...labelled.layers.slice(0, -1).map(({ top }) => top),
    ...labelled.box.filter((_, face) => !isOpen(face)),
  ];
  const spreads = extremes.map((sizes) =>
    spreadOf(labelled, sizes, isOpen, isGrounded(structure, labelled), tolerance),
  );
  const far = Math.max(Math.max(LATTICE_RADIUS, ...levels.map(Math.abs)) / Math.sqrt(tolerance), ...spreads);
  const wall = (face: number): number =>
    (face < 3 ? -1 : 1) * Math.round(far * (face % 3 === 2 ? NEUTRAL_DEPTH : 1));
  return {
    ...labelled,
    shift,
    coefficients: media.map(([sigma, eps]) => sigma + shift * eps),
    delays: media.map(([sigma, eps]) => eps / (sigma + shift * eps)),
    rates: media.map(([sigma, eps]) => sigma / eps),
    extremes,
    isSprawling:
      isOpen(0) || isOpen(1) || isOpen(3) || isOpen(4)
        ? far > (1000 * LATTICE_RADIUS) / Math.sqrt(tolerance)
        : false,
    escapes: escaping.length > 0,
    box: labelled.box.map((level, face) => (isOpen(face) ? wall(face) : level)),
    outside: labelled.outside.map((label, face) =>
      escaping.includes(face) ? terminalLabel(labelled.infinity) : isOpen(face) ? VOID : label,
    ),
    isUnbounded: false,
  };
}
