// The whole system as GMRES sees it. After the nodes' unknowns come the floating conductors' potentials, each
// with the equation that its flux is nil (Yu and Wang, section 4.5).
import { GROUP, TILE } from '../linalg/kernels/layout.js';
import { tileSteps } from './assemble.js';
import { type Block, tileCount } from './numbering.js';
import { SECONDS_A_PRODUCT_ENTRY } from './rates.js';
import { entryAt, type System } from './system.js';
import type { Team } from './team.js';

export class Equations {
  readonly size: number;
  /** By block, where its columns' values go and where its rows' come back. */
  private readonly buffers: readonly { x: number; y: number }[];
  /** Each floating conductor's flux is divided by a rough capacitance, so that its equation is in volts like the rest. */
  private readonly capacities: Float64Array;

  constructor(
    private readonly team: Team,
    private readonly system: System,
    most: number,
  ) {
    const { arena } = team.algebra;
    const width = 4 * GROUP * Math.ceil(most / GROUP);
    this.size = system.nodes + system.floating;
    this.buffers = system.blocks.map((block) => ({
      x: arena.allocate(width * block.columns),
      y: arena.allocate(width * TILE * tileCount(block)),
    }));
    this.capacities = new Float64Array(system.floating);
    for (const block of system.blocks) {
      block.terminalOf.forEach((terminal, row) => {
        if (terminal <= system.infinity) return;
        let potential = 0;
        for (let other = 0; other < block.rows; other++) {
          if (block.terminalOf[other] === terminal) potential -= arena.floats[entryAt(block, row, other)];
        }
        this.capacities[terminal - system.infinity - 1] += (block.coefficient * block.areas[row]) / potential;
      });
    }
  }

  /** The flux from every terminal, for a vector of unknowns. */
  fluxes(vector: number): Float64Array {
    const { doubles } = this.team.algebra.arena;
    const { blocks, infinity, floating } = this.system;
    const fluxes = new Float64Array(infinity + 1 + floating);
    for (const { rows, first, terminalOf, areas, coefficient } of blocks) {
      for (let row = 0; row < rows; row++) {
        if (terminalOf[row] >= 0)
          fluxes[terminalOf[row]] += coefficient * areas[row] * doubles[(vector >> 3) + first + row];
      }
    }
    return fluxes;
  }

  /** With one terminal at unit potential, what its columns put on the right-hand side. */
  rightSide(terminal: number): number {
    const { arena } = this.team.algebra;
    const vector = arena.allocate(8 * this.size);
    for (const block of this.system.blocks) {
      const column = block.variables.indexOf(this.system.nodes + terminal, block.rows + block.shared);
      for (let row = 0; row < block.rows && column >= 0; row++)
        arena.doubles[(vector >> 3) + block.first + row] = -arena.floats[entryAt(block, row, column)];
    }
    return vector;
  }

  async multiply(inputs: readonly number[], outputs: readonly number[]): Promise<void> {
    const { team, system, buffers } = this;
    const { floats, doubles } = team.algebra.arena;
    const { nodes, infinity } = system;
    const groups = Math.ceil(inputs.length / GROUP);
    system.blocks.forEach(({ columns, variables, factors }, b) => {
      inputs.forEach((input, k) => {
        const to = (buffers[b].x >> 2) + GROUP * columns * Math.floor(k / GROUP) + (k % GROUP);
        for (let c = 0; c < columns; c++) {
          const v = variables[c];
          floats[to + GROUP * c] =
            v < nodes
              ? factors[c] * doubles[(input >> 3) + v]
              : v > nodes + infinity
                ? doubles[(input >> 3) + v - infinity - 1]
                : 0;
        }
      });
    });
    const stride = TILE * GROUP * groups;
    const secondsOf = ({ rows, columns }: Block): number => rows * columns * groups * SECONDS_A_PRODUCT_ENTRY;
    await team.run(
      tileSteps(team, system, secondsOf, (block, first, tiles, b) => ({
        kind: 'calls',
        calls: [
          [
            'multiplyTiles',
            4 * entryAt(block, TILE * first, 0),
            tiles,
            block.columns,
            buffers[b].x,
            groups,
            buffers[b].y + 4 * stride * first,
          ],
        ],
      })),
    );
    outputs.forEach((output, k) => {
      system.blocks.forEach(({ rows, first }, b) => {
        const from = (buffers[b].y >> 2) + TILE * k;
        for (let row = 0; row < rows; row++)
          doubles[(output >> 3) + first + row] =
            floats[from + stride * Math.floor(row / TILE) + (row % TILE)];
      });
      const fluxes = system.floating > 0 ? this.fluxes(inputs[k]).subarray(infinity + 1) : [];
      fluxes.forEach((flux, f) => (doubles[(output >> 3) + nodes + f] = flux / this.capacities[f]));
    });
  }
}
