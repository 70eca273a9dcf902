// The equations of the equivalent charges (Yu and Wang, chapter 3), tested by Galerkin's method.
//
// The unknown of an element is its total charge, free and bound, over 4 pi eps0. On a conductor the mean potential is
// given. On an interface the free charge is nil: x + (eps_front - eps_back) / (eps_front + eps_back) A E / 2 pi = 0,
// where E is the mean normal field of all the other elements. In a cross-section the charges sum to zero, and the
// potential at infinity is one more unknown.
import { SolveFailure } from '../linalg/algebra.js';
import { gmresCycle, type Operator, RESTART } from '../linalg/gmres.js';
import { sumOf } from '../structure/numbers.js';
import { BLOCK_BYTES, entriesIn, type Partition, partition, type Run, shared } from './blocks.js';
import type { Forest } from './clusters.js';
import { packColumn, unpackColumn } from './columns.js';
import { added, type Complex, over } from './complex.js';
import type { Gang } from './gang.js';
import { type Step, WIDEST } from './hand.js';
import * as at from './kernels/layout.js';
import { type Records, writeRecords } from './records.js';

export interface Setting {
  readonly isPlane: boolean;
  /** 2 if any permittivity is complex. A solution has its real parts, then its imaginary ones. */
  readonly parts: number;
  readonly conductors: number;
}

/** Entries in one task of filling, and the least in one of a product. */
const FILLED = 1e5;
const MULTIPLIED = 3e5;
/** Each share of a product has a sum of its own. */
const MOST_SHARES = 8;
/** Bytes for the Krylov vectors of one group of right-hand sides, at a usual number of steps. */
const KRYLOV_BYTES = 2 ** 28;
const USUAL_STEPS = 60;
/** Of the entries' tolerance. */
const RESIDUAL_SHARE = 0.04;
const MOST_CYCLES = 4;

export class System {
  readonly records: Records;
  /** Unknowns in one part of a solution. */
  readonly size: number;
  iterations = 0;
  private readonly blocks: Partition;
  private readonly inverses: Run;
  /** Rows are scaled so that their residuals are like roots of energies. */
  private readonly rowScales: Float64Array;
  /** What multiplies E in each element's free charge, real and imaginary. */
  private readonly couplings: readonly Float64Array[];
  private readonly shares = new Map<Run, Run[]>();
  /** The vectors of a product by rows, then a sum for each share. */
  private readonly buffers: number[] = [];
  private readonly widest: number;

  constructor(
    private readonly gang: Gang,
    readonly forest: Forest,
    readonly setting: Setting,
    readonly tolerance: number,
  ) {
    const { arena } = gang;
    const { elements } = forest;
    this.records = writeRecords(gang.hand, elements, setting.isPlane, tolerance);
    this.blocks = partition(arena, forest, setting.isPlane);
    this.size = elements.length + Number(setting.isPlane);
    const inverses = arena.allocate(BLOCK_BYTES * this.blocks.diagonal.length);
    this.blocks.diagonal.forEach(({ cluster: { first, count } }, k) =>
      arena.ints.set([first, count, first, count], (inverses >> 2) + k * at.BLOCK_WORDS),
    );
    this.inverses = [inverses, inverses + BLOCK_BYTES * this.blocks.diagonal.length];
    const { areas, selves } = this.records;
    this.rowScales = selves.map((self, i) => self ** (i < forest.conductors.count ? -0.5 : 0.5));
    const ratios = elements.map(({ sides: { front, back } }) =>
      over(added(front, -1, back), added(front, 1, back)),
    );
    this.couplings = [0, 1].map((part) => areas.map((area, i) => (ratios[i][part] * area) / (2 * Math.PI)));
    const fitting = 4 * Math.floor(KRYLOV_BYTES / (32 * USUAL_STEPS * this.size));
    this.widest = Math.max(
      4,
      Math.min(WIDEST, fitting, 4 * Math.ceil((setting.parts * setting.conductors) / 4)),
    );
  }

  get entries(): number {
    return entriesIn(this.gang.arena, [this.blocks.system[0], this.blocks.fields[1]]);
  }

  async assemble(): Promise<void> {
    const { gang, blocks, records, inverses, size } = this;
    const { arena } = gang;
    await gang.run(
      records.job,
      shared(arena, [blocks.system[0], blocks.fields[1]], FILLED).map((run) => ({
        kind: 'fill',
        blocks: run,
        size: 2 * size,
      })),
    );
    const atOnce = 16;
    await gang.run(
      records.job,
      Array.from({ length: Math.ceil(blocks.diagonal.length / atOnce) }, (_, k) => ({
        kind: 'invert',
        inverses: inverses[0] + k * atOnce * BLOCK_BYTES,
        runs: blocks.diagonal.slice(k * atOnce, (k + 1) * atOnce).map((each) => each.blocks),
      })),
    );
    for (const run of [blocks.system, blocks.fields])
      this.shares.set(run, shared(arena, run, Math.max(MULTIPLIED, entriesIn(arena, run) / MOST_SHARES + 1)));
    const sums = Math.max(1, ...[...this.shares.values()].map(({ length }) => length));
    for (let k = 0; k <= sums; k++) this.buffers.push(arena.allocate(4 * this.widest * size));
  }

  /** With each of these conductors at 1 V in turn: the charges, from a guess at them, and the free charge of every conductor. */
  async solve(
    driven: readonly number[],
    guesses: readonly (Float64Array | undefined)[],
  ): Promise<{ charges: Float64Array; row: Complex[] }[]> {
    const { arena } = this.gang;
    const length = this.size * this.setting.parts;
    const solved = [];
    const groups = Math.ceil((driven.length * this.setting.parts) / this.widest);
    const atOnce =
      Math.min(this.widest, 4 * Math.ceil((driven.length * this.setting.parts) / groups / 4)) /
      this.setting.parts;
    for (let from = 0; from < driven.length; from += atOnce) {
      const mark = arena.used;
      const own = driven.slice(from, from + atOnce);
      const xs = own.map(() => arena.allocate(8 * length));
      own.forEach((_, k) => arena.doubles.set(guesses[from + k] ?? [], xs[k] >> 3));
      await this.improve(own, xs);
      const rows = await this.freeCharges(xs);
      solved.push(
        ...xs.map((x, k) => ({ charges: arena.doubles.slice(x >> 3, (x >> 3) + length), row: rows[k] })),
      );
      arena.release(mark);
    }
    return solved;
  }

  /** The real free charge of each element in one solution, over eps0. */
  async chargesByElement(charges: ArrayLike<number>): Promise<Float64Array> {
    const { arena } = this.gang;
    const x = arena.allocate(8 * this.size * this.setting.parts);
    arena.doubles.set(charges, x >> 3);
    const each = new Float64Array(this.size);
    await this.freeCharges([x], each);
    return each;
  }

  /** One cycle of GMRES at a time. Its own residual ends it, as rounding in the products holds the true one higher. */
  private async improve(driven: readonly number[], xs: readonly number[]): Promise<void> {
    const { algebra } = this.gang.hand;
    const { arena, kernels } = algebra;
    const size = this.size * this.setting.parts;
    const operator: Operator = {
      size,
      multiply: (inputs, outputs) => this.multiply(inputs, outputs),
      precondition: (vectors) => this.precondition(vectors),
    };
    const norm = (vector: number): number => Math.sqrt(kernels.dot(vector, vector, size));
    for (let cycle = 0; cycle < MOST_CYCLES; cycle++) {
      const mark = arena.used;
      const [products, residuals] = [0, 1].map(() => xs.map(() => arena.allocate(8 * size)));
      await this.multiply(xs, products);
      const gains = residuals.map((residual, k) => {
        this.drive(driven[k], residual >> 3);
        const whole = norm(residual);
        kernels.addScaled(residual, -1, products[k], size);
        return whole / norm(residual);
      });
      const goal = Math.min(0.5, RESIDUAL_SHARE * this.tolerance * Math.min(...gains));
      const { solutions, iterations } = await gmresCycle(algebra, operator, residuals, goal);
      xs.forEach((x, k) => kernels.addScaled(x, 1, solutions[k], size));
      arena.release(mark);
      this.iterations = Math.max(this.iterations, cycle * RESTART + iterations);
      if (iterations < RESTART) return;
    }
    throw new SolveFailure(`GMRES did not converge in ${this.iterations} iterations`);
  }

  /** The right-hand side, in a vector of zeros. */
  private drive(conductor: number, first: number): void {
    const { doubles } = this.gang.arena;
    const { elements, conductors } = this.forest;
    for (let i = 0; i < conductors.count; i++)
      if (elements[i].sides.conductor === conductor) doubles[first + i] = this.rowScales[i];
  }

  /** Puts the first `count` numbers of each part side by side in the first buffer, and returns the width of a row. */
  private pack(vectors: readonly number[], count: number, divisors?: Float64Array): number {
    const { parts } = this.setting;
    const width = 4 * Math.ceil((vectors.length * parts) / 4);
    for (let column = 0; column < vectors.length * parts; column++)
      packColumn(
        this.gang.arena,
        (this.buffers[0] >> 2) + column,
        width,
        this.partOf(vectors, column),
        count,
        divisors,
      );
    return width;
  }

  /** The place among the doubles of what a column of the buffers stands for. */
  private partOf(vectors: readonly number[], column: number): number {
    const { parts } = this.setting;
    return (vectors[Math.floor(column / parts)] >> 3) + (column % parts) * this.size;
  }

  /** Leaves the product in the second buffer. */
  private async apply(run: Run, vectors: readonly number[]): Promise<number> {
    const { length } = this.forest.elements;
    const [x, ...sums] = this.buffers;
    const width = this.pack(vectors, length);
    const [line, cleared, shares] = [4 * width, 4 * width * length, this.shares.get(run) ?? []];
    await this.gang.run(
      this.records.job,
      shares.map((blocks, k): Step => ({ kind: 'multiply', blocks, x, y: sums[k], line, cleared })),
    );
    for (const sum of sums.slice(1, shares.length)) this.gang.hand.kernels.blend(sums[0], 1, 1, sum, cleared);
    return width;
  }

  private async multiply(inputs: readonly number[], outputs: readonly number[]): Promise<void> {
    const width = await this.apply(this.blocks.system, inputs);
    const { arena } = this.gang;
    const { rowScales, setting, forest } = this;
    const all = forest.elements.length;
    for (let column = 0; column < inputs.length * setting.parts; column++) {
      const from = this.partOf(inputs, column);
      const to = this.partOf(outputs, column);
      const y = (this.buffers[1] >> 2) + column;
      const offset = setting.isPlane ? arena.doubles[from + all] : 0;
      unpackColumn(arena, to, y, width, forest.conductors.count, offset, rowScales);
      this.unpackInterfaces(to, from, y, width, setting.parts === 1 ? 0 : column & 1 ? -1 : 1);
      if (setting.isPlane) arena.doubles[to + all] = sumOf(arena.doubles.subarray(from, from + all));
    }
  }

  /** The other part of a complex field is in the next column or the one before, and enters with the opposite sign. */
  private unpackInterfaces(to: number, from: number, y: number, width: number, other: number): void {
    const { doubles, floats } = this.gang.arena;
    const { rowScales, forest, couplings } = this;
    for (let i = forest.conductors.count; i < rowScales.length; i++)
      doubles[to + i] =
        rowScales[i] *
        (doubles[from + i] +
          couplings[0][i] * floats[y + i * width] -
          other * couplings[1][i] * floats[y + i * width + other]);
  }

  /** Block Jacobi on the conductors. The interfaces' equations are of the second kind, and need only their scale. */
  private precondition(vectors: readonly number[]): void {
    const { rowScales, forest, buffers, gang } = this;
    const { doubles, floats } = gang.arena;
    const metal = forest.conductors.count;
    const width = this.pack(vectors, metal, rowScales);
    floats.fill(0, buffers[1] >> 2, (buffers[1] >> 2) + width * metal);
    gang.hand.kernels.multiplyBlocks(...this.inverses, buffers[0], buffers[1], 4 * width, 0);
    for (let column = 0; column < vectors.length * this.setting.parts; column++) {
      const to = this.partOf(vectors, column);
      unpackColumn(gang.arena, to, (buffers[1] >> 2) + column, width, metal, 0);
      for (let i = metal; i < rowScales.length; i++) doubles[to + i] /= rowScales[i];
    }
  }

  /** Over eps0. */
  private async freeCharges(solutions: readonly number[], each?: Float64Array): Promise<Complex[][]> {
    const width = await this.apply(this.blocks.fields, solutions);
    return solutions.map((solution, k) =>
      this.freeChargesOf(solution >> 3, (this.buffers[1] >> 2) + k * this.setting.parts, width, each),
    );
  }

  /** Each element has the mean permittivity times its charge and its coupling's flux. */
  private freeChargesOf(x: number, y: number, width: number, each?: Float64Array): Complex[] {
    const { doubles, floats } = this.gang.arena;
    const { forest, couplings, size } = this;
    const isLossy = this.setting.parts > 1;
    const sums = new Float64Array(2 * this.setting.conductors);
    for (let i = 0; i < forest.conductors.count; i++, x++, y += width) {
      const { conductor, front, back } = forest.elements[i].sides;
      const field = isLossy ? floats[y + 1] : 0;
      const real = doubles[x] + couplings[0][i] * floats[y] - couplings[1][i] * field;
      const imaginary =
        (isLossy ? doubles[x + size] : 0) + couplings[0][i] * field + couplings[1][i] * floats[y];
      const free = (front[0] + back[0]) * real - (front[1] + back[1]) * imaginary;
      if (each) each[i] = 2 * Math.PI * free;
      sums[2 * conductor] += free;
      sums[2 * conductor + 1] += (front[0] + back[0]) * imaginary + (front[1] + back[1]) * real;
    }
    return Array.from({ length: this.setting.conductors }, (_, k) => [
      2 * Math.PI * sums[2 * k],
      2 * Math.PI * sums[2 * k + 1],
    ]);
  }
}
