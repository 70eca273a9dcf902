import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { extractCapacitance, readStructure } from '../../src/index.js';
import { expectRow } from '../support/structures.js';

const names = readdirSync('golden').flatMap((file) => /^(.*)\.expected\.json$/.exec(file)?.[1] ?? []);

it.each(names)('%s agrees with its reference', async (name) => {
  const expected = JSON.parse(readFileSync(`golden/${name}.expected.json`, 'utf8'));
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
