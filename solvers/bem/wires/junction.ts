// One thread's solver of whole junctions.
import { buildGeometry, type Geometry } from '../../structure/solids.js';
import type { Structure } from '../../structure/structure.js';
import { modelFor, type ModelSettings } from '../conduction/choose.js';
import type { Matrix, Model } from '../conduction/equations.js';
import { describeConduction, DIRECT_CURRENT } from '../conduction/problem.js';
import { conductancesOf } from '../conduction/reduction.js';
import type { Team } from '../team.js';

export interface JunctionTask {
  readonly number: number;
  readonly shape: Structure;
  readonly rung: number;
}

export interface SolvedJunction {
  readonly matrix: Matrix;
  readonly touched: readonly number[];
  readonly unknowns: number;
  readonly blocks: number;
}

/** A junction keeps its structure's lattice, on which the corners of slanted pieces were rounded. */
function geometryOf(shape: Structure): Geometry {
  return buildGeometry(shape, { step: 1, origin: [0, 0, 0] });
}

export class JunctionSolver {
  private readonly models = new Map<number, Model>();

  constructor(
    private readonly team: Team,
    private readonly settings: ModelSettings,
  ) {}

  async solve({ number, shape, rung }: JunctionTask): Promise<SolvedJunction> {
    const model =
      this.models.get(number) ??
      modelFor(describeConduction(shape, geometryOf(shape), DIRECT_CURRENT, 1), this.settings);
    this.models.set(number, model);
    const { matrix, unknowns } = await conductancesOf(this.team, model, rung);
    return {
      matrix: matrix.slice(0, shape.conductors.length),
      touched: [...model.touched],
      unknowns,
      blocks: model.blocks,
    };
  }
}
