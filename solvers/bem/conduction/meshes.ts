// Collocation meshes for conduction. Elements are not continuous with their neighbours, so in a thin or slender
// conductor a long one lets current slip past, even where the field is smooth.
import { InputError } from '../../structure/errors.js';
import { Unions } from '../../structure/unions.js';
import { dot, type Point } from '../../structure/vectors.js';
import { type CutCounts, placeCuts } from '../cutting.js';
import { type Ladder, ladderOf } from '../discretise.js';
import { type Edge, findEdges } from '../edges.js';
import { type Boundary, type Face, findBoundary, isFictitious } from '../faces.js';
import { type Element, meshFaces } from '../mesh.js';
import { type Problem, TOLERANCE, VOID } from '../problem.js';
import { frameOf, type Quad, sideOf } from '../quad.js';
import { CORNER } from '../singularity.js';
import { cutsAround, linearElements, type Straight } from '../straights.js';

interface ConductionLadder extends Ladder {
  /** If it is solved as a plane problem, the depth that nothing changes along. */
  readonly depth?: number;
}

/** An element's length in thicknesses of its block, over the mesh's growth. */
const LONGEST = 3;
/** A block carries current along itself unless more of its surface than this faces something better. */
const SHUNTED = 0.25;
const MOST_ELEMENTS = 50_000;
/** The first rung that has no higher order than the one before. */
const FIRST_DIVIDED = 4;

function isUpright({ quad }: Face): boolean {
  return frameOf(quad).axes[2][2] === 0;
}

/** The thickness of a structure that is a flat pattern drawn up along z, with insulator above and below. */
function patternDepth(faces: readonly Face[]): number | undefined {
  const levels = new Set(faces.flatMap(({ quad }) => quad.map(([, , z]) => z)));
  const isInsulated = (face: Face): boolean => isUpright(face) || Math.min(face.back, face.front) === VOID;
  return levels.size === 2 && faces.every(isInsulated)
    ? Math.max(...levels) - Math.min(...levels)
    : undefined;
}

/** The same face with u level, as a cross-section has it. */
function levelled(face: Face): Face {
  const [a, b, c, d] = face.quad;
  return a[2] === b[2] ? face : { ...face, quad: [b, d, a, c] };
}

/** Turned so that z becomes the axis that a cross-section leaves out. */
function laidDown(element: Element): Element {
  const turn = ([x, y, z]: Point): Point => [x, -z, y];
  const [a, b, c, d] = element.quad;
  return { ...element, quad: [turn(a), turn(b), turn(c), turn(d)] };
}

function areaOf(quad: Quad): number {
  const { width, height } = frameOf(quad);
  return 4 * width * height;
}

/** By block: twice its volume over its area, which is a film's thickness. Infinite where its neighbours take the current. */
function thicknesses(
  { coefficients }: Problem,
  { media }: Boundary,
  faces: readonly Face[],
  dimensions: number,
): number[] {
  // Cuts make no conductor thinner.
  const bodies = new Unions(media.length);
  for (const face of faces) if (isFictitious(face, media)) bodies.join(face.back, face.front);
  const sums = media.map(() => ({ volume: 0, area: 0, shunted: 0 }));
  for (const { quad, back, front, isSheet } of faces.filter((face) => !isFictitious(face, media))) {
    const { centre, axes } = frameOf(quad);
    [back, front].forEach((own, side) => {
      if (own < 0 || isSheet) return;
      const [other, sum] = [side === 0 ? front : back, sums[bodies.root(own)]];
      sum.volume += ((1 - 2 * side) * areaOf(quad) * dot(centre, axes[2])) / dimensions;
      sum.area += areaOf(quad);
      if (other < VOID || (other >= 0 && coefficients[media[other]] > coefficients[media[own]]))
        sum.shunted += areaOf(quad);
    });
  }
  return media
    .map((_, block) => sums[bodies.root(block)])
    .map(({ volume, area, shunted }) => (shunted < SHUNTED * area ? (2 * volume) / area : Infinity));
}

/** Upright edges at which faces meet at other than a right angle. Those are not found by looking at four sectors. */
function obliqueCorners(
  faces: readonly Face[],
  media: readonly number[],
  scaleOf: (face: Face) => number,
): Edge[] {
  const met = new Map<string, Point[]>();
  return faces
    .filter((face) => isUpright(face) && face.isNear && !isFictitious(face, media))
    .map(levelled)
    .flatMap((face) =>
      [0, 1].flatMap((side): Edge[] => {
        const [ends, normal] = [sideOf(face.quad, side), frameOf(face.quad).axes[2]];
        const key = ends[0]
          .slice(0, 2)
          .map((x) => Math.round(x / TOLERANCE))
          .join();
        const others = met.get(key) ?? [];
        met.set(key, [...others, normal]);
        const isOblique = others.some(
          (other) => Math.abs(dot(other, normal)) * (1 - dot(other, normal) ** 2) > 1e-4,
        );
        return isOblique ? [{ ends, exponent: CORNER, scale: Math.max(scaleOf(face), 100 * TOLERANCE) }] : [];
      }),
    );
}

/** With `straights`, the cuts are at their ends and each has linear elements. */
export function conductionLadder(
  problem: Problem,
  counts: CutCounts,
  straights: readonly Straight[],
): ConductionLadder {
  const cuts = straights.length > 0 ? cutsAround(straights) : placeCuts(problem, counts);
  const boundary = findBoundary(problem, cuts);
  const pattern = problem.isPlane ? undefined : patternDepth(boundary.faces);
  const depth = problem.isPlane ? problem.box[4] - problem.box[1] : pattern;
  const faces = pattern ? boundary.faces.filter(isUpright).map(levelled) : boundary.faces;
  const thickness = thicknesses(problem, boundary, faces, depth ? 2 : 3);
  const thinnest = ({ back, front }: Face): number =>
    Math.min(thickness[back] ?? Infinity, thickness[front] ?? Infinity);
  const sizeOf = ({ quad }: Face): number =>
    2 * Math.max(frameOf(quad).width, depth ? 0 : frameOf(quad).height);
  const edges = [
    ...findEdges(problem, boundary, new Set(problem.endings)),
    ...obliqueCorners(faces, boundary.media, (face) => Math.min(2 * thinnest(face), sizeOf(face))),
  ];
  const linear = linearElements(faces, straights);
  const ladder = ladderOf(counts, boundary, depth !== undefined, (fineness, rung) => {
    // Once the order stops rising every face is divided further, so that no error can stand still unseen.
    const parts = Math.max(1, rung + 2 - FIRST_DIVIDED);
    const longest = (face: Face): number =>
      face.isNear ? Math.min(LONGEST * fineness.growth * thinnest(face), sizeOf(face) / parts) : Infinity;
    if (
      linear.rest.reduce(
        (sum, face) => sum + areaOf(face.quad) / (longest(face) * (depth ?? longest(face))),
        0,
      ) > MOST_ELEMENTS
    )
      throw new InputError(
        'a slanted solid lies in a conductor too thin for its extent to be meshed; draw it with boxes',
      );
    const elements = [
      ...linear.elements,
      ...meshFaces(linear.rest, edges, fineness, depth !== undefined, longest),
    ];
    return pattern ? elements.map(laidDown) : elements;
  });
  return { ...ladder, depth };
}
