// What the equations leave within each element, and what that does to the capacitances.
//
// Let r be the miss of a conductor's potential, and rho the free charge left on an interface; both have no mean over an
// element. By reciprocity the true C_kl is the computed one plus the integrals of rho_k u_l and of r_k q_l, for the
// true potential u and free charge q. With the computed u the first is the `coupling` term. What remains of both is the
// `energy` of the residuals, which is judged from four samples along each of an element's lines.
import { gaussRule } from '../bem/nodes.js';
import { minus, norm, type Point, type Quad } from '../bem/quad.js';
import type { Run } from './blocks.js';
import { added, type Complex, magnitude, mean, over, times } from './complex.js';
import { contrastExceeds, JUDGED_AS_METAL } from './contrast.js';
import { Gram } from './gram.js';
import type { Hand } from './hand.js';
import * as at from './kernels/layout.js';
import { isTriangle, linesOf, MOST_LINES, SHORTEST } from './mesh.js';

/** Solutions side by side in rows of `width` columns, with their multipoles. */
export interface Probing {
  readonly isPlane: boolean;
  readonly parts: number;
  readonly width: number;
  readonly elements: number;
  /** So many elements are conductors'. */
  readonly metal: number;
  readonly charges: number;
  readonly strengths: number;
  readonly nodes: Run;
  /** The squared noise in a line's samples, times its breadth, that would not matter. */
  readonly noise: number;
  /** By column: how much its error counts, and the permittivity above which its residuals say nothing. */
  readonly weights: Float64Array;
  readonly ceilings: Float64Array;
  /** The addresses of the Marks. */
  readonly errors: number;
  readonly ends: number;
}

/** Sums over elements of products of two columns. */
export interface Grams {
  readonly energy: Float64Array;
  readonly coupling: Float64Array;
  /** By column: the sizes of the terms that were left out, being above its ceiling. */
  readonly blind: Float64Array;
}

/** Numbers sent for each element: its corners, then the permittivities before and behind it. */
export const QUAD_NUMBERS = 16;
/** The share of the coupling term that may be wrong. */
export const COUPLING_DOUBT = 0.25;

/** A conductor's samples include the ends: the fringe at the edge of a thin gap shows nowhere else. */
const ON_METAL = [0, 0.25, 0.75, 1];
/**
 * Energy, for unit breadth, is the sum of the squares of these. They are exact for three cases in a plane: the sawtooth
 * that steps leave of a linear density, a strip of uniform charge, and a strip in a uniform field.
 */
const METAL_MODES = [
  [0.225, -1.5, 1.5, -0.225],
  [-0.715, 0, 0, 0.715],
  [0.75, -0.75, -0.75, 0.75],
];
const GAUSS = gaussRule(4);
const ON_INTERFACE = GAUSS.map(({ x }) => (1 + x) / 2);
/** Legendre's polynomials 1 to 3, of unit mean square. */
const INTERFACE_MODES = [
  GAUSS.map(({ x, weight }) => (weight / 2) * Math.sqrt(3) * x),
  GAUSS.map(({ x, weight }) => (weight / 4) * Math.sqrt(5) * (3 * x * x - 1)),
  GAUSS.map(({ x, weight }) => (weight / 4) * Math.sqrt(7) * (5 * x * x - 3) * x),
];
/** With this weight a triangle's three lines give the covariance of linear functions exactly. */
const MEDIAN_SHARE = 64 / 81;
/** An end is singular if the residual changes there by this many times its change in the middle, in squares. */
const STEEP = 1.5;

export function roomToSample(width: number): number {
  return 2 * Gram.bytes(width) + 32 * width;
}

/** Writes the Marks of the elements from `first` on. */
export function sampleResiduals(
  hand: Hand,
  probing: Probing,
  first: number,
  numbers: Float64Array,
  room: number,
): Grams {
  const { isPlane, width, weights, ceilings } = probing;
  const { doubles, floats, memory } = hand.algebra.arena;
  const ends = new Uint8Array(memory.buffer, probing.ends);
  const [damping, blind, own, other] = [0, 1, 2, 3].map(() => new Float64Array(width));
  const [energy, coupling] = [0, 1].map(
    (k) => new Gram(hand.algebra, probing, room + k * Gram.bytes(width), damping, blind),
  );
  const [potentials, fields] = [0, 1].map((k) => room + 2 * Gram.bytes(width) + 16 * k * width);
  const mode = (shape: readonly number[], samples: number, out: Float64Array): Float64Array => {
    for (let k = 0, at = samples >> 2; k < width; k++, at++)
      out[k] =
        shape[0] * floats[at] +
        shape[1] * floats[at + width] +
        shape[2] * floats[at + 2 * width] +
        shape[3] * floats[at + 3 * width];
    return out;
  };
  const change = (samples: number, from: number): number => {
    let sum = 0;
    for (let k = 0, at = (samples >> 2) + from * width; k < width; k++, at++)
      sum += weights[k] * (floats[at + width] - floats[at]) ** 2;
    return sum;
  };

  for (let index = first, from = 0; from < numbers.length; index++, from += QUAD_NUMBERS) {
    const [a, b, c, d] = [0, 3, 6, 9].map((k): Point => [
      numbers[from + k],
      numbers[from + k + 1],
      numbers[from + k + 2],
    ]);
    const quad: Quad = [a, b, c, norm(minus(c, d)) === 0 ? c : d];
    const [front, back] = [12, 14].map((k): Complex => [numbers[from + k], numbers[from + k + 1]]);
    const [medium, jump, isMetal] = [mean(front, back), added(front, -1, back), index < probing.metal];
    const area =
      doubles[(probing.elements + index * at.ELEMENT_BYTES + at.ELEMENT_AREA) >> 3] *
      (isTriangle(quad) ? MEDIAN_SHARE : 1);
    const lower = Math.min(magnitude(front), magnitude(back));
    const isJudgedAsMetal = !isMetal && contrastExceeds(front, back, JUDGED_AS_METAL);
    for (let k = 0; k < width; k++) damping[k] = Math.min(1, ceilings[k] / magnitude(medium));
    linesOf(quad, isPlane).forEach(([p, q], line) => {
      const length = norm(minus(q, p));
      // A charge that varies along a narrow strip has this many times less potential than on a broad one.
      const slenderness = isPlane ? 0 : (length * length) / (2 * area);
      const narrowing = isPlane ? 1 : slenderness / Math.asinh(slenderness);
      const breadth = (narrowing * area) / length;
      const sample = (shares: readonly number[], withFields: boolean): void => {
        shares.forEach((share, i) => {
          for (let axis = 0; axis < 3; axis++)
            doubles[((hand.desk + at.DESK_PROBE) >> 3) + 4 * axis + i] =
              p[axis] + share * (q[axis] - p[axis]);
        });
        floats.fill(0, potentials >> 2, (potentials >> 2) + (withFields ? 8 : 4) * width);
        const allowed = Math.sqrt(probing.noise / breadth);
        hand.kernels.probe(
          ...probing.nodes,
          probing.charges,
          probing.strengths,
          4 * width,
          index,
          length,
          allowed,
          potentials,
          withFields ? fields : 0,
        );
      };
      sample(isMetal ? ON_METAL : ON_INTERFACE, !isMetal);
      let error = 0;
      for (let n = 0; n < 3; n++) {
        if (isMetal)
          error += energy.add(times([breadth, 0], medium), mode(METAL_MODES[n], potentials, own), own);
        else {
          const elastance = length / (4 * Math.PI * (n + 1) * narrowing);
          error += energy.add(
            times(times([area * elastance, 0], jump), over(jump, medium)),
            mode(INTERFACE_MODES[n], fields, own),
            own,
          );
          error +=
            COUPLING_DOUBT *
            coupling.add(times([area, 0], jump), own, mode(INTERFACE_MODES[n], potentials, other));
        }
      }
      let samples = isMetal ? potentials : fields;
      if (isJudgedAsMetal) {
        sample(ON_METAL, false);
        let asMetal = 0;
        for (const shape of METAL_MODES)
          mode(shape, potentials, own).forEach((value, k) => {
            blind[k] += breadth * lower * value ** 2;
            asMetal += weights[k] * breadth * lower * value ** 2;
          });
        if (asMetal > error) samples = potentials;
        error += asMetal;
      }
      const [low, middle, high] = [0, 1, 2].map((k) => change(samples, k));
      floats[(probing.errors >> 2) + MOST_LINES * index + line] = length < SHORTEST ? 0 : error;
      ends[MOST_LINES * index + line] =
        Number(low > STEEP * middle && 6 * low > high) + 2 * Number(high > STEEP * middle && 6 * high > low);
    });
  }
  return { energy: energy.total(), coupling: coupling.total(), blind };
}
