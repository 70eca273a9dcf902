// Block elimination. Each block is condensed to the map from the potentials of its interfaces and terminals to
// the fluxes through them. Eliminating the interfaces and the floating conductors then leaves the whole matrix.
import { allocateSquare, eliminationFlops, type Square, squareBytes } from '../linalg/algebra.js';
import { type Element, mergeElements } from '../linalg/fronts.js';
import { TILE } from '../linalg/kernels/layout.js';
import { type Merge, planMerges } from '../linalg/merges.js';
import type { Arena } from '../runtime/arena.js';
import { type Block, nodeCount, type Numbering } from './numbering.js';
import { SECONDS_A_COPY, SECONDS_A_FLOP } from './rates.js';
import { type BlockSystem, entryAt, type System } from './system.js';
import type { Team } from './team.js';

export interface Condensation {
  readonly merges: readonly Merge[];
  readonly seconds: number;
  readonly bytes: number;
}

/** The potentials that a block shares, as variables: those of its interfaces in its own order, then its terminals. */
export function sharedVariables({ blocks, nodes }: Numbering, own: number): number[] {
  const { sides, first, terminals } = blocks[own];
  const interfaces = sides.flatMap(({ element, row, across, twin }) => {
    const start = across > own ? first + row : twin ? blocks[across].first + twin.row : undefined;
    return start === undefined ? [] : Array.from({ length: nodeCount(element) }, (_, k) => start + k);
  });
  return [...interfaces, ...terminals.map((terminal) => nodes + terminal)];
}

export function blockSeconds({ rows, columns }: Block): number {
  return SECONDS_A_FLOP * eliminationFlops(columns, rows);
}

export function planCondensation(numbering: Numbering, infinity: number): Condensation {
  const { blocks, nodes } = numbering;
  const merges = planMerges(
    blocks.map((_, own) => sharedVariables(numbering, own)),
    (v) => v >= nodes && v <= nodes + infinity,
  );
  let seconds = blocks.reduce((sum, block) => sum + blockSeconds(block), 0);
  let bytes = blocks.reduce((sum, { columns }) => sum + squareBytes(columns), 0);
  for (const { eliminated, kept } of merges) {
    seconds += SECONDS_A_FLOP * eliminationFlops(eliminated.length + kept.length, eliminated.length);
    bytes += squareBytes(eliminated.length + kept.length);
  }
  return { merges, seconds: seconds + (SECONDS_A_COPY * bytes) / 8, bytes };
}

/** The block's equations, with its fluxes and mirror potentials first, above the rows that pick out the shared fluxes. */
function frontOf(arena: Arena, block: BlockSystem): Square {
  const { rows, columns, shared, terminals, coefficient } = block;
  const front = allocateSquare(arena, columns);
  const { floats, doubles } = arena;
  const copy = (column: number, place: number): void => {
    const to = front.first + place * front.stride;
    for (let row = 0, from = entryAt(block, 0, column); row < rows; row += TILE, from += TILE * columns) {
      for (let i = 0; i < TILE && row + i < rows; i++) doubles[to + row + i] = floats[from + i];
    }
  };
  for (let row = 0, next = rows; row < rows; row++) {
    const flux = block.fluxColumns[row];
    copy(flux < 0 ? row : flux, row);
    if (flux < 0) continue;
    const isInterface = block.terminalOf[row] < 0;
    const place = isInterface ? next++ : block.potentialColumns[row];
    if (isInterface) copy(block.potentialColumns[row], place);
    doubles[front.first + row * front.stride + place] = coefficient * block.areas[row];
  }
  terminals.forEach((_, t) => copy(rows + shared + t, rows + shared + t));
  return front;
}

/** Condenses each block. What is left in a square's corner is the flux at each shared variable, a column for each. */
async function condense(team: Team, blocks: readonly BlockSystem[]): Promise<Square[]> {
  const squares = blocks.map((block) => frontOf(team.algebra.arena, block));
  const steps = blocks.map((block, own) => ({
    step: { kind: 'eliminate', square: squares[own], count: block.rows } as const,
    seconds: blockSeconds(block),
  }));
  await team.run(steps.sort((a, b) => b.seconds - a.seconds));
  return squares;
}

/** The squares of this many bytes are held at a time. */
const BATCH = 2 ** 28;

/** Hands over each condensed block, and keeps none. */
export async function condenseBlocks(
  team: Team,
  blocks: readonly BlockSystem[],
  take: (square: Square, block: number) => void,
): Promise<void> {
  const { arena } = team.algebra;
  const mark = arena.used;
  for (let from = 0, to = 0; from < blocks.length; from = to, arena.release(mark)) {
    for (let bytes = 0; to < blocks.length && bytes < BATCH; to++) bytes += squareBytes(blocks[to].columns);
    (await condense(team, blocks.slice(from, to))).forEach((square, i) => take(square, from + i));
  }
}

/** The flux from each terminal up to infinity, for a unit potential on each of some terminals in turn. */
export async function solveByCondensation(
  team: Team,
  system: System,
  numbering: Numbering,
  plan: Condensation,
  masters: readonly number[],
): Promise<number[][]> {
  const { algebra } = team;
  const elements = (await condense(team, system.blocks)).map((square, own): Element => ({
    square,
    variables: sharedVariables(numbering, own),
  }));
  for (const merge of plan.merges) {
    const element = mergeElements(
      algebra.arena,
      merge.parts.map((part) => elements[part]),
      merge,
    );
    const count = merge.eliminated.length;
    await team.run([
      {
        step: { kind: 'eliminate', square: element.square, count },
        seconds: SECONDS_A_FLOP * eliminationFlops(element.square.size, count),
      },
    ]);
    elements.push(element);
  }
  const { square, variables } = elements[elements.length - 1];
  const places = Array.from({ length: system.infinity + 1 }, (_, terminal) =>
    variables.indexOf(system.nodes + terminal),
  );
  const corner = square.first + (square.size - variables.length) * (square.stride + 1);
  return masters.map((master) =>
    places.map((place) =>
      place < 0 || places[master] < 0
        ? 0
        : algebra.arena.doubles[corner + places[master] * square.stride + place],
    ),
  );
}
