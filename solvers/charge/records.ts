// A mesh as the kernels read it.
import { gaussRule } from '../bem/nodes.js';
import { cross, dot, minus, norm, plus, type Point, type Quad, unit } from '../bem/quad.js';
import type { Arena } from '../runtime/arena.js';
import { isSame } from './complex.js';
import * as at from './kernels/layout.js';
import type { Element } from './mesh.js';

export interface Records {
  readonly job: number;
  readonly elements: number;
  /** In a cross-section, lengths. */
  readonly areas: Float64Array;
  /** About the mean potential on each of its own unit charge. */
  readonly selves: Float64Array;
}

const GAUSS = 1 / Math.sqrt(3);
const RULES = Array.from({ length: at.MOST_ORDER }, (_, i) => gaussRule(i + 1));

function writeRules(arena: Arena, job: number, tolerance: number): void {
  RULES.forEach((alongS, i) => {
    // A rule of order n errs by about rho^-2n, for the ellipse of that size that reaches the nearest singularity.
    const rho = tolerance ** (-1 / (2 * (i + 1)));
    arena.floats[((job + at.JOB_GAPS) >> 2) + i] = (rho - 1 / rho) / 2;
    RULES.forEach((alongT, j) => {
      const points = alongS.flatMap((s) => alongT.map((t) => [s.x, t.x, (s.weight * t.weight) / 4]));
      const rule = arena.allocate(48 * Math.ceil(points.length / 4));
      points.forEach((point, k) =>
        point.forEach(
          (value, part) => (arena.floats[(rule >> 2) + 12 * (k >> 2) + 4 * part + (k & 3)] = value),
        ),
      );
      arena.ints[((job + at.JOB_RULES) >> 2) + (at.MOST_ORDER + 1) * (i + 1) + j + 1] = rule;
    });
  });
}

/** Writes an element's record, and fills `moments` with its row of them. Returns its area and its longer side. */
function writeElement(
  { doubles, floats }: Arena,
  element: number,
  [a, b, c, d]: Quad,
  isPlane: boolean,
  tolerance: number,
  moments: Float64Array,
): [number, number] {
  const [bottom, top, left] = [minus(b, a), minus(d, c), minus(c, a)];
  const [u, v, twist] = [
    [0, 1, 2].map((k) => (bottom[k] + top[k]) / 4),
    [0, 1, 2].map((k) => (left[k] + d[k] - b[k]) / 4),
    [0, 1, 2].map((k) => (top[k] - bottom[k]) / 4),
  ];
  const middle = plus(plus(plus(a, 1, u), 1, v), -1, twist);
  const spanned = cross(u, v);
  const [quarter, normal, x] = [norm(spanned), unit(spanned), unit(u)];
  const axes = [x, cross(normal, x), normal];
  const slopes = [dot(cross(u, twist), normal) / quarter, dot(cross(twist, v), normal) / quarter];
  const area = isPlane ? 2 * norm(u) : 4 * quarter;
  const [wide, narrow] = [element >> 3, element >> 2];
  [middle, u, v, twist, ...axes].forEach((vector, k) => doubles.set(vector, wide + 3 * k));
  doubles[wide + at.ELEMENT_AREA / 8] = area;
  doubles.set(slopes, wide + at.ELEMENT_SLOPES / 8);

  const extent = [0, 0];
  const outline = [a, b, d, c].map((p) => minus(p, middle));
  outline.forEach((p, k) => {
    const side = minus(outline[(k + 1) & 3], p);
    const [along, across, length] = [dot(p, axes[0]), dot(p, axes[1]), norm(side)];
    doubles.set(
      [along, across, dot(side, axes[0]) / (length || 1), dot(side, axes[1]) / (length || 1), length],
      wide + (at.ELEMENT_SIDES + k * at.SIDE_BYTES) / 8,
    );
    extent[0] = Math.max(extent[0], Math.abs(along));
    extent[1] = Math.max(extent[1], Math.abs(across));
  });
  [u, v, twist].forEach((vector, k) => floats.set(vector, narrow + at.ELEMENT_SHAPE / 4 + 4 * k));
  for (let k = 0; k < 9; k++)
    floats[narrow + at.ELEMENT_ROTATION / 4 + 4 * (k % 3) + Math.floor(k / 3)] =
      axes[Math.floor(k / 3)][k % 3];
  floats.set(extent, narrow + at.ELEMENT_EXTENT / 4);

  const shift = plus(plus([0, 0, 0], slopes[0] / 3, u), slopes[1] / 3, v);
  const halves = [Math.max(norm(bottom), norm(top)) / 2, Math.max(norm(left), norm(minus(d, b))) / 2];
  const radius = isPlane ? area / 2 : Math.max(...outline.map((p) => norm(minus(p, shift))));
  floats.set([...halves, radius], narrow + at.ELEMENT_HALVES / 4);

  // Two Gauss points each way give the second moments exactly.
  moments.fill(0);
  let trace = 0;
  for (let k = 0; k < 4; k++) {
    const [s, t] = [k & 1 ? GAUSS : -GAUSS, isPlane ? 0 : k & 2 ? GAUSS : -GAUSS];
    const p: Point = [0, 1, 2].map((i) => s * u[i] + t * v[i] + s * t * twist[i] - shift[i]);
    const weight = (1 + slopes[0] * s + slopes[1] * t) / 4;
    trace += weight * dot(p, p);
    for (let i = 0; i < 6; i++)
      moments[at.MOMENT_QUADRUPOLE + i] +=
        (isPlane ? 2 : 1.5) * weight * p[i % 3] * p[i < 3 ? i : (i + 1) % 3];
  }
  for (let k = 0; k < 3; k++) {
    const centre = isPlane && k === 2 ? 0 : middle[k] + shift[k];
    moments[at.MOMENT_CENTRE + k] = centre;
    moments[at.MOMENT_REST + k] = centre - Math.fround(centre);
    moments[at.MOMENT_QUADRUPOLE + k] -= isPlane ? trace : trace / 2;
    moments[at.MOMENT_NORMAL + k] = normal[k];
  }
  // The moments left out are those of a needle of this half-length: the fourth, and the third if it tapers.
  const taper = Math.abs(slopes[0]) + Math.abs(slopes[1]);
  moments[at.MOMENT_REACH] =
    Math.sqrt(3 * trace) * Math.max((15 * tolerance) ** -0.25, Math.cbrt(taper / (80 * tolerance)), 1.5);
  return [area, 2 * (isPlane ? halves[0] : Math.max(...halves))];
}

export function writeRecords(
  arena: Arena,
  mesh: readonly Element[],
  isPlane: boolean,
  tolerance: number,
): Records {
  const job = arena.allocate(at.JOB_BYTES);
  writeRules(arena, job, tolerance);
  const stride = 4 * (mesh.length + 4);
  const [elements, moments] = [at.ELEMENT_BYTES * mesh.length, at.MOMENT_COLUMNS * stride].map((bytes) =>
    arena.allocate(bytes),
  );
  arena.ints.set([elements, moments, stride, Number(isPlane)], job >> 2);
  arena.doubles[(job + at.JOB_TOLERANCE) >> 3] = tolerance;
  const [areas, selves, row] = [mesh.length, mesh.length, at.MOMENT_COLUMNS].map(
    (length) => new Float64Array(length),
  );
  mesh.forEach(({ quad, sides }, i) => {
    const element = elements + i * at.ELEMENT_BYTES;
    const [area, length] = writeElement(arena, element, quad, isPlane, tolerance, row);
    arena.ints[(element + at.ELEMENT_IS_TWO_SIDED) >> 2] = Number(!isSame(sides.front, sides.back));
    for (let column = 0; column < row.length; column++)
      arena.floats[((moments + column * stride) >> 2) + i] = row[column];
    areas[i] = area;
    selves[i] = isPlane ? 3 - 2 * Math.log(length) : (1 + 2 * Math.asinh((length * length) / area)) / length;
  });
  return { job, elements, areas, selves };
}
