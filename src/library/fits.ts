// Least-squares fits of the formulas in section 2.2.2 of Tang's thesis to the crossing patterns.
import { Matrix, solve } from 'ml-matrix';
import type { Metal } from '../technology/process.js';
import { crossedTotal, type Crossing, type CrossingSample, type Fit } from './library.js';

type Part = 'coupling' | 'toCrossing' | 'toPlanes';

/** Powers of the width, the spacing and the density. */
const IN_INVERSE_SPACING = [
  [0, 0, 0],
  [0, -1, 0],
  [0, -2, 0],
];
const IN_WIDTH_AND_SPACING = [
  [0, 0, 0],
  [1, 0, 0],
  [0, 1, 0],
  [0, 2, 0],
];
const BILINEAR = [
  [0, 0, 0],
  [1, 0, 0],
  [0, 0, 1],
  [1, 0, 1],
];
const IN_WIDTH_AND_DENSITY = [...BILINEAR, [0, 0, 2], [1, 0, 2]];

/** The thesis leaves the spacing out of the last two, which costs up to a fifth of the total. This has all three variables. */
const JOINT = [0, 1].flatMap((w) => [0, -0.5, -1].flatMap((s) => [0, -1].map((r) => [w, s, r])));

/** Each miss counts in proportion to its sample's total. */
function fit(
  { minWidth, minSpacing }: Metal,
  samples: readonly CrossingSample[],
  part: Part,
  powers: Fit['powers'],
): Fit {
  const totals = samples.map(crossedTotal);
  const terms = new Matrix(
    samples.map(({ width, spacing, density }, i) =>
      powers.map(
        ([a, b, c]) =>
          ((width / minWidth) ** a * (spacing / minSpacing) ** b * density ** c * totals[0]) / totals[i],
      ),
    ),
  );
  const shares = Matrix.columnVector(samples.map((sample, i) => sample[part] / totals[i]));
  const solution = solve(terms, shares, true);
  return {
    powers,
    coefficients: solution.to1DArray().map((value) => value * totals[0]),
    worstMiss: terms.mmul(solution).sub(shares).abs().max(),
  };
}

export function fitsOf(metal: Metal, samples: readonly CrossingSample[]): Crossing['fits'] {
  const [empty, crossed] = [true, false].map((isEmpty) =>
    samples.filter(({ density }) => (density === 0) === isEmpty),
  );
  return {
    empty: {
      coupling: fit(metal, empty, 'coupling', IN_INVERSE_SPACING),
      toPlanes: fit(metal, empty, 'toPlanes', IN_WIDTH_AND_SPACING),
    },
    crossed: {
      coupling: fit(metal, crossed, 'coupling', IN_INVERSE_SPACING),
      toCrossing: fit(metal, crossed, 'toCrossing', BILINEAR),
      toPlanes: fit(metal, crossed, 'toPlanes', IN_WIDTH_AND_DENSITY),
    },
    joint: {
      coupling: fit(metal, crossed, 'coupling', JOINT),
      toCrossing: fit(metal, crossed, 'toCrossing', JOINT),
      toPlanes: fit(metal, crossed, 'toPlanes', JOINT),
    },
  };
}
