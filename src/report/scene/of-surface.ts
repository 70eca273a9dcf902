// A solver's mesh in a scene. Each element's polynomial becomes cells of its mean, which keep its integral.
import { gaussRule } from '../../../solvers/linalg/gauss.js';
import type { Surface, SurfaceElement } from '../../../solvers/structure/probe.js';
import { minus, norm } from '../../../solvers/structure/vectors.js';
import type { MeshPart, Scene, SceneMesh } from '../figures.js';
import { hullOf, inScene } from './builder.js';

/** Cells for each polynomial along a side: the most of these that keeps the mesh under MOST_CELLS. */
const FINENESSES = [3, 2, 1];
const MOST_CELLS = 100_000;
/** In a scene's lengths. */
const ROUNDING = 1e-5;

const RULES = [1, 2, 3].map(gaussRule);

function cellsOf({ orders }: SurfaceElement, fineness: number): number[] {
  return orders.map((order) => (order === 1 ? 1 : fineness * order));
}

/** A trapezoid's area goes as its width, which is linear in v. */
function meansOf(
  { quad: [a, b, c, d], orders, density }: SurfaceElement,
  cells: number[],
  k: number,
): number[] {
  const [bottom, top] = [norm(minus(b, a)), norm(minus(d, c))];
  const [alongU, alongV] = orders.map((order) => RULES[Math.min(RULES.length - 1, order >> 1)]);
  return Array.from({ length: cells[0] * cells[1] }, (_, cell) => {
    const [i, j] = [cell % cells[0], Math.floor(cell / cells[0])];
    let [sum, weights] = [0, 0];
    for (const s of alongU)
      for (const t of alongV) {
        const [u, v] = [(2 * i + 1 + s.x) / cells[0] - 1, (2 * j + 1 + t.x) / cells[1] - 1];
        const weight = s.weight * t.weight * (bottom * (1 - v) + top * (1 + v));
        sum += weight * (density?.(k, u, v) ?? 0);
        weights += weight;
      }
    return sum / weights;
  });
}

/** The same element with u reversed, if that turns it away from its terminal. */
function outward(element: SurfaceElement): SurfaceElement {
  const { quad, facing, density } = element;
  if (facing !== -1) return element;
  const [a, b, c, d] = quad;
  return { ...element, quad: [b, a, d, c], density: density && ((k, u, v) => density(k, -u, v)) };
}

/** Finds the layer of the scene that an element of a terminal lies on, or -1. */
function layerFinder(scene: Scene): (element: SurfaceElement) => number {
  const layers = scene.layers.map(({ boxes, triangles, boxOwners, triangleOwners }) => ({
    hull: hullOf([boxes, triangles]),
    owners: new Set([...boxOwners, ...triangleOwners]),
  }));
  return ({ quad, terminal }) => {
    if (terminal === undefined) return -1;
    const z = ((quad[0][2] + quad[3][2]) / 2 - scene.origin[2]) / scene.unit;
    return layers.findIndex(
      ({ hull, owners }) => owners.has(terminal) && hull[2] - ROUNDING <= z && z <= hull[5] + ROUNDING,
    );
  };
}

/** `rowOf` gives a driven terminal's row of the result. Charge is shown on terminals alone. */
export function meshOf(
  scene: Scene,
  { elements, driven, blocks = [], depth }: Surface,
  quantity: SceneMesh['quantity'],
  rowOf: (terminal: number) => readonly (number | null)[],
): SceneMesh {
  const isShaded = ({ role, density }: SurfaceElement): boolean =>
    density !== undefined && (role === 'terminal' || quantity === 'current');
  const cellsAt = (fineness: number): number =>
    elements.filter(isShaded).reduce((sum, each) => sum + cellsOf(each, fineness).reduce((u, v) => u * v), 0);
  const fineness = FINENESSES.find((each) => cellsAt(each) <= MOST_CELLS) ?? 1;
  const layerOf = layerFinder(scene);
  const groups = new Map<string, SurfaceElement[]>();
  for (const element of elements.map(outward)) {
    const key = `${element.role} ${layerOf(element)}`;
    if (!groups.get(key)?.push(element)) groups.set(key, [element]);
  }
  const parts = [...groups.values()].map((own): MeshPart => {
    const hasDensity = isShaded(own[0]);
    const cells = own.map((element) => (hasDensity ? cellsOf(element, fineness) : [1, 1]));
    return {
      role: own[0].role,
      layer: layerOf(own[0]),
      quads: inScene(
        scene,
        own.flatMap(({ quad }) => quad.flat()),
      ),
      owners: Int32Array.from(own, ({ terminal = -1 }) => terminal),
      cells: Int32Array.from(cells.flat()),
      densities: (hasDensity ? driven : []).map((_, k) =>
        Float32Array.from(own.flatMap((element, e) => meansOf(element, cells[e], k))),
      ),
    };
  });
  return {
    quantity,
    parts,
    drives: driven.map((net) => ({ net, row: rowOf(net) })),
    blocks: inScene(scene, blocks.flat()),
    depth,
  };
}
