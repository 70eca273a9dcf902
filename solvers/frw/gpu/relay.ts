// A crew whose walks run on a GPU. Threads launch them and build what they ask for while a dispatch is under way, and
// many tasks, of any masters, are in flight at once.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Crew } from '../../runtime/crew.js';
import { BATCH } from '../kernels/layout.js';
import type { Stage } from '../stage.js';
import { buildUniformTables } from '../tables.js';
import type { Batches, Course, Ends, Launch, Walker } from '../walker.js';
import type { Gpu } from './adapter.js';
import { type Chore, choresFor, doChore, type Done } from './chores.js';
import { Engine, type LaneUsage } from './engine.js';
import { Groups } from './groups.js';

export interface RelayPlan<Task, Outcome> {
  readonly gpu: Gpu;
  readonly stage: Stage;
  /** The calling thread's. */
  readonly walker: Walker;
  readonly threads: number;
  readonly work: (task: Task, course: Course) => Promise<Outcome>;
  readonly onWarning: (message: string) => void;
}

/** Chores for each thread, of one dispatch's requests. */
const SHARES = 4;

export class Relay<Task, Outcome> implements Course {
  private readonly crew: Crew<Chore, Done>;
  private readonly engine: Engine;
  private readonly groups = new Groups();
  private readonly launching = new Map<Chore, (launches: Launch[]) => void>();
  private readonly chores: Chore[] = [];
  private isLost = false;

  constructor(private readonly plan: RelayPlan<Task, Outcome>) {
    const { gpu, stage, walker, threads } = plan;
    buildUniformTables(walker.arena, stage.address);
    this.crew = new Crew({
      threads,
      worker: 'frw-gpu-worker.js',
      workerData: stage,
      work: (chore) => doChore(walker, chore),
    });
    this.engine = new Engine(gpu, stage, walker.arena);
  }

  get size(): number {
    return this.crew.size;
  }

  get usage(): LaneUsage {
    return this.engine.usage;
  }

  hire(): void {
    this.crew.hire();
  }

  launch(batches: Batches): Promise<Launch[]> {
    this.chores.push(batches);
    return new Promise((settle) => this.launching.set(batches, settle));
  }

  walk(starts: Int32Array, seed: string): Ends | Promise<Ends> {
    return this.isLost ? this.plan.walker.walk(starts, seed) : this.groups.add(starts, seed);
  }

  /** As a Crew's, but `next` is asked again after every outcome. */
  async run(next: () => Task | undefined, collect: (outcome: Outcome, task: Task) => void): Promise<void> {
    const failures: unknown[] = [];
    let away = 0;
    for (;;) {
      while (this.isHungry && failures.length === 0) {
        const task = next();
        if (task === undefined) break;
        away++;
        this.plan
          .work(task, this)
          .then((outcome) => collect(outcome, task))
          .catch((cause: unknown) => failures.push(cause))
          .finally(() => away--);
        await nextTurn();
      }
      if (failures.length > 0) throw failures[0];
      if (away === 0) return;
      await this.crew.run(
        () => this.chores.shift(),
        (done, chore) => this.hear(done, chore),
      );
      if (this.groups.alive > 0) await this.turn();
      await nextTurn();
    }
  }

  async dismiss(): Promise<void> {
    this.crew.dismiss();
    await this.engine.close();
  }

  private get isHungry(): boolean {
    const coming = this.chores.reduce(
      (sum, chore) => sum + ('count' in chore ? 2 * BATCH * chore.count : 0),
      0,
    );
    return this.groups.alive + coming < (this.isLost ? 1 : this.engine.capacity);
  }

  private hear(done: Done, chore: Chore): void {
    if (Array.isArray(done)) this.launching.get(chore)?.(done);
    else for (const slot of done) this.engine.patch(slot);
    this.launching.delete(chore);
  }

  private async turn(): Promise<void> {
    const { engine, groups, plan } = this;
    try {
      engine.enqueue(groups.take(engine.room));
      const report = await engine.turn();
      if (!report) return;
      groups.retire(report.retired);
      this.chores.unshift(...choresFor(report.requests, SHARES * this.size));
    } catch (cause) {
      const reason = (cause instanceof Error ? cause.message : String(cause)).split('\n')[0];
      plan.onWarning(
        `the GPU failed (${reason}); the batches done are kept, and the rest are walked on the CPU`,
      );
      this.isLost = true;
      groups.finishOn(plan.walker);
    }
  }
}
