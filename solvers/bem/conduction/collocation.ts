// The collocation elements of the capacitance solver, for conduction in solids with slanted faces.
//
// Each block is condensed onto its interfaces and terminals, which eliminates the potentials of its insulated
// faces (Yu and Wang, sections 6.2.2 and 7.4). A sweep takes the book's two steps: all that is real is eliminated
// once, and each frequency solves only for the interfaces between media whose ratio changes.
import { allocateSquare, squareBytes } from '../../linalg/algebra.js';
import { cornerOf, type Element } from '../../linalg/fronts.js';
import { planMerges } from '../../linalg/merges.js';
import { type Arena, CAPACITY, OutOfRoom } from '../../runtime/arena.js';
import { sumOf } from '../../structure/numbers.js';
import type { Matrix } from '../../structure/result.js';
import { assemble } from '../assemble.js';
import { condense, eliminateFronts, sharedVariables } from '../condense.js';
import type { CutCounts } from '../cutting.js';
import { chooseLadder } from '../discretise.js';
import { imbalanceOf } from '../estimate.js';
import type { Numbering } from '../numbering.js';
import { terminalLabel, VOID } from '../problem.js';
import type { Straight } from '../straights.js';
import { collocationSurface } from '../surface.js';
import { UNIT, writeSystem } from '../system.js';
import type { Team } from '../team.js';
import { quadratureTolerance } from '../tolerances.js';
import { onLiveIslands } from './islands.js';
import { conductionLadder } from './meshes.js';
import { floorOf, type Model, type Part } from './model.js';
import type { ConductionProblem } from './problem.js';

/** Elimination costs the cube of a block's nodes, so blocks are cut much sooner than for GMRES. */
const WORTH_CUTTING = 2500;

/** A slender block magnifies the errors of its integrals, so they are taken this much more closely. */
const SLENDER = 30;

/** Single precision lets a uniform potential drive a little current, which beside a poor conductor is much. */
function zeroRowSums({ doubles }: Arena, element: Element): void {
  const [corner, count, { stride }] = [cornerOf(element), element.variables.length, element.square];
  const sums = new Float64Array(count);
  for (let j = 0; j < count; j++) for (let i = 0; i < count; i++) sums[i] += doubles[corner + j * stride + i];
  sums.forEach((sum, i) => (doubles[corner + i * (stride + 1)] -= sum));
}

function reduceTo(
  team: Team,
  elements: readonly Element[],
  stays: (variable: number) => boolean,
): Promise<Element> {
  return eliminateFronts(
    team,
    elements,
    planMerges(
      elements.map(({ variables }) => variables),
      stays,
    ),
  );
}

/** Times a complex factor. Variable v becomes 2 v and 2 v + 1, its real and imaginary parts. */
function complexCopy(arena: Arena, element: Element, [re, im]: readonly number[]): Element {
  const { variables } = element;
  const square = allocateSquare(arena, 2 * variables.length);
  const [{ doubles }, corner] = [arena, cornerOf(element)];
  for (let j = 0; j < variables.length; j++) {
    for (let i = 0, to = square.first + 2 * j * square.stride; i < variables.length; i++, to += 2) {
      const value = doubles[corner + j * element.square.stride + i];
      doubles[to] = doubles[to + square.stride + 1] = re * value;
      doubles[to + square.stride] = -(doubles[to + 1] = im * value);
    }
  }
  return { square, variables: variables.flatMap((v) => [2 * v, 2 * v + 1]) };
}

/** A row for each of the `driven` variables, with the current at each of the `sensed` ones. */
function currentsOf(
  { doubles }: Arena,
  element: Element,
  driven: readonly number[],
  sensed: readonly number[],
  length: number,
): Matrix {
  const [columns, rows] = [driven, sensed].map((list) => list.map((v) => element.variables.indexOf(v)));
  return columns.map((j) =>
    rows.map((i) =>
      i < 0 || j < 0 ? 0 : length * doubles[cornerOf(element) + j * element.square.stride + i],
    ),
  );
}

/** Collocation is not quite reciprocal or conservative. The miss is made good, and kept as a doubt. */
function balanced(matrices: readonly Matrix[]): Part[] {
  return matrices.map((raw, k) => {
    const all = [...raw.keys()];
    const matrix = raw.map((row, i) => {
      const even = row.map((value, j) => (i === j ? 0 : (value + raw[j][i]) / 2));
      return even.with(i, 0 - sumOf(even));
    });
    return {
      matrix,
      doubts: all.map((i) =>
        matrix[i][i] === 0 ? 0 : imbalanceOf(raw, all, i, true, floorOf(matrices, k, i)),
      ),
    };
  });
}

/** Each element has the delay of its block, and holds the conductances at the real `shift`. */
async function sweepBy(
  team: Team,
  elements: readonly (Element & { delay: number })[],
  terminals: readonly number[],
  shift: number,
  omegas: readonly number[],
  length: number,
): Promise<Matrix[]> {
  const { arena } = team.algebra;
  const delayAt = new Map<number, number>();
  const stays = new Set(terminals);
  for (const { variables, delay } of elements) {
    for (const v of variables) {
      if ((delayAt.get(v) ?? delay) !== delay) stays.add(v);
      delayAt.set(v, delay);
    }
  }
  const media: [Element, number][] = [];
  for (const delay of new Set(elements.map((element) => element.delay)))
    media.push([
      await reduceTo(
        team,
        elements.filter((element) => element.delay === delay),
        (v) => stays.has(v),
      ),
      delay,
    ]);

  const mark = arena.used;
  const parts: Matrix[] = [];
  for (const omega of omegas) {
    const copies = media.map(([element, delay]) =>
      complexCopy(arena, element, [1 - shift * delay, omega * delay]),
    );
    const whole = await reduceTo(team, copies, (v) => terminals.includes(v >> 1));
    for (const k of [0, 1])
      parts.push(
        currentsOf(
          arena,
          whole,
          terminals.map((v) => 2 * v),
          terminals.map((v) => 2 * v + k),
          length,
        ),
      );
    arena.release(mark);
  }
  return parts;
}

/** The blocks that can carry current. Any other would leave its potential undecided. */
function liveBlocks({ blocks }: Numbering, { infinity, floating }: ConductionProblem): number[] {
  const first = infinity + 1 + floating.length;
  // Each interface is a node, named after its two blocks.
  const parts = blocks.map(({ sides, terminals }, own) => [
    ...terminals,
    ...new Set(
      sides.flatMap(({ across }) =>
        across < 0 ? [] : [first + Math.min(own, across) * blocks.length + Math.max(own, across)],
      ),
    ),
  ]);
  const live = onLiveIslands(parts, infinity + 1);
  return [...blocks.keys()].filter((block) => live[block]);
}

export function collocationModel(
  problem: ConductionProblem,
  accuracy: number,
  cut?: CutCounts,
  straights: readonly Straight[] = [],
): Model {
  const ladder = chooseLadder(
    problem,
    (counts) => conductionLadder(problem, counts, straights),
    straights.length > 0 ? [1, 1] : cut,
    WORTH_CUTTING,
  );
  const { faces, media } = ladder.boundary;
  const contacts = faces.map(({ back, front }) => Math.min(back, front)).filter((label) => label < VOID);
  const length = ladder.depth ?? UNIT;
  return {
    kind: 'collocation',
    isSteady: false,
    touched: new Set(contacts.map(terminalLabel)),
    surface: (team, rung, driven) =>
      collocationSurface(team, problem, ladder, rung, driven, !problem.isPlane && ladder.depth !== undefined),
    async solve(team, rung, sweep) {
      const { arena } = team.algebra;
      const numbering = ladder.numbering(rung);
      const terminals = Array.from(
        { length: problem.infinity + 1 },
        (_, terminal) => numbering.nodes + terminal,
      );
      const live = liveBlocks(numbering, problem);
      if (
        live.reduce(
          (sum, block) => sum + squareBytes(numbering.blocks[block].columns),
          4 * numbering.entries,
        ) > CAPACITY
      )
        throw new OutOfRoom();
      const mark = arena.used;
      const system = writeSystem(
        arena,
        { ...problem, isPlane: ladder.depth !== undefined },
        ladder.boundary,
        numbering,
        quadratureTolerance(accuracy, rung) / SLENDER,
      );
      const blocks = live.map((block) => system.blocks[block]);
      await assemble(team, { ...system, blocks });
      const elements = (await condense(team, blocks)).map((square, i) => ({
        square,
        variables: sharedVariables(numbering, live[i]),
        delay: problem.delays[media[live[i]]],
      }));
      for (const element of elements) zeroRowSums(arena, element);
      const matrices = sweep
        ? await sweepBy(team, elements, terminals, problem.shift, sweep.omegas, length)
        : [
            currentsOf(
              arena,
              await reduceTo(team, elements, (v) => terminals.includes(v)),
              terminals,
              terminals,
              length,
            ),
          ];
      arena.release(mark);
      return { parts: balanced(matrices), unknowns: numbering.nodes, blocks: live.length };
    },
  };
}
