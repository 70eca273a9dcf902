// Shapes as convex solids on the lattice: boxes, and boxes with up to two slanted sides cut off.
import { sharedArray, sharedDoubles } from '../runtime/shared.js';
import { type BoxTree, buildBoxTree } from './box-tree.js';
import { GeometryError, type ShapeReference } from './errors.js';
import { type Lattice, latticeAround, toLattice } from './lattice.js';
import { area, clip, type ConvexPolygon, extent, type HalfPlane, rectangle } from './polygon.js';
import type { Box, Prism, Shapes, Structure, Vertex } from './structure.js';
import { trapezoids } from './trapezoids.js';

/** The solids of a list of conductors or regions, in the list's order. */
export interface Solids extends BoxTree {
  /** The conductor or region of each solid. */
  readonly owner: Int32Array;
  /** Where each owner's solids begin, and at the end their number. */
  readonly start: Int32Array;
  /** The box it came from or, counting on from the boxes, the prism. */
  readonly shape: Int32Array;
  /** Each solid's place in `slants`; 0 for a plain box. */
  readonly slantAt: Int32Array;
  /** At each place: the number of half-planes, then three numbers for each. */
  readonly slants: Float64Array;
}

/** A structure clipped to its domain and put on the lattice. */
export interface Geometry {
  readonly lattice: Lattice;
  /** The domain's box, with infinite bounds where there is none. */
  readonly domain: readonly number[];
  /** The box round every solid. */
  readonly hull: readonly number[];
  readonly conductors: Solids;
  readonly regions: Solids;
}

const EVERYWHERE: Box = [-Infinity, -Infinity, -Infinity, Infinity, Infinity, Infinity];

export function boundsOf({ bounds }: Solids, solid: number): number[] {
  return Array.from(bounds.subarray(6 * solid, 6 * solid + 6));
}

export function slantsOf({ slantAt, slants }: Solids, solid: number): HalfPlane[] {
  const at = slantAt[solid];
  const halfPlanes: HalfPlane[] = [];
  for (let k = at + 1; k < at + 3 * slants[at]; k += 3)
    halfPlanes.push([slants[k], slants[k + 1], slants[k + 2]]);
  return halfPlanes;
}

/** The solid as seen along z. */
export function footprint(solids: Solids, solid: number): ConvexPolygon {
  const [x0, y0, , x1, y1] = boundsOf(solids, solid);
  return clip(rectangle(x0, y0, x1, y1), slantsOf(solids, solid));
}

export function referTo(
  list: ShapeReference['list'],
  index: number,
  shapes: Shapes,
  shape: number,
): ShapeReference {
  const prism = shape - shapes.boxes.length;
  return {
    list,
    index,
    shape: prism < 0 ? { kind: 'boxes', index: shape } : { kind: 'prisms', index: prism },
  };
}

function prismBox({ polygon, z }: Prism): Box {
  const [x0, y0, x1, y1] = extent(polygon);
  return [x0, y0, z[0], x1, y1, z[1]];
}

/** Whether anything of a box is left in the domain. One that only leans on it from outside is gone. */
function survives(box: ArrayLike<number>, domain: ArrayLike<number>): boolean {
  for (let a = 0; a < 3; a++) {
    const left = Math.min(box[a + 3], domain[a + 3]) - Math.max(box[a], domain[a]);
    if (left < 0 || (left === 0 && box[a + 3] > box[a])) return false;
  }
  return true;
}

function hullOf(structure: Structure, domain: Box): Box {
  const hull: [...Box] = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  const include = (box: Box): void => {
    for (let a = 0; a < 3; a++) {
      hull[a] = Math.min(hull[a], Math.max(domain[a], Math.min(box[a], domain[a + 3])));
      hull[a + 3] = Math.max(hull[a + 3], Math.min(domain[a + 3], Math.max(box[a + 3], domain[a])));
    }
  };
  for (const list of [structure.conductors, structure.regions]) {
    for (const { boxes, prisms } of list) {
      boxes.forEach(include);
      for (const prism of prisms) include(prismBox(prism));
    }
  }
  return hull;
}

function solidsOf(
  structure: Structure,
  list: ShapeReference['list'],
  lattice: Lattice,
  domain: number[],
): Solids {
  const owners = structure[list];
  const pieces = new Map<Prism, ReturnType<typeof trapezoids>>();
  let capacity = 0;
  for (const { boxes, prisms } of owners) {
    capacity += boxes.length;
    for (const prism of prisms) {
      const cut = trapezoids([
        prism.polygon.map(([x, y]): Vertex => [toLattice(lattice, x, 0), toLattice(lattice, y, 1)]),
      ]);
      pieces.set(prism, cut);
      capacity += cut?.length ?? 0;
    }
  }
  const bounds = sharedArray(Int32Array, 6 * capacity);
  const [owner, shape, slantAt] = [0, 1, 2].map(() => sharedArray(Int32Array, capacity));
  const start = sharedArray(Int32Array, owners.length + 1);
  const slants = [0];
  const box = new Float64Array(6);
  let count = 0;

  const add = (index: number, source: number, halfPlanes: readonly HalfPlane[] = []): void => {
    const flat = box[0] === box[3] || box[1] === box[4] || box[2] === box[5];
    if (!survives(box, domain) || (flat && list === 'regions')) return;
    for (let a = 0; a < 3; a++) {
      bounds[6 * count + a] = Math.max(box[a], domain[a]);
      bounds[6 * count + a + 3] = Math.min(box[a + 3], domain[a + 3]);
    }
    if (halfPlanes.length > 0) {
      slantAt[count] = slants.length;
      slants.push(halfPlanes.length, ...halfPlanes.flat());
    }
    owner[count] = index;
    shape[count++] = source;
  };

  const inDomain: HalfPlane[] = [
    [-1, 0, -domain[0]],
    [0, -1, -domain[1]],
    [1, 0, domain[3]],
    [0, 1, domain[4]],
  ];
  owners.forEach((shapes, index) => {
    for (let b = 0; b < shapes.boxes.length; b++) {
      for (let k = 0; k < 6; k++) box[k] = toLattice(lattice, shapes.boxes[b][k], k % 3);
      add(index, b);
    }
    for (const [p, prism] of shapes.prisms.entries()) {
      const source = shapes.boxes.length + p;
      const cut = pieces.get(prism);
      if (!cut?.length) {
        const message = `a polygon of "${shapes.name}" ${cut ? 'has no area' : 'crosses itself'}`;
        throw new GeometryError(
          `${message}; list its corners in order round it`,
          referTo(list, index, shapes, source),
        );
      }
      const [z0, z1] = prism.z.map((z) => toLattice(lattice, z, 2));
      for (const piece of cut) {
        const corners = clip(piece.corners, inDomain);
        if (area(corners) === 0) continue;
        const [x0, y0, x1, y1] = extent(corners);
        box.set([Math.round(x0), Math.round(y0), z0, Math.round(x1), Math.round(y1), z1]);
        add(index, source, piece.slants);
      }
    }
    start[index + 1] = count;
  });
  return {
    ...buildBoxTree(bounds.subarray(0, 6 * count)),
    owner: owner.subarray(0, count),
    start,
    shape,
    slantAt,
    slants: sharedDoubles(slants),
  };
}

/** On a lattice scaled to the structure, unless one is given. */
export function buildGeometry(structure: Structure, given?: Lattice): Geometry {
  const box = structure.domain?.box ?? EVERYWHERE;
  const hull = hullOf(structure, box);
  const isPoint = hull[0] === hull[3] && hull[1] === hull[4] && hull[2] === hull[5];
  // A point has no size to scale to, and the checks that follow refuse it.
  const lattice =
    given ??
    (isPoint ? { step: 1e-12, origin: hull.slice(0, 3).map((x) => x / 1e-12) } : latticeAround(hull));
  const domain = box.map((x, k) => toLattice(lattice, x, k % 3));
  return {
    lattice,
    domain,
    hull: hull.map((x, k) => toLattice(lattice, x, k % 3)),
    conductors: solidsOf(structure, 'conductors', lattice, domain),
    regions: solidsOf(structure, 'regions', lattice, domain),
  };
}
