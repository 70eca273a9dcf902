// Collocation nodes, their Lagrange polynomials, and the quadrature tables of the kernels.
//
// Collocating at the Gauss nodes of a weight is much like testing against polynomials times that weight. With
// the edge's own singularity as the weight, the test functions resemble the charge density, and the total
// charge is far more accurate than the density itself.
import { gaussRule, jacobiRoots } from '../linalg/gauss.js';
import type { Arena } from '../runtime/arena.js';
import * as at from './kernels/layout.js';

let allRules: ReturnType<typeof gaussRule> | undefined;

function rules(): ReturnType<typeof gaussRule> {
  return (allRules ??= Array.from({ length: at.MOST_POINTS }, (_, n) => gaussRule(n + 1)).flat());
}

/** A rule of q points misses by about rho^-2q, where rho sums the half axes of the ellipse through the point. */
export function writeRules(arena: Arena, tolerance: number): number {
  const address = arena.allocate(at.RULES_BYTES);
  arena.doubles.set(
    rules().map(({ x }) => x),
    (address + at.RULES_POINTS) >> 3,
  );
  arena.doubles.set(
    rules().map(({ weight }) => weight),
    (address + at.RULES_WEIGHTS) >> 3,
  );
  const needed = new Uint8Array(
    arena.ints.buffer,
    address + at.RULES_NEEDED,
    at.MOST_NODES * at.DISTANCE_STEPS,
  );
  for (let i = 0; i < needed.length; i++) {
    const [degree, step] = [Math.floor(i / at.DISTANCE_STEPS), i % at.DISTANCE_STEPS];
    const distance = Math.sqrt(2 ** ((step >> 1) + at.NEAREST_EXPONENT) * (step & 1 ? 1.5 : 1));
    const points = Math.ceil((degree - Math.log(tolerance) / Math.asinh(distance)) / 2 - 0.15);
    needed[i] = Math.min(at.MOST_POINTS, Math.max(points, (degree >> 1) + 1));
  }
  return address;
}

export interface Basis {
  readonly address: number;
  /** In [-1, 1]. */
  readonly nodes: readonly number[];
  /** The integral of each polynomial, and of x times it. */
  readonly integrals: readonly number[];
  readonly moments: readonly number[];
}

/** The ends are the exponents of the weight at -1 and at 1. */
export function writeBasis(arena: Arena, count: number, lowEnd: number, highEnd: number): Basis {
  const nodes = jacobiRoots(count, highEnd, lowEnd);
  const polynomials = nodes.map((own) =>
    nodes
      .filter((node) => node !== own)
      .reduce((p, node) => [...p, 0].map((c, k) => ((p[k - 1] ?? 0) - node * c) / (own - node)), [1]),
  );
  const address = arena.allocate(at.BASIS_BYTES);
  polynomials.forEach((coefficients, i) => {
    arena.doubles.set(coefficients, ((address + at.BASIS_COEFFICIENTS) >> 3) + at.MOST_NODES * i);
    rules().forEach(({ x, weight }, g) => {
      arena.floats[((address + at.BASIS_WEIGHTED) >> 2) + 4 * g + i] =
        weight * coefficients.reduceRight((sum, c) => sum * x + c, 0);
    });
  });
  const against = (power: number): number[] =>
    polynomials.map((coefficients) =>
      coefficients.reduce((sum, c, k) => sum + ((k + power) % 2 ? 0 : (2 * c) / (k + power + 1)), 0),
    );
  return { address, nodes, integrals: against(0), moments: against(1) };
}
