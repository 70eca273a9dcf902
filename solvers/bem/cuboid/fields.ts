// Sets of fields, one for each terminal, as the cuboids hold them: the currents on each leaf, and their images
// under its matrix. Currents times images, summed over the leaves, is the power that a field loses.
import { bandCount } from '../../linalg/triangle.js';
import type { Matrix } from '../../structure/result.js';
import { SECONDS_A_FLOP } from '../rates.js';
import { type Call, inTurn } from '../tasks.js';
import type { Team } from '../team.js';
import type { BlockLeaf, Equations } from '../conduction/equations.js';
import type { Front } from '../conduction/reduction.js';

/** By leaf, the address of its currents. The images follow them. */
type Fields = readonly number[];

export class FieldSpace {
  private readonly width: number;
  /** A row for every variable. */
  private readonly whole: number;

  constructor(
    private readonly team: Team,
    private readonly equations: Equations<BlockLeaf>,
    private readonly waves: readonly (readonly Front[])[],
    private readonly ports: readonly number[],
    /** How many floating conductors follow the terminals. */
    private readonly floating: number,
  ) {
    this.width = 4 * bandCount(ports.length);
    this.whole = this.allocate(equations.size);
  }

  create(): Fields {
    return this.equations.leaves.map((leaf) => this.allocate(2 * this.rowsOf(leaf)));
  }

  /** Makes empty fields those of a volt on each port in turn. */
  async excite(fields: Fields): Promise<void> {
    await this.solve(1);
    await this.restrict(fields, 1);
  }

  /** One current of a leaf, in each port's field. */
  read(leaf: number, current: number): Float64Array {
    const first = this.row(leaf, current) >> 3;
    return this.team.algebra.arena.doubles.slice(first, first + this.ports.length);
  }

  /** Replaces fields with the nearest, in power, that are continuous and leave every port at nil. */
  async project(fields: Fields): Promise<void> {
    const { kernels, arena } = this.team.algebra;
    const { width, equations } = this;
    arena.doubles.fill(0, this.whole >> 3, (this.whole >> 3) + width * equations.size);
    equations.leaves.forEach((leaf, l) => {
      const images = this.row(fields[l], this.rowsOf(leaf));
      leaf.variables.forEach((v, i) =>
        kernels.addScaled(this.row(this.whole, v), 1, this.row(images, i), width),
      );
    });
    // A floating conductor's total current is nil only in the sum of all the fields, not in each.
    arena.doubles.fill(0, this.whole >> 3, this.row(this.whole, equations.terminals + this.floating) >> 3);
    await this.solve(0);
    await this.restrict(fields, -1);
  }

  /** Their mutual powers, with each leaf's weighted by its delay to the powers 0, 1 and 2. */
  async moments(fields: Fields): Promise<Matrix[]> {
    const { arena, kernels } = this.team.algebra;
    const { width } = this;
    const mark = arena.used;
    const own = this.equations.leaves.map(() => this.allocate(width));
    await this.onLeaves(2 * width, (leaf, l, rows) => [
      [
        'addProduct',
        own[l],
        1,
        fields[l],
        1,
        width,
        this.row(fields[l], rows),
        width,
        leaf.triangle.size,
        width,
      ],
    ]);
    const moments = [0, 1, 2].map((power) => {
      const sum = this.allocate(width);
      this.equations.leaves.forEach(({ delay }, l) =>
        kernels.addScaled(sum, delay ** power, own[l], width * width),
      );
      const at = (i: number, j: number): number => arena.doubles[(sum >> 3) + i * width + j];
      return this.ports.map((_, i) => this.ports.map((_, j) => (at(i, j) + at(j, i)) / 2));
    });
    arena.release(mark);
    return moments;
  }

  /** Sets `target` to a sum of fields, each times a matrix, and `delayed` times each leaf's delay. */
  async combine(
    target: Fields,
    terms: readonly (readonly [Fields, number, Matrix])[],
    delayed?: Fields,
  ): Promise<void> {
    const { arena } = this.team.algebra;
    const { width } = this;
    const mark = arena.used;
    const matrices = terms.map(([, , matrix]) => {
      const address = this.allocate(width);
      matrix.forEach((row, i) => arena.doubles.set(row, this.row(address, i) >> 3));
      return address;
    });
    await this.onLeaves(4 * width * terms.length, ({ delay }, l, rows) => [
      ['scale', target[l], 0, 2 * rows * width],
      ...(delayed ? [['addScaled', target[l], delay, delayed[l], 2 * rows * width] as const] : []),
      ...terms.map(([fields, factor], k): Call => [
        'addProduct',
        target[l],
        factor,
        fields[l],
        width,
        1,
        matrices[k],
        2 * rows,
        width,
        width,
      ]),
    ]);
    arena.release(mark);
  }

  /** Adds the solution to the currents, and takes their images afresh. */
  private async restrict(fields: Fields, sign: number): Promise<void> {
    const { kernels } = this.team.algebra;
    const { width, equations } = this;
    equations.leaves.forEach(({ variables }, l) =>
      variables.forEach((v, i) => {
        if (v >= equations.potentials)
          kernels.addScaled(this.row(fields[l], i), sign, this.row(this.whole, v), width);
      }),
    );
    await this.onLeaves(0, ({ triangle }, l, rows) => [
      ['scale', this.row(fields[l], rows), 0, rows * width],
      ['addSymmetricProduct', this.row(fields[l], rows), triangle.address, triangle.size, fields[l], width],
    ]);
  }

  /** Solves in place, with each port in turn at this potential. */
  private async solve(volts: number): Promise<void> {
    const { arena } = this.team.algebra;
    for (const wave of this.waves) await this.substitute(wave, true);
    arena.doubles.fill(0, this.whole >> 3, this.row(this.whole, this.equations.terminals) >> 3);
    this.ports.forEach((port, j) => (arena.doubles[(this.row(this.whole, port) >> 3) + j] = volts));
    for (const wave of this.waves.toReversed()) await this.substitute(wave, false);
  }

  private async substitute(wave: readonly Front[], isDown: boolean): Promise<void> {
    const { arena, kernels } = this.team.algebra;
    const { width } = this;
    const mark = arena.used;
    const locals = wave.map((front) => this.allocate(this.rowsOf(front)));
    const copy = (to: number, from: number): unknown =>
      arena.doubles.copyWithin(to >> 3, from >> 3, (from >> 3) + width);
    wave.forEach(({ variables, count }, f) => {
      for (let i = 0; i < (isDown ? count : variables.length); i++)
        copy(this.row(locals[f], i), this.row(this.whole, variables[i]));
    });
    await this.team.run(
      wave.map(({ triangle: { address, size }, count, fluxes }, f) =>
        inTurn(SECONDS_A_FLOP * 2 * size * count * width, [
          isDown
            ? ['substituteDown', address, size, count, fluxes, locals[f], width]
            : ['substituteUp', address, size, count, locals[f], width],
        ]),
      ),
    );
    wave.forEach(({ variables, count }, f) =>
      variables.forEach((v, i) => {
        if (i < count) copy(this.row(this.whole, v), this.row(locals[f], i));
        else if (isDown) kernels.addScaled(this.row(this.whole, v), 1, this.row(locals[f], i), width);
      }),
    );
    arena.release(mark);
  }

  /** `flops` are for each entry of a leaf's currents; nil stands for a product with its matrix. */
  private onLeaves(
    flops: number,
    callsOf: (leaf: BlockLeaf, l: number, rows: number) => Call[],
  ): Promise<void> {
    return this.team.run(
      this.equations.leaves.map((leaf, l) => {
        const rows = this.rowsOf(leaf);
        return inTurn(SECONDS_A_FLOP * rows * this.width * (flops || 2 * rows), callsOf(leaf, l, rows));
      }),
    );
  }

  private rowsOf({ variables }: { variables: readonly number[] }): number {
    return 4 * bandCount(variables.length);
  }

  private row(address: number, i: number): number {
    return address + 8 * this.width * i;
  }

  private allocate(rows: number): number {
    return this.team.algebra.arena.allocate(8 * this.width * rows);
  }
}
