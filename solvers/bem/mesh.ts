// Cuts faces into elements that are graded toward singular edges, and long along them.
//
// Across an edge an element may extend `growth` times its distance from it, or `floor` times the edge's scale.
// Of the slabs that could be peeled off a face's four sides within that rule, the thickest goes first. That
// lays rings round a small feature on a large plane, and strips along a wire.
import { cross, dot, minus, norm, plus, unit } from '../structure/vectors.js';
import type { Edge } from './edges.js';
import type { Face } from './faces.js';
import { TOLERANCE, VOID } from './problem.js';
import { type Frame, frameOf, type Quad, split } from './quad.js';
import { CORNER, KNIFE, weightExponent } from './singularity.js';

export interface Fineness {
  readonly floor: number;
  readonly growth: number;
}

export interface Element {
  readonly face: Face;
  readonly quad: Quad;
  /** Along u, then v: the number of nodes, and how that follows the order. */
  readonly nodes: readonly number[];
  readonly needs: readonly ('all' | 'fewer' | 'two' | 'one')[];
  /** The exponent of the nodes' weight at u = 0, u = 1, v = 0 and v = 1. */
  readonly ends: readonly number[];
}

/** An extent this little over its limit is let pass, so that rounding does not decide. */
const SLACK = 1.05;
/** Where the limit is this many times the extent, one node fewer will do. */
const AMPLE = 5;
/** The share of an element that its nodes resolve. */
const SMALL = 0.1;
const SHARPEST = 2.5;
/** Where a sheet's edge pierces a face, no choice of nodes follows the square root, so the elements shrink to this. */
const PIERCED = 1 / 4;

interface Limits {
  readonly extents: number[];
  /** The thickest slab allowed from each side. */
  readonly slabs: number[];
  readonly ends: number[];
  /** The edges that can still matter to a part of the quad. */
  readonly edges: Edge[];
}

/**
 * The error of the element at an edge goes as its size to the power 2 lambda. A sharper singularity than
 * one medium gives therefore takes a smaller element, and one that shrinks faster.
 */
function finest({ scale, exponent, thickness }: Edge, floor: number): number {
  const sharpness = Math.min(SHARPEST, Math.max(1, (thickness === 0 ? KNIFE : CORNER) / exponent));
  return scale * floor * (SMALL * floor) ** (sharpness - 1);
}

/** The box round one edge at a time, measured from a quad's middle along its own u, v and normal. */
class Bearing {
  readonly low = new Float64Array(3);
  readonly high = new Float64Array(3);
  /** From the quad, along each of those. */
  readonly gaps = new Float64Array(3);

  constructor(
    private readonly frame: Frame,
    private readonly extents: readonly number[],
  ) {}

  take({ ends }: Edge): void {
    const { low, high, gaps, extents } = this;
    const { centre, axes, height, skew, taper } = this.frame;
    for (let end = 0; end < 2; end++) {
      const offset = minus(ends[end], centre);
      const v = dot(offset, axes[1]) / height;
      const u = dot(offset, axes[0]) - skew * v;
      high[0] = u + Math.sign(u) * (Math.abs(taper) - taper * Math.max(-1, Math.min(1, v)));
      high[1] = (v * extents[1]) / 2;
      high[2] = dot(offset, axes[2]);
      for (let a = 0; a < 3 && end === 0; a++) low[a] = high[a];
    }
    for (let a = 0; a < 3; a++) {
      const first = low[a];
      low[a] = Math.min(first, high[a]);
      high[a] = Math.max(first, high[a]);
      gaps[a] = Math.max(0, Math.max(low[a], -high[a]) - (a < 2 ? extents[a] / 2 : 0));
    }
  }
}

/** Thins the two slabs across direction `d` for an edge at this sine to it, and weights the side that it lies on. */
function yieldTo(
  { extents, slabs, ends }: Limits,
  edge: Edge,
  { low, high, gaps }: Bearing,
  d: number,
  sine: number,
  least: number,
  growth: number,
): void {
  const covered = Math.min(high[1 - d], extents[1 - d] / 2) - Math.max(low[1 - d], -extents[1 - d] / 2);
  for (let side = 2 * d; side < 2 * d + 2; side++) {
    // How far the edge begins ahead of this side, and ends behind it.
    const ahead = extents[d] / 2 + (side & 1 ? -high[d] : low[d]);
    const behind = -extents[d] / 2 + (side & 1 ? low[d] : -high[d]);
    const aside = Math.max(gaps[1 - d], gaps[2], behind);
    slabs[side] = Math.min(
      slabs[side],
      Math.max(Math.max(least, growth * aside) / sine, (growth * ahead) / (sine + growth)),
    );
    const isOnSide = Math.max(Math.abs(ahead), Math.abs(behind), gaps[2]) <= TOLERANCE && covered > TOLERANCE;
    if (isOnSide && edge.thickness !== undefined) {
      const isThin = 10 * edge.thickness < extents[d];
      ends[side] = Math.min(
        ends[side],
        weightExponent(isThin ? Math.min(KNIFE, edge.exponent) : edge.exponent),
      );
    }
  }
}

function limitsOf(quad: Quad, edges: readonly Edge[], { floor, growth }: Fineness): Limits {
  const frame = frameOf(quad);
  const { axes, width, height, skew, taper } = frame;
  const directions = [axes[0], unit(plus(axes[1], skew / height, axes[0]))];
  const extents = [2 * (width + Math.abs(taper)), 2 * Math.hypot(height, skew)];
  const limits: Limits = {
    extents,
    slabs: [Infinity, Infinity, Infinity, Infinity],
    ends: [0, 0, 0, 0],
    edges: [],
  };
  const ample = AMPLE * Math.max(extents[0], extents[1]);
  const bearing = new Bearing(frame, extents);
  const { low, high, gaps } = bearing;
  for (let k = 0; k < edges.length; k++) {
    const edge = edges[k];
    bearing.take(edge);
    const gap = Math.max(gaps[0], gaps[1], gaps[2]);
    if (gap > TOLERANCE && growth * gap > ample) continue;
    const pierces = edge.thickness === 0 && gaps[2] <= TOLERANCE && high[2] - low[2] > TOLERANCE;
    const least = finest(edge, floor) * (pierces ? PIERCED : 1);
    if (gap > TOLERANCE && least > ample) continue;
    limits.edges.push(edge);
    const along = unit(minus(edge.ends[1], edge.ends[0]));
    for (let d = 0; d < 2; d++) {
      const sine = norm(cross(along, directions[d]));
      if (sine >= 1e-6) yieldTo(limits, edge, bearing, d, sine, least, growth);
    }
  }
  return limits;
}

function meshQuad(
  face: Face,
  whole: Quad,
  near: readonly Edge[],
  fineness: Fineness,
  directions: number,
  longest: number,
  elements: Element[],
): void {
  for (let [quad, candidates] = [whole, near]; ;) {
    const { extents, slabs, ends, edges } = limitsOf(quad, candidates, fineness);
    slabs.forEach((slab, s) => (slabs[s] = Math.min(slab, longest)));
    const room = [0, 1].map((d) => Math.max(slabs[2 * d], slabs[2 * d + 1]) / extents[d]);
    let side = -1;
    for (let s = 0; s < 2 * directions; s++)
      if (SLACK * room[s >> 1] < 1 && !(slabs[s] <= slabs[side])) side = s;
    if (side < 0) {
      const needs = room.map((share, d) =>
        d >= directions ? 'one' : share > AMPLE && !ends[2 * d] && !ends[2 * d + 1] ? 'fewer' : 'all',
      );
      const isMirror = Math.min(face.back, face.front) === VOID;
      elements.push({
        face,
        quad,
        nodes: [1, 1],
        needs,
        ends: isMirror ? [0, 0, 0, 0] : ends,
      });
      return;
    }
    // The last two slabs share what is left, so that neither is a sliver.
    const [own, opposite] = [side, side ^ 1].map((s) => slabs[s] / extents[side >> 1]);
    const share = own / Math.max(1, own + opposite);
    const parts = split(quad, side >> 1, side & 1 ? 1 - share : share);
    meshQuad(face, parts[side & 1], edges, fineness, directions, longest, elements);
    [quad, candidates] = [parts[1 - (side & 1)], edges];
  }
}

export function withOrder(element: Element, order: number): Element {
  return {
    ...element,
    nodes: element.needs.map((need) =>
      need === 'one' ? 1 : need === 'two' ? 2 : need === 'fewer' && order > 2 ? order - 1 : order,
    ),
  };
}

/** The elements have one node each. A cross-section is divided along u alone. */
export function meshFaces(
  faces: readonly Face[],
  edges: readonly Edge[],
  fineness: Fineness,
  isPlane: boolean,
  longest: (face: Face) => number = () => Infinity,
): Element[] {
  const elements: Element[] = [];
  for (const face of faces)
    meshQuad(face, face.quad, edges, fineness, isPlane ? 1 : 2, longest(face), elements);
  return elements;
}
