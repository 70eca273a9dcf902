// The ladder of meshes for conduction, and the error of each row and entry.
import { toMetres } from '../../structure/lattice.js';
import { toDigits } from '../../structure/numbers.js';
import type { ConductionStats, Matrix } from '../../structure/result.js';
import { climb } from '../climb.js';
import { RUNGS } from '../discretise.js';
import { collocationLuck, remainder, sizeOf } from '../estimate.js';
import { Team } from '../team.js';
import type { ConductionOptions } from './choose.js';
import { floorOf, type Model, type Sweep } from './model.js';
import { pace } from './pace.js';
import type { ConductionProblem } from './problem.js';

/** In siemens, or for a cross-section siemens a metre. The last terminal is infinity. */
export interface Refined {
  /** By part: between all the terminals, then the masters' rows alone, and their errors. */
  readonly wholes: readonly Matrix[];
  readonly rows: readonly Matrix[];
  readonly entryErrors: readonly Matrix[];
  /** By master, relative, over all the parts. */
  readonly errors: readonly number[];
  readonly escapes: boolean;
  readonly shortfall?: string;
  readonly stats: ConductionStats;
}

/** A change this many times smaller than the one before is put down to luck: in a steady rise, and on a staircase. */
const STEADY_LUCK = 5;
const STAIR_LUCK = 2;
const GALERKIN_RUNGS = 10;
const STALLED = 0.75;
/** Of an entry, over its row's diagonal. */
const ROUNDING = 1e-13;

export function withTeam<T>(
  { threads, signal }: ConductionOptions,
  job: (team: Team) => Promise<T>,
): Promise<T> {
  const team = new Team(threads);
  team.signal = signal;
  return Promise.resolve(team)
    .then(job)
    .finally(() => team.dismiss());
}

/** `history` has one row of one part, latest first. `fixed` is the relative error that no mesh reduces. */
function judge(
  history: readonly (readonly number[])[],
  master: number,
  floor: number,
  fixed: number,
  left: (last: number, before: number) => number,
): { error: number; entries: number[] } {
  const [row, last = row, before = last] = history;
  const [late, early] = [row.map((value, j) => value - last[j]), last.map((value, j) => value - before[j])];
  return {
    error: fixed + left(sizeOf(late, row, master, floor), sizeOf(early, row, master, floor)),
    entries: row.map((value, j) => {
      const noise = value === 0 ? 0 : ROUNDING * Math.abs(row[master]);
      return noise + fixed * Math.abs(value) + left(Math.abs(late[j]), Math.abs(early[j]));
    }),
  };
}

function likelyCause(
  { geometry, isSprawling }: ConductionProblem,
  { pinch }: Pick<Model, 'pinch'>,
): string | undefined {
  if (!pinch)
    return isSprawling
      ? "the layers carry current too far for open faces; give the domain the die's own size"
      : undefined;
  const place = toMetres(geometry.lattice, pinch.box)
    .slice(0, 3)
    .map((x) => toDigits(1e6 * x, 6));
  return `two good conductors meet only along an edge at (${place.join(', ')}) um; let them overlap, or part them`;
}

/** `share` of the accuracy goes on what is not the mesh. */
export function refine(
  team: Team,
  problem: ConductionProblem,
  options: ConductionOptions,
  share: number,
  model: Omit<Model, 'touched'>,
  sweep?: Sweep,
): Promise<Refined> {
  const { masters, accuracy } = options;
  const isGalerkin = model.kind === 'galerkin';
  const unit = problem.isPlane ? 1 / (problem.box[4] - problem.box[1]) : problem.geometry.lattice.step;
  const history: Matrix[][] = [];
  const tickFor = pace(options);
  return climb({
    rungs: isGalerkin ? GALERKIN_RUNGS : RUNGS.length,
    accuracy,
    stalled: STALLED,
    advice: isGalerkin
      ? 'solve a smaller part of the structure'
      : 'solids that follow the axes are solved far better',
    probe: options.probe,
    surface: (rung, most) => (sweep ? undefined : model.surface?.(team, rung, masters.slice(0, most))),
    cause: () => likelyCause(problem, model),
    async solve(rung, error) {
      team.onTask = tickFor(rung, error);
      const { parts, ...stats } = await model.solve(team, rung, sweep);
      const wholes = parts.map(({ matrix }) => matrix.map((row) => row.map((value) => unit * value)));
      const rows = wholes.map((whole) => masters.map((master) => whole[master]));
      history.unshift(rows);
      const luck = model.isSteady ? STEADY_LUCK : isGalerkin ? STAIR_LUCK : collocationLuck(history.length);
      const verdicts = parts.map(({ doubts }, k) =>
        masters.map((master, i) =>
          judge(
            history.map((pass) => pass[k][i]),
            master,
            floorOf(wholes, k, master),
            Math.max(share * accuracy, doubts?.[master] ?? 0),
            (last, before) => remainder(last, before, luck, model.pinch?.shareLeft),
          ),
        ),
      );
      return {
        wholes,
        rows,
        entryErrors: verdicts.map((part, k) =>
          part.map(({ entries }, i) =>
            entries.map((error, j) => error + unit * (parts[k].slack?.[masters[i]][j] ?? 0)),
          ),
        ),
        errors: masters.map((_, i) => verdicts.reduce((most, part) => Math.max(most, part[i].error), 0)),
        escapes: problem.escapes,
        stats: { elements: model.kind, ...stats, passes: rung + 1 },
      };
    },
  });
}
