// Block elimination. Each block is condensed to the map from the potentials of its interfaces and terminals to
// the fluxes through them. Eliminating the interfaces and the floating conductors then leaves the whole matrix.
import { allocateSquare, eliminationFlops, type Square, squareBytes } from '../linalg/algebra.js';
import { cornerOf, type Element, mergeElements } from '../linalg/fronts.js';
import { TILE } from '../linalg/kernels/layout.js';
import { type Merge, planMerges } from '../linalg/merges.js';
import type { Arena } from '../runtime/arena.js';
import { eliminateAll } from './eliminate.js';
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
export async function condense(team: Team, blocks: readonly BlockSystem[]): Promise<Square[]> {
  const squares = blocks.map((block) => frontOf(team.algebra.arena, block));
  await eliminateAll(
    team,
    squares.map((square, own) => ({ square, count: blocks[own].rows })),
  );
  return squares;
}

/** Carries out the merges, and returns the last one's element. */
export async function eliminateFronts(
  team: Team,
  leaves: readonly Element[],
  merges: readonly Merge[],
): Promise<Element> {
  const elements = [...leaves];
  for (const merge of merges) {
    const element = mergeElements(
      team.algebra.arena,
      merge.parts.map((part) => elements[part]),
      merge,
    );
    await eliminateAll(team, [{ square: element.square, count: merge.eliminated.length }]);
    elements.push(element);
  }
  return elements[elements.length - 1];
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
  const whole = await eliminateFronts(team, elements, plan.merges);
  const { square, variables } = whole;
  const places = Array.from({ length: system.infinity + 1 }, (_, terminal) =>
    variables.indexOf(system.nodes + terminal),
  );
  const corner = cornerOf(whole);
  return masters.map((master) =>
    places.map((place) =>
      place < 0 || places[master] < 0
        ? 0
        : algebra.arena.doubles[corner + places[master] * square.stride + place],
    ),
  );
}
