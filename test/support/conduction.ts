import { expect } from 'vitest';
import { extractAdmittance, extractConductance } from '../../src/index.js';
import { rowError } from './golden.js';
import { build } from './structures.js';

/** As `build`, but a layer is `[top, resistivity, permittivity]`, and a region has a resistivity too. */
export function conducting({ layers = [], regions = [], ...rest }) {
  const structure = build({
    ...rest,
    layers: layers.map(([top, , permittivity = 11.9]) => [top, permittivity]),
    regions: regions.map((region) => ({ permittivity: 11.9, ...region })),
  });
  return {
    ...structure,
    layers: structure.layers.map((layer, i) => ({ ...layer, resistivity: layers[i][1] })),
    regions: structure.regions.map((region, i) => ({ ...region, resistivity: regions[i].resistivity })),
  };
}

/** One ohm a square, at a thickness of 1 um. */
export const SQUARE = 1e-6;

export const metal = (...boxes) => ({ resistivity: SQUARE, boxes });

export const conduct = (description, options) =>
  extractConductance(conducting(description), { threads: 1, ...options });

export const sweep = (description, frequencies, options) =>
  extractAdmittance(conducting(description), { threads: 1, frequencies, ...options });

/** A two-port's resistance, within its stated error and the accuracy. */
export function expectOhms({ matrix, error, converged }, ohms, accuracy = 0.005) {
  expect(converged).toBe(true);
  expect(error[0]).toBeLessThanOrEqual(accuracy);
  expect(Math.abs(matrix[0][0] * ohms - 1)).toBeLessThan(error[0]);
}

/** Two results of one problem, each within so many of its stated errors of the truth. */
export function expectAgreement(a, b, times = 1) {
  const partsOf = (result) => (result.matrix ? [result.matrix] : [...result.real, ...result.imag]);
  partsOf(a).forEach((part, k) =>
    part.forEach((row, i) =>
      expect(rowError(row, partsOf(b)[k][i]) || 0).toBeLessThan(times * (a.error[i] + b.error[i])),
    ),
  );
}
