// What a facet sees along a ray: its neighbours, and which of its sides is inside a solid.
import { type BoxTree, search } from '../../structure/box-tree.js';
import { sumOf } from '../../structure/numbers.js';
import { dot, minus, norm, plus, type Point } from '../../structure/vectors.js';
import type { Complex } from '../complex.js';
import { areaOf, areaVector, beyondSide, type Facet, SPECK, STEPS, treeOf } from './facets.js';

interface Hit {
  readonly facet: Facet;
  /** Along the axis, with its sign. */
  readonly distance: number;
}

/** Weights of the corners that no tidy geometry has an edge in line with. */
const ASKEW = [Math.SQRT2, Math.LN2, Math.LOG10E * 2.5, Math.SQRT1_2 * 1.3];

function pointIn({ corners }: Facet): Point {
  const weights = ASKEW.slice(0, corners.length);
  const total = sumOf(weights);
  return weights.reduce<Point>(
    (sum, weight, k) => plus(sum, weight / total, minus(corners[k], corners[0])),
    corners[0],
  );
}

function steepestAxis({ normal }: Facet): number {
  const sizes = normal.map(Math.abs);
  return sizes.indexOf(Math.max(...sizes));
}

export class Sight {
  private readonly tree: BoxTree;

  constructor(private readonly facets: readonly Facet[]) {
    this.tree = treeOf(facets);
  }

  /** The facets that a line along an axis crosses, nearest first. */
  through(p: Point, axis: number): Hit[] {
    const window = [...p, ...p].map((x, k) => (k % 3 === axis ? (k < 3 ? -1 : 1) : x) * STEPS);
    const hits: Hit[] = [];
    search(this.tree, window, (index) => {
      const facet = this.facets[index];
      const distance = dot(facet.normal, minus(facet.corners[0], p)) / facet.normal[axis];
      const met = p.with(axis, p[axis] + distance);
      if (Math.abs(distance) > SPECK && facet.corners.every((_, k) => beyondSide(facet, k)(met) < 0))
        hits.push({ facet, distance });
    });
    return hits.sort((a, b) => Math.abs(a.distance) - Math.abs(b.distance));
  }

  /** Those before a facet's front, and those behind it. */
  from(facet: Facet): [ahead: Hit[], behind: Hit[]] {
    const axis = steepestAxis(facet);
    const hits = this.through(pointIn(facet), axis).filter((hit) => hit.facet !== facet);
    return [
      hits.filter(({ distance }) => distance * facet.normal[axis] > 0),
      hits.filter(({ distance }) => distance * facet.normal[axis] < 0),
    ];
  }

  /** The nearest facet on each side, and the medium that it has toward this one. */
  neighbours(facet: Facet): ({ facet: Facet; medium: Complex } | undefined)[] {
    const axis = steepestAxis(facet);
    return this.from(facet).map((hits) => {
      const hit = hits.at(0);
      return (
        hit && {
          facet: hit.facet,
          medium: hit.facet.sides[hit.distance * hit.facet.normal[axis] < 0 ? 'front' : 'back'],
        }
      );
    });
  }
}

/** For each facet, whether its front is outside. Nothing, unless they close round a solid. */
export function outwardFronts(facets: readonly Facet[], axes: number): boolean[] | undefined {
  const sight = new Sight(facets);
  const seen = facets.map((facet) => sight.from(facet));
  if (seen.length === 0 || seen.some(([ahead, behind]) => (ahead.length + behind.length) % 2 === 0))
    return undefined;
  const fronts = seen.map(([ahead]) => ahead.length % 2 === 0);
  const area = facets.reduce((sum, { corners }) => sum + areaOf(corners), 0);
  const gap = facets.reduce<Point>(
    (sum, { corners }, i) => plus(sum, fronts[i] ? 1 : -1, areaVector(corners)),
    [0, 0, 0],
  );
  // Two equal sheets face to face pass those tests, but are open to the side.
  const [axis, p] = [steepestAxis(facets[0]), pointIn(facets[0])];
  const inner = p.with(axis, p[axis] + seen[0][Number(fronts[0])][0].distance / Math.E);
  const isWalled = [0, 1, 2]
    .slice(0, axes)
    .every((a) => sight.through(inner, a).filter(({ distance }) => distance > 0).length % 2 === 1);
  return isWalled && norm(gap) < 1e-5 * area ? fronts : undefined;
}
