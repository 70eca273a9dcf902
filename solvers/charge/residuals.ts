// What the equations leave within each element, and what that does to the capacitances.
//
// Let r be the miss of a conductor's potential, and rho the free charge left on an interface; both have no mean over an
// element. By reciprocity the true C_kl is the computed one plus the integrals of rho_k u_l and of r_k q_l, for the
// true potential u and free charge q. With the computed u the first is the `coupling` term. What remains of both is the
// `energy` of the residuals, which is judged from four samples along each of an element's lines.
import type { Quad } from '../bem/quad.js';
import { gaussRule } from '../linalg/gauss.js';
import type { Arena } from '../runtime/arena.js';
import { minus, norm, type Point } from '../structure/vectors.js';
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

/** What the lines of one element share. */
interface Site {
  readonly index: number;
  readonly area: number;
  readonly isMetal: boolean;
  /** The mean of the permittivities on its two sides, and their difference. */
  readonly medium: Complex;
  readonly jump: Complex;
  /** The lower of them, if it is an interface that is judged as metal too, and otherwise nil. */
  readonly lower: number;
}

class Sampler {
  private readonly energy: Gram;
  private readonly coupling: Gram;
  private readonly damping: Float64Array;
  private readonly blind: Float64Array;
  private readonly own: Float64Array;
  private readonly other: Float64Array;
  /** Each has four rows of samples. */
  private readonly potentials: number;
  private readonly fields: number;
  private readonly ends: Uint8Array;
  private readonly arena: Arena;

  constructor(
    private readonly hand: Hand,
    private readonly probing: Probing,
    room: number,
  ) {
    const { width } = probing;
    this.arena = hand.algebra.arena;
    this.ends = new Uint8Array(this.arena.memory.buffer, probing.ends);
    [this.damping, this.blind, this.own, this.other] = [0, 1, 2, 3].map(() => new Float64Array(width));
    [this.energy, this.coupling] = [0, 1].map(
      (k) => new Gram(hand.algebra, probing, room + k * Gram.bytes(width), this.damping, this.blind),
    );
    [this.potentials, this.fields] = [0, 1].map((k) => room + 2 * Gram.bytes(width) + 16 * k * width);
  }

  take(index: number, quad: Quad, front: Complex, back: Complex): void {
    const { isPlane, width, ceilings, elements, metal } = this.probing;
    const area = this.arena.doubles[(elements + index * at.ELEMENT_BYTES + at.ELEMENT_AREA) >> 3];
    const isJudgedAsMetal = index >= metal && contrastExceeds(front, back, JUDGED_AS_METAL);
    const site = {
      index,
      area: area * (isTriangle(quad) ? MEDIAN_SHARE : 1),
      isMetal: index < metal,
      medium: mean(front, back),
      jump: added(front, -1, back),
      lower: isJudgedAsMetal ? Math.min(magnitude(front), magnitude(back)) : 0,
    };
    for (let k = 0; k < width; k++) this.damping[k] = Math.min(1, ceilings[k] / magnitude(site.medium));
    const lines = linesOf(quad, isPlane);
    for (let line = 0; line < lines.length; line++) this.markLine(site, line, lines[line][0], lines[line][1]);
  }

  totals(): Grams {
    return { energy: this.energy.total(), coupling: this.coupling.total(), blind: this.blind };
  }

  private markLine(site: Site, line: number, p: Point, q: Point): void {
    const { isPlane, errors } = this.probing;
    const { index, area, isMetal } = site;
    const length = norm(minus(q, p));
    // A charge that varies along a narrow strip has this many times less potential than on a broad one.
    const slenderness = isPlane ? 0 : (length * length) / (2 * area);
    const narrowing = isPlane ? 1 : slenderness / Math.asinh(slenderness);
    const breadth = (narrowing * area) / length;
    this.sample(index, p, q, breadth, isMetal);
    let error = isMetal ? this.onMetal(site, breadth) : this.onInterface(site, length / narrowing);
    let samples = isMetal ? this.potentials : this.fields;
    if (site.lower > 0) {
      this.sample(index, p, q, breadth, true);
      const asMetal = this.asMetal(breadth * site.lower);
      if (asMetal > error) samples = this.potentials;
      error += asMetal;
    }
    this.arena.floats[(errors >> 2) + MOST_LINES * index + line] = length < SHORTEST ? 0 : error;
    this.ends[MOST_LINES * index + line] = this.singularEnds(samples);
  }

  /** Metal needs no fields. */
  private sample(index: number, p: Point, q: Point, breadth: number, asMetal: boolean): void {
    const { hand, potentials } = this;
    const { width, nodes, charges, strengths, noise } = this.probing;
    const { doubles, floats } = this.arena;
    const shares = asMetal ? ON_METAL : ON_INTERFACE;
    const points = (hand.desk + at.DESK_PROBE) >> 3;
    for (let k = 0; k < 12; k++) doubles[points + k] = p[k >> 2] + shares[k & 3] * (q[k >> 2] - p[k >> 2]);
    floats.fill(0, potentials >> 2, (potentials >> 2) + (asMetal ? 4 : 8) * width);
    hand.kernels.probe(
      nodes[0],
      nodes[1],
      charges,
      strengths,
      4 * width,
      index,
      norm(minus(q, p)),
      Math.sqrt(noise / breadth),
      potentials,
      asMetal ? 0 : this.fields,
    );
  }

  private onMetal({ medium }: Site, breadth: number): number {
    const factor = times([breadth, 0], medium);
    let error = 0;
    for (let n = 0; n < 3; n++)
      error += this.energy.add(factor, this.mode(METAL_MODES[n], this.potentials, this.own), this.own);
    return error;
  }

  private onInterface({ area, medium, jump }: Site, length: number): number {
    const { own, other } = this;
    let error = 0;
    for (let n = 0; n < 3; n++) {
      const elastance = length / (4 * Math.PI * (n + 1));
      this.mode(INTERFACE_MODES[n], this.fields, own);
      this.mode(INTERFACE_MODES[n], this.potentials, other);
      error += this.energy.add(times(times([area * elastance, 0], jump), over(jump, medium)), own, own);
      error += COUPLING_DOUBT * this.coupling.add(times([area, 0], jump), own, other);
    }
    return error;
  }

  private asMetal(factor: number): number {
    const { width, weights } = this.probing;
    let error = 0;
    for (const shape of METAL_MODES) {
      const values = this.mode(shape, this.potentials, this.own);
      for (let k = 0; k < width; k++) {
        this.blind[k] += factor * values[k] ** 2;
        error += weights[k] * factor * values[k] ** 2;
      }
    }
    return error;
  }

  private mode(shape: readonly number[], samples: number, out: Float64Array): Float64Array {
    const { width } = this.probing;
    const { floats } = this.arena;
    for (let k = 0, at = samples >> 2; k < width; k++, at++)
      out[k] =
        shape[0] * floats[at] +
        shape[1] * floats[at + width] +
        shape[2] * floats[at + 2 * width] +
        shape[3] * floats[at + 3 * width];
    return out;
  }

  /** A bit for each end of the line. */
  private singularEnds(samples: number): number {
    const low = this.change(samples, 0);
    const middle = this.change(samples, 1);
    const high = this.change(samples, 2);
    return (
      Number(low > STEEP * middle && 6 * low > high) + 2 * Number(high > STEEP * middle && 6 * high > low)
    );
  }

  private change(samples: number, from: number): number {
    const { width, weights } = this.probing;
    const { floats } = this.arena;
    let sum = 0;
    for (let k = 0, at = (samples >> 2) + from * width; k < width; k++, at++)
      sum += weights[k] * (floats[at + width] - floats[at]) ** 2;
    return sum;
  }
}

/** Writes the Marks of the elements from `first` on. */
export function sampleResiduals(
  hand: Hand,
  probing: Probing,
  first: number,
  numbers: Float64Array,
  room: number,
): Grams {
  const sampler = new Sampler(hand, probing, room);
  const point = (at: number): Point => [numbers[at], numbers[at + 1], numbers[at + 2]];
  const complex = (at: number): Complex => [numbers[at], numbers[at + 1]];
  for (let index = first, from = 0; from < numbers.length; index++, from += QUAD_NUMBERS) {
    const c = point(from + 6);
    const d = point(from + 9);
    const quad: Quad = [point(from), point(from + 3), c, norm(minus(c, d)) === 0 ? c : d];
    sampler.take(index, quad, complex(from + 12), complex(from + 14));
  }
  return sampler.totals();
}
