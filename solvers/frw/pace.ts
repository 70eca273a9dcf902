// Whatever follows the clock: the size of tasks, when to start workers, and when to report. No result depends on it.
import { FIRST_BATCHES } from './schedule.js';

/** Tasks lengthen with the run, up to what keeps an interrupt prompt. */
const SHORTEST_TASK_MS = 10;
const LONGEST_TASK_MS = 60;
/** A worker takes about this long to start, so shorter jobs stay on one thread. */
const HIRING_MS = 150;
const REPORT_MS = 100;

export class Pace {
  /** Batches finished. */
  done = 0;
  private readonly started = performance.now();
  private nextReport = this.started + REPORT_MS;

  constructor(private expected: number) {}

  expect(batches: number): void {
    this.expected = Math.max(batches, FIRST_BATCHES);
  }

  get fraction(): number {
    return Math.min(1, this.done / this.expected);
  }

  get secondsLeft(): number {
    return (Math.max(0, this.expected - this.done) * this.msABatch) / 1000;
  }

  get isLong(): boolean {
    return this.done >= FIRST_BATCHES && 1000 * this.secondsLeft > HIRING_MS;
  }

  /** Batches for one task. Toward the end of a round they shrink, so that all threads finish together. */
  taskSize(threads: number, leftInRound: number): number {
    const ms = Math.min(LONGEST_TASK_MS, Math.max(SHORTEST_TASK_MS, (performance.now() - this.started) / 30));
    const share = threads > 1 ? leftInRound / (4 * threads) : Infinity;
    return Math.max(1, Math.round(Math.min(ms / (threads * this.msABatch), share, this.done)));
  }

  advance(batches: number, report: () => void): void {
    this.done += batches;
    const now = performance.now();
    if (now < this.nextReport) return;
    report();
    // With thousands of conductors a report is itself work; keep it to a small share.
    this.nextReport = now + Math.max(REPORT_MS, 100 * (performance.now() - now));
  }

  private get msABatch(): number {
    return (performance.now() - this.started) / Math.max(1, this.done);
  }
}
