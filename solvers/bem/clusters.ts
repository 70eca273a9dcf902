// The default preconditioner: the exact inverse on each of some clusters of neighbouring elements, whichever
// blocks they bound. It takes in what slows the book's most: high orders, graded meshes, and thin films.
import { allocateSquare, eliminationFlops, squareBytes } from '../linalg/algebra.js';
import type { Point } from '../structure/vectors.js';
import type { Patches } from './coarse.js';
import { Entries } from './entries.js';
import { nodeCount } from './numbering.js';
import { frameOf } from './quad.js';
import { type LevelCost, SECONDS_A_COPY, SECONDS_A_FLOP } from './rates.js';
import type { System } from './system.js';
import type { Team } from './team.js';

/** The most unknowns in a cluster, whose factors then stay in the processor's cache from one vector to the next. Over a coarse level, larger ones save few steps. */
export function clusterSize(patches?: Patches): number {
  return patches ? 140 : 280;
}

interface Member {
  readonly centre: Point;
  readonly unknowns: readonly number[];
}

export function clusterCost(unknowns: number, largest: number): LevelCost {
  const size = Math.min(unknowns, 0.75 * largest);
  const count = unknowns / size;
  return {
    seconds: count * (SECONDS_A_FLOP * eliminationFlops(size, size) + SECONDS_A_COPY * size * size),
    bytes: 1.5 * count * squareBytes(size),
    secondsAVector: 5 * SECONDS_A_FLOP * size * unknowns,
  };
}

/** Halves along the axis on which the middle half of the members is most spread, so that far elements do not decide. */
function divide(members: readonly Member[], largest: number): number[][] {
  const total = members.reduce((sum, { unknowns }) => sum + unknowns.length, 0);
  if (total <= largest) return [members.flatMap(({ unknowns }) => unknowns).sort((a, b) => a - b)];
  const orders = [0, 1, 2].map((a) => members.toSorted((p, q) => p.centre[a] - q.centre[a]));
  const spreads = orders.map(
    (order, a) => order[(3 * order.length) >> 2].centre[a] - order[order.length >> 2].centre[a],
  );
  const order = orders[spreads.indexOf(Math.max(...spreads))];
  return [
    ...divide(order.slice(0, order.length >> 1), largest),
    ...divide(order.slice(order.length >> 1), largest),
  ];
}

export async function clusterPreconditioner(
  team: Team,
  system: System,
  largest: number,
): Promise<(vectors: readonly number[]) => void> {
  const { algebra } = team;
  const { arena } = algebra;
  const entries = new Entries(arena, system);
  const members = system.blocks.flatMap(({ sides, first }, own) =>
    sides
      .filter(({ across }) => across < own)
      .map(({ element, row }): Member => {
        const unknowns = Array.from({ length: nodeCount(element) }, (_, k) => first + row + k);
        return {
          centre: frameOf(element.quad).centre,
          unknowns: [...unknowns, ...unknowns.map((u) => entries.twinOf[u]).filter((twin) => twin >= 0)],
        };
      }),
  );
  const clusters = divide(members, largest).map((unknowns) => ({
    unknowns,
    square: allocateSquare(arena, unknowns.length),
  }));
  for (const { unknowns, square } of clusters) entries.extract(unknowns, square);
  await team.run(
    clusters.map(({ square }) => ({
      step: { kind: 'eliminate', square, count: square.size },
      seconds: SECONDS_A_FLOP * eliminationFlops(square.size, square.size),
    })),
  );
  const scratch = arena.allocate(8 * largest);
  return (vectors) => {
    const { doubles } = arena;
    for (const { unknowns, square } of clusters)
      for (const vector of vectors) {
        for (let i = 0; i < unknowns.length; i++)
          doubles[(scratch >> 3) + i] = doubles[(vector >> 3) + unknowns[i]];
        algebra.substitute(square, scratch);
        for (let i = 0; i < unknowns.length; i++)
          doubles[(vector >> 3) + unknowns[i]] = doubles[(scratch >> 3) + i];
      }
  };
}
