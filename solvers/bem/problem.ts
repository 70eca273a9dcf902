// div(k grad u) = 0 in a finite box, for any coefficient k that is constant in each medium.
// Lengths are in lattice steps. What fills a point is a label: a medium's number from 0 up, VOID, or a terminal.
import { search } from '../structure/box-tree.js';
import { LATTICE_RADIUS, toLattice } from '../structure/lattice.js';
import { type Geometry, slantsOf, type Solids } from '../structure/solids.js';
import { escapesToInfinity, type Medium, type Structure } from '../structure/structure.js';
import { type Terminals, terminalsOf } from '../structure/terminals.js';

/** No flux enters it: the far side of a mirror, or a medium whose coefficient is nil. */
export const VOID = -1;

/** The label of a terminal, and equally the terminal of a label. */
export function terminalLabel(terminal: number): number {
  return -2 - terminal;
}

/** Features closer than this many steps are one. */
export const TOLERANCE = 12;

export interface Problem extends Terminals {
  readonly geometry: Geometry;
  readonly isPlane: boolean;
  /** By medium. Media of equal coefficient are one. */
  readonly coefficients: readonly number[];
  /** From the bottom up; the last has no top. */
  readonly layers: readonly { readonly top: number; readonly label: number }[];
  readonly regionLabels: readonly number[];
  readonly box: readonly number[];
  /** What lies behind each face of the box. */
  readonly outside: readonly number[];
  /** The part of the box round the solids. Only this is cut into blocks. */
  readonly core: readonly number[];
  /** One medium surrounds everything, so the box's faces are no boundary at all. */
  readonly isUnbounded: boolean;
}

/** Open faces are closed at a distance where that changes the result by about `tolerance`. */
function closingDistance(structure: Structure, tolerance: number): number {
  if (escapesToInfinity(structure)) return 1 / tolerance;
  return 1 / Math.sqrt(tolerance);
}

export function describeProblem(
  structure: Structure,
  geometry: Geometry,
  coefficientOf: (medium: Medium) => number,
  tolerance: number,
): Problem {
  const terminals = terminalsOf(structure);
  const coefficients: number[] = [];
  const labelOf = (medium: Medium): number => {
    const coefficient = coefficientOf(medium);
    if (coefficient !== 0 && !coefficients.includes(coefficient)) coefficients.push(coefficient);
    return coefficients.indexOf(coefficient);
  };
  const { hull, domain, lattice } = geometry;
  const kinds = structure.domain?.boundary ?? Array.from(domain, () => 'open');
  const [floor, ceiling] = [2, 5].map((face) =>
    kinds[face] === 'open' ? (face - 3) * Infinity : domain[face],
  );
  const layers = [...structure.layers, { ...structure.background, top: Infinity }]
    .map((layer) => ({ top: toLattice(lattice, layer.top, 2), medium: layer }))
    .filter(({ top }, i, all) => top > floor && (i === 0 || all[i - 1].top < ceiling))
    .map(({ top, medium }) => ({ top: top < ceiling ? top : Infinity, label: labelOf(medium) }))
    .filter(({ label }, i, all) => label !== all[i + 1]?.label);

  const isUnbounded = layers.length === 1 && kinds.every((kind) => kind === 'open');
  // Walls and layers that stand far from the solids spread the field as far.
  const levels = [
    ...layers.slice(0, -1).map(({ top }) => top),
    ...domain.filter((_, face) => kinds[face] !== 'open'),
  ];
  const radius = levels.reduce((most, level) => Math.max(most, Math.abs(level)), LATTICE_RADIUS);
  const far = Math.round(radius * (isUnbounded ? 8 : closingDistance(structure, tolerance)));
  const box = domain.map((level, face) => (kinds[face] === 'open' ? (face < 3 ? -far : far) : level));
  const margin = Math.max(LATTICE_RADIUS / 16, Math.min(hull[3] - hull[0], hull[5] - hull[2]) / 2);
  const core = box.map((level, face) =>
    kinds[face] === 'open' ? Math.round(hull[face] + (face < 3 ? -margin : margin)) : level,
  );
  const distant = escapesToInfinity(structure) ? terminalLabel(terminals.infinity) : VOID;
  return {
    ...terminals,
    geometry,
    isPlane: structure.dimensions === 2,
    regionLabels: structure.regions.map(labelOf),
    coefficients,
    layers,
    box,
    outside: kinds.map((kind) =>
      kind === 'open' ? distant : kind === 'ground' ? terminalLabel(terminals.infinity - 1) : VOID,
    ),
    core,
    isUnbounded,
  };
}

/** The last solid that holds a point, or -1. */
function solidAt(solids: Solids, [x, y, z]: readonly number[]): number {
  let last = -1;
  search(solids, [x, y, z, x, y, z], (solid) => {
    if (solid > last && slantsOf(solids, solid).every(([nx, ny, c]) => nx * x + ny * y <= c)) last = solid;
  });
  return last;
}

/** What fills a point, with the structure continued through its mirrors. */
export function labelAt(problem: Problem, point: readonly number[]): number {
  const { box, outside, geometry } = problem;
  const wall = box.findIndex(
    (level, face) => outside[face] !== VOID && (face < 3 ? point[face] < level : point[face - 3] > level),
  );
  if (wall >= 0) return outside[wall];
  const inside = point.map((x, a) => Math.max(Math.min(x, 2 * box[a + 3] - x), 2 * box[a] - x));
  const conductor = solidAt(geometry.conductors, inside);
  if (conductor >= 0) return terminalLabel(problem.endings[geometry.conductors.owner[conductor]]);
  const region = solidAt(geometry.regions, inside);
  if (region >= 0) return problem.regionLabels[geometry.regions.owner[region]];
  return problem.layers.find(({ top }) => inside[2] < top)?.label ?? VOID;
}
