import { describe, expect, it } from 'vitest';
import { extractCapacitance } from '../../src/index.js';
import { build } from '../support/structures.js';

const WIRES = build({
  box: [-4, -4, 0, 4, 4, 4],
  boundary: 'oogooo',
  layers: [
    [1, 3.9],
    [1.1, 7],
  ],
  conductors: { a: [[-1.5, -2, 1, -1, 2, 1.5]], b: [[-0.5, -2, 1, 0, 2, 1.5]], c: [[1, -1, 1, 3, 1, 1.5]] },
});

const walk = (structure, options) => extractCapacitance(structure, { solver: 'frw', ...options });
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

describe('the stated sigma', () => {
  it.each([[['a']], [['a', 'b', 'c']]])(
    'matches the scatter over seeds of every entry, for masters %j',
    async (masters) => {
      const runs = [];
      for (let seed = 0; seed < 100; seed++)
        runs.push(await walk(WIRES, { masters, accuracy: 0.015, seed, threads: 1 }));
      for (let column = 0; column < 4; column++) {
        const values = runs.map(({ matrix }) => matrix[0][column]);
        const scatter = Math.sqrt(mean(values.map((value) => (value - mean(values)) ** 2)));
        // A hundred runs give the scatter to 7 %.
        const ratio = scatter / mean(runs.map(({ sigma }) => sigma[0][column]));
        expect(ratio).toBeGreaterThan(0.75);
        expect(ratio).toBeLessThan(1.25);
      }
    },
  );

  it('halves for four times the walks, and stops just under the accuracy', async () => {
    const [coarse, fine] = await Promise.all(
      [0.004, 0.002].map((accuracy) => walk(WIRES, { masters: ['a'], accuracy, threads: 1 })),
    );
    expect(fine.stats.walks / coarse.stats.walks / 4).toBeCloseTo(1, 0);
    expect(fine.error[0]).toBeLessThanOrEqual(0.002);
    expect(fine.error[0]).toBeGreaterThan(0.0019);
  });

  it('is not nil for a conductor that no walk reached', async () => {
    const shielded = build({
      box: [0, 0, 0, 1, 1, 5],
      boundary: 'nnnnnn',
      conductors: { a: [[0, 0, 0, 1, 1, 1]], b: [[0, 0, 2, 1, 1, 3]], c: [[0, 0, 4, 1, 1, 5]] },
    });
    const { matrix, sigma } = await walk(shielded, { masters: ['a'] });
    expect(matrix[0][2]).toBe(0);
    expect(sigma[0][2]).toBeGreaterThan(0);
  });
});

it('gives a symmetric matrix whose rows sum to the charge at infinity', async () => {
  const { matrix, sigma, toInfinity } = await walk(
    build({ conductors: { a: [[0, 0, 0, 1, 1, 1]], b: [[2, 0, 0, 5, 3, 1]] } }),
    { accuracy: 0.01 },
  );
  expect(matrix[0][1]).toBe(matrix[1][0]);
  expect(sigma[0][1]).toBe(sigma[1][0]);
  matrix.forEach(([first, second], row) => expect((first + second) / toInfinity[row]).toBeCloseTo(1, 10));
});

it('holds the main couplings to their own accuracy', async () => {
  const errors = async (couplingAccuracy) => {
    const { matrix, sigma } = await walk(WIRES, {
      masters: ['b'],
      accuracy: 0.02,
      couplingAccuracy,
    });
    return Math.max(
      ...matrix[0].map((value, column) => (-value > 0.02 * matrix[0][1] ? -sigma[0][column] / value : 0)),
    );
  };
  expect(await errors(undefined)).toBeGreaterThan(0.01);
  expect(await errors(0.01)).toBeLessThanOrEqual(0.01);
});

it('gives the same bits on one thread and on three, and others for another seed', async () => {
  const run = (threads, seed = 'x') => walk(WIRES, { accuracy: 0.002, seed, threads });
  const one = await run(1);
  expect(await run(3)).toEqual(one);
  expect((await run(2, 'y')).matrix).not.toEqual(one.matrix);
});
