/** A worker is sent several tasks at a time. Where they share one memory, each must wait for the last. */
export function inOrder<Task, Outcome>(
  work: (task: Task) => Promise<Outcome>,
): (task: Task) => Promise<Outcome> {
  let last: Promise<unknown> = Promise.resolve();
  return (task) => {
    const working = last.then(() => work(task));
    last = working.catch(() => undefined);
    return working;
  };
}
