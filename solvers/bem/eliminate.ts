// Dense elimination on all threads. A small square goes to one thread whole. A large one is shared out a panel
// at a time, which also lets it be interrupted.
import { eliminationFlops, type Square, workspaceOf } from '../linalg/algebra.js';
import { PANEL } from '../linalg/kernels/layout.js';
import { SECONDS_A_FLOP } from './rates.js';
import { inTurn, type Work } from './tasks.js';
import type { Team } from './team.js';

/** In seconds on one core. */
const LONG = 0.25;
/** Columns to a step. */
const RUN = 128;

async function byPanels(team: Team, square: Square, count: number): Promise<void> {
  const { size, stride, first } = square;
  const [pivots, lower] = workspaceOf(square);
  const uppers = Array.from({ length: Math.ceil(size / RUN) }, () => team.algebra.arena.allocate(32 * PANEL));
  for (let from = 0; from < count; from += PANEL) {
    const seconds = 2 * SECONDS_A_FLOP * (size - from) * PANEL * RUN;
    await team.run([inTurn(seconds, [['beginPanel', 8 * first, size, stride, count, pivots, lower, from]])]);
    const updates = uppers.map((upper, k) =>
      inTurn(seconds, [
        [
          'applyPanel',
          8 * first,
          stride,
          count,
          pivots,
          lower,
          from,
          upper,
          k * RUN,
          Math.min(size, (k + 1) * RUN),
        ],
      ]),
    );
    await team.run(updates.slice(Math.floor(from / RUN)));
  }
}

/** Leaves in each square's corner the Schur complement of its first `count` unknowns. */
export async function eliminateAll(
  team: Team,
  jobs: readonly { square: Square; count: number }[],
): Promise<void> {
  const small: Work[] = [];
  for (const { square, count } of jobs) {
    const seconds = SECONDS_A_FLOP * eliminationFlops(square.size, count);
    if (seconds > LONG) await byPanels(team, square, count);
    else small.push({ step: { kind: 'eliminate', square, count }, seconds });
  }
  await team.run(small.sort((a, b) => b.seconds - a.seconds));
}
