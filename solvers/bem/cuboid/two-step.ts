// Admittances by the two-step method (Yu and Wang, section 7.3): one real solve, then an update a frequency.
//
// With d = j omega - s the equations are K + d E, where K is real and E holds the permittivities. By Woodbury,
//   Y = Y(s) + d U^T E U - d^2 R^T (1 + d T)^-1 R,
// where U are the real solutions, T = K^-1 E and R = T U. The book factors 1 + d T on all the interfaces at every
// frequency. Here block Lanczos first compresses T, so a frequency costs only matrices of the terminals' size.
import { SolveFailure } from '../../linalg/algebra.js';
import { ContinuedFraction, orthonormalise } from '../../linalg/lanczos.js';
import type { Matrix } from '../../structure/result.js';
import { sizeOf } from '../estimate.js';
import type { Team } from '../team.js';
import { contraction } from '../conduction/bands.js';
import type { BlockLeaf, Equations } from '../conduction/equations.js';
import { floorOf, type Part, type Sweep } from '../conduction/model.js';
import type { ConductionProblem } from '../conduction/problem.js';
import { reduce } from '../conduction/reduction.js';
import { FieldSpace } from './fields.js';

const MOST_STEPS = 200;

/** The admittance at one frequency, as the update adds to it. */
class Point {
  /** Its real and imaginary parts. */
  parts: Matrix[];
  /** What later terms may yet add to each entry of each part. */
  slack: Matrix[];
  private readonly start: Matrix[];
  private readonly fraction: ContinuedFraction;
  private change = 1;
  isDone = false;

  constructor(
    d: readonly [number, number],
    private readonly contraction: number,
    real: Matrix,
    slope: Matrix,
    first: Matrix,
  ) {
    this.parts = this.start = d.map((part, k) =>
      slope.map((row, i) => row.map((value, j) => part * value + (k === 0 ? real[i][j] : 0))),
    );
    this.slack = this.parts.map((part) => part.map((row) => row.map(() => 0)));
    this.fraction = new ContinuedFraction(d, first, slope.length);
  }

  advance(diagonal: Matrix, below: Matrix, rows: readonly number[], tolerance: number): void {
    this.fraction.advance(diagonal, below);
    const parts = this.fraction
      .sum()
      .map((sum, k) => sum.map((row, i) => row.map((value, j) => value + this.start[k][i][j])));
    const changes = rows.flatMap((i) =>
      parts.map((part, k) =>
        sizeOf(
          part[i].map((value, j) => value - this.parts[k][i][j]),
          part[i],
          i,
          floorOf(parts, k, i),
        ),
      ),
    );
    const change = changes.reduce((most, size) => Math.max(most, size), 0);
    // One term can be small by luck, so the one before it counts too.
    const term = Math.max(change, (this.contraction * Math.min(1, this.change)) / 4);
    this.isDone = (term * this.contraction) / (1 - this.contraction) < tolerance;
    const tail = below.length === 0 ? 0 : Math.max(1, this.contraction / (1 - this.contraction));
    this.slack = parts.map((part, k) =>
      part.map((row, i) => row.map((value, j) => tail * Math.abs(value - this.parts[k][i][j]))),
    );
    [this.parts, this.change] = [parts, change];
  }
}

function transposed(matrix: Matrix): Matrix {
  return matrix[0].map((_, j) => matrix.map((row) => row[j]));
}

/** For each frequency, the real and imaginary parts between all the terminals. */
export async function admittancesOf(
  team: Team,
  equations: Equations<BlockLeaf>,
  { shift, rates, floating }: ConductionProblem,
  { omegas, masters, tolerance }: Sweep,
): Promise<{ parts: Part[]; updateSteps: number }> {
  const { matrix, waves } = await reduce(team, equations, true);
  const ports = matrix.flatMap((row, i) => (row[i] === 0 ? [] : [i]));
  const rows = masters.map((master) => ports.indexOf(master)).filter((row) => row >= 0);
  const space = new FieldSpace(team, equations, waves, ports, floating.length);
  let [previous, current] = [space.create(), space.create()];
  const next = space.create();

  await space.excite(current);
  let [, diagonal, squares] = await space.moments(current);
  await space.combine(next, [], current);
  const real = ports.map((i) => ports.map((j) => matrix[i][j]));
  let points: Point[] | undefined;
  let steps = 0;
  for (; ; steps++) {
    if (steps > MOST_STEPS) throw new SolveFailure('the update to a frequency did not converge');
    // Projecting last, after the recurrence, keeps rounding from building up outside the space of fields.
    await space.project(next);
    const [gram] = await space.moments(next);
    const { factor, combination } = orthonormalise(
      gram,
      squares.map((row, j) => row[j]),
    );
    for (const point of points ?? []) if (!point.isDone) point.advance(diagonal, factor, rows, tolerance);
    points ??= omegas.map(
      (omega) => new Point([-shift, omega], contraction(rates, shift, omega), real, diagonal, factor),
    );
    if (factor.length === 0 || points.every(({ isDone }) => isDone)) break;
    await space.combine(previous, [[next, 1, combination]]);
    [previous, current] = [current, previous];
    [, diagonal, squares] = await space.moments(current);
    await space.combine(
      next,
      [
        [current, -1, diagonal],
        [previous, -1, steps === 0 ? [] : transposed(factor)],
      ],
      current,
    );
  }
  const places = matrix.map((_, terminal) => ports.indexOf(terminal));
  const spread = (part: Matrix): Matrix => places.map((i) => places.map((j) => part[i]?.[j] ?? 0));
  return {
    parts: points.flatMap(({ parts, slack }) =>
      parts.map((part, k) => ({ matrix: spread(part), slack: spread(slack[k]) })),
    ),
    updateSteps: steps,
  };
}
