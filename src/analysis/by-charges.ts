// A capacitance result for a model that is given as panels.
import { availableParallelism } from 'node:os';
import { sizeOf, symmetrised } from '../../solvers/bem/estimate.js';
import type { PanelModel } from '../../solvers/charge/panels.js';
import { solveByCharges } from '../../solvers/charge/solve.js';
import { InputError } from '../../solvers/structure/errors.js';
import { largestOf, sumOf } from '../../solvers/structure/numbers.js';
import type { CapacitanceResult } from '../../solvers/structure/result.js';
import { physicsWarnings, rowsWithErrors } from './physics.js';
import { type CapacitanceOptions, DEFAULT_ACCURACY } from './request.js';

type PanelOptions = Pick<CapacitanceOptions, 'masters' | 'accuracy' | 'threads' | 'signal' | 'onProgress'>;

/** The two values of a coupling may differ by this many times the errors of their rows. */
const SKEW = 2;

/** In a cross-section the last conductor is the reference, and has no row or column. */
export function columnsOfPanels({ dimensions, conductors }: PanelModel): readonly string[] {
  return dimensions === 2 ? conductors.slice(0, -1) : conductors;
}

export async function byCharges(model: PanelModel, options: PanelOptions): Promise<CapacitanceResult> {
  const conductors = columnsOfPanels(model);
  if (conductors.length === 0)
    throw new InputError('a cross-section needs two conductors, as its last is the reference');
  const {
    masters: names = conductors,
    accuracy = DEFAULT_ACCURACY,
    threads = availableParallelism(),
  } = options;
  const masters = names.map((name) => conductors.indexOf(name));
  const { rows, errors, shortfall, stats, ...outcome } = await solveByCharges(model, {
    ...options,
    masters,
    accuracy,
    threads,
  });

  const given = [0, 1].map((part) => rows.map((row) => row.map((value) => value[part])));
  const even = given.map((part) => symmetrised(part, masters));
  const worst = largestOf(errors);
  const skewed = given[0].findIndex(
    (row, i) =>
      sizeOf(
        row.map((value, j) => value - even[0][i][j]),
        row,
        masters[i],
      ) >
      SKEW * worst,
  );
  const [real, imaginary] = skewed < 0 ? even : given;
  const sums = real.map(sumOf);
  const checked = rowsWithErrors(
    real.map((row, i) => [...row, model.dimensions === 2 ? 0 : -sums[i]]),
    masters,
    errors,
  );
  const shown = (part: readonly number[][]): number[][] => part.map((row) => row.slice(0, conductors.length));
  return {
    kind: 'capacitance',
    unit: model.dimensions === 2 ? 'F/m' : 'F',
    solver: 'bem',
    device: 'cpu',
    conductors,
    masters: names,
    matrix: shown(real),
    ...(imaginary.some((row) => row.some((value) => value !== 0)) && { imag: shown(imaginary) }),
    ...(model.dimensions === 2 ? { reference: model.conductors.at(-1) } : { toInfinity: sums }),
    error: errors,
    converged: shortfall === undefined,
    warnings: [
      ...outcome.warnings,
      ...(skewed < 0
        ? []
        : [
            `the couplings of "${names[skewed]}" are not reciprocal, so the panels describe no possible set of media; check the permittivities and reference points, and that the interfaces close`,
          ]),
      ...physicsWarnings(checked, model.conductors),
      ...(shortfall === undefined || options.signal?.aborted ? [] : [shortfall]),
    ],
    stats,
  };
}
