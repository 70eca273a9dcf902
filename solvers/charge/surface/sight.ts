// What a facet sees along a ray: which of its sides is metal, and whether the media agree with its neighbours'.
import { dot, minus, norm, plus, type Point } from '../../bem/quad.js';
import { type BoxTree, search } from '../../structure/box-tree.js';
import { type Complex, isSame, spelt } from '../complex.js';
import { INTERFACE, type PanelModel } from '../panels.js';
import { areaOf, areaVector, beyondSide, type Facet, SPECK, STEPS, treeOf } from './facets.js';

interface Hit {
  readonly facet: Facet;
  /** Along the axis, with its sign. */
  readonly distance: number;
}

/** Weights of the corners that no tidy geometry has an edge in line with. */
const ASKEW = [Math.SQRT2, Math.LN2, Math.LOG10E * 2.5, Math.SQRT1_2 * 1.3];
const MOST_CHECKED = 2000;

function pointIn({ corners }: Facet): Point {
  const weights = ASKEW.slice(0, corners.length);
  const total = weights.reduce((sum, weight) => sum + weight, 0);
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

/** Where a sheet's two faces were given as two panels, puts their media in the order that the neighbours have. */
export function withTwinsInOrder(facets: readonly Facet[]): readonly Facet[] {
  const isOpen = ({ isTwin, sides }: Facet): boolean => isTwin === true && !isSame(sides.front, sides.back);
  if (!facets.some(isOpen)) return facets;
  const sight = new Sight(facets);
  return facets.map((facet) => {
    if (!isOpen(facet)) return facet;
    const { front, back } = facet.sides;
    const seen = sight
      .neighbours(facet)
      .map((each) => (each && !isOpen(each.facet) ? each.medium : undefined));
    const votes = (media: Complex[]): number =>
      seen.filter((medium, side) => medium && isSame(medium, media[side])).length;
    return votes([back, front]) > votes([front, back])
      ? { ...facet, sides: { ...facet.sides, front: back, back: front } }
      : facet;
  });
}

/** For each facet, whether its front is outside. Nothing, unless they close round a solid. */
function outwardFronts(facets: readonly Facet[], axes: number): boolean[] | undefined {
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

/**
 * A solid conductor that touches several media is filled with the commonest. Its charge then comes from the flux on
 * the true side of each panel, and Gauss's law holds in each medium however coarse the mesh: that is what keeps high
 * ratios of permittivity accurate.
 */
export function withMetalFilled(facets: readonly Facet[], model: PanelModel): Facet[] {
  const bodies = model.conductors.map((): Facet[] => []);
  for (const facet of facets) bodies[facet.sides.conductor]?.push(facet);
  const filled = new Map<Facet, Facet>();
  for (const body of bodies) {
    const [{ front }] = body.map(({ sides }) => sides);
    if (body.every(({ sides }) => isSame(sides.front, front) && isSame(sides.back, front))) continue;
    // Twins are most often a wall between two boxes that touch.
    for (const skin of [body.filter(({ isTwin }) => !isTwin), body]) {
      const fronts = outwardFronts(skin, model.dimensions);
      if (!fronts) continue;
      const outer = skin.map(({ sides }, i) => (fronts[i] ? sides.front : sides.back));
      const counts = new Map<string, number>();
      for (const medium of outer) counts.set(spelt(medium), (counts.get(spelt(medium)) ?? 0) + 1);
      const most = Math.max(...counts.values());
      const filling = outer.find((medium) => counts.get(spelt(medium)) === most) ?? front;
      for (const facet of body)
        filled.set(facet, { ...facet, sides: { ...facet.sides, front: filling, back: filling } });
      skin.forEach((facet, i) =>
        filled.set(facet, {
          ...facet,
          sides: {
            ...facet.sides,
            front: fronts[i] ? outer[i] : filling,
            back: fronts[i] ? filling : outer[i],
          },
        }),
      );
      break;
    }
  }
  return facets.map((facet) => filled.get(facet) ?? facet);
}

/** A sentence on the first interface, of a sample, whose medium is not that of the panel it faces. */
export function findDisagreement(facets: readonly Facet[], model: PanelModel): string | undefined {
  const interfaces = facets.filter(({ sides }) => sides.conductor === INTERFACE);
  if (interfaces.length === 0) return undefined;
  const sight = new Sight(facets);
  for (let i = 0; i < interfaces.length; i += Math.ceil(interfaces.length / MOST_CHECKED)) {
    const { sides } = interfaces[i];
    for (const [side, seen] of sight.neighbours(interfaces[i]).entries()) {
      const own = side === 0 ? sides.front : sides.back;
      if (seen && !isSame(seen.medium, own))
        return `${model.placeOf(sides.origin)}: this panel has a permittivity of ${spelt(own)} toward the one at ${model.placeOf(seen.facet.sides.origin)}, which has ${spelt(seen.medium)} there; check the reference point, and that the interfaces close`;
    }
  }
  return undefined;
}
