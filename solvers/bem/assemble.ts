import { TILE } from '../linalg/kernels/layout.js';
import { type Block, tileCount } from './numbering.js';
import { SECONDS_A_ROW, SECONDS_AN_ENTRY } from './rates.js';
import type { BlockSystem, System } from './system.js';
import type { Step, Work } from './tasks.js';
import type { Team } from './team.js';

export function assemblySeconds({ rows, columns }: Block): number {
  return rows * (SECONDS_A_ROW + columns * SECONDS_AN_ENTRY);
}

/** Cuts every block into runs of tiles that each cost no more than the team's grain. */
export function tileSteps(
  team: Team,
  { blocks }: System,
  secondsOf: (block: Block) => number,
  stepOf: (block: BlockSystem, firstTile: number, tiles: number, index: number) => Step,
): Work[] {
  const grain = team.grain(blocks.reduce((sum, block) => sum + secondsOf(block), 0));
  return blocks.flatMap((block, index) => {
    const each = (TILE * secondsOf(block)) / block.rows;
    const run = Math.max(1, Math.floor(grain / each));
    return Array.from({ length: Math.ceil(tileCount(block) / run) }, (_, i) => {
      const tiles = Math.min(run, tileCount(block) - i * run);
      return { step: stepOf(block, i * run, tiles, index), seconds: tiles * each };
    });
  });
}

/** Takes every integral. */
export function assemble(team: Team, system: System): Promise<void> {
  return team.run(
    tileSteps(team, system, assemblySeconds, ({ record }, firstTile, tiles) => ({
      kind: 'assemble',
      block: record,
      firstTile,
      tiles,
    })),
  );
}
