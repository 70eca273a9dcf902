// From panels as they were given to flat convex elements in one layer, with a note on all that was changed.
import { InputError } from '../../structure/errors.js';
import { between, cross, dot, minus, norm, plus, type Point, unit } from '../../structure/vectors.js';
import { isSame } from '../complex.js';
import type { Element } from '../mesh.js';
import { faultOf, INTERFACE, type Panel, type PanelModel, type Sides } from '../panels.js';
import { areaVector, diameterOf, type Facet, facetOf, pruned, SPECK } from './facets.js';
import { thinGaps } from './gaps.js';
import { findDisagreement, withMetalFilled, withTwinsInOrder } from './media.js';
import { withoutOverlaps } from './overlaps.js';

export interface Surface {
  readonly elements: Element[];
  /** Metres in a unit of the elements' lengths. */
  readonly scale: number;
  /** Their origin, in metres. */
  readonly centre: Point;
  /** The thin gaps before conductors' panels, by origin. */
  readonly gaps: ReadonlyMap<number, number>;
  readonly warnings: string[];
}

/** A cross-section is swept this far to either side. */
const DEPTH = 0.125;
/** A quadrilateral out of its plane by a smaller share of its size was only rounded. */
const WARP = 1e-5;
/** Two triangles become one element if the middles of its diagonals are within this share of their common side. */
const SKEW = 0.15;

/** The model's diagonal becomes 1/4 to 1/2: under 1, the logarithmic kernel is positive. */
function frameOf({ panels }: PanelModel): { centre: Point; scale: number } {
  const [low, high] = [Infinity, -Infinity].map((x) => [x, x, x]);
  for (const { corners } of panels)
    for (const p of corners)
      for (let a = 0; a < 3; a++) [low[a], high[a]] = [Math.min(low[a], p[a]), Math.max(high[a], p[a])];
  return {
    centre: between(low, high, 0.5),
    scale: 2 ** Math.ceil(Math.log2(2 * norm(minus(high, low)) || 1)),
  };
}

/** Nothing for a panel with no area, and two triangles for one that is concave or warped. */
function facetsOf(model: PanelModel, panel: Panel, given: readonly Point[], onWarp: () => void): Facet[] {
  const corners = pruned(given);
  if (corners.length < 4) return corners.length > 0 ? [facetOf(corners, panel)] : [];
  const turns = corners.map((p, k) => cross(minus(p, corners[(k + 3) % 4]), minus(corners[(k + 1) % 4], p)));
  const whole = areaVector(corners);
  const reflex = [...turns.keys()].filter((k) => dot(turns[k], whole) <= 0);
  if (reflex.length > 1)
    throw faultOf(model, panel, "this quadrilateral's sides cross; give its corners in order round the edge");
  const normal = unit(whole);
  const heights = corners.map((p) => dot(normal, minus(p, corners[0])));
  const isWarped = Math.abs(heights[1]) > WARP * diameterOf(corners);
  if (isWarped) onWarp();
  else if (reflex.length === 0)
    return [
      { corners: corners.map((p, k) => plus(p, heights[1] / 2 - heights[k], normal)), normal, sides: panel },
    ];
  const first = reflex.at(0) ?? 0;
  return [1, 2].map((k) =>
    facetOf(
      [first, first + k, first + k + 1].map((i) => corners[i % 4]),
      panel,
    ),
  );
}

function isAlike(a: Facet, b: Facet): boolean {
  const [front, back] =
    dot(a.normal, b.normal) > 0 ? [b.sides.front, b.sides.back] : [b.sides.back, b.sides.front];
  return (
    a.sides.conductor === b.sides.conductor && isSame(a.sides.front, front) && isSame(a.sides.back, back)
  );
}

/** A rectangle that came as two triangles is one element again, which can be cut into strips along any side. */
function withTrianglesPaired(facets: readonly Facet[]): Facet[] {
  const waiting = new Map<string, number>();
  const paired: Facet[] = [];
  const fromLongest = ({ corners }: Facet): Point[] => {
    const lengths = corners.map((p, k) => norm(minus(corners[(k + 1) % 3], p)));
    return [0, 1, 2].map((k) => corners[(k + lengths.indexOf(Math.max(...lengths))) % 3]);
  };
  for (const facet of facets) {
    if (facet.corners.length === 3) {
      const [p, q, apex] = fromLongest(facet);
      const key = between(p, q, 0.5)
        .map((x) => Math.round(x / SPECK))
        .join();
      const at = waiting.get(key) ?? -1;
      const other = paired[at] as Facet | undefined;
      if (other && isAlike(other, facet) && Math.abs(dot(other.normal, minus(apex, p))) < 1e-14) {
        const [a, b, c] = fromLongest(other);
        const corners = [a, apex, b, c];
        const isShared = Math.min(norm(minus(a, p)), norm(minus(a, q))) < SPECK;
        const isConvex = corners.every(
          (corner, k) =>
            dot(areaVector([corners[(k + 3) % 4], corner, corners[(k + 1) % 4]]), other.normal) > 0,
        );
        if (
          isShared &&
          isConvex &&
          norm(minus(between(apex, c, 0.5), between(a, b, 0.5))) < SKEW * norm(minus(a, b))
        ) {
          paired[at] = { ...other, corners };
          waiting.delete(key);
          continue;
        }
      }
      waiting.set(key, paired.length);
    }
    paired.push(facet);
  }
  return paired;
}

/** A fan of quadrilaterals. In a cross-section there is one, and it starts with its segment. */
function elementsOf({ corners, sides }: Facet, isPlane: boolean): Element[] {
  const first = isPlane ? corners.findIndex((p, k) => Math.abs(p[2] - corners[(k + 1) % 4][2]) < SPECK) : 0;
  const at = (k: number): Point => corners[(first + Math.min(k, corners.length - 1)) % corners.length];
  return Array.from({ length: (corners.length - 1) >> 1 }, (_, i) => ({
    quad: [at(0), at(2 * i + 1), at(2 * i + 3), at(2 * i + 2)],
    sides,
  }));
}

export function tidySurface(model: PanelModel): Surface {
  const { centre, scale } = frameOf(model);
  const isPlane = model.dimensions === 2;
  const notes = new Map<string, { first: string; origins: Set<number> }>();
  const note = ({ origin }: Sides, kind: string, detail = ''): void => {
    const entry = notes.get(kind) ?? {
      first: `${model.placeOf(origin)}: ${kind.replace('%', detail)}`,
      origins: new Set(),
    };
    notes.set(kind, entry);
    entry.origins.add(origin);
  };
  const given = model.panels.flatMap((panel) => {
    const scaled = panel.corners.map((p) => p.map((x, a) => (x - centre[a]) / scale));
    const corners = isPlane
      ? [...scaled.map((p) => p.with(2, -DEPTH)), ...scaled.toReversed().map((p) => p.with(2, DEPTH))]
      : scaled;
    const facets = facetsOf(model, panel, corners, () =>
      note(panel, 'this quadrilateral is not flat, and is taken as two triangles'),
    );
    if (facets.length === 0) note(panel, 'this panel has no extent, and is left out');
    return facets;
  });
  const single = withoutOverlaps(model, given, (a, b) =>
    note(b, 'this panel lies on the one at %, and the two are taken as one', model.placeOf(a.origin)),
  );
  const present = new Set(single.map(({ sides }) => sides.conductor));
  const absent = model.conductors.findIndex((_, index) => !present.has(index));
  if (absent >= 0) {
    const first = model.panels.find(({ conductor }) => conductor === absent);
    const place = first ? `${model.placeOf(first.origin)}: ` : '';
    throw new InputError(`${place}no panel of "${model.conductors[absent]}" has any extent`);
  }

  const facets = withTwinsInOrder(withTrianglesPaired(single));
  const disagreement = findDisagreement(facets, model);
  const warnings = [...notes.values()].map(({ first, origins }) =>
    origins.size > 1 ? `${first} (and so for ${origins.size - 1} more)` : first,
  );
  return {
    elements: withMetalFilled(facets, model)
      .filter(({ sides }) => sides.conductor !== INTERFACE || !isSame(sides.front, sides.back))
      .flatMap((facet) => elementsOf(facet, isPlane)),
    scale,
    centre,
    gaps: thinGaps(facets),
    warnings: disagreement === undefined ? warnings : [...warnings, disagreement],
  };
}
