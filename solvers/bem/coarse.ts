// The coarse level of the default preconditioner. Clusters see only their own neighbourhood, so alone they take
// many steps to spread a charge over a conductor. One constant on each patch of elements settles that at once.
//
// With P the constants and R the means over patches, a residual r gives c = (R A P)^-1 R r, and the clusters are left
// with r - A P c. A P is kept, at the size of the matrix over the nodes in a patch.
import { allocateSquare, eliminationFlops, type Square, squareBytes } from '../linalg/algebra.js';
import { GROUP, TILE } from '../linalg/kernels/layout.js';
import type { Arena } from '../runtime/arena.js';
import { tileSteps } from './assemble.js';
import { nodeCount, type Numbering, tileCount } from './numbering.js';
import { Equations } from './operator.js';
import { type LevelCost, SECONDS_A_FLOP, SECONDS_A_PRODUCT_ENTRY, SECONDS_A_SCATTER } from './rates.js';
import { type BlockSystem, entryAt, type System } from './system.js';
import type { Team } from './team.js';

/** Factoring R A P may cost as much as this many passes over the matrix. */
const PASSES = 4;
/** With fewer nodes in a patch, A P is too large a part of the matrix. */
const FEWEST_NODES = 3;
/** A patch of more elements than this may pass round a corner. */
const ON_ONE_FACE = 4;

export interface Patches {
  readonly count: number;
  /** By unknown. */
  readonly patchOf: Int32Array;
}

/** A patch is an element, or as few neighbours as can be afforded. There are none where they would not pay. */
export function choosePatches({ blocks, nodes, entries }: Numbering, masters: number): Patches | undefined {
  const affordable = PASSES * entries * Math.ceil(masters / GROUP) * SECONDS_A_PRODUCT_ENTRY;
  const patchOf = new Int32Array(nodes);
  for (const most of [1, 2, 3, 4, 6, 8, 16]) {
    let count = 0;
    for (const { sides, first } of blocks)
      for (let s = 0, taken = 0; s < sides.length; s++, taken++) {
        const { element, row, across } = sides[s];
        const isApart =
          most <= ON_ONE_FACE ? element.face !== sides[s - 1]?.element.face : across !== sides[s - 1]?.across;
        if (taken === most || isApart) taken = 0;
        if (taken === 0) count++;
        patchOf.fill(count - 1, first + row, first + row + nodeCount(element));
      }
    if (SECONDS_A_FLOP * eliminationFlops(count, count) <= affordable && FEWEST_NODES * count <= nodes)
      return { count, patchOf };
  }
  return undefined;
}

export function coarseCost({ nodes, entries }: Numbering, { count }: Patches): LevelCost {
  const kept = (entries * count) / nodes;
  return {
    seconds:
      SECONDS_A_FLOP * eliminationFlops(count, count) +
      2 * entries * SECONDS_A_PRODUCT_ENTRY +
      kept * SECONDS_A_SCATTER,
    bytes: 4 * kept + squareBytes(count),
    secondsAVector: 5 * SECONDS_A_FLOP * count ** 2 + (kept * SECONDS_A_PRODUCT_ENTRY) / GROUP,
  };
}

/** A block of A P, still empty, and the column of it that each of the block's unknowns adds to. */
function narrowed(arena: Arena, block: BlockSystem, { patchOf }: Patches): [BlockSystem, places: number] {
  const places = arena.allocate(4 * block.columns);
  const [variables, factors]: number[][] = [[], []];
  for (let c = 0; c < block.rows + block.shared; c++) {
    const patch = patchOf[block.variables[c]];
    if (patch !== variables[variables.length - 1]) factors[variables.push(patch) - 1] = block.factors[c];
    arena.ints[(places >> 2) + c] = variables.length - 1;
  }
  const matrix = arena.allocate(4 * TILE * tileCount(block) * variables.length);
  return [
    {
      ...block,
      matrix,
      columns: variables.length,
      variables: Int32Array.from(variables),
      factors: Float64Array.from(factors),
    },
    places,
  ];
}

/** A P, as a system whose unknowns are the patches. */
async function sumPatches(team: Team, system: System, patches: Patches): Promise<System> {
  const parts = system.blocks.map((block) => narrowed(team.algebra.arena, block, patches));
  await team.run(
    tileSteps(
      team,
      system,
      ({ rows, columns }) => 2 * rows * columns * SECONDS_A_PRODUCT_ENTRY,
      (block, first, tiles, b) => {
        const [narrow, places] = parts[b];
        const [from, to] = [block, narrow].map((each) => 4 * entryAt(each, TILE * first, 0));
        const count = block.rows + block.shared;
        return {
          kind: 'calls',
          calls: [['sumColumns', from, tiles, block.columns, places, count, to, narrow.columns]],
        };
      },
    ),
  );
  return { ...system, floating: 0, blocks: parts.map(([narrow]) => narrow) };
}

/** The entries of R: each node's share of its patch's area. */
function sharesOf({ blocks, nodes }: System, { count, patchOf }: Patches): Float64Array {
  const [shares, areas] = [new Float64Array(nodes), new Float64Array(count)];
  for (const block of blocks) shares.set(block.areas, block.first);
  for (let node = 0; node < nodes; node++) areas[patchOf[node]] += shares[node];
  for (let node = 0; node < nodes; node++) shares[node] /= areas[patchOf[node]];
  return shares;
}

function addRow(
  { floats, doubles }: Arena,
  { first, stride }: Square,
  patch: number,
  share: number,
  block: BlockSystem,
  row: number,
): void {
  const { columns, variables, factors } = block;
  for (let c = 0, from = entryAt(block, row, 0); c < columns; c++, from += TILE)
    doubles[first + patch + stride * variables[c]] += share * factors[c] * floats[from];
}

/** Puts the coarse level before `smooth`, for up to `most` vectors at a time. */
export async function withCoarseLevel(
  team: Team,
  system: System,
  patches: Patches,
  most: number,
  smooth: (vectors: readonly number[]) => void,
): Promise<(vectors: readonly number[]) => Promise<void>> {
  const { algebra } = team;
  const { arena } = algebra;
  const [{ nodes }, { count, patchOf }] = [system, patches];
  const narrow = await sumPatches(team, system, patches);
  const shares = sharesOf(system, patches);
  const square = allocateSquare(arena, count);
  for (const block of narrow.blocks)
    for (let row = 0, node = block.first; row < block.rows; row++, node++)
      addRow(arena, square, patchOf[node], shares[node], block, row);
  await team.run([
    { step: { kind: 'eliminate', square, count }, seconds: SECONDS_A_FLOP * eliminationFlops(count, count) },
  ]);
  const equations = new Equations(team, narrow, most);
  const [constants, products] = [count, nodes].map((size) =>
    Array.from({ length: most }, () => arena.allocate(8 * size)),
  );

  return async (vectors) => {
    const { doubles } = arena;
    vectors.forEach((vector, k) => {
      const [r, c] = [vector >> 3, constants[k] >> 3];
      doubles.fill(0, c, c + count);
      for (let node = 0; node < nodes; node++) doubles[c + patchOf[node]] += shares[node] * doubles[r + node];
      algebra.substitute(square, constants[k]);
    });
    await equations.multiply(constants.slice(0, vectors.length), products.slice(0, vectors.length));
    vectors.forEach((vector, k) => algebra.kernels.addScaled(vector, -1, products[k], nodes));
    smooth(vectors);
    vectors.forEach((vector, k) => {
      const [x, c] = [vector >> 3, constants[k] >> 3];
      for (let node = 0; node < nodes; node++) doubles[x + node] += doubles[c + patchOf[node]];
    });
  };
}
