// Where metal faces metal across a gap far thinner than its panels: a film's two faces, or a capacitor's plates.
import { search } from '../../structure/box-tree.js';
import { dot, minus } from '../../structure/vectors.js';
import { INTERFACE } from '../panels.js';
import { type Facet, isBeside, SPECK, STEPS, treeOf, widthOf } from './facets.js';

/** The widest panels have the largest ratios, so only so many are looked at. */
const MOST_SEARCHED = 2000;
/** A gap over this share of a panel's width is of no concern. */
const THIN = 0.03;

/** By the panels' origins. */
export function thinGaps(facets: readonly Facet[]): Map<number, number> {
  const metal = facets.filter(({ sides }) => sides.conductor !== INTERFACE);
  const widths = metal.map(({ corners }) => widthOf(corners));
  const tree = treeOf(metal);
  const gaps = new Map<number, number>();
  for (const i of [...metal.keys()].sort((a, b) => widths[b] - widths[a]).slice(0, MOST_SEARCHED)) {
    const facet = metal[i];
    const window = Array.from(
      tree.bounds.subarray(6 * i, 6 * i + 6),
      (x, k) => x + (k < 3 ? -THIN : THIN) * STEPS * widths[i],
    );
    search(tree, window, (j) => {
      const other = metal[j];
      const gap = Math.max(
        ...other.corners.map((p) => Math.abs(dot(facet.normal, minus(p, facet.corners[0])))),
      );
      if (gap < SPECK || gap > THIN * widths[j] || isBeside(facet, other) || isBeside(other, facet)) return;
      gaps.set(facet.sides.origin, Math.min(gap, gaps.get(facet.sides.origin) ?? Infinity));
    });
  }
  return gaps;
}
