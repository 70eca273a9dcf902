// The collocation elements of the capacitance solver, for conduction in structures with slanted faces.
//
// Each block is condensed onto its interfaces and terminals, which eliminates the potentials of its insulated
// faces (Yu and Wang, sections 6.2.2 and 7.4). Its matrix is then made to conserve current and to be symmetric,
// so that a good conductor leaks nothing beside a poor one.
import type { Square } from '../../linalg/algebra.js';
import { addEntry, type Triangle, triangleBytes } from '../../linalg/triangle.js';
import { assemble } from '../assemble.js';
import { condenseBlocks, sharedVariables } from '../condense.js';
import type { CutCounts } from '../cutting.js';
import { chooseLadder } from '../discretise.js';
import { terminalLabel, VOID } from '../problem.js';
import { UNIT, writeSystem } from '../system.js';
import { quadratureTolerance } from '../tolerances.js';
import type { Model } from './equations.js';
import type { ConductionProblem } from './problem.js';

/** Elimination costs the cube of a block's nodes, so blocks are cut much sooner than for GMRES. */
const WORTH_CUTTING = 1500;

/** Takes each column's leak from its rows, in proportion to their own conductances, and averages with the transpose. */
function conserve(
  doubles: Float64Array,
  { first, size, stride }: Square,
  leaf: Triangle,
  factor: number,
): void {
  const corner = first + (size - leaf.size) * (stride + 1);
  const columns = Array.from({ length: leaf.size }, (_, j) =>
    doubles.subarray(corner + j * stride, corner + j * stride + leaf.size),
  );
  const trace = columns.reduce((sum, column, j) => sum + Math.abs(column[j]), 0);
  const shares = columns.map((column, j) => Math.abs(column[j]) / trace);
  const leaks = columns.map((column) => column.reduce((sum, value) => sum + value, 0));
  const totals = new Float64Array(leaf.size);
  for (let i = 0; i < leaf.size; i++) {
    for (let j = 0; j < i; j++) {
      const conductance =
        (factor * (shares[i] * leaks[j] + shares[j] * leaks[i] - columns[j][i] - columns[i][j])) / 2;
      addEntry(doubles, leaf, i, j, conductance);
      totals[i] += conductance;
      totals[j] += conductance;
    }
  }
  totals.forEach((total, i) => addEntry(doubles, leaf, i, i, -total));
}

export function collocationModel(problem: ConductionProblem, accuracy: number, cut?: CutCounts): Model {
  const ladder = chooseLadder(problem, [...problem.endings], cut, WORTH_CUTTING);
  const { faces, media } = ladder.boundary;
  const firstNode = problem.infinity + 1 + problem.floating.length;
  return {
    kind: 'collocation',
    touched: new Set(
      faces
        .map(({ back, front }) => Math.min(back, front))
        .filter((label) => label < VOID)
        .map(terminalLabel),
    ),
    blocks: media.length,
    async equations(team, rung) {
      const { arena } = team.algebra;
      const numbering = ladder.numbering(rung);
      const { nodes } = numbering;
      const leaves = media.flatMap((medium, block) => {
        const variables = sharedVariables(numbering, block).map((v) =>
          v < nodes ? firstNode + v : v - nodes,
        );
        if (variables.length < 2) return [];
        const triangle = { size: variables.length, address: arena.allocate(triangleBytes(variables.length)) };
        return [{ block, triangle, variables, delay: problem.delays[medium] }];
      });
      const mark = arena.used;
      const system = writeSystem(
        arena,
        problem,
        ladder.boundary,
        numbering,
        quadratureTolerance(accuracy, rung),
      );
      const live = leaves.map(({ block }) => system.blocks[block]);
      await assemble(team, { ...system, blocks: live });
      const length = problem.isPlane ? problem.box[4] - problem.box[1] : UNIT;
      await condenseBlocks(team, live, (square, i) =>
        conserve(arena.doubles, square, leaves[i].triangle, length),
      );
      arena.release(mark);
      return {
        leaves,
        terminals: problem.infinity + 1,
        potentials: firstNode + nodes,
        size: firstNode + nodes,
        unknowns: nodes,
      };
    },
  };
}
