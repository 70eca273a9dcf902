// One thread's doer of a library's tasks.
import { Team } from '../../solvers/bem/team.js';
import type { Task } from '../batch/tasks.js';
import type { Recipe } from './library.js';
import { planOf } from './plan.js';

export function builderOf(recipe: Recipe): (task: Task) => Promise<unknown> {
  const { work } = planOf(recipe);
  const team = new Team(1);
  return async ({ id }) => work.get(id)?.(team);
}
