// Shares steps out among the threads, in tasks of about equal cost.
import type { Algebra } from '../linalg/algebra.js';
import { Crew } from '../runtime/crew.js';
import { Interrupted } from '../runtime/interrupted.js';
import { openWorkshop } from '../runtime/workshop.js';
import { SCRATCH_BYTES } from './kernels/layout.js';
import { Hand, type Step, type Task, type Work } from './tasks.js';

/** In seconds. Shorter tasks are not worth sending; longer ones delay an interrupt. */
const SHORTEST_TASK = 0.0005;
const LONGEST_TASK = 0.05;
const HIRING = 0.15;

export class Team {
  readonly algebra: Algebra;
  private readonly crew: Crew<Task, void>;
  /** Estimated seconds of work done so far. */
  spent = 0;
  private readonly started = performance.now();
  onTask?: () => void;
  signal?: AbortSignal;

  constructor(threads: number) {
    const workshop = openWorkshop('bem', SCRATCH_BYTES, threads);
    const hand = new Hand(workshop);
    this.algebra = hand.algebra;
    this.crew = new Crew({
      threads,
      worker: 'bem-worker.js',
      workerData: workshop,
      work: (task) => hand.run(task),
    });
  }

  /** Seconds since the team was made. */
  get elapsed(): number {
    return (performance.now() - this.started) / 1000;
  }

  /** Starts the workers if this much work is coming. */
  expect(seconds: number): void {
    if (seconds > HIRING) this.crew.hire();
  }

  /** The cost that a step should not exceed, when all of them together cost `seconds`. */
  grain(seconds: number): number {
    return Math.min(
      LONGEST_TASK,
      this.crew.size > 1 ? Math.max(SHORTEST_TASK, seconds / (8 * this.crew.size)) : Infinity,
    );
  }

  async run(steps: readonly Work[]): Promise<void> {
    const total = steps.reduce((sum, { seconds }) => sum + seconds, 0);
    this.expect(this.spent + total);
    const grain = this.grain(total);
    let taken = 0;
    const next = (): Task | undefined => {
      const task: Step[] = [];
      for (let cost = 0; taken < steps.length && cost < grain / 2 && !this.signal?.aborted; taken++) {
        task.push(steps[taken].step);
        cost += steps[taken].seconds;
        this.spent += steps[taken].seconds;
      }
      return task.length > 0 ? task : undefined;
    };
    await this.crew.run(next, () => this.onTask?.());
    if (this.signal?.aborted) throw new Interrupted();
  }

  dismiss(): void {
    this.crew.dismiss();
  }
}
