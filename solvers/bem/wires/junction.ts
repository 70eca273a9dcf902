// One thread's solver of whole junctions.
import { buildGeometry, type Geometry } from '../../structure/solids.js';
import type { Structure } from '../../structure/structure.js';
import { modelFor, type ModelSettings } from '../conduction/choose.js';
import type { Model, Part, Pinch } from '../conduction/model.js';
import { describeConduction, DIRECT_CURRENT } from '../conduction/problem.js';
import type { Team } from '../team.js';

export interface JunctionTask {
  readonly number: number;
  readonly shape: Structure;
  readonly rung: number;
}

export interface SolvedJunction {
  readonly part: Part;
  readonly pinch?: Pinch;
  readonly touched: readonly number[];
  readonly unknowns: number;
  readonly blocks: number;
}

/** A junction keeps its structure's lattice, on which the corners of slanted pieces were rounded. */
export function geometryOf(shape: Structure): Geometry {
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
    const {
      parts: [part],
      unknowns,
      blocks,
    } = await model.solve(this.team, rung);
    const matrix = part.matrix.slice(0, shape.conductors.length);
    return { part: { ...part, matrix }, pinch: model.pinch, touched: [...model.touched], unknowns, blocks };
  }
}
