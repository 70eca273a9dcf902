// Ending a run early, by Ctrl-C or by the clock, without losing its work.

/** One key press can arrive twice: from the terminal, and again from a parent such as npm. */
const ECHO_MILLISECONDS = 250;

/** Batch systems send SIGTERM ahead of their own time limit. */
const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

interface Stop {
  readonly signal: AbortSignal;
  /** Why the signal was aborted, if it was. */
  cause(): string | undefined;
  /** Gives the signals back their usual effect. */
  release(): void;
}

export function watchForStop(timeLimitSeconds?: number): Stop {
  const controller = new AbortController();
  const { signal } = controller;
  const timer =
    timeLimitSeconds === undefined
      ? undefined
      : setTimeout(
          () => controller.abort(`stopped at the time limit of ${timeLimitSeconds} s`),
          1000 * timeLimitSeconds,
        );
  const release = (): void => {
    clearTimeout(timer);
    for (const name of SIGNALS) process.off(name, interrupt);
  };
  const interrupt = (): void => {
    controller.abort('interrupted');
    // With no listener left, a second signal ends the process at once, however busy this thread is.
    setTimeout(release, ECHO_MILLISECONDS).unref();
  };
  for (const name of SIGNALS) process.on(name, interrupt);
  return { signal, cause: () => (signal.aborted ? String(signal.reason) : undefined), release };
}
