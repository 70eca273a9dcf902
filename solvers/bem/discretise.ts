// The ladder of meshes for one way of cutting, and the choice of that way.
import { FIRST_TRUSTED } from './climb.js';
import { countsFor, type CutCounts, placeCuts } from './cutting.js';
import { findEdges } from './edges.js';
import { type Boundary, findBoundary } from './faces.js';
import { type Element, type Fineness, meshFaces, withOrder } from './mesh.js';
import { type Numbering, numberUnknowns } from './numbering.js';
import type { Problem } from './problem.js';

/**
 * The order rises first, on one mesh. Then the elements shrink, fastest at the edges. Each rung is meant to
 * have well under half the error of the one before.
 */
export const RUNGS = [
  { order: 1, floor: 1, growth: 2.2 },
  { order: 2, floor: 1, growth: 2.2 },
  { order: 3, floor: 1, growth: 2.2 },
  { order: 4, floor: 1, growth: 2.2 },
  { order: 4, floor: 1 / 4, growth: 1.8 },
  { order: 4, floor: 1 / 16, growth: 1.4 },
  { order: 4, floor: 1 / 64, growth: 1.1 },
  { order: 4, floor: 1 / 256, growth: 0.8 },
];

/** Grading costs little in a cross-section, so there the elements at edges shrink this much more at every rung. */
const PLANE_SHRINKAGE = 3;

export interface Ladder {
  readonly counts: CutCounts;
  readonly boundary: Boundary;
  numbering(rung: number): Numbering;
}

/** `meshAt` is called once for each fineness, with one of the rungs that have it. */
export function ladderOf(
  counts: CutCounts,
  boundary: Boundary,
  isPlane: boolean,
  meshAt: (fineness: Fineness, rung: number) => Element[],
): Ladder {
  const meshes = new Map<number, Element[]>();
  const numberings: Numbering[] = [];
  const numbering = (rung: number): Numbering => {
    const { order, growth } = RUNGS[rung];
    const floor = RUNGS[rung].floor / (isPlane ? PLANE_SHRINKAGE ** Math.min(rung, 3) : 1);
    const mesh = meshes.get(floor) ?? meshAt({ floor, growth }, rung);
    meshes.set(floor, mesh);
    return (numberings[rung] ??= numberUnknowns(
      mesh.map((element) => withOrder(element, order)),
      boundary.media.length,
    ));
  };
  return { counts, boundary, numbering };
}

/** Graded toward the edges, and less so far from the masters. */
export function gradedLadder(problem: Problem, masters: readonly number[], counts: CutCounts): Ladder {
  const boundary = findBoundary(problem, placeCuts(problem, counts));
  const edges = findEdges(problem, boundary, new Set(masters));
  return ladderOf(counts, boundary, problem.isPlane, (fineness) =>
    meshFaces(boundary.faces, edges, fineness, problem.isPlane),
  );
}

/** In nodes. The open space round the cuts stays one block, so there they pay later. */
const WORTH_CUTTING = 7000;
const WORTH_CUTTING_IN_THE_OPEN = 14000;
/** Nodes of the largest block for each fictitious one, in the trials. */
const BLOCK_SIZES = [1500, 500];
/** More blocks take more iterations, so a cut must save a clear share of the entries. */
const CLEARLY_SPARSER = 0.7;

/** Cuts are tried if a block has more nodes than `worthCutting`, unless the counts are given. */
export function chooseLadder<L extends Ladder>(
  problem: Problem,
  ladderFor: (counts: CutCounts) => L,
  counts?: CutCounts,
  worthCutting = problem.isUnbounded ? WORTH_CUTTING_IN_THE_OPEN : WORTH_CUTTING,
): L {
  let best = ladderFor(counts ?? [1, 1]);
  const largest = best.numbering(FIRST_TRUSTED).blocks.reduce((most, { rows }) => Math.max(most, rows), 0);
  if (counts || largest < worthCutting) return best;
  for (const size of BLOCK_SIZES) {
    const trial = ladderFor(countsFor(problem, largest / size));
    if (trial.numbering(FIRST_TRUSTED).entries > CLEARLY_SPARSER * best.numbering(FIRST_TRUSTED).entries)
      break;
    best = trial;
  }
  return best;
}
