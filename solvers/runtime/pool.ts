// Blocks of an arena that can be handed back in any order, by the one thread that allocates.
import { type Arena, inWholeLines } from './arena.js';

export class Pool {
  /** In the order of their addresses, none next to another. */
  private readonly free: { from: number; to: number }[] = [];

  constructor(private readonly arena: Arena) {}

  /** Zeroed bytes, from the lowest gap that holds them. */
  take(bytes: number): number {
    const size = inWholeLines(bytes);
    const at = this.free.findIndex(({ from, to }) => to - from >= size || to === this.arena.used);
    if (at < 0) return this.arena.allocate(size);
    const { from, to } = this.free[at];
    if (from + size > to) this.arena.allocate(from + size - to);
    if (from + size >= to) this.free.splice(at, 1);
    else this.free[at].from += size;
    this.arena.ints.fill(0, from >> 2, Math.min(to, from + size) >> 2);
    return from;
  }

  /** Hands back a block of `bytes`, less the first `kept` of them. */
  give(address: number, bytes: number, kept = 0): void {
    const [from, to] = [kept, bytes].map((offset) => address + inWholeLines(offset));
    if (from === to) return;
    const at = this.free.findLastIndex((gap) => gap.from < from) + 1;
    const before = this.free[at - 1]?.to === from ? 1 : 0;
    const after = this.free[at]?.from === to ? 1 : 0;
    this.free.splice(at - before, before + after, {
      from: before ? this.free[at - 1].from : from,
      to: after ? this.free[at].to : to,
    });
  }
}
