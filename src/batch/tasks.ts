// Independent tasks on all threads, each journalled as it ends.
import { Crew, type CrewPlan } from '../../solvers/runtime/crew.js';
import type { Progress } from '../../solvers/structure/result.js';
import type { Journal } from './journal.js';

export interface Task {
  /** Distinct within a job. */
  readonly id: string;
  /** In any one unit. */
  readonly cost: number;
}

export interface Watch {
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** Dearest first. */
export async function runTasks<T extends Task, Outcome>(
  tasks: readonly T[],
  plan: CrewPlan<T, Outcome>,
  journal: Journal<Outcome>,
  { signal, onProgress }: Watch,
): Promise<void> {
  const waiting = tasks.toSorted((a, b) => a.cost - b.cost);
  const [ahead, start] = [tasks.reduce((sum, { cost }) => sum + cost, 0), performance.now()];
  const crew = new Crew({ ...plan, queue: 2 });
  let spent = 0;
  if (waiting.length > 1) crew.hire();
  await crew
    .run(
      () => (signal?.aborted ? undefined : waiting.pop()),
      (outcome, task) => {
        journal.add(task.id, outcome);
        spent += task.cost;
        const secondsLeft = (((performance.now() - start) / 1000) * (ahead - spent)) / spent;
        onProgress?.({
          error: Infinity,
          fraction: Math.min(1, spent / ahead),
          secondsLeft,
        });
      },
    )
    .finally(() => crew.dismiss());
}
