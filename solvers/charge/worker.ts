// The entry of a piscina worker.
import { workerData } from 'piscina';
import type { Workshop } from '../runtime/workshop.js';
import { Hand, type Task } from './hand.js';
import type { Grams } from './residuals.js';

const hand = new Hand(workerData as Workshop);

export function ready(): boolean {
  return true;
}

export default function run(task: Task): Grams | undefined {
  return hand.run(task);
}
