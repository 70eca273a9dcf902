import { describe, expect, it } from 'vitest';
import { physicsWarnings } from '../../src/analysis/physics.js';
import { extractCapacitance, InputError } from '../../src/index.js';
import { build } from '../support/structures.js';

const conductors = {
  a: [[0, 0, 0, 1, 1, 1]],
  b: [[2, 0, 0, 3, 1, 1]],
  fill: { floating: true, boxes: [[4, 0, 0, 5, 1, 1]] },
};
const PAIR = build({ conductors });

it.each([
  ['accuracy must be above 0', PAIR, { accuracy: 0 }],
  ['couplingAccuracy must be above 0', PAIR, { couplingAccuracy: NaN }],
  ['cut must be two whole numbers', PAIR, { cut: [0, 2] }],
  ['a seed would have no effect on boundary elements', PAIR, { solver: 'bem', seed: 2 }],
  ['a preconditioner would have no effect on random walks', PAIR, { preconditioner: 'ej' }],
  ['threads must be a whole number', PAIR, { threads: 1.5 }],
  ['"c" is not one of', PAIR, { masters: ['c'] }],
  ['"fill" floats', PAIR, { masters: ['fill'] }],
  ['there is no master', build({ conductors: { fill: conductors.fill } }), {}],
  [
    'nothing to hold charge against',
    build({ box: [-1, -1, -1, 2, 2, 2], boundary: 'nnnnnn', conductors: { a: conductors.a } }),
    {},
  ],
  [
    'too fine beside the size',
    build({ conductors: { a: conductors.a, b: [[1 + 1e-7, 0, 0, 2, 1, 1]] } }),
    {},
  ],
])('refuses with "%s"', async (message, structure, options) => {
  const refusal = extractCapacitance(structure, { solver: 'frw', ...options });
  await expect(refusal).rejects.toThrow(message);
  await expect(refusal).rejects.toBeInstanceOf(InputError);
});

it('reports progress, and returns the estimate so far when aborted', async () => {
  const stop = new AbortController();
  const reports = [];
  const onProgress = (progress) => reports.push(progress) === 3 && stop.abort();
  const result = await extractCapacitance(PAIR, {
    masters: ['a'],
    solver: 'frw',
    accuracy: 1e-5,
    signal: stop.signal,
    onProgress,
  });
  expect(result.converged).toBe(false);
  expect(result.error[0]).toBeLessThan(0.1);
  expect(reports[2].walks).toBeGreaterThan(reports[0].walks);
  expect(reports[2].secondsLeft).toBeGreaterThan(10);
  expect(reports[2].fraction).toBeLessThan(0.01);
});

it('states an honest error even if it is aborted at once', async () => {
  const result = await extractCapacitance(PAIR, { solver: 'frw', signal: AbortSignal.abort() });
  expect(result).toMatchObject({
    converged: false,
    masters: ['a'],
    warnings: [expect.stringContaining('before 1 of the masters')],
  });
  expect(result.stats.walks).toBeGreaterThan(20_000);
});

describe('the physics check', () => {
  const warnings = (...entries) =>
    physicsWarnings(
      [{ column: 0, entries: new Map(entries.map((entry, i) => [i, { variance: 1, ...entry }])) }],
      ['a', 'b'],
    );

  it('passes misses that the sigmas explain', () => {
    expect(warnings({ value: 100 }, { value: 2, asymmetry: 3 }, { value: -100 })).toEqual([]);
  });

  it.each([
    ['wrong sign', { value: 100 }, { value: 10 }, { value: -110 }],
    ['9 sigma apart', { value: 100 }, { value: -100, asymmetry: 9 }],
    ['does not conserve charge', { value: 100 }, { value: -50 }],
  ])('reports "%s"', (message, ...entries) => {
    expect(warnings(...entries)).toEqual([expect.stringContaining(message)]);
  });
});
