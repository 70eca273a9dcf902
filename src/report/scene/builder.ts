// Solids in metres, gathered into the layers of a scene.
import type { Prism, Vertex } from '../../../solvers/structure/structure.js';
import { trapezoids } from '../../../solvers/structure/trapezoids.js';
import type { Scene, SceneLayer } from '../figures.js';

type Point = readonly number[];

/** Of the solids' size, round them and above and below. */
const MARGINS = [0.1, 0.1, 0.05];
const PLANE_MARGIN = 0.25;
/** A grounded face is taken into the frame from this many of the solids' sizes away. */
const NEAR_GROUND = 0.75;
/** A polygon is cut up on a grid of this many steps. */
const GRID = 2 ** 26;

/** The box round some points, which are three numbers each. */
export function hullOf(lists: readonly ArrayLike<number>[]): number[] {
  const hull = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  for (const list of lists)
    for (let k = 0; k < list.length; k++) {
      hull[k % 3] = Math.min(hull[k % 3], list[k]);
      hull[3 + (k % 3)] = Math.max(hull[3 + (k % 3)], list[k]);
    }
  return hull;
}

function convexParts(polygon: readonly Vertex[]): (readonly Vertex[])[] {
  const [x0, y0] = polygon[0];
  const step = polygon.reduce((most, [x, y]) => Math.max(most, Math.hypot(x - x0, y - y0)), 0) / GRID;
  const ring = polygon.map(([x, y]): Vertex => [Math.round((x - x0) / step), Math.round((y - y0) / step)]);
  const parts = trapezoids([ring]);
  return parts?.map(({ corners }) => corners.map(([x, y]) => [x0 + step * x, y0 + step * y])) ?? [polygon];
}

function anticlockwise(polygon: readonly Vertex[]): readonly Vertex[] {
  const [x0] = polygon[0];
  const twiceArea = polygon.reduce((sum, [x, y], k) => {
    const [nextX, nextY] = polygon[(k + 1) % polygon.length];
    return sum + (x - x0 + nextX - x0) * (nextY - y);
  }, 0);
  return twiceArea < 0 ? polygon.toReversed() : polygon;
}

export class LayerBuilder {
  readonly boxes: number[] = [];
  readonly boxOwners: number[] = [];
  readonly triangles: number[] = [];
  readonly triangleOwners: number[] = [];

  constructor(
    readonly name: string,
    readonly role: SceneLayer['role'],
    readonly isHollow = false,
  ) {}

  addBox(box: readonly number[], owner: number): this {
    this.boxes.push(...box);
    this.boxOwners.push(owner);
    return this;
  }

  /** A fan from its first corner. */
  addFace(corners: readonly Point[], owner: number): void {
    for (let k = 2; k < corners.length; k++) {
      this.triangles.push(...corners[0], ...corners[k - 1], ...corners[k]);
      this.triangleOwners.push(owner);
    }
  }

  addPrism({ polygon, z: [bottom, top] }: Prism, owner: number): void {
    const at = (z: number, ring: readonly Vertex[]): Point[] => ring.map(([x, y]) => [x, y, z]);
    for (const part of convexParts(polygon).map(anticlockwise)) {
      this.addFace(at(top, part), owner);
      this.addFace(at(bottom, part).reverse(), owner);
    }
    const ring = anticlockwise(polygon);
    ring.forEach((from, k) => {
      const to = ring[(k + 1) % ring.length];
      this.addFace([...at(bottom, [from, to]), ...at(top, [to, from])], owner);
    });
  }
}

export interface Setting {
  readonly nets: readonly string[];
  readonly isPlane: boolean;
  /** The domain's box, with infinite bounds where it is open, and which of its faces are grounded. */
  readonly walls?: readonly number[];
  readonly grounded?: readonly number[];
}

/** From metres to a scene's own lengths. */
export function inScene(
  { origin, unit }: Pick<Scene, 'origin' | 'unit'>,
  metres: readonly number[],
): Float32Array {
  // Single precision has no room for the far ends of planes.
  return Float32Array.from(metres, (x, k) => Math.max(-1e6, Math.min(1e6, (x - origin[k % 3]) / unit)));
}

export function sceneOf(layers: readonly LayerBuilder[], setting: Setting): Scene {
  const { nets, isPlane, grounded = [] } = setting;
  const walls = setting.walls ?? [-Infinity, -Infinity, -Infinity, Infinity, Infinity, Infinity];
  const within = (box: readonly number[]): number[] =>
    box.map((x, face) => Math.max(walls[face % 3], Math.min(walls[3 + (face % 3)], x)));
  const solids = layers.filter(({ role }) => role === 'conductor' || role === 'region');
  const hull = within(hullOf(solids.flatMap(({ boxes, triangles }) => [boxes, triangles])));
  const unit = Math.max(...(isPlane ? [0, 2] : [0, 1, 2]).map((a) => hull[a + 3] - hull[a]));
  if (isPlane)
    [hull[1], hull[4]] = within([0, hull[1], 0, 0, hull[1] + unit / 4, 0]).filter((_, k) => k % 3 === 1);
  const frame = within(
    hull.map((x, face) => {
      if (isPlane && face % 3 === 1) return x;
      if (grounded.includes(face) && Math.abs(walls[face] - x) < NEAR_GROUND * unit) return walls[face];
      return x + (face < 3 ? -unit : unit) * (isPlane ? PLANE_MARGIN : MARGINS[face % 3]);
    }),
  );
  const domain = walls.map((x, face) =>
    Number.isFinite(x) && !(isPlane && face % 3 === 1) ? x : frame[face],
  );
  const place = { origin: [0, 1, 2].map((a) => (hull[a] + hull[a + 3]) / 2), unit };
  return {
    kind: 'scene',
    ...place,
    isPlane,
    hull: [...inScene(place, hull)],
    frame: [...inScene(place, frame)],
    domain: domain.some((x, face) => x !== frame[face]) ? [...inScene(place, domain)] : undefined,
    nets,
    layers: layers.map(({ name, role, isHollow, boxes, boxOwners, triangles, triangleOwners }) => ({
      name,
      role,
      isHollow,
      boxes: inScene(place, boxes),
      boxOwners: Int32Array.from(boxOwners),
      triangles: inScene(place, triangles),
      triangleOwners: Int32Array.from(triangleOwners),
    })),
  };
}
