// div((sigma + s eps) grad u) = 0 at one real s, which is nil for direct current.
import { LATTICE_RADIUS } from '../../structure/lattice.js';
import type { Geometry } from '../../structure/solids.js';
import { EPSILON_0, type Medium, reachesInfinity, type Structure } from '../../structure/structure.js';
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
  /** Whether current can leave for infinity. */
  readonly escapes: boolean;
}

export function conductivityOf({ resistivity }: Medium): number {
  return resistivity === undefined ? 0 : 1 / resistivity;
}

/** Current reaches infinity through a conducting half-space, unless a grounded face without end takes it all. */
function escapingFaces(structure: Structure, { layers }: Problem): number[] {
  const kinds = structure.domain?.boundary ?? Array.from({ length: 6 }, () => 'open');
  const isThrough = layers.every(({ label }) => label !== VOID);
  if (
    !reachesInfinity(structure) ||
    kinds.some((kind, face) => kind === 'ground' && (isThrough || face % 3 < 2))
  )
    return [];
  return [2, 5].filter((face) => kinds[face] === 'open' && layers.at(face < 3 ? 0 : -1)?.label !== VOID);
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

  // A good conductor on a poor one spreads the field further, by their contrast.
  const planar = labelled.layers.filter(({ label }) => label !== VOID);
  const contrast = Math.max(
    1,
    ...extremes.flatMap((sizes) => planar.flatMap((a) => planar.map((b) => sizes[a.label] / sizes[b.label]))),
  );
  const escaping = escapingFaces(structure, labelled);
  const isOpen = (face: number): boolean => (structure.domain?.boundary[face] ?? 'open') === 'open';
  const levels = [
    ...labelled.layers.slice(0, -1).map(({ top }) => top),
    ...labelled.box.filter((_, face) => !isOpen(face)),
  ];
  const radius = Math.max(LATTICE_RADIUS, ...levels.map(Math.abs));
  const far = Math.round(
    radius * (escaping.length > 0 ? contrast / tolerance : Math.sqrt(contrast / tolerance)),
  );
  return {
    ...labelled,
    shift,
    coefficients: media.map(([sigma, eps]) => sigma + shift * eps),
    delays: media.map(([sigma, eps]) => eps / (sigma + shift * eps)),
    rates: media.map(([sigma, eps]) => sigma / eps),
    extremes,
    escapes: escaping.length > 0,
    box: labelled.box.map((level, face) => (isOpen(face) ? (face < 3 ? -far : far) : level)),
    outside: labelled.outside.map((label, face) =>
      escaping.includes(face) ? terminalLabel(labelled.infinity) : isOpen(face) ? VOID : label,
    ),
    isUnbounded: false,
  };
}
