// The entry of a piscina worker that solves whole junctions, in a memory of its own.
import { workerData } from 'piscina';
import { inOrder } from '../../runtime/in-order.js';
import type { ModelSettings } from '../conduction/choose.js';
import { Team } from '../team.js';
import { JunctionSolver, type JunctionTask } from './junction.js';

const solver = new JunctionSolver(new Team(1), workerData as ModelSettings);

export function ready(): boolean {
  return true;
}

export default inOrder((task: JunctionTask) => solver.solve(task));
