// The Galerkin equations of cross-sections that share their heights, on one mesh.
//
// Each run of dielectric in a column is a cuboid, held by the conductors above and below it. The unknowns are the
// fluxes on the columns' sides alone. All that depends on z is tabulated once, and a cuboid that two sections
// have in common is assembled once: the incremental method of Yu and Wang's section 8.2, a block at a time.
import { addEntry, bandCount, type Triangle, triangleBytes } from '../../linalg/triangle.js';
import type { Matrix } from '../../structure/result.js';
import type { Leaf } from '../conduction/equations.js';
import { reduce } from '../conduction/reduction.js';
import { Axis } from '../cuboid/axis.js';
import type { Term } from '../cuboid/terms.js';
import { AXIS_BYTES } from '../kernels/layout.js';
import { inTurn, type Work } from '../tasks.js';
import type { Team } from '../team.js';
import type { Column, Filling } from './columns.js';

/** An element along z, within one interval between the levels. */
export interface Strip {
  readonly from: number;
  readonly to: number;
  readonly order: number;
  readonly interval: number;
}

/** A run of dielectric in a column. */
interface Stack {
  readonly key: string;
  readonly record: number;
  /** The terminals under and over it. With a mirror on top, both are the one under it. */
  readonly ends: readonly [number, number];
  /** Its integral of dz over the permittivity. */
  readonly elastance: number;
  /** Each strip's first shape and first unknown on a side, and the share of the voltage across the stack at its ends. */
  readonly strips: readonly { strip: Strip; shape: number; unknown: number; shares: readonly number[] }[];
}

/** The cuboids of this many bytes are kept for reuse. */
const KEPT = 2 ** 26;

export class Family {
  private readonly stacks = new Map<string, Stack[]>();
  private readonly leaves = new Map<string, Triangle>();
  private readonly unknowns: number[] = [0];
  private readonly flat: readonly Term[];
  private pending: Work[] = [];
  private depth = 0;
  private mark = 0;

  /** The last terminal is the ground under every column. */
  constructor(
    private readonly team: Team,
    private readonly mesh: readonly Strip[],
    private readonly terms: readonly Term[],
    private readonly terminals: number,
  ) {
    for (const [i, { order }] of mesh.entries()) this.unknowns.push(this.unknowns[i] + order);
    this.flat = terms.map(({ time }) => ({ time, weight: 1 }));
  }

  /** Tabulates every profile that will be met. */
  async prepare(profiles: readonly (readonly Filling[])[]): Promise<void> {
    for (const profile of profiles)
      if (!this.stacks.has(profile.join())) this.stacks.set(profile.join(), this.stacksOf(profile));
    const unit = new Axis([{ from: 0, to: 1, coefficient: 1 }], [false, false]);
    unit.span(0, 1, 1);
    this.depth = this.tabulate(unit, this.flat);
    await this.flush();
    this.mark = this.team.algebra.arena.used;
  }

  /** The capacitance matrix over eps0, per unit of length. */
  async solve(columns: readonly Column[]): Promise<Matrix> {
    const { arena } = this.team.algebra;
    if (arena.used - this.mark > KEPT) {
      arena.release(this.mark);
      this.leaves.clear();
    }
    const perLine = this.unknowns[this.mesh.length];
    const held = Array.from({ length: this.terminals }, (_, terminal) => terminal);
    const leaves = columns.flatMap(({ width, profile }, c) =>
      (this.stacks.get(profile.join()) ?? []).map((stack): Leaf => {
        // What lies across each strip on each side: a terminal, or -1 for more dielectric. A mirror has no unknowns.
        const sides = [0, 1].flatMap((side) => {
          const other = columns[c - 1 + 2 * side]?.profile;
          return other
            ? [
                {
                  side,
                  across: stack.strips.map(({ strip }) =>
                    other[strip.interval] < 0 ? -1 - other[strip.interval] : -1,
                  ),
                },
              ]
            : [];
        });
        const fluxes = sides.flatMap(({ side }) =>
          stack.strips.flatMap(({ strip, unknown }) =>
            Array.from(
              { length: strip.order },
              (_, n) => this.terminals + (c + side) * perLine + unknown + n,
            ),
          ),
        );
        const key = `${stack.key} ${width} ${sides.map(({ side, across }) => `${side}:${across.join()}`).join()}`;
        const triangle = this.leaves.get(key) ?? this.assemble(stack, width, sides, fluxes.length);
        this.leaves.set(key, triangle);
        return { triangle, variables: [...fluxes, ...held] };
      }),
    );
    await this.flush();
    const mark = arena.used;
    const { terminals } = this;
    const { matrix } = await reduce(this.team, {
      leaves,
      terminals,
      potentials: terminals,
      size: terminals + (columns.length + 1) * perLine,
    });
    arena.release(mark);
    return matrix;
  }

  private stacksOf(profile: readonly Filling[]): Stack[] {
    const runs: number[][] = [];
    this.mesh.forEach(({ interval }, i) => {
      if (profile[interval] > 0 && !(profile[this.mesh[i - 1]?.interval] > 0)) runs.push([]);
      if (profile[interval] > 0) runs[runs.length - 1].push(i);
    });
    return runs.map((run) => {
      const [under, over] = [run[0] - 1, run[run.length - 1] + 1].map((i) =>
        this.mesh[i] ? -1 - profile[this.mesh[i].interval] : undefined,
      );
      const strips = run.map((i) => this.mesh[i]);
      const stretches = strips.map(({ from, to, interval }) => ({
        from,
        to,
        coefficient: profile[interval],
      }));
      const axis = new Axis(stretches, [true, over !== undefined]);
      const spans = strips.map(({ from, to, order }) => axis.span(from, to, order));
      const record = this.tabulate(axis, this.flat);
      const rises = [0];
      stretches.forEach(({ from, to, coefficient }, i) => rises.push(rises[i] + (to - from) / coefficient));
      const [floor, elastance] = [under ?? this.terminals - 1, rises[strips.length]];
      return {
        key: `${record}`,
        record,
        ends: [floor, over ?? floor],
        elastance,
        strips: strips.map((strip, i) => ({
          strip,
          shape: spans[i].first,
          unknown: this.unknowns[run[i]],
          shares: [rises[i] / elastance, rises[i + 1] / elastance],
        })),
      };
    });
  }

  private assemble(
    stack: Stack,
    width: number,
    sides: readonly { side: number; across: readonly number[] }[],
    fluxes: number,
  ): Triangle {
    const { arena } = this.team.algebra;
    const triangle = {
      size: fluxes + this.terminals,
      address: arena.allocate(triangleBytes(fluxes + this.terminals)),
    };
    const along = new Axis([{ from: 0, to: width, coefficient: 1 }], [false, false]);
    const faces = [0, width].map((x) => along.span(x, x, 1));
    const [records, functions] = [arena.allocate(3 * AXIS_BYTES), arena.allocate(12 * fluxes)];
    const tables = along.write(arena, records, this.terms);
    [this.depth, stack.record].forEach((record, i) =>
      arena.ints.copyWithin((records + (i + 1) * AXIS_BYTES) >> 2, record >> 2, (record + AXIS_BYTES) >> 2),
    );

    const link = (row: number, terminal: number, value: number): void =>
      addEntry(arena.doubles, triangle, row, fluxes + terminal, value);
    const [under, over] = stack.ends;
    let row = 0;
    for (const { side, across } of sides) {
      const inflow = 1 - 2 * side;
      stack.strips.forEach(({ strip, shape, shares: [low, high] }, i) => {
        // Without flux from the sides the potential is that of a plate capacitor, which is linear on each strip.
        const moments = [(low + high) / 2, (high - low) / Math.sqrt(12)];
        link(row, under, inflow);
        if (across[i] >= 0) link(row, across[i], -inflow);
        for (let n = 0; n < strip.order; n++, row++) {
          arena.ints.set([faces[side].first, 0, shape + n], (functions >> 2) + 3 * row);
          link(row, over, inflow * (moments[n] ?? 0));
          link(row, under, -inflow * (moments[n] ?? 0));
        }
      });
    }
    if (under !== over) link(fluxes + under, over, width / stack.elastance);
    const calls = tables.flatMap(({ step }) => (step.kind === 'calls' ? step.calls : []));
    this.pending.push(
      inTurn(0, [
        ...calls,
        ['assembleBands', triangle.address, fluxes, functions, records, 0, bandCount(fluxes)],
      ]),
    );
    return triangle;
  }

  private tabulate(axis: Axis, terms: readonly Term[]): number {
    const { arena } = this.team.algebra;
    const record = arena.allocate(AXIS_BYTES);
    this.pending.push(...axis.write(arena, record, terms));
    return record;
  }

  private async flush(): Promise<void> {
    await this.team.run(this.pending);
    this.pending = [];
  }
}
