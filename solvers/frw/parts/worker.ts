// The entry of a piscina worker.
import { workerData } from 'piscina';
import type { Batches, Source } from '../walker.js';
import { type Survey, type Trace, type TracedStage, Tracer } from './tracer.js';

const tracer = new Tracer(workerData as TracedStage);

export function ready(): boolean {
  return true;
}

export default function run(task: Survey | Batches): Source | Trace {
  return tracer.do(task);
}
