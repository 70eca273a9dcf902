import { expect, test, vi } from 'vitest';
import { Crew } from '../../solvers/runtime/crew.js';
import { save } from '../formats/fixtures.js';

vi.mock('../../solvers/runtime/assets.js', () => ({ assetPath: (file) => file }));

test('a worker is imported, since Node aborts if one is stopped while it is being required', async () => {
  const worker = save(
    'worker.mjs',
    `Error.stackTraceLimit = Infinity;
    const how = /importSync/.test(new Error().stack) ? 'required' : 'imported';
    export const ready = () => true;
    export default () => how;`,
  );
  const crew = new Crew({ threads: 2, worker, workerData: undefined, work: () => 'here' });
  crew.hire();
  await vi.waitUntil(() => crew.size === 2, { timeout: 60_000 });
  const [tasks, outcomes] = [[1, 2], []];
  await crew.run(
    () => tasks.pop(),
    (outcome) => outcomes.push(outcome),
  );
  crew.dismiss();
  expect(outcomes.sort()).toEqual(['here', 'imported']);
});
