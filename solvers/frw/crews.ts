// Who makes a job's walks: threads, or a GPU with threads to serve it.
import { Crew, type CrewPlan } from '../runtime/crew.js';
import { type Gpu, openGpu } from './gpu/adapter.js';
import type { LaneUsage } from './gpu/engine.js';
import type { RelayPlan } from './gpu/relay.js';

export const DEVICES = ['cpu', 'gpu'] as const;

export type Device = (typeof DEVICES)[number];

interface WalkCrew<Task, Outcome> extends Pick<Crew<Task, Outcome>, 'size' | 'hire' | 'run'> {
  readonly usage?: LaneUsage;
  dismiss(): void | Promise<void>;
}

export async function gpuFor(device: Device | undefined): Promise<Gpu | undefined> {
  return device === 'gpu' ? openGpu() : undefined;
}

export async function crewOn<Task, Outcome>(
  gpu: Gpu | undefined,
  onCpu: Pick<CrewPlan<Task, Outcome>, 'worker' | 'work'>,
  plan: Omit<RelayPlan<Task, Outcome>, 'gpu'>,
): Promise<WalkCrew<Task, Outcome>> {
  if (gpu) return new (await import('./gpu/relay.js')).Relay({ ...plan, gpu });
  return new Crew({ ...onCpu, threads: plan.threads, workerData: plan.stage });
}
