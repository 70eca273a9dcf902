// The ladder of meshes for conduction, and the error of each row and entry.
import { climb } from '../climb.js';
import { RUNGS } from '../discretise.js';
import { collocationLuck, remainder, sizeOf } from '../estimate.js';
import { type ConductionOptions, GAIN_A_RUNG, likelyRung, rungsBetween } from './choose.js';
import type { ElementKind, Matrix } from './equations.js';

/** A real matrix between all the terminals: conductances, or one part of the admittances at a frequency. */
export interface Part {
  readonly matrix: Matrix;
  /** By row, a size below which it counts as nil. */
  readonly floors?: readonly number[];
}

export interface Pass {
  readonly parts: readonly Part[];
  readonly unknowns: number;
}

export interface Refinement {
  readonly kind: ElementKind;
  /** The relative error that no mesh reduces. */
  readonly fixed: number;
  readonly advice: string;
  /** Calls `tick` as it goes. */
  solve(rung: number, tick: () => void): Promise<Pass>;
}

export interface Refined {
  /** By part, master and terminal. */
  readonly rows: readonly Matrix[];
  readonly entryErrors: readonly Matrix[];
  /** By master, over all the parts. */
  readonly errors: readonly number[];
  readonly unknowns: number;
  readonly passes: number;
  readonly shortfall?: string;
}

/** Galerkin solutions rise steadily to the limit, so only a change this much smaller than the last is put down to luck. */
const GALERKIN_LUCK = 5;
const GALERKIN_RUNGS = 10;
const STALLED = 0.75;
/** Of an entry, over its row's diagonal. */
const ROUNDING = 1e-13;

/** `history` has the masters' rows of one part, from the first rung on. */
function judge(
  history: readonly Matrix[],
  { floors }: Part,
  masters: readonly number[],
  plan: Refinement,
): { errors: number[]; entries: Matrix } {
  const [rows, last = rows, before = last] = history.toReversed();
  const luck = plan.kind === 'galerkin' ? GALERKIN_LUCK : collocationLuck(history.length);
  const changes = masters.map((_, i) => [
    rows[i].map((value, j) => value - last[i][j]),
    last[i].map((value, j) => value - before[i][j]),
  ]);
  return {
    errors: masters.map((master, i) => {
      const [late, early] = changes[i].map((change) => sizeOf(change, rows[i], master, floors?.[master]));
      return plan.fixed + remainder(late, early, luck);
    }),
    entries: rows.map((row, i) =>
      row.map((value, j) => {
        const noise = value === 0 ? 0 : ROUNDING * Math.abs(row[masters[i]]);
        return (
          noise +
          plan.fixed * Math.abs(value) +
          remainder(Math.abs(changes[i][0][j]), Math.abs(changes[i][1][j]), luck)
        );
      }),
    ),
  };
}

/** Tells how far the climb has come, taking each rung to cost as many times more as it gains. */
function reporter({ accuracy, onProgress }: ConductionOptions): (rung: number, error: number) => () => void {
  const start = performance.now();
  let previous = start;
  return (rung, error) => {
    const now = performance.now();
    const left = Math.max(
      1,
      Number.isFinite(error) ? rungsBetween(error, accuracy) : likelyRung(accuracy) + 1 - rung,
    );
    const expected =
      now - start + ((now - previous) * GAIN_A_RUNG * (GAIN_A_RUNG ** left - 1)) / (GAIN_A_RUNG - 1);
    previous = now;
    return () => {
      const elapsed = performance.now() - start;
      const whole = Math.max(expected, 1.1 * elapsed);
      onProgress?.(
        rung === 0
          ? { error, fraction: 0, secondsLeft: Infinity }
          : { error, fraction: elapsed / whole, secondsLeft: (whole - elapsed) / 1000 },
      );
    };
  };
}

export function refine(plan: Refinement, options: ConductionOptions): Promise<Refined> {
  const { masters, accuracy } = options;
  const history: Matrix[][] = [];
  const tickFor = reporter(options);
  return climb({
    rungs: plan.kind === 'galerkin' ? GALERKIN_RUNGS : RUNGS.length,
    accuracy,
    stalled: STALLED,
    advice: plan.advice,
    async solve(rung, error) {
      const { parts, unknowns } = await plan.solve(rung, tickFor(rung, error));
      const rows = parts.map(({ matrix }) => masters.map((master) => matrix[master]));
      history.push(rows);
      const verdicts = parts.map((part, k) =>
        judge(
          history.map((pass) => pass[k]),
          part,
          masters,
          plan,
        ),
      );
      return {
        rows,
        entryErrors: verdicts.map(({ entries }) => entries),
        errors: masters.map((_, i) => verdicts.reduce((most, { errors }) => Math.max(most, errors[i]), 0)),
        unknowns,
        passes: rung + 1,
      };
    },
  });
}
