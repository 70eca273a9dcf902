// The GPU's side of a job: a ring of queued walks, the lanes, and dispatches whose reports are read one behind.
import type { Arena } from '../../runtime/arena.js';
import type { Stage } from '../stage.js';
import type { Gpu } from './adapter.js';
import { Mirror, USAGE } from './mirror.js';
import { preludePipeline, walkPipeline } from './pipelines.js';
import * as at from './records.js';

export interface Report {
  /** Records of the walks that ended or stalled. */
  readonly retired: Int32Array;
  readonly requests: Int32Array;
}

/** Shares of steps that were hops: in the workgroups that had work, and over all the lanes of every dispatch. */
export interface LaneUsage {
  readonly busyLanes: number;
  readonly occupancy: number;
}

/** A dispatch is at most a million hops, to stay far from any watchdog's limit. */
const LANES = { hardware: at.MOST_WORKGROUPS * at.WORKGROUP, software: 2048 };
const STEPS = 64;
/** A dispatch is offered enough walks to keep every lane busy if they take this many hops. */
const SHORT_WALK = 4;
/** A dispatch's reports come back two turns later, so the queue holds that many offers and more. */
const OFFERS = 4;
const MOST_PATCHES = 2 ** 17;
const WALK_BYTES = 4 * at.WALK_WORDS;

export class Engine {
  /** Walks that the queue can hold, a power of two. */
  readonly capacity: number;
  /** Hops taken, and hops that lanes could have taken: while their own workgroup ran, and while any did. */
  private hops = 0;
  private chances = 0;
  private allChances = 0;
  private readonly lanes: number;
  private readonly mirror: Mirror;
  private readonly buffers: Record<
    'orders' | 'report' | 'requests' | 'queue' | 'lanes' | 'retired',
    GPUBuffer
  >;
  private readonly stagings: GPUBuffer[];
  private readonly pipelines: Promise<GPUComputePipeline[]>;
  private readonly patches = new Set<number>();
  private pending?: Promise<Report>;
  /** Walks ever queued, known to be taken, and known to be retired. */
  private queued = 0;
  private taken = 0;
  private retired = 0;

  constructor(
    private readonly gpu: Gpu,
    stage: Stage,
    private readonly arena: Arena,
  ) {
    const { device } = gpu;
    this.lanes = gpu.isSoftware ? LANES.software : LANES.hardware;
    const quota = (this.lanes * STEPS) / SHORT_WALK;
    this.capacity = OFFERS * quota;
    this.mirror = new Mirror(gpu, arena);
    const storage = (size: number): GPUBuffer =>
      device.createBuffer({ size, usage: USAGE.storage | USAGE.copySource | USAGE.copyTarget });
    const { report, requests, retired } = (this.buffers = {
      orders: storage(4 * (at.ORDER_PATCHES + 2 * MOST_PATCHES)),
      report: storage(4 * at.REPORT_WORDS),
      requests: storage(16 * quota),
      queue: storage(WALK_BYTES * this.capacity),
      lanes: storage(WALK_BYTES * this.lanes),
      retired: storage(WALK_BYTES * (quota + this.lanes)),
    });
    const size = report.size + requests.size + retired.size;
    this.stagings = [0, 1].map(() => device.createBuffer({ size, usage: USAGE.mapRead | USAGE.copyTarget }));
    this.pipelines = Promise.all([preludePipeline(device, quota), walkPipeline(device, stage, STEPS)]);
    // A failure is met at the first turn.
    this.pipelines.catch(() => undefined);
  }

  get usage(): LaneUsage {
    return {
      busyLanes: this.hops / Math.max(1, this.chances),
      occupancy: this.hops / Math.max(1, this.allChances),
    };
  }

  /** Walks that may be queued now. */
  get room(): number {
    return this.capacity - (this.queued - this.taken);
  }

  /** They must fit, and what they start from must be in the arena by the next turn. */
  enqueue(walks: Int32Array): void {
    const [count, start] = [walks.length / at.WALK_WORDS, this.queued % this.capacity];
    const straight = at.WALK_WORDS * Math.min(count, this.capacity - start);
    const { queue } = this.gpu.device;
    queue.writeBuffer(this.buffers.queue, WALK_BYTES * start, walks.slice(0, straight));
    if (straight < walks.length) queue.writeBuffer(this.buffers.queue, 0, walks.slice(straight));
    this.queued += count;
  }

  /** The word at this address has changed in the arena. */
  patch(slot: number): void {
    this.patches.add(slot);
  }

  /** Starts a dispatch, and resolves to the report of the one before. No thread may be building anything. */
  async turn(): Promise<Report | undefined> {
    const [prelude, walk] = await this.pipelines;
    const { device } = this.gpu;
    const { orders, report, requests, queue, lanes, retired } = this.buffers;
    device.pushErrorScope('out-of-memory');
    device.pushErrorScope('validation');
    const arena = this.mirror.update();
    const slots = [...this.patches].slice(0, MOST_PATCHES);
    for (const slot of slots) this.patches.delete(slot);
    device.queue.writeBuffer(
      orders,
      0,
      Int32Array.from([
        this.queued,
        slots.length,
        ...slots.flatMap((slot) => [slot, this.arena.ints[slot >> 2]]),
      ]),
    );

    const encoder = device.createCommandEncoder();
    const dispatch = (pipeline: GPUComputePipeline, buffers: readonly GPUBuffer[], threads: number): void => {
      const pass = encoder.beginComputePass();
      const entries = buffers.map((buffer, binding) => ({ binding, resource: { buffer } }));
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
      pass.dispatchWorkgroups(Math.ceil(threads / at.WORKGROUP));
      pass.end();
    };
    dispatch(prelude, [arena, orders, report], Math.max(1, slots.length));
    dispatch(walk, [arena, arena, report, requests, queue, lanes, retired], this.lanes);
    const [staging] = this.stagings.reverse();
    const alive = Math.min(retired.size, WALK_BYTES * (this.queued - this.retired));
    encoder.copyBufferToBuffer(report, 0, staging, 0, report.size);
    encoder.copyBufferToBuffer(requests, 0, staging, report.size, requests.size);
    encoder.copyBufferToBuffer(retired, 0, staging, report.size + requests.size, alive);
    device.queue.submit([encoder.finish()]);

    const last = this.pending;
    this.pending = this.read(staging, [device.popErrorScope(), device.popErrorScope()]);
    this.pending.catch(() => undefined);
    return last;
  }

  async close(): Promise<void> {
    await this.pending?.catch(() => undefined);
    for (const buffer of [...Object.values(this.buffers), ...this.stagings, this.mirror.buffer])
      buffer?.destroy();
  }

  private async read(staging: GPUBuffer, scopes: readonly Promise<GPUError | null>[]): Promise<Report> {
    const [, ...errors] = await Promise.all([staging.mapAsync(USAGE.mapRead), ...scopes]);
    const error = errors.find((each) => each);
    if (error) throw new Error(error.message);
    const words = new Int32Array(staging.getMappedRange());
    const walks = at.REPORT_WORDS + this.buffers.requests.size / 4;
    const report = {
      requests: words.slice(at.REPORT_WORDS, Math.min(walks, at.REPORT_WORDS + words[at.REPORT_REQUESTED])),
      retired: words.slice(walks, walks + at.WALK_WORDS * words[at.REPORT_RETIRED]),
    };
    this.taken += Math.min(words[at.REPORT_TAKEN], words[at.REPORT_OFFERED]);
    this.retired += words[at.REPORT_RETIRED];
    this.hops += words[at.REPORT_HOPS];
    const steps = words.subarray(at.REPORT_STEPS, at.REPORT_WORDS);
    this.chances += at.WORKGROUP * steps.reduce((sum, most) => sum + most, 0);
    this.allChances += this.lanes * Math.max(...steps);
    staging.unmap();
    return report;
  }
}
