// One thread's instance of the kernels, and the builders that they call back.
import seedrandom from 'seedrandom';
import { Arena } from '../runtime/arena.js';
import { candidatesIn } from './candidates.js';
import { Emitters } from './floating/emitter.js';
import * as at from './kernels/layout.js';
import type { Stage } from './stage.js';
import { layeredTable, uniformTable } from './tables.js';
import { addSums, emptyTally, type Tally } from './tally.js';

/** Where a master's walks start. */
export interface Source {
  /** The master's own ending. */
  readonly column: number;
  readonly surface: number;
  /** The weight that one pair of walks stands for, in lattice steps. */
  readonly quantum: number;
  /** With a batch's number, all that its random stream depends on. */
  readonly seed: string;
}

export interface Batches {
  readonly source: Source;
  readonly first: number;
  readonly count: number;
}

/**
 * Hears where some walks ended, as x, y, z and the ending of each: first the inward and outward walk of each pair. It
 * may then copy some of the pairs' `origins` over the ends, and return how many; it hears of those walks next.
 */
export type Listener = (ends: Int32Array, origins: Int32Array) => number;

interface Kernels {
  attach(scene: number, workspace: number): void;
  clearance(x: number, y: number, z: number): number;
  runBatch(surface: number, quantum: number): number;
}

export class Walker {
  readonly arena: Arena;
  private readonly kernels: Kernels;
  private readonly work: number;

  /** With a listener, nothing is tallied. */
  constructor({ kernels, memory, scene, store, address }: Stage, onEnds?: Listener) {
    const arena = (this.arena = new Arena(memory));
    const work = (this.work = arena.allocate(
      at.WORK_TALLY + (onEnds ? 0 : scene.infinity + 1) * at.TALLY_BYTES,
    ));
    const [starts, origins] = [at.WORK_STARTS, at.WORK_ORIGINS].map((offset) => (work + offset) >> 2);
    arena.ints[(work + at.WORK_TRACING) >> 2] = onEnds ? 1 : 0;
    const emitters = new Emitters(arena, scene);
    let [list, room] = [0, 0];
    const host = {
      allocate: (bytes: number): number => arena.allocate(bytes),
      findCandidates: (): number => {
        const window = (work + at.WORK_WINDOW) >> 2;
        const found = candidatesIn(arena, scene, store, [...arena.ints.subarray(window, window + 6)]);
        if (found.length >= room) list = arena.allocate(4 * (room = 2 * found.length + 256));
        arena.ints[list >> 2] = found.length;
        arena.ints.set(found, (list >> 2) + 1);
        return list;
      },
      buildUniformTable: (key: number): number => uniformTable(arena, key),
      buildLayeredTable: (end: number): number => layeredTable(arena, work + at.WORK_BOX, end),
      buildEmitter: (floating: number): number => emitters.write(scene.floating[floating]),
      collectEnds: (count: number): number =>
        onEnds?.(arena.ints.subarray(starts, starts + 4 * count), arena.ints.subarray(origins)) ?? 0,
    };
    const { exports } = new WebAssembly.Instance(kernels, { env: { memory }, host });
    this.kernels = exports as WebAssembly.Exports & Kernels;
    this.kernels.attach(address, work);
  }

  /** The mean weight of a surface's points. No walk is made. */
  meanWeight(surface: number): number {
    this.reseed('pilot');
    return this.kernels.runBatch(surface, Infinity);
  }

  /** The box round a lattice point that a hop may use, as offsets from it; nothing on or in a conductor. */
  clearance([x, y, z]: readonly number[]): number[] | undefined {
    const room = this.kernels.clearance(x, y, z) >> 2;
    return room ? [0, 1, 2, 4, 5, 6].map((k) => (k < 3 ? -1 : 1) * this.arena.ints[room + k]) : undefined;
  }

  run({ source, first, count }: Batches): Tally {
    const tally = emptyTally();
    const entry = (ending: number): number => (this.work + at.WORK_TALLY + ending * at.TALLY_BYTES) >> 2;
    for (let batch = first; batch < first + count; batch++) {
      this.reseed(`${batch} ${source.seed}`);
      this.kernels.runBatch(source.surface, source.quantum);
      const { ints } = this.arena;
      const own = ints[entry(source.column)];
      for (let i = ints[(this.work + at.WORK_TOUCHED) >> 2] - 1; i >= 0; i--) {
        const ending = ints[entry(i) + at.TALLY_LIST / 4];
        const signed = ints[entry(ending)];
        addSums(tally, ending, signed, signed * signed, signed * own);
        ints[entry(ending)] = ints[entry(ending) + at.TALLY_SEEN / 4] = 0;
      }
      ints[(this.work + at.WORK_TOUCHED) >> 2] = 0;
    }
    const counters = this.arena.doubles.subarray(
      (this.work + at.WORK_WALKS) >> 3,
      (this.work + at.WORK_TOUCHED) >> 3,
    );
    [tally.walks, tally.hops] = counters;
    tally.batches = count;
    counters.fill(0);
    return tally;
  }

  private reseed(seed: string): void {
    const random = seedrandom.alea(seed);
    for (let word = 0; word < 16; word++)
      this.arena.ints[((this.work + at.WORK_RANDOM) >> 2) + word] = random.int32();
  }
}
