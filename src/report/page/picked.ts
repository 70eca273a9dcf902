// The one net that is picked, by name, in all the figures of a page.

type Listener = (name: string | undefined) => void;

const listeners = new Map<Node, Listener>();
let current: string | undefined;

export function pick(name: string | undefined): void {
  current = name;
  for (const [owner, listener] of listeners)
    if (owner.isConnected) listener(name);
    else listeners.delete(owner);
}

/** Calls the listener now, and at each pick for as long as `owner` is in the page. */
export function onPick(owner: Node, listener: Listener): void {
  listeners.set(owner, listener);
  listener(current);
}
