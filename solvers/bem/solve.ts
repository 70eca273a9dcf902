// The direct boundary-element method (Yu and Wang, chapter 4): Green's identity on each block's boundary,
// joined by the continuity of potential and flux, on finer and finer meshes until the error is small enough.
import { SolveFailure } from '../linalg/algebra.js';
import { CAPACITY } from '../runtime/arena.js';
import { checkStructure } from '../structure/check.js';
import { InputError } from '../structure/errors.js';
import type { Probed } from '../structure/probe.js';
import type { Progress } from '../structure/result.js';
import { escapesToInfinity, type Medium, type Structure } from '../structure/structure.js';
import { assemble } from './assemble.js';
import { climb, FIRST_TRUSTED } from './climb.js';
import { solveByCondensation } from './condense.js';
import type { CutCounts } from './cutting.js';
import { chooseLadder, gradedLadder, type Ladder, RUNGS } from './discretise.js';
import { estimateErrors, type Rows, symmetrised } from './estimate.js';
import { solveByIteration } from './iterate.js';
import { type Method, type MethodName, methodsFor } from './method.js';
import { describeProblem, type Problem } from './problem.js';
import { OVERHEAD } from './rates.js';
import { collocationSurface } from './surface.js';
import { UNIT, writeSystem } from './system.js';
import { Team } from './team.js';
import { CLOSING, LEAST_RESIDUAL, quadratureTolerance, residualTolerance } from './tolerances.js';

interface BoundaryElementOptions extends Probed {
  /** Numbers of conductors that do not float. */
  readonly masters: readonly number[];
  /** The permittivity, conductivity or the like of a medium, in SI units. */
  readonly coefficientOf: (medium: Medium) => number;
  readonly accuracy: number;
  readonly threads: number;
  readonly cut?: CutCounts;
  readonly method?: MethodName;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** How the last mesh was solved. */
interface BoundaryElementStats {
  readonly unknowns: number;
  readonly entries: number;
  readonly blocks: number;
  readonly cut: string;
  readonly method: MethodName;
  readonly iterations: number;
  readonly passes: number;
}

interface BoundaryElementOutcome {
  /** By master and column, in SI units; for a cross-section, per metre. */
  readonly rows: Rows;
  readonly errors: readonly number[];
  /** Why the accuracy was not reached, if it was not. */
  readonly shortfall?: string;
  readonly stats: BoundaryElementStats;
}

/** The error that the first trusted rung usually states, and each one after. */
const LIKELY_ERRORS = [0.0019, 0.0006, 0.0002];

function gigabytes(bytes: number): string {
  return `${(bytes / 2 ** 30).toFixed(1)} GB`;
}

export class BoundaryElementJob {
  private readonly problem: Problem;
  private readonly masters: number[];
  private readonly ladder: Ladder;
  private readonly methods: Method[][] = [];

  /** Meshes the structure, so that the cost is known before any integral is taken. */
  constructor(
    private readonly structure: Structure,
    private readonly options: BoundaryElementOptions,
  ) {
    this.problem = describeProblem(
      structure,
      checkStructure(structure),
      options.coefficientOf,
      CLOSING * options.accuracy,
    );
    this.masters = options.masters.map((conductor) => this.problem.endings[conductor]);
    this.ladder = chooseLadder(
      this.problem,
      (counts) => gradedLadder(this.problem, this.masters, counts),
      options.cut,
    );
  }

  /** On one core; infinite if the job is not likely to fit in memory. */
  likelySeconds(): number {
    return (
      OVERHEAD *
      this.secondsTo(FIRST_TRUSTED + LIKELY_ERRORS.filter((error) => error > this.options.accuracy).length)
    );
  }

  private secondsTo(last: number): number {
    let seconds = 0;
    for (let rung = 0; rung <= last; rung++) seconds += this.fitting(rung)[0]?.seconds ?? Infinity;
    return seconds;
  }

  async run(): Promise<BoundaryElementOutcome> {
    if (this.fitting(FIRST_TRUSTED).length === 0) throw new InputError(this.tooLarge(FIRST_TRUSTED));
    const { options, masters } = this;
    const team = new Team(options.threads);
    team.signal = options.signal;
    const { arena } = team.algebra;
    // Freeing writes zeros, so a rung's memory is freed only when it is wanted again.
    const start = arena.used;
    const history: Rows[] = [];
    const isConserved = !escapesToInfinity(this.structure);
    return climb({
      rungs: RUNGS.length,
      accuracy: options.accuracy,
      stalled: 1,
      probe: options.probe,
      surface: (rung, most) => {
        arena.release(start);
        return collocationSurface(team, this.problem, this.ladder, rung, masters.slice(0, most));
      },
      advice: options.method ? 'try the default preconditioner' : 'try random walks (--solver frw)',
      solve: async (rung, error) => {
        if (this.fitting(rung).length === 0) throw new SolveFailure(this.tooLarge(rung));
        this.watch(team, rung, error);
        arena.release(start);
        const { rows, stats } = await this.solveRung(team, rung);
        history.push(rows);
        return {
          rows: symmetrised(rows, masters),
          errors: estimateErrors(history, masters, isConserved),
          stats,
        };
      },
    }).finally(() => team.dismiss());
  }

  private all(rung: number): Method[] {
    return (this.methods[rung] ??= methodsFor(
      this.ladder.numbering(rung),
      this.masters.length,
      this.problem.infinity,
      this.options.method,
    ));
  }

  /** Fastest first, unless GMRES would need a residual beyond single precision even over a coarse level. */
  private fitting(rung: number): Method[] {
    const methods = this.all(rung).filter(({ bytes }) => bytes < CAPACITY);
    if (this.residualFor(Math.min(rung, FIRST_TRUSTED), true) >= LEAST_RESIDUAL) return methods;
    return methods.sort((a, b) => Number(b.name === 'elimination') - Number(a.name === 'elimination'));
  }

  private tooLarge(rung: number): string {
    const needed = Math.min(...this.all(rung).map(({ bytes }) => bytes));
    const remedies = [
      'random walks (--solver frw)',
      ...(this.options.cut || this.options.method
        ? ['leaving --cut and --preconditioner out']
        : ['more blocks (--cut)']),
      rung > FIRST_TRUSTED ? 'a looser accuracy' : 'fewer masters',
    ];
    return `a mesh of ${this.ladder.numbering(rung).nodes} unknowns needs ${gigabytes(needed)}, and the boundary-element solver can address ${gigabytes(CAPACITY)}; try ${remedies.join(', or ')}`;
  }

  /** Reports progress toward the end of this rung, or of the first that can be trusted. */
  private watch(team: Team, rung: number, error: number): void {
    const planned = this.secondsTo(Math.max(rung, FIRST_TRUSTED));
    team.expect(planned - team.spent);
    team.onTask = (): void => {
      const fraction = Math.min(0.99, team.spent / planned);
      this.options.onProgress?.({ error, fraction, secondsLeft: (team.elapsed * (1 - fraction)) / fraction });
    };
  }

  private async solveRung(team: Team, rung: number): Promise<{ rows: Rows; stats: BoundaryElementStats }> {
    const { problem, masters, ladder } = this;
    const { arena } = team.algebra;
    const numbering = ladder.numbering(rung);
    const system = writeSystem(
      arena,
      problem,
      ladder.boundary,
      numbering,
      quadratureTolerance(this.options.accuracy, rung),
    );
    await assemble(team, system);

    const attempt = async ([method, ...others]: readonly Method[]): Promise<{
      fluxes: Rows;
      iterations: number;
      method: MethodName;
    }> => {
      const mark = arena.used;
      try {
        if (method.name === 'elimination') {
          return {
            fluxes: await solveByCondensation(team, system, numbering, method.plan, masters),
            iterations: 0,
            method: method.name,
          };
        }
        const residual = Math.max(LEAST_RESIDUAL, this.residualFor(rung, method.patches !== undefined));
        return {
          ...(await solveByIteration(team, system, masters, method, residual)),
          method: method.name,
        };
      } catch (cause) {
        if (!(cause instanceof SolveFailure) || others.length === 0) throw cause;
        arena.release(mark);
        return attempt(others);
      }
    };
    const { fluxes, iterations, method } = await attempt(this.fitting(rung));
    if (!fluxes.every((row) => row.every(Number.isFinite)))
      throw new SolveFailure('the equations are singular');
    const length = problem.isPlane ? 1 : UNIT * problem.geometry.lattice.step;
    const { nodes, entries, blocks } = numbering;
    return {
      rows: fluxes.map((row) => row.slice(0, problem.infinity).map((flux) => flux * length)),
      stats: {
        unknowns: nodes + problem.floating.length,
        entries,
        blocks: blocks.length,
        cut: ladder.counts.join('x'),
        method,
        iterations,
        passes: rung + 1,
      },
    };
  }

  private residualFor(rung: number, hasPatches: boolean): number {
    return residualTolerance(this.structure, this.problem, this.options.accuracy, rung, hasPatches);
  }
}
