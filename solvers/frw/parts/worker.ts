// The entry of a piscina worker.
import { workerData } from 'piscina';
import { inOrder } from '../../runtime/in-order.js';
import type { Batches } from '../walker.js';
import { type Survey, type TracedStage, Tracer } from './tracer.js';

const tracer = new Tracer(workerData as TracedStage);

export function ready(): boolean {
  return true;
}

export default inOrder((task: Survey | Batches) => tracer.do(task));
