// Panels that lie on one another become one layer, with the media of both. Two conductors may not touch at all.
import { closePairs } from '../../structure/box-tree.js';
import { dot, minus, type Point } from '../../structure/vectors.js';
import { isSame, spelt } from '../complex.js';
import { faultOf, INTERFACE, type PanelModel, type Sides } from '../panels.js';
import {
  areaOf,
  beyondSide,
  clipped,
  type Facet,
  isBeside,
  partNear,
  pruned,
  STEPS,
  treeOf,
  widthOf,
} from './facets.js';

/** Two panels meet if they are closer than this, in a model about 1 across, and than this share of the narrower. */
const [CONTACT, CONTACT_SHARE] = [2e-8, 1e-6];
/** A smaller share of a panel comes from corners rounded in the file, and does no harm. */
const LEAST_OVERLAP = 1e-4;

function contactOf(a: Facet, b: Facet): number {
  return Math.min(CONTACT, CONTACT_SHARE * Math.min(widthOf(a.corners), widthOf(b.corners)));
}

function isCoplanar(a: Facet, b: Facet): boolean {
  if (Math.abs(dot(a.normal, b.normal)) < 0.999) return false;
  const furthest = b.corners.reduce(
    (most, p) => Math.max(most, Math.abs(dot(a.normal, minus(p, a.corners[0])))),
    0,
  );
  return furthest < CONTACT && furthest < contactOf(a, b);
}

function refuseShort(model: PanelModel, a: Facet, b: Facet): void {
  const [first, second] = [a.sides, b.sides];
  if (
    first.conductor === second.conductor ||
    first.conductor === INTERFACE ||
    second.conductor === INTERFACE ||
    partNear(a, b.corners, contactOf(a, b)).length === 0
  )
    return;
  const [name, other] = [second, first].map(({ conductor }) => model.conductors[conductor]);
  throw faultOf(
    model,
    second,
    `this panel of "${name}" touches one of "${other}" at ${model.placeOf(first.origin)}; part the two, or join them under one name`,
  );
}

/** The part of a facet inside another, and the convex parts outside. */
function divide(facet: Facet, by: Facet): { inside: readonly Point[]; outside: Facet[] } {
  let inside = facet.corners;
  const outside = by.corners.flatMap((_, k) => {
    const beyond = beyondSide(by, k);
    const corners = pruned(clipped(inside, (p) => -beyond(p)));
    inside = pruned(clipped(inside, beyond));
    return corners.length > 0 ? [{ ...facet, corners }] : [];
  });
  return { inside, outside };
}

/** What lies where two facets overlap, seen from the front of the first. Nothing, if two interfaces cancel. */
function combined(
  model: PanelModel,
  first: Facet,
  second: Facet,
): Pick<Facet, 'sides' | 'isTwin'> | undefined {
  const [a, turned] = [first.sides, second.sides];
  const b: Sides =
    dot(first.normal, second.normal) > 0 ? turned : { ...turned, front: turned.back, back: turned.front };
  const other = model.placeOf(a.origin);
  if (a.conductor !== INTERFACE && b.conductor !== INTERFACE) {
    if (!isSame(b.front, b.back)) return { sides: b };
    return isSame(a.front, a.back) ? { sides: { ...a, back: b.back }, isTwin: true } : first;
  }
  if (a.conductor !== INTERFACE) return { sides: { ...a, front: b.front, back: b.back } };
  if (b.conductor !== INTERFACE) return { sides: { ...b, front: a.front, back: a.back } };
  if (isSame(a.front, b.front) && isSame(a.back, b.back)) return first;
  // Two bodies that touch are often each closed against the medium round them.
  const joins = [
    ...(isSame(a.back, b.front) ? [{ ...a, back: b.back }] : []),
    ...(isSame(a.front, b.back) ? [{ ...a, front: b.front }] : []),
  ];
  if (joins.length === 0)
    throw faultOf(
      model,
      b,
      `this interface between ${spelt(b.front)} and ${spelt(b.back)} lies on one between ${spelt(a.front)} and ${spelt(a.back)} at ${other}; keep one`,
    );
  return joins.length === 1 ? { sides: joins[0] } : undefined;
}

/** `onOverlap` hears of each pair, the earlier first. */
export function withoutOverlaps(
  model: PanelModel,
  facets: readonly Facet[],
  onOverlap: (a: Sides, b: Sides) => void,
): Facet[] {
  const pairs: [number, number][] = [];
  closePairs(treeOf(facets), Int32Array.from(facets.keys()), Math.ceil(CONTACT * STEPS), (i, j) => {
    const [a, b] = [facets[Math.min(i, j)], facets[Math.max(i, j)]];
    refuseShort(model, a, b);
    if ((isCoplanar(a, b) || isCoplanar(b, a)) && !isBeside(a, b) && !isBeside(b, a))
      pairs.push(i < j ? [i, j] : [j, i]);
  });
  const pieces = new Map<number, Facet[]>();
  const piecesOf = (i: number): Facet[] => pieces.get(i) ?? [facets[i]];
  for (const [i, j] of pairs.sort((p, q) => p[0] - q[0] || p[1] - q[1])) {
    const least = LEAST_OVERLAP * Math.min(areaOf(facets[i].corners), areaOf(facets[j].corners));
    const [waiting, settled] = [piecesOf(i), [] as Facet[]];
    let later = piecesOf(j);
    for (let a = waiting.pop(); a; a = waiting.pop()) {
      const own = a;
      const met = later.find((b) => !isBeside(own, b) && areaOf(divide(own, b).inside) > least);
      if (!met) {
        settled.push(a);
        continue;
      }
      onOverlap(a.sides, met.sides);
      const [{ inside, outside }, both] = [divide(a, met), combined(model, a, met)];
      later = [...later.filter((b) => b !== met), ...divide(met, a).outside];
      waiting.push(...outside);
      if (both) settled.push({ ...both, corners: inside, normal: a.normal });
    }
    pieces.set(i, settled).set(j, later);
  }
  return facets.flatMap((_, i) => piecesOf(i));
}
