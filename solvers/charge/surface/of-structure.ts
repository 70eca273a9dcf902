// A structure as panels. These have no walls and no endless layers, so both become large solids.
import { findBoundary } from '../../bem/faces.js';
import { describeProblem, terminalLabel, VOID } from '../../bem/problem.js';
import { checkStructure } from '../../structure/check.js';
import { InputError } from '../../structure/errors.js';
import { fromLattice, toMetres } from '../../structure/lattice.js';
import { toDigits } from '../../structure/numbers.js';
import { boundsOf, footprint, type Geometry, type Solids } from '../../structure/solids.js';
import {
  type Box,
  type Conductor,
  GROUND,
  hasGroundFace,
  isOpenAt,
  type Prism,
  type Region,
  type Shapes,
  type Structure,
} from '../../structure/structure.js';
import { minus, norm, type Point } from '../../structure/vectors.js';
import type { Complex } from '../complex.js';
import { INTERFACE, type Panel, type PanelModel } from '../panels.js';

/** Layers and walls end this many of the structure's sizes away. */
const REACH = 100;
/** A mirror becomes a slab whose permittivity is this share of the least. */
const MIRROR = 1e-5;
/** Every solid's faces divide the space into cells. */
const MOST_SOLIDS = 4000;

function boxOf(values: readonly number[]): Box {
  const [x0, y0, z0, x1, y1, z1] = values;
  return [x0, y0, z0, x1, y1, z1];
}

/** By owner, as they are once clipped to the domain. */
function shapesOf({ lattice }: Geometry, solids: Solids, count: number): Shapes[] {
  const shapes = Array.from({ length: count }, () => ({ boxes: [] as Box[], prisms: [] as Prism[] }));
  solids.owner.forEach((owner, solid) => {
    const box = toMetres(lattice, boundsOf(solids, solid));
    if (solids.slantAt[solid] === 0) shapes[owner].boxes.push(box);
    else
      shapes[owner].prisms.push({
        polygon: footprint(solids, solid).map(([x, y]) => [
          fromLattice(lattice, x, 0),
          fromLattice(lattice, y, 1),
        ]),
        z: [box[2], box[5]],
      });
  });
  return shapes;
}

function madeFinite(structure: Structure, onNote: (note: string) => void): Structure {
  const geometry = checkStructure(structure);
  if (geometry.conductors.owner.length + geometry.regions.owner.length > MOST_SOLIDS)
    throw new InputError(`a structure of over ${MOST_SOLIDS} solids is too large to be made into panels`);
  const { domain, layers, background, dimensions } = structure;
  const isWall = (face: number): boolean => !isOpenAt(structure, face);
  const isSwept = (face: number): boolean => dimensions === 2 && face % 3 === 1;
  const near = geometry.hull.map((x, face) =>
    domain && isWall(face) ? domain.box[face] : fromLattice(geometry.lattice, x, face % 3),
  );
  for (const { top } of layers)
    [near[2], near[5]] = [
      isWall(2) ? near[2] : Math.min(near[2], top),
      isWall(5) ? near[5] : Math.max(near[5], top),
    ];
  const size = Math.max(...[0, 1, 2].map((a) => (isSwept(a) ? 0 : near[a + 3] - near[a])));
  const window = near.map((x, face) => (isWall(face) ? x : x + (face < 3 ? -REACH : REACH) * size));
  const walls = [...window.keys()].filter((face) => isWall(face) && !isSwept(face));
  const outer = window.map((x, face) => (walls.includes(face) ? x + ((face < 3 ? -1 : 1) * size) / 8 : x));
  const slabs = (kind: string, across: readonly number[]): Box[] =>
    walls
      .filter((face) => domain?.boundary[face] === kind)
      .map((face) => boxOf(across.with(face, outer[face]).with((face + 3) % 6, window[face])));

  const tops = [window[2], ...layers.map(({ top }) => Math.max(window[2], Math.min(window[5], top)))];
  const strata = layers.flatMap((layer, i): Region[] =>
    tops[i + 1] > tops[i]
      ? [{ ...layer, boxes: [boxOf(window.with(2, tops[i]).with(5, tops[i + 1]))], prisms: [] }]
      : [],
  );
  const own = shapesOf(geometry, geometry.regions, structure.regions.length).map((shapes, i): Region => ({
    ...structure.regions[i],
    ...shapes,
  }));
  const permittivity =
    MIRROR *
    [...strata, ...own].reduce(
      (least, region) => Math.min(least, region.permittivity),
      background.permittivity,
    );
  const mirrors: Region = { name: 'mirrors', permittivity, boxes: slabs('neumann', outer), prisms: [] };
  const conductors = shapesOf(geometry, geometry.conductors, structure.conductors.length).map(
    (shapes, i): Conductor => ({ name: structure.conductors[i].name, floating: false, ...shapes }),
  );

  if ((strata.length > 0 || walls.length > 0) && window.some((_, face) => !isWall(face)))
    onNote(`layers and walls that have no end are cut off ${REACH} times the structure's size away`);
  if (mirrors.boxes.length > 0)
    onNote(
      `each mirror is a slab of permittivity ${toDigits(permittivity, 6)}, a ratio that FastCap and FasterCap solve poorly`,
    );
  if (structure.conductors.some(({ floating }) => floating))
    onNote('floating conductors are written as ordinary ones');
  return {
    dimensions,
    domain:
      dimensions === 2
        ? { box: boxOf(outer), boundary: ['open', 'neumann', 'open', 'open', 'neumann', 'open'] }
        : undefined,
    background,
    layers: [],
    regions: [...strata, ...own, mirrors].filter(({ boxes, prisms }) => boxes.length + prisms.length > 0),
    conductors: hasGroundFace(structure)
      ? [...conductors, { name: GROUND, floating: false, boxes: slabs('ground', window), prisms: [] }]
      : conductors,
  };
}

/** `onNote` hears of each way in which the panels differ from the structure. */
export function panelsOf(structure: Structure, onNote: (note: string) => void): PanelModel {
  const finite = madeFinite(structure, onNote);
  const geometry = checkStructure(finite);
  const problem = describeProblem(finite, geometry, ({ permittivity }) => permittivity, 0.1);
  const { faces, media } = findBoundary(problem, [[], [], []]);
  const mediumOf = (block: number): Complex => [problem.coefficients[media[block]], 0];
  const panels = faces.flatMap(({ quad, front, back }, origin): Panel[] => {
    const metal = Math.min(front, back);
    if (metal === VOID || terminalLabel(metal) === problem.infinity) return [];
    const [a, b, c, d] = quad.map((p): Point => p.map((x, axis) => fromLattice(geometry.lattice, x, axis)));
    // A face of a cross-section has u in its plane and v along y, and z becomes the panels' y.
    const corners =
      finite.dimensions === 2
        ? [b, a].map(([x, , z]) => [x, z, 0])
        : [a, b, d, c].filter((p, k, all) => norm(minus(p, all[(k + 1) % 4])) > 0);
    const [before, behind] = [front, back].map((block) =>
      mediumOf(block < 0 ? Math.max(front, back) : block),
    );
    return [
      {
        corners,
        conductor: metal < 0 ? terminalLabel(metal) : INTERFACE,
        front: before,
        back: behind,
        origin,
      },
    ];
  });
  return {
    dimensions: finite.dimensions,
    conductors: finite.conductors.map(({ name }) => name),
    panels,
    placeOf: () => 'the structure',
  };
}
