import { expect, it } from 'vitest';
import { extractCapacitance, readStructure } from '../../src/index.js';
import { goldenCases, reference } from '../support/golden.js';
import { expectRow } from '../support/structures.js';

it.each(goldenCases('capacitance'))('%s agrees with its reference', async (name) => {
  const expected = reference(name);
  const masters = expected.masters.slice(0, 2);
  const result = await extractCapacitance(await readStructure(`golden/${name}.json`), {
    solver: 'frw',
    masters,
    accuracy: 0.003,
    threads: 1,
  });
  expect(result).toMatchObject({
    conductors: expected.conductors,
    unit: expected.unit,
    converged: true,
    warnings: [],
  });
  masters.forEach((_, row) => expectRow(result, expected.matrix[row], 0.001 + expected.uncertainty, row));
});
