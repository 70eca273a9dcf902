// The edges at which the field is singular, and the length over which it changes at each.
import { search, windowGap } from '../structure/box-tree.js';
import { boundsOf, type Solids } from '../structure/solids.js';
import { between, cross, dot, minus, norm, plus, type Point, unit } from '../structure/vectors.js';
import { type Boundary, type Face, isFictitious } from './faces.js';
import { labelAt, type Problem, terminalLabel, TOLERANCE, VOID } from './problem.js';
import { frameOf, sideOf } from './quad.js';
import { edgeExponent, fanExponent, mediaExponent, REGULAR } from './singularity.js';

export interface Edge {
  readonly ends: readonly [Point, Point];
  /** The length within which the singularity alone shapes the field. */
  readonly scale: number;
  /** The potential goes as the distance to this power. */
  readonly exponent: number;
  /** The thickness of the conductor behind it: 0 for a sheet, and absent for an edge between media. */
  readonly thickness?: number;
}

/** Slanted edges are taken in pieces, whose boxes then lie close to them. */
const MOST_PIECES = 16;
/** Where along a side the media are looked at. */
const SAMPLES = [0.47, 0.06, 0.93];

function boxRound(points: readonly Point[]): number[] {
  return [Math.min, Math.max].flatMap((pick) =>
    [0, 1, 2].map((a) => pick(...points.map((point) => point[a]))),
  );
}

/** The nearest solid that is wanted, and its distance in the max norm. */
function nearest(
  solids: Solids,
  box: readonly number[],
  isWanted: (solid: number) => boolean,
): { solid: number; distance: number } {
  const window = [-Infinity, -Infinity, -Infinity, Infinity, Infinity, Infinity];
  const best = { solid: -1, distance: Infinity };
  search(solids, window, (solid) => {
    if (!isWanted(solid)) return;
    let distance = Math.max(0, windowGap(solids.bounds, 6 * solid, box));
    const { slants, slantAt } = solids;
    for (let k = slantAt[solid] + 1; k < slantAt[solid] + 3 * slants[slantAt[solid]]; k += 3) {
      distance = Math.max(
        distance,
        slants[k] * box[slants[k] > 0 ? 0 : 3] +
          slants[k + 1] * box[slants[k + 1] > 0 ? 1 : 4] -
          slants[k + 2],
      );
    }
    if (distance >= best.distance) return;
    Object.assign(best, { solid, distance });
    box.forEach((x, k) => (window[k] = x + (k < 3 ? -distance : distance)));
  });
  return best;
}

/** The least and the middle dimension of a solid. */
function crossSection({ isPlane }: Problem, solids: Solids, solid: number): number[] {
  const box = boundsOf(solids, solid);
  const sizes = [0, 1, 2].map((a) => (isPlane && a === 1 ? Infinity : box[a + 3] - box[a]));
  return sizes.sort((a, b) => a - b).slice(0, 2);
}

interface Kind {
  /** The label of the conductor whose edge it is, or VOID for an edge between media. */
  readonly label: number;
  readonly exponent: number;
  readonly isInsulated?: boolean;
}

/** What kind of edge a point of a face's side is on, if any. */
function kindOf(problem: Problem, face: Face, [a, b]: Edge['ends'], share: number): Kind | undefined {
  const { centre, axes } = frameOf(face.quad);
  const middle = between(a, b, share);
  const across = unit(cross(minus(b, a), axes[2]));
  const outward = Math.sign(dot(across, minus(middle, centre))) * 8 * TOLERANCE;
  const probe = (out: number, up: number): number =>
    labelAt(problem, plus(plus(middle, out * outward, across), up * TOLERANCE, axes[2]));
  const around = [probe(-1, -1), probe(1, -1), probe(1, 1), probe(-1, 1)];
  const metal = around.filter((label) => label < VOID);
  const own = Math.min(face.back, face.front);
  const coefficients = (labels: number[]): number[] => labels.map((label) => problem.coefficients[label]);
  if (around.includes(VOID)) {
    const sheets = [probe(-1, 0), probe(0, -1), probe(1, 0), probe(0, 1)].map((label) => label < VOID);
    const exponent = edgeExponent(around, sheets, problem.coefficients);
    const label = Math.min(...around, sheets[0] ? own : VOID);
    return exponent < REGULAR ? { label, exponent, isInsulated: true } : undefined;
  }
  if (own < VOID && metal.length === 0)
    return probe(1, 0) === own ? undefined : { label: own, exponent: fanExponent(coefficients(around)) };
  if (metal.length === 1) {
    const first = around.indexOf(metal[0]) + 1;
    return {
      label: metal[0],
      exponent: fanExponent(coefficients([...around, ...around].slice(first, first + 3))),
    };
  }
  const exponent = metal.length === 0 ? mediaExponent(coefficients(around)) : 1;
  return exponent < REGULAR ? { label: VOID, exponent } : undefined;
}

/** A side of a conductor's face counts if any part of it is an edge. Any other may run far past an edge that it only grazes. */
function kindOfSide(problem: Problem, face: Face, ends: Edge['ends']): Kind | undefined {
  const own = Math.min(face.back, face.front);
  const kinds = SAMPLES.flatMap((share) => kindOf(problem, face, ends, share) ?? []).filter(
    ({ label }) => label === Math.min(own, VOID),
  );
  return own < VOID || kinds.length === SAMPLES.length
    ? kinds.sort((a, b) => a.exponent - b.exponent).at(0)
    : undefined;
}

/** An interface and its reflection coefficient, (k1 - k2) / (k1 + k2). */
interface Interface {
  readonly box: readonly number[];
  readonly reflection: number;
}

/** How far an edge's own field reaches before a nearby interface bends it. A faint one can be much closer. */
function reachAmong(interfaces: readonly Interface[], box: readonly number[]): number {
  let reach = Infinity;
  for (const { box: other, reflection } of interfaces) {
    let distance = 0;
    for (let a = 0; a < 3; a++) distance = Math.max(distance, other[a] - box[a + 3], box[a] - other[a + 3]);
    if (distance > TOLERANCE) reach = Math.min(reach, (1.5 * distance) / reflection ** 2);
  }
  return reach;
}

function describe(
  problem: Problem,
  ends: Edge['ends'],
  { label: kind, exponent, isInsulated }: Kind,
  masters: ReadonlySet<number>,
  interfaces: readonly Interface[],
): Edge {
  const { conductors, regions } = problem.geometry;
  const box = boxRound(ends);
  const terminalOf = (solid: number): number => problem.endings[conductors.owner[solid]];
  const closest = nearest(
    conductors,
    box,
    (solid) => kind === VOID || terminalOf(solid) === terminalLabel(kind),
  );
  const [thickness, width] = crossSection(problem, conductors, closest.solid);
  // Far from every master the field is weak, and so is any error in it.
  const relief = nearest(conductors, box, (solid) => masters.has(terminalOf(solid))).distance / 2;
  const reach = reachAmong(interfaces, box);
  // An insulator's corner turns the whole current of a wire, however far its ports are.
  const wire = kind === VOID && isInsulated ? nearest(regions, box, () => true).solid : -1;
  if (wire >= 0)
    return { ends, exponent, scale: Math.max(crossSection(problem, regions, wire)[1], 100 * TOLERANCE) };
  if (kind === VOID)
    return {
      ends,
      exponent,
      scale: Math.max(relief, 2 * closest.distance, Math.min(width / 2, reach), 100 * TOLERANCE),
    };
  const walls = problem.box.map((level, face) =>
    problem.outside[face] === VOID ? Infinity : Math.abs(level - box[face]),
  );
  const gap = Math.min(
    nearest(conductors, box, (solid) => terminalOf(solid) !== terminalLabel(kind)).distance,
    ...walls,
  );
  return {
    ends,
    exponent,
    scale: Math.max(relief, Math.min(width, 2 * gap, reach), 100 * TOLERANCE),
    thickness,
  };
}

export function findEdges(
  problem: Problem,
  { faces, media }: Boundary,
  masters: ReadonlySet<number>,
): Edge[] {
  const interfaces = faces.flatMap(({ quad, back, front }): Interface[] => {
    const [a, b] = [back, front].map((block) => problem.coefficients[media[block]]);
    return back >= 0 && front >= 0 && a !== b ? [{ box: boxRound(quad), reflection: (a - b) / (a + b) }] : [];
  });
  const seen = new Set<string>();
  const edges: Edge[] = [];
  for (const face of faces) {
    const terminal = terminalLabel(Math.min(face.back, face.front));
    const isWall =
      terminal === problem.infinity ||
      (terminal === problem.infinity - 1 && problem.outside.includes(terminalLabel(terminal)));
    if (isFictitious(face, media) || isWall || !face.isNear) continue;
    for (let side = 0; side < (problem.isPlane ? 2 : 4); side++) {
      const [a, b] = sideOf(face.quad, side);
      const key = [...a, ...b].map(Math.round).join();
      const length = norm(minus(b, a));
      const kind = length > TOLERANCE && !seen.has(key) ? kindOfSide(problem, face, [a, b]) : undefined;
      if (kind === undefined) continue;
      seen.add(key);
      const whole = describe(problem, [a, b], kind, masters, interfaces);
      const pieces =
        a[0] !== b[0] && a[1] !== b[1] ? Math.min(MOST_PIECES, Math.ceil((2 * length) / whole.scale)) : 1;
      if (pieces === 1) edges.push(whole);
      for (let i = 0; i < pieces && pieces > 1; i++) {
        edges.push(
          describe(
            problem,
            [between(a, b, i / pieces), between(a, b, (i + 1) / pieces)],
            kind,
            masters,
            interfaces,
          ),
        );
      }
    }
  }
  return edges;
}
