// The Galerkin equations of each cuboid. Its potential is its mean plus its Green's function on the current that
// flows in. Each function on a patch tests that the two sides agree; each mean, that no current is left over.
import { addEntry, bandCount, triangleBytes } from '../../linalg/triangle.js';
import type { BlockLeaf } from '../conduction/equations.js';
import type { ConductionProblem } from '../conduction/problem.js';
import { bandRuns } from '../conduction/reduction.js';
import { AXIS_BYTES } from '../kernels/layout.js';
import { SECONDS_A_TERM } from '../rates.js';
import { inTurn, type Work } from '../tasks.js';
import type { Team } from '../team.js';
import type { Arena } from '../../runtime/arena.js';
import { Axis } from './axis.js';
import { AXES, extentOf } from '../boxes.js';
import type { NumberedBlock } from './numbering.js';
import { termsFor } from './terms.js';

/** The tables of this many bytes of cuboids are held at a time. */
const BATCH = 2 ** 25;
/** The first term's root time, over the least length that the polynomials resolve. */
const UNRESOLVED = 0.3;

function axesOf({ coefficients }: ConductionProblem, { box, cells, held }: NumberedBlock): Axis[] {
  return AXES.map((a) => {
    const stretches =
      a === 2
        ? cells.map((cell) => ({ from: cell.box[2], to: cell.box[5], coefficient: coefficients[cell.label] }))
        : [{ from: box[a], to: box[a + 3], coefficient: 1 }];
    return new Axis(
      stretches,
      [a, a + 3].map((face) => held?.faces.includes(face) ?? false),
    );
  });
}

/** The work of the tables, and after it that of the matrix. */
function prepare(
  arena: Arena,
  problem: ConductionProblem,
  block: NumberedBlock,
  leaf: BlockLeaf,
  tolerance: number,
): Work[][] {
  const axes = axesOf(problem, block);
  const elements = block.faces.flatMap(({ patch, elements, inflow, across }) =>
    elements.map(({ box, degrees }) => {
      const degreeAlong = (a: number, pair: readonly number[]): number =>
        a === patch.axis ? 0 : pair[(a - patch.axis + 2) % 3];
      const along = AXES.map((a) => degrees.map((pair) => degreeAlong(a, pair)));
      return {
        along,
        inflow,
        across,
        spans: AXES.map((a) => axes[a].span(box[a], box[a + 3], 1 + Math.max(...along[a]))),
      };
    }),
  );
  const held = axes.filter(({ isHeld }) => isHeld);
  const slowest =
    held.length > 0
      ? held.reduce((sum, axis) => sum + axis.slowest(), 0)
      : Math.min(...axes.map((axis) => axis.slowest()));
  const thinnest = Math.min(...block.cells.flatMap(({ box }) => AXES.map((a) => extentOf(box, a))));
  const finest = Math.min(
    thinnest * Math.cbrt(tolerance),
    UNRESOLVED * Math.min(...axes.map((axis) => axis.finest())),
  );
  const terms = termsFor(slowest, finest, tolerance);
  const records = arena.allocate(3 * AXIS_BYTES);
  const tables = axes.flatMap((axis, a) =>
    axis.write(
      arena,
      records + a * AXIS_BYTES,
      a === 0 ? terms : terms.map(({ time }) => ({ time, weight: 1 })),
    ),
  );

  const { triangle } = leaf;
  const functions = arena.allocate(12 * block.fluxes);
  const placeOf = new Map(leaf.variables.slice(block.fluxes).map((v, i) => [v, block.fluxes + i]));
  let row = 0;
  for (const { along, spans, inflow, across } of elements) {
    addEntry(arena.doubles, triangle, row, block.fluxes, inflow);
    if (across !== undefined)
      addEntry(arena.doubles, triangle, row, placeOf.get(across) ?? block.fluxes, -inflow);
    for (let k = 0; k < along[0].length; k++, row++)
      for (const a of AXES) arena.ints[(functions >> 2) + 3 * row + a] = spans[a].first + along[a][k];
  }
  const runs = bandRuns(0, bandCount(row), (SECONDS_A_TERM * terms.length * row ** 2) / 2);
  return [
    tables,
    runs.map(([from, to, seconds]) =>
      inTurn(seconds, [['assembleBands', triangle.address, row, functions, records, from, to]]),
    ),
  ];
}

export async function assembleCuboids(
  team: Team,
  problem: ConductionProblem,
  blocks: readonly NumberedBlock[],
  tolerance: number,
): Promise<BlockLeaf[]> {
  const { arena } = team.algebra;
  const leaves = blocks.map(({ variables, cells }) => ({
    triangle: { size: variables.length, address: arena.allocate(triangleBytes(variables.length)) },
    variables,
    delay: problem.delays[cells[0].label],
  }));
  const mark = arena.used;
  for (let next = 0; next < blocks.length; arena.release(mark)) {
    const batch: Work[][][] = [];
    for (; next < blocks.length && arena.used - mark < BATCH; next++)
      batch.push(prepare(arena, problem, blocks[next], leaves[next], tolerance));
    for (const phase of [0, 1]) await team.run(batch.flatMap((phases) => phases[phase]));
  }
  return leaves;
}
