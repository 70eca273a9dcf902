// The threads of one job: the calling thread at once, and piscina workers once the job proves long.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Piscina } from 'piscina';
import { assetPath } from './assets.js';

/** Tasks queued on a worker, so that it never waits for the calling thread to finish its own. */
const QUEUE = 3;

/**
 * piscina tries `require` on a worker before `import`. Where Node can require an ES module, it aborts the
 * whole process if the worker is stopped in the middle of that.
 */
function importOnly(): string[] | undefined {
  const canRequire = process.allowedNodeEnvironmentFlags.has('--experimental-require-module');
  return canRequire ? ['--no-experimental-require-module'] : undefined;
}

export interface CrewPlan<Task, Outcome> {
  readonly threads: number;
  /** The built worker, whose default export does a task and whose export `ready` does nothing. */
  readonly worker: string;
  readonly workerData: unknown;
  /** Tasks to keep on each worker. Long ones need fewer, and are then shared more evenly. */
  readonly queue?: number;
  /** Does a task on the calling thread. */
  readonly work: (task: Task) => Outcome | Promise<Outcome>;
}

export class Crew<Task, Outcome> {
  private pool?: Promise<Piscina>;
  private hired?: Piscina;
  private ready = 0;
  private failure?: Error;

  constructor(private readonly plan: CrewPlan<Task, Outcome>) {}

  /** Threads that take tasks now. */
  get size(): number {
    return 1 + this.ready;
  }

  /** Starts the workers without waiting for them. */
  hire(): void {
    const workers = this.plan.threads - 1;
    if (this.pool || workers < 1) return;
    this.pool = import('piscina').then(({ Piscina }) => {
      const pool = new Piscina({
        filename: assetPath(this.plan.worker),
        workerData: this.plan.workerData,
        execArgv: importOnly(),
        minThreads: workers,
        maxThreads: workers,
        concurrentTasksPerWorker: QUEUE,
      });
      for (let i = 0; i < workers; i++) {
        pool.run(undefined, { name: 'ready' }).then(() => this.ready++, this.fail);
      }
      return (this.hired = pool);
    });
    this.pool.catch(this.fail);
  }

  /** Does tasks until `next` has no more, and hands each outcome to `collect`, in no fixed order. */
  async run(next: () => Task | undefined, collect: (outcome: Outcome, task: Task) => void): Promise<void> {
    const away = new Set<Promise<void>>();
    let lost: { task: Task; cause: unknown } | undefined;
    for (let task = next(); task !== undefined; task = next()) {
      while (this.hired && away.size < (this.plan.queue ?? QUEUE) * this.ready) {
        const sent = next();
        if (sent === undefined) break;
        const pending: Promise<void> = this.hired
          .run(sent)
          .then((outcome: Outcome) => collect(outcome, sent))
          .catch((cause: unknown) => void (lost ??= { task: sent, cause }))
          .finally(() => away.delete(pending));
        away.add(pending);
      }
      collect(await this.plan.work(task), task);
      // Signals and the workers' answers arrive only between turns of the event loop.
      await nextTurn();
      if (this.failure || lost) break;
    }
    await Promise.all(away);
    if (lost) {
      // An error loses its class on the way back. If the fault is the job's own, it recurs here with its class.
      await this.plan.work(lost.task);
      this.fail(lost.cause);
    }
    if (this.failure) throw this.failure;
  }

  /** Nothing waits for this: a worker that is stopped while it starts may never answer. */
  dismiss(): void {
    this.pool?.then((pool) => pool.destroy()).catch(this.fail);
  }

  private readonly fail = (cause: unknown): void => {
    this.failure ??= cause instanceof Error ? cause : new Error(String(cause));
  };
}
