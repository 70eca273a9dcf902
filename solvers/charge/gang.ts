// The threads of one solve. How work is divided never depends on them, so neither do the bits of a result.
import type { Arena } from '../runtime/arena.js';
import { Crew } from '../runtime/crew.js';
import { Interrupted } from '../runtime/interrupted.js';
import { openWorkshop } from '../runtime/workshop.js';
import { DESK_BYTES, Hand, type Step, type Task } from './hand.js';
import type { Grams } from './residuals.js';

export class Gang {
  readonly hand: Hand;
  readonly arena: Arena;
  onTask?: () => void;
  private readonly crew: Crew<Task, Grams | undefined>;
  private readonly mark: number;
  private pass = 0;

  constructor(
    threads: number,
    private readonly signal?: AbortSignal,
  ) {
    const workshop = openWorkshop('charge', DESK_BYTES, threads);
    this.hand = new Hand(workshop);
    this.arena = this.hand.algebra.arena;
    this.mark = this.arena.used;
    this.crew = new Crew({
      threads,
      worker: 'charge-worker.js',
      workerData: workshop,
      work: (task) => this.hand.run(task),
    });
  }

  hire(): void {
    this.crew.hire();
  }

  /** Frees all that the last mesh used. */
  clear(): void {
    this.arena.release(this.mark);
    this.pass++;
  }

  /** `collect` hears of the outcomes in the order of the steps. */
  async run(job: number, steps: Iterable<Step>, collect?: (grams: Grams) => void): Promise<void> {
    const waiting = steps[Symbol.iterator]();
    const [places, early] = [new Map<Task, number>(), new Map<number, Grams>()];
    let [issued, heard] = [0, 0];
    await this.crew.run(
      () => {
        const next = waiting.next();
        if (next.done || this.signal?.aborted) return undefined;
        const task = { ...next.value, job, pass: this.pass };
        places.set(task, issued++);
        return task;
      },
      (grams, task) => {
        if (grams) early.set(places.get(task) ?? 0, grams);
        places.delete(task);
        for (let due; (due = early.get(heard)); early.delete(heard++)) collect?.(due);
        this.onTask?.();
      },
    );
    this.arena.refreshed();
    if (this.signal?.aborted) throw new Interrupted();
  }

  dismiss(): void {
    this.crew.dismiss();
  }
}
