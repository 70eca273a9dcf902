// The conductance or admittance between a structure's terminals (Yu and Wang, chapters 5 to 7).
import { checkStructure } from '../../structure/check.js';
import { GeometryError } from '../../structure/errors.js';
import { toMetres } from '../../structure/lattice.js';
import type { ConductionStats } from '../../structure/result.js';
import type { Structure } from '../../structure/structure.js';
import { Team } from '../team.js';
import { Junctions } from '../wires/junctions.js';
import { solveNetwork } from '../wires/network.js';
import { splitWires } from '../wires/split.js';
import { bandsFor } from './bands.js';
import { type ConductionOptions, modelFor, SHARES } from './choose.js';
import type { Matrix, Model } from './equations.js';
import { type ConductionProblem, describeConduction, DIRECT_CURRENT } from './problem.js';
import { conductancesOf } from './reduction.js';
import { type Part, refine, type Refined, type Refinement } from './refine.js';
import { sweep } from './two-step.js';

export interface ConductionOutcome extends Refined {
  readonly escapes: boolean;
  readonly stats: ConductionStats;
}

export interface ConductanceOutcome extends ConductionOutcome {
  /** Every terminal's row, infinity's included. */
  readonly whole: Matrix;
}

export interface ConductanceSettings extends ConductionOptions {
  /** Whether straight runs are taken by formula. */
  readonly splits: boolean;
  /** Whether a port may touch nothing that conducts. */
  readonly mayFloat?: boolean;
}

/** A part of an admittance below this share of the other is not held to the accuracy. */
const NEGLIGIBLE = 1e-5;

/** From siemens a metre times lattice steps to siemens, or for a cross-section to siemens a metre. */
function inSiUnits({ isPlane, box, geometry }: ConductionProblem, matrix: Matrix): Matrix {
  const unit = isPlane ? 1 / (box[4] - box[1]) : geometry.lattice.step;
  return matrix.map((row) => row.map((value) => unit * value));
}

function checkPorts(
  { conductors }: Structure,
  { endings }: ConductionProblem,
  touched: ReadonlySet<number>,
): void {
  const index = conductors.findIndex(({ floating }, i) => !floating && !touched.has(endings[i]));
  if (index < 0) return;
  throw new GeometryError(
    `port "${conductors[index].name}" touches no metal or other medium with a resistivity; it must lie on or in one, over some area`,
    { list: 'conductors', index },
  );
}

function pinchNote({ geometry }: ConductionProblem, { pinch }: Model): string | undefined {
  const place =
    pinch &&
    toMetres(geometry.lattice, pinch)
      .slice(0, 3)
      .map((x) => Number((1e6 * x).toPrecision(6)));
  return (
    place &&
    `two good conductors meet only along an edge at (${place.join(', ')}) um; let them overlap, or part them`
  );
}

async function withTeam<T>(
  { threads, signal }: ConductionOptions,
  job: (team: Team) => Promise<T>,
): Promise<T> {
  const team = new Team(threads);
  team.signal = signal;
  return job(team).finally(() => team.dismiss());
}

/** Climbs the ladder of one model. */
async function refineModel(
  problem: ConductionProblem,
  model: Model,
  options: ConductionOptions,
  fixed: number,
  solve: Refinement['solve'],
): Promise<ConductionOutcome> {
  const note = pinchNote(problem, model);
  const advice =
    note ??
    (model.kind === 'collocation'
      ? 'shapes that follow the axes are solved far more cheaply'
      : 'solve a smaller part of the structure');
  const refined = await refine({ kind: model.kind, fixed: fixed * options.accuracy, advice, solve }, options);
  const { unknowns, passes, shortfall } = refined;
  return {
    ...refined,
    shortfall: shortfall && note ? `${shortfall}: ${note}` : shortfall,
    escapes: problem.escapes,
    stats: { elements: model.kind, unknowns, blocks: model.blocks, passes },
  };
}

export function solveConductance(
  structure: Structure,
  options: ConductanceSettings,
): Promise<ConductanceOutcome> {
  const problem = describeConduction(
    structure,
    checkStructure(structure),
    DIRECT_CURRENT,
    SHARES.closing * options.accuracy,
  );
  const network = options.splits ? splitWires(problem, SHARES.cuts * options.accuracy) : undefined;
  let whole: Matrix = [];
  return withTeam(options, async (team) => {
    if (!network) {
      const model = modelFor(problem, options);
      if (!options.mayFloat) checkPorts(structure, problem, model.touched);
      const outcome = await refineModel(
        problem,
        model,
        options,
        SHARES.green + SHARES.closing,
        async (rung, tick) => {
          team.onTask = tick;
          const { matrix, unknowns } = await conductancesOf(team, model, rung);
          return { parts: [{ matrix: (whole = inSiUnits(problem, matrix)) }], unknowns };
        },
      );
      return { ...outcome, whole };
    }

    const junctions = new Junctions(network.shapes, team, options);
    let blocks = 0;
    const solve: Refinement['solve'] = async (rung, tick) => {
      const solved = await junctions.solve(rung, tick);
      const touched = network.junctions.flatMap(({ shape, nodes }) =>
        solved[shape].touched.map((port) => nodes[port]),
      );
      if (!options.mayFloat) checkPorts(structure, problem, new Set(touched));
      whole = inSiUnits(
        problem,
        await solveNetwork(
          team,
          network,
          solved.map(({ matrix }) => matrix),
        ),
      );
      blocks = solved.reduce((sum, junction) => sum + junction.blocks, 0);
      return {
        parts: [{ matrix: whole }],
        unknowns: solved.reduce((sum, { unknowns }) => sum + unknowns, 0),
      };
    };
    const { kind } = junctions;
    const fixed = (SHARES.green + SHARES.cuts) * options.accuracy;
    const refined = await refine(
      { kind, fixed, advice: 'solve a smaller part of the net', solve },
      options,
    ).finally(() => junctions.dismiss());
    const counts = {
      runs: network.runs.length,
      junctions: network.junctions.length,
      distinctJunctions: network.shapes.length,
    };
    return {
      ...refined,
      whole,
      escapes: false,
      stats: { elements: kind, unknowns: refined.unknowns, blocks, passes: refined.passes, ...counts },
    };
  });
}

/** One outcome for each band of the angular frequencies, which rise. Each frequency has a real and an imaginary part. */
export function solveAdmittance(
  structure: Structure,
  omegas: readonly number[],
  options: ConductionOptions,
): Promise<ConductionOutcome[]> {
  const geometry = checkStructure(structure);
  const describe = (band: typeof DIRECT_CURRENT): ConductionProblem =>
    describeConduction(structure, geometry, band, SHARES.closing * options.accuracy);
  return withTeam(options, async (team) => {
    const outcomes: ConductionOutcome[] = [];
    for (const band of bandsFor(describe({ low: 1, high: 1, shift: 1 }).rates, omegas)) {
      const problem = describe(band);
      const model = modelFor(problem, options);
      const points = omegas.filter((omega) => band.low <= omega && omega <= band.high);
      const fixed = SHARES.green + SHARES.closing + SHARES.update;
      let steps = 0;
      const outcome = await refineModel(problem, model, options, fixed, async (rung, tick) => {
        team.onTask = tick;
        const { arena } = team.algebra;
        const mark = arena.used;
        const equations = await model.equations(team, rung);
        const demand = {
          masters: options.masters,
          tolerance: SHARES.update * options.accuracy,
          negligible: NEGLIGIBLE,
        };
        const swept = await sweep(
          team,
          equations,
          { shift: band.shift, rates: problem.rates, omegas: points },
          demand,
        );
        arena.release(mark);
        steps = swept.steps;
        const parts = swept.admittances.flatMap((pair) => {
          const both = pair.map((matrix) => inSiUnits(problem, matrix));
          return both.map((matrix, k): Part => ({
            matrix,
            floors: both[1 - k].map((row, i) => NEGLIGIBLE * Math.abs(row[i])),
          }));
        });
        return { parts, unknowns: equations.unknowns };
      });
      outcomes.push({ ...outcome, stats: { ...outcome.stats, updateSteps: steps } });
      if (options.signal?.aborted) break;
    }
    return outcomes;
  });
}
