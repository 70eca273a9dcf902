// One Laplace problem: media, conductors and the faces that bound them. Lengths are in metres.

/** Lower corner, then upper corner. Zero extent along one axis makes a sheet. */
export type Box = readonly [x0: number, y0: number, z0: number, x1: number, y1: number, z1: number];

export type Vertex = readonly [x: number, y: number];

/** A simple polygon, of either winding, swept along z. */
export interface Prism {
  readonly polygon: readonly Vertex[];
  readonly z: readonly [bottom: number, top: number];
}

/** The union of some boxes and prisms. */
export interface Shapes {
  readonly boxes: readonly Box[];
  readonly prisms: readonly Prism[];
}

export interface Medium {
  /** Relative to vacuum. */
  readonly permittivity: number;
  /** In ohm metres; absent for an insulator. */
  readonly resistivity?: number;
}

/** A planar layer, from the top of the one before it; the first reaches down without end. */
export interface Layer extends Medium {
  readonly name: string;
  readonly top: number;
}

export interface Region extends Medium, Shapes {
  readonly name: string;
}

export interface Conductor extends Shapes {
  readonly name: string;
  /** Carries no net charge and is left out of results. */
  readonly floating: boolean;
}

export type Boundary = 'neumann' | 'ground' | 'open';

/** The faces of a domain, in the order of a box's six numbers. */
export const FACES = ['xmin', 'ymin', 'zmin', 'xmax', 'ymax', 'zmax'] as const;

export interface Domain {
  readonly box: Box;
  /** One a face, in the order of a box's six numbers: xmin, ymin, zmin, xmax, ymax, zmax. */
  readonly boundary: readonly [Boundary, Boundary, Boundary, Boundary, Boundary, Boundary];
}

export interface Structure {
  /**
   * A cross-section (2) is held as a slice: it has a domain whose y faces are mirrors, every shape
   * spans it in y, and results are divided by its depth.
   */
  readonly dimensions: 2 | 3;
  /** Absent for unbounded space. */
  readonly domain?: Domain;
  readonly background: Medium;
  /** From the bottom up. */
  readonly layers: readonly Layer[];
  /** They replace the layers, and an overlap belongs to the last one listed. */
  readonly regions: readonly Region[];
  /** They override every medium. Names are distinct. */
  readonly conductors: readonly Conductor[];
  /** The conductors whose rows the file asks for, if it says. */
  readonly masters?: readonly string[];
}

/** The name that all grounded faces share in results. */
export const GROUND = 'ground';

/** Vacuum permittivity in F/m (CODATA 2018). */
export const EPSILON_0 = 8.8541878128e-12;

export function hasGroundFace(structure: Pick<Structure, 'domain'>): boolean {
  return structure.domain?.boundary.includes('ground') ?? false;
}

export function isOpenAt({ domain }: Structure, face: number): boolean {
  return !domain || domain.boundary[face] === 'open';
}

/** Flux reaches infinity only where space is unbounded along all three axes. */
export function reachesInfinity(structure: Structure): boolean {
  return [0, 1, 2].every((a) => isOpenAt(structure, a) || isOpenAt(structure, a + 3));
}

/** Whether any does end there. A grounded face has no end, and takes it all. */
export function escapesToInfinity(structure: Structure): boolean {
  return reachesInfinity(structure) && !hasGroundFace(structure);
}
