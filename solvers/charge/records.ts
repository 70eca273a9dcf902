// A mesh as the kernels read it.
import { gaussRule } from '../linalg/gauss.js';
import type { Arena } from '../runtime/arena.js';
import { isSame } from './complex.js';
import type { Hand } from './hand.js';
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

export function writeRecords(
  { algebra: { arena }, kernels, desk }: Hand,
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
  const { doubles, floats, ints } = arena;
  mesh.forEach(({ quad, sides }, i) => {
    const element = elements + i * at.ELEMENT_BYTES;
    for (let k = 0; k < 4; k++) doubles.set(quad[k], (element >> 3) + 3 * k);
    ints[(element + at.ELEMENT_IS_TWO_SIDED) >> 2] = Number(!isSame(sides.front, sides.back));
  });
  kernels.attach(job, desk);
  kernels.describeElements(mesh.length);
  const [areas, selves] = [0, 1].map(() => new Float64Array(mesh.length));
  for (let i = 0, element = elements; i < mesh.length; i++, element += at.ELEMENT_BYTES) {
    const halves = (element + at.ELEMENT_HALVES) >> 2;
    const length = 2 * Math.max(floats[halves], isPlane ? 0 : floats[halves + 1]);
    areas[i] = doubles[(element + at.ELEMENT_AREA) >> 3];
    selves[i] = isPlane
      ? 3 - 2 * Math.log(length)
      : (1 + 2 * Math.asinh((length * length) / areas[i])) / length;
  }
  return { job, elements, areas, selves };
}
