// One WASM memory that every thread of a job reads, writes and allocates from.
import { InputError } from '../structure/errors.js';

const PAGE = 65536;
/** 2 GiB, so that every address is a positive 32-bit number. */
const MOST_PAGES = 32768;
/** The word that holds the first free address. Kernels keep no static data, so the first page is ours. */
const FREE = 4;
const LINE = 64;
/** Bytes that can be allocated, less a margin for threads that ask at once. */
export const CAPACITY = (MOST_PAGES - 1024) * PAGE;

/** Rounds bytes up to whole cache lines. */
export function inWholeLines(bytes: number): number {
  return Math.ceil(bytes / LINE) * LINE;
}

export class OutOfRoom extends InputError {
  constructor() {
    super('the job needs more than the 2 GB that a solver can address; ask for fewer masters at a time');
  }
}

export class Arena {
  ints: Int32Array;
  floats: Float32Array;
  doubles: Float64Array;

  constructor(
    readonly memory: WebAssembly.Memory = new WebAssembly.Memory({
      initial: 64,
      maximum: MOST_PAGES,
      shared: true,
    }),
  ) {
    this.ints = new Int32Array(memory.buffer);
    this.floats = new Float32Array(memory.buffer);
    this.doubles = new Float64Array(memory.buffer);
    Atomics.compareExchange(this.ints, FREE, 0, PAGE);
  }

  /** The first free address. */
  get used(): number {
    return Atomics.load(this.ints, FREE);
  }

  /** Zeroed bytes, aligned to a cache line. The views may be replaced: read them afresh afterwards. */
  allocate(bytes: number): number {
    const size = inWholeLines(bytes);
    if (this.used + size >= CAPACITY) throw new OutOfRoom();
    const address = Atomics.add(this.ints, FREE, size);
    this.cover(address + size);
    return address;
  }

  /** Reads an address that another thread may have published, and makes what is behind it visible. */
  follow(address: number): number {
    const target = Atomics.load(this.ints, address >> 2);
    this.refreshed();
    return target;
  }

  /** Makes the views reach all that any thread has allocated. */
  refreshed(): this {
    this.cover(this.used);
    return this;
  }

  /** Frees everything allocated since `used` was `mark`. No other thread may be working. */
  release(mark: number): void {
    this.cover(this.used);
    this.ints.fill(0, mark >> 2, this.used >> 2);
    Atomics.store(this.ints, FREE, mark);
  }

  private cover(end: number): void {
    if (end <= this.ints.byteLength) return;
    // Growing by nothing tells the size that other threads have brought the memory to.
    const pages = this.memory.grow(0);
    const missing = Math.ceil(end / PAGE) - pages;
    if (missing > 0) this.memory.grow(Math.min(missing + 256, MOST_PAGES - pages));
    this.ints = new Int32Array(this.memory.buffer);
    this.floats = new Float32Array(this.memory.buffer);
    this.doubles = new Float64Array(this.memory.buffer);
  }
}
