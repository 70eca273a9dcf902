// The arena's copy on the GPU. The arena only grows, but for the slots that point to what is built later.
import type { Arena } from '../../runtime/arena.js';
import type { Gpu } from './adapter.js';

/** GPUBufferUsage, which Node has no global for. */
export const USAGE = { mapRead: 1, copySource: 4, copyTarget: 8, storage: 128 };

const PIECE = 2 ** 24;

export class Mirror {
  buffer?: GPUBuffer;
  private copied = 0;

  constructor(
    private readonly gpu: Gpu,
    private readonly arena: Arena,
  ) {}

  /** No thread may be building anything, or the copy could hold half of it. */
  update(): GPUBuffer {
    const { device, mostBytes } = this.gpu;
    const { arena } = this;
    const { used } = arena.refreshed();
    if (used > mostBytes)
      throw new Error(
        `the cells and tables outgrew its limit of ${Math.floor(mostBytes / 2 ** 20)} MiB for a buffer`,
      );
    if (!this.buffer || used > this.buffer.size) {
      this.buffer?.destroy();
      const size = Math.min(2 * used + PIECE, mostBytes - (mostBytes % 16));
      [this.buffer, this.copied] = [
        device.createBuffer({ size, usage: USAGE.storage | USAGE.copyTarget }),
        0,
      ];
    }
    // WebGPU's bindings take no shared memory.
    for (let at = this.copied; at < used; at += PIECE)
      device.queue.writeBuffer(this.buffer, at, arena.ints.slice(at >> 2, Math.min(used, at + PIECE) >> 2));
    this.copied = used;
    return this.buffer;
  }
}
