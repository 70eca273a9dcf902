// The geometric conditions that every solver relies on.
import { closePairs } from './box-tree.js';
import { GeometryError, InputError, type ShapeReference } from './errors.js';
import { toMetres } from './lattice.js';
import { clip, extent, type HalfPlane, rectangle } from './polygon.js';
import { boundsOf, buildGeometry, type Geometry, referTo, slantsOf, type Solids } from './solids.js';
import { FACES, GROUND, type Structure } from './structure.js';

/** Solids this many lattice steps apart, or fewer, touch. */
const CONTACT = 1;

const checked = new WeakMap<Structure, Geometry>();

/** The box in which two solids with touching bounds meet, if they do. */
function contact(solids: Solids, a: number, b: number): number[] | undefined {
  const [p, q] = [boundsOf(solids, a), boundsOf(solids, b)];
  const [x0, y0, z0] = [0, 1, 2].map((k) => Math.max(p[k], q[k]));
  const [x1, y1, z1] = [0, 1, 2].map((k) => Math.max(p[k], q[k], Math.min(p[k + 3], q[k + 3])));
  const slants = [a, b]
    .flatMap((s) => slantsOf(solids, s))
    .map(([nx, ny, c]): HalfPlane => [nx, ny, c + CONTACT]);
  const common = clip(rectangle(x0, y0, x1, y1), slants);
  if (common.length === 0) return undefined;
  const [left, front, right, back] = extent(common);
  return [left, front, z0, right, back, z1];
}

function checkConductors(structure: Structure, { conductors: solids, lattice, domain }: Geometry): void {
  const { bounds, owner, start } = solids;
  const name = (solid: number): string => `"${structure.conductors[owner[solid]].name}"`;
  const culprit = (solid: number): ShapeReference =>
    referTo('conductors', owner[solid], structure.conductors[owner[solid]], solids.shape[solid]);

  structure.conductors.forEach(({ name, boxes, prisms }, index) => {
    if (start[index + 1] > start[index]) return;
    const cause =
      boxes.length + prisms.length > 0
        ? 'lies wholly outside the domain; move it or enlarge the domain'
        : 'has no shapes';
    throw new GeometryError(`conductor "${name}" ${cause}`, { list: 'conductors', index });
  });

  const grounded = FACES.map((_, face) => face).filter(
    (face) => structure.domain?.boundary[face] === 'ground',
  );
  for (let solid = 0; solid < owner.length; solid++) {
    const at = 6 * solid;
    let flat = 0;
    for (let a = 0; a < 3; a++) if (bounds[at + a] === bounds[at + a + 3]) flat++;
    if (flat > 1) {
      const message = `a shape of ${name(solid)} is a line or a point, to the ${lattice.step.toPrecision(2)} m that a structure of this size resolves; give it an area`;
      throw new GeometryError(message, culprit(solid));
    }
    for (const face of grounded) {
      if (Math.abs(bounds[at + face] - domain[face]) > CONTACT) continue;
      const place = boundsOf(solids, solid).map((x, k) => (k % 3 === face % 3 ? domain[face] : x));
      const message = `conductor ${name(solid)} touches "${GROUND}", the face ${FACES[face]}; leave a gap between them`;
      throw new GeometryError(message, culprit(solid), toMetres(lattice, place));
    }
  }

  closePairs(solids, owner, CONTACT, (a, b) => {
    const place = contact(solids, a, b);
    if (!place) return;
    const [first, second] = a < b ? [a, b] : [b, a];
    const message = `conductors ${name(first)} and ${name(second)} touch; leave a gap, or make them one conductor`;
    throw new GeometryError(message, culprit(second), toMetres(lattice, place));
  });
}

/** Refuses a structure that has no solution, and returns its geometry. The work is done once a structure. */
export function checkStructure(structure: Structure): Geometry {
  let geometry = checked.get(structure);
  if (!geometry) {
    if (structure.conductors.length === 0) throw new InputError('the structure has no conductors');
    geometry = buildGeometry(structure);
    checkConductors(structure, geometry);
    checked.set(structure, geometry);
  }
  return geometry;
}
