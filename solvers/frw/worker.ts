// The entry of a piscina worker.
import { workerData } from 'piscina';
import type { Stage } from './stage.js';
import type { Tally } from './tally.js';
import { type Batches, Walker } from './walker.js';

const walker = new Walker(workerData as Stage);

export function ready(): boolean {
  return true;
}

export default function run(batches: Batches): Tally {
  return walker.run(batches);
}
