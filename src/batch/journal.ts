// Finished tasks on disk, a line each, so that a run that is killed or runs out of room can go on where it was.
import { createHash } from 'node:crypto';
import {
  closeSync,
  existsSync,
  fsyncSync,
  ftruncateSync,
  openSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { InputError } from '../../solvers/structure/errors.js';
import { errorReason } from '../formats/system-error.js';

const FORMAT = 1;
/** A killed process loses nothing that it wrote. A machine that loses power may lose this much. */
const FLUSH_MILLISECONDS = 5000;

/** Of anything that JSON can hold. */
export function digestOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 24);
}

function lineOf(value: unknown): string {
  return `${digestOf(value)} ${JSON.stringify(value)}\n`;
}

/** What a line holds, if it was written whole. */
function valueOf(written: string): unknown {
  const line = `${written.trim()}\n`;
  try {
    const value: unknown = JSON.parse(line.slice(line.indexOf(' ')));
    return lineOf(value) === line ? value : undefined;
  } catch {
    return undefined;
  }
}

export class Journal<Outcome> {
  readonly done = new Map<string, Outcome>();
  /** Whether one was there from a job with another key, and was dropped. */
  readonly wasStale: boolean = false;
  private readonly descriptor?: number;
  private nextFlush = 0;

  /** `key` must change with anything that changes an outcome. With no file, outcomes are kept in memory only. */
  constructor(
    private readonly file: string | undefined,
    key: string,
  ) {
    if (file === undefined) return;
    const heading = { format: FORMAT, kind: 'journal', key };
    const saved = this.guarded(() => (existsSync(file) ? readFileSync(file) : Buffer.alloc(0)));
    const whole = saved.lastIndexOf('\n') + 1;
    const [first, ...entries] = saved.toString('utf8', 0, whole).split('\n').map(valueOf);
    const isOurs = JSON.stringify(first) === JSON.stringify(heading);
    this.wasStale = whole > 0 && !isOurs;
    const kept = isOurs ? whole : 0;
    // Each line has its own digest, so a damaged one costs only its own task.
    for (const entry of isOurs ? entries : [])
      if (Array.isArray(entry)) this.done.set(...(entry as [string, Outcome]));
    const descriptor = (this.descriptor = this.guarded(() => openSync(file, 'a')));
    this.guarded(() => ftruncateSync(descriptor, kept));
    if (kept === 0) this.append(lineOf(heading));
  }

  add(task: string, outcome: Outcome): void {
    this.append(lineOf([task, outcome]));
    // A resumed run sees it as JSON left it, so a fresh one must too.
    this.done.set(task, JSON.parse(JSON.stringify(outcome)) as Outcome);
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
  }

  /** Once what it guards is safely written. */
  remove(): void {
    if (this.file !== undefined) rmSync(this.file, { force: true });
  }

  private append(line: string): void {
    this.guarded(() => {
      if (this.descriptor === undefined) return;
      writeFileSync(this.descriptor, line);
      if (performance.now() < this.nextFlush) return;
      fsyncSync(this.descriptor);
      this.nextFlush = performance.now() + FLUSH_MILLISECONDS;
    });
  }

  private guarded<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw new InputError(
        `${this.file}: cannot keep the journal: ${errorReason(error)}; once that is mended, the same command goes on from here`,
      );
    }
  }
}
