import type { Progress } from '../../solvers/structure/result.js';

/** The part of standard error that a progress line uses. */
interface Terminal {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

const ERASE_LINE = '\r\x1b[K';

// In milliseconds. A log gets its lines ever further apart, so that a long run does not flood it.
const REDRAW_INTERVAL = 200;
const FIRST_LOG_INTERVAL = 2000;
const LONGEST_LOG_INTERVAL = 60_000;

function duration(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

function describe({ fraction, error, walks, secondsLeft }: Progress): string {
  return [
    `${Math.floor(100 * fraction)} % done`,
    Number.isFinite(error) && `error ${(100 * error).toFixed(error < 0.001 ? 3 : 2)} %`,
    Number.isFinite(secondsLeft) && `${duration(secondsLeft)} left`,
    walks !== undefined && (walks < 1e6 ? `${walks} walks` : `${(walks / 1e6).toFixed(1)} million walks`),
  ]
    .filter(Boolean)
    .join(', ');
}

/** Rewritten in place on a terminal, and an occasional plain line elsewhere. A short run shows none. */
export class ProgressLine {
  private readonly inPlace: boolean;
  private interval: number;
  private due: number;
  private showing = false;

  constructor(private readonly terminal: Terminal) {
    this.inPlace = terminal.isTTY === true && process.env.TERM !== 'dumb';
    this.interval = this.inPlace ? REDRAW_INTERVAL : FIRST_LOG_INTERVAL;
    this.due = Date.now() + this.interval;
  }

  update(progress: Progress): void {
    if (Date.now() < this.due) return;
    if (this.inPlace) {
      // A line that wrapped could not be erased.
      this.terminal.write(ERASE_LINE + describe(progress).slice(0, (this.terminal.columns || 80) - 1));
      this.showing = true;
    } else {
      this.terminal.write(`${describe(progress)}\n`);
      this.interval = Math.min(2 * this.interval, LONGEST_LOG_INTERVAL);
    }
    this.due = Date.now() + this.interval;
  }

  clear(): void {
    if (this.showing) this.terminal.write(ERASE_LINE);
    this.showing = false;
  }
}
