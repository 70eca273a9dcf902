// The ladder of meshes for one way of cutting, and the choice of that way.
import { FIRST_TRUSTED } from './climb.js';
import { countsFor, type CutCounts, placeCuts } from './cutting.js';
import { findEdges } from './edges.js';
import { type Boundary, findBoundary } from './faces.js';
import { type Element, meshFaces, withOrder } from './mesh.js';
import { type Numbering, numberUnknowns } from './numbering.js';
import type { Problem } from './problem.js';
import { cutsAround, linearElements, type Straight } from './straights.js';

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

export interface Cutting {
  /** Default: chosen. */
  readonly counts?: CutCounts;
  /** If there are any, the cuts are at their ends instead. */
  readonly straights?: readonly Straight[];
  /** Cuts are tried if a block has more nodes than this. */
  readonly worthCutting?: number;
}

function ladderFor(
  problem: Problem,
  masters: readonly number[],
  counts: CutCounts,
  straights: readonly Straight[] = [],
): Ladder {
  const boundary = findBoundary(
    problem,
    straights.length > 0 ? cutsAround(straights) : placeCuts(problem, counts),
  );
  const linear = linearElements(boundary.faces, straights);
  const edges = findEdges(problem, boundary, new Set(masters));
  const meshes = new Map<number, Element[]>();
  const numberings: Numbering[] = [];
  const numbering = (rung: number): Numbering => {
    const { order, growth } = RUNGS[rung];
    const floor = RUNGS[rung].floor / (problem.isPlane ? PLANE_SHRINKAGE ** Math.min(rung, 3) : 1);
    const mesh = meshes.get(floor) ?? [
      ...linear.elements,
      ...meshFaces(linear.rest, edges, { floor, growth }, problem.isPlane),
    ];
    meshes.set(floor, mesh);
    return (numberings[rung] ??= numberUnknowns(
      mesh.map((element) => withOrder(element, order)),
      boundary.media.length,
    ));
  };
  return { counts, boundary, numbering };
}

/** In nodes. The open space round the cuts stays one block, so there they pay later. */
const WORTH_CUTTING = 7000;
const WORTH_CUTTING_IN_THE_OPEN = 14000;
/** Nodes of the largest block for each fictitious one, in the trials. */
const BLOCK_SIZES = [1500, 500];
/** More blocks take more iterations, so a cut must save a clear share of the entries. */
const CLEARLY_SPARSER = 0.7;

export function chooseLadder(problem: Problem, masters: readonly number[], cutting: Cutting): Ladder {
  const {
    counts,
    straights = [],
    worthCutting = problem.isUnbounded ? WORTH_CUTTING_IN_THE_OPEN : WORTH_CUTTING,
  } = cutting;
  let best = ladderFor(problem, masters, counts ?? [1, 1], straights);
  const largest = best.numbering(FIRST_TRUSTED).blocks.reduce((most, { rows }) => Math.max(most, rows), 0);
  if (counts || straights.length > 0 || largest < worthCutting) return best;
  for (const size of BLOCK_SIZES) {
    const trial = ladderFor(problem, masters, countsFor(problem, largest / size));
    if (trial.numbering(FIRST_TRUSTED).entries > CLEARLY_SPARSER * best.numbering(FIRST_TRUSTED).entries)
      break;
    best = trial;
  }
  return best;
}
