// The entry of a piscina worker.
import { workerData } from 'piscina';
import { Hand, type Task, type Workshop } from './tasks.js';

const hand = new Hand(workerData as Workshop);

export function ready(): boolean {
  return true;
}

export default function run(task: Task): void {
  hand.run(task);
}
