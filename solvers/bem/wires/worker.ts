// The entry of a piscina worker that solves whole junctions, in a memory of its own.
import { workerData } from 'piscina';
import type { ModelSettings } from '../conduction/choose.js';
import { Team } from '../team.js';
import { JunctionSolver, type JunctionTask, type SolvedJunction } from './junction.js';

const solver = new JunctionSolver(new Team(1), workerData as ModelSettings);
/** Tasks are queued here several at a time, and share the one memory, so each waits for the last. */
let last: Promise<unknown> = Promise.resolve();

export function ready(): boolean {
  return true;
}

export default function run(task: JunctionTask): Promise<SolvedJunction> {
  const solving = last.then(() => solver.solve(task));
  last = solving.catch(() => undefined);
  return solving;
}
