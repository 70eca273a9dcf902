// The entry of a piscina worker that serves a GPU.
import { workerData } from 'piscina';
import type { Stage } from '../stage.js';
import { Walker } from '../walker.js';
import { type Chore, doChore, type Done } from './chores.js';

const walker = new Walker(workerData as Stage);

export function ready(): boolean {
  return true;
}

export default function run(chore: Chore): Done {
  return doChore(walker, chore);
}
