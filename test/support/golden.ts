import { readdirSync, readFileSync } from 'node:fs';
import { expect } from 'vitest';

export const reference = (name) => JSON.parse(readFileSync(`golden/${name}.expected.json`, 'utf8'));

export const goldenCases = (kind) =>
  readdirSync('golden')
    .flatMap((file) => /^(.*)\.expected\.json$/.exec(file)?.[1] ?? [])
    .filter((name) => reference(name).kind === kind);

export const rowError = (row, expected) =>
  Math.hypot(...expected.map((value, j) => row[j] - value)) / Math.hypot(...expected);

/** Each row is within the accuracy, and within twice its stated error. */
export function expectHonest({ matrix, error, converged }, expected, accuracy, uncertainty = 0) {
  expect(converged).toBe(true);
  expected.forEach((row, i) =>
    expect(rowError(matrix[i], row)).toBeLessThan(Math.min(accuracy, 2 * error[i]) + uncertainty),
  );
}
