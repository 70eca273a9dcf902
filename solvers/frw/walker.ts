// One thread's instance of the kernels, and the builders that they call back.
import seedrandom from 'seedrandom';
import { Arena } from '../runtime/arena.js';
import { InputError } from '../structure/errors.js';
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

/** A batch after its first hops. A start is x, y, z and a leaf. */
export interface Launch {
  /** The inward and the outward walk of each pair. */
  readonly starts: Int32Array;
  /** Each pair's point of the surface, with its thinning in the leaf's low bits. */
  readonly origins: Int32Array;
  readonly seed: string;
}

export interface Ends {
  /** x, y, z and the ending of each walk. */
  readonly ends: Int32Array;
  readonly hops: number;
}

/** Where batches are launched and walked, step by step: on this thread, or by a GPU. */
export interface Course {
  launch(batches: Batches): Launch[] | Promise<Launch[]>;
  walk(starts: Int32Array, seed: string): Ends | Promise<Ends>;
}

interface Kernels {
  attach(scene: number, workspace: number): void;
  clearance(x: number, y: number, z: number): number;
  runBatch(surface: number, quantum: number): number;
  walkFromStarts(count: number): void;
  supplyCell(x: number, y: number, z: number): number;
  supplyTable(words: number): void;
}

function joined(parts: readonly Int32Array[]): Int32Array {
  if (parts.length === 1) return parts[0];
  const whole = new Int32Array(parts.reduce((sum, { length }) => sum + length, 0));
  parts.reduce((from, part) => (whole.set(part, from), from + part.length), 0);
  return whole;
}

export class Walker implements Course {
  readonly arena: Arena;
  private readonly kernels: Kernels;
  private readonly work: number;
  private readonly emitters: Emitters;
  private kept: Pick<Launch, 'starts' | 'origins'>[] = [];

  constructor(private readonly stage: Stage) {
    const { kernels, memory, scene, store, address } = stage;
    const arena = (this.arena = new Arena(memory));
    const work = (this.work = arena.allocate(
      at.WORK_TALLY + (scene.bySolid ? 0 : scene.infinity + 1) * at.TALLY_BYTES,
    ));
    this.emitters = new Emitters(arena, scene);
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
      buildEmitter: (floating: number): number => this.buildEmitter(floating),
      giveUp: (): never => {
        throw new InputError(
          `walks take over ${at.MOST_HOPS} hops each, caught in a permittivity thousands of times its surroundings' or between floating conductors that nearly touch; make such a body one floating conductor, or try --solver bem`,
        );
      },
      keepStarts: (count: number): void =>
        void this.kept.push({
          starts: this.words(at.WORK_STARTS, 4 * count).slice(),
          origins: this.words(at.WORK_ORIGINS, 2 * count).slice(),
        }),
    };
    const { exports } = new WebAssembly.Instance(kernels, { env: { memory }, host });
    this.kernels = exports as WebAssembly.Exports & Kernels;
    this.kernels.attach(address, work);
  }

  /** The mean weight of a surface's points. No walk is made. */
  meanWeight(surface: number): number {
    this.begin('pilot', false);
    return this.kernels.runBatch(surface, Infinity);
  }

  /** The mean length of the walks of one batch from a surface. They count for nothing else. */
  meanHops(surface: number, quantum: number): number {
    const [{ starts, seed }] = this.launch({
      source: { column: 0, surface, quantum, seed: 'pilot' },
      first: 0,
      count: 1,
    });
    return (4 * this.walk(starts, seed).hops) / Math.max(4, starts.length);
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
      this.begin(`${batch} ${source.seed}`, false);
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
    [tally.walks, tally.hops] = this.takeCounts();
    tally.batches = count;
    return tally;
  }

  launch({ source, first, count }: Batches): Launch[] {
    return Array.from({ length: count }, (_, i) => {
      const seed = `${first + i} ${source.seed}`;
      this.kept = [];
      this.begin(seed, true);
      this.kernels.runBatch(source.surface, source.quantum);
      return {
        starts: joined(this.kept.map(({ starts }) => starts)),
        origins: joined(this.kept.map(({ origins }) => origins)),
        seed,
      };
    });
  }

  walk(starts: Int32Array, seed: string): Ends {
    const ends = new Int32Array(starts.length);
    this.begin(`${seed} walks`, true);
    for (let from = 0; from < starts.length; from += 4 * at.MOST_STARTS) {
      const some = starts.subarray(from, from + 4 * at.MOST_STARTS);
      this.words(at.WORK_STARTS, some.length).set(some);
      this.kernels.walkFromStarts(some.length / 4);
      ends.set(this.words(at.WORK_STARTS, some.length), from);
    }
    return { ends, hops: this.takeCounts()[1] };
  }

  /** Returns the slots on the way to the point's leaf. */
  buildCell([x, y, z]: Int32Array): number[] {
    return [...this.words(at.WORK_STARTS, this.kernels.supplyCell(x, y, z))];
  }

  buildTable(description: Int32Array): void {
    this.words(at.WORK_BOX, description.length).set(description);
    this.kernels.supplyTable(description.length);
  }

  buildEmitter(floating: number): number {
    const { arena, stage } = this;
    const slot = arena.ints[(stage.address + at.SCENE_EMITTERS) >> 2] + 4 * floating;
    const emitter = arena.follow(slot) || this.emitters.write(stage.scene.floating[floating]);
    return Atomics.store(arena.ints, slot >> 2, emitter);
  }

  private words(offset: number, count: number): Int32Array {
    return this.arena.ints.subarray((this.work + offset) >> 2, ((this.work + offset) >> 2) + count);
  }

  /** Walks and hops since they were last taken. */
  private takeCounts(): number[] {
    const counters = this.arena.doubles.subarray(
      (this.work + at.WORK_WALKS) >> 3,
      (this.work + at.WORK_TOUCHED) >> 3,
    );
    const counts = [...counters];
    counters.fill(0);
    return counts;
  }

  private begin(seed: string, isTracing: boolean): void {
    const random = seedrandom.alea(seed);
    const { ints } = this.arena;
    for (let word = 0; word < 16; word++) ints[((this.work + at.WORK_RANDOM) >> 2) + word] = random.int32();
    ints[(this.work + at.WORK_TRACING) >> 2] = Number(isTracing);
  }
}
