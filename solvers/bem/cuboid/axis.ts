// The functions along one axis of a cuboid, written out for the kernel that tabulates its heat kernel.
import type { Arena } from '../../runtime/arena.js';
import { distinctAscending } from '../../structure/numbers.js';
import * as at from '../kernels/layout.js';
import { SECONDS_A_PAIR, SECONDS_AN_ATOM } from '../rates.js';
import { inTurn, type Work } from '../tasks.js';
import { contour, type Term } from './terms.js';

/** Legendre polynomials on an interval, scaled so that the constant has unit integral. */
interface Span {
  readonly from: number;
  readonly to: number;
  order: number;
  /** The number of its constant among the axis's shapes. */
  first: number;
}

/** A stretch of one coefficient. */
interface Stretch {
  readonly from: number;
  readonly to: number;
  readonly coefficient: number;
}

/** Terms that fill a cache line, so that two threads share few. */
const LINE_OF_TERMS = 8;
/** A mode has died after this many of its time constants. */
const SETTLED = 37;
/** In seconds; a longer table is shared out. */
const LONG = 0.01;

/** Each orthonormal polynomial of slope x + offset as a sum of those of x, by their three-term recurrence. */
function expansions(order: number, slope: number, offset: number): number[][] {
  const link = (n: number): number => n / Math.sqrt(Math.abs(4 * n * n - 1));
  const rows = [[1]];
  for (let n = 1; n < order; n++) {
    const [last, before] = [rows[n - 1], rows[n - 2] ?? []];
    const timesX = (m: number): number => link(m) * (last[m - 1] ?? 0) + link(m + 1) * (last[m + 1] ?? 0);
    rows.push(
      [...last, 0].map((c, m) => (slope * timesX(m) + offset * c - link(n - 1) * (before[m] ?? 0)) / link(n)),
    );
  }
  return rows;
}

export class Axis {
  private readonly spans = new Map<string, Span>();

  constructor(
    private readonly stretches: readonly Stretch[],
    /** Whether each end is held at nil. */
    private readonly ends: readonly boolean[],
  ) {}

  /** An interval of no length is a face, and its one function the flux along the axis there. */
  span(from: number, to: number, order: number): Readonly<Span> {
    const span = this.spans.get(`${from} ${to}`) ?? { from, to, order, first: 0 };
    this.spans.set(`${from} ${to}`, span);
    span.order = Math.max(span.order, order);
    return span;
  }

  get isHeld(): boolean {
    return this.ends.includes(true);
  }

  /** No mode but the constant is slower. One over this bounds the trace of the inverse. */
  slowest(): number {
    return (this.isHeld ? 1 : 4) / (this.integral(1) * this.integral(-1));
  }

  /** Of a power of the coefficient. */
  private integral(power: number): number {
    return this.stretches.reduce(
      (sum, { from, to, coefficient }) => sum + (to - from) * coefficient ** power,
      0,
    );
  }

  /** The least length that its polynomials resolve. */
  finest(): number {
    return [...this.spans.values()].reduce(
      (least, { from, to, order }) => Math.min(least, (to - from) / order ** 2 || Infinity),
      Infinity,
    );
  }

  /** Numbers the shapes, fills an axis record, and returns the work that fills its table. */
  write(arena: Arena, record: number, terms: readonly Term[]): Work[] {
    const { stretches } = this;
    const spans = [...this.spans.values()].sort((a, b) => a.to - b.to || a.from - b.from);
    const inner = distinctAscending([...stretches, ...spans].flatMap(({ from, to }) => [from, to]));
    // The two faces are atoms too.
    const levels = [inner[0], ...inner, inner[inner.length - 1]];
    const placeOf = new Map(inner.map((level, i) => [level, i + 1]));
    const atomsOf = ({ from, to }: Span): number[] => {
      const [first, end] = [from, to].map((level) => placeOf.get(level) ?? 0);
      return from < to ? Array.from({ length: end - first }, (_, i) => first + i) : [first === 1 ? 0 : first];
    };
    const orders = levels.slice(1).map(() => 0);
    for (const span of spans) for (const a of atomsOf(span)) orders[a] = Math.max(orders[a], span.order);
    const firsts = [0];
    orders.forEach((order, a) => firsts.push(firsts[a] + order));

    const atoms = arena.allocate(at.ATOM_BYTES * orders.length);
    orders.forEach((order, a) => {
      const { coefficient } = stretches.find(({ to }) => to >= levels[a + 1]) ?? stretches[0];
      arena.doubles.set([levels[a + 1] - levels[a], coefficient], (atoms + at.ATOM_BYTES * a) >> 3);
      arena.ints.set([firsts[a], order], (atoms + at.ATOM_BYTES * a + at.ATOM_FIRST) >> 2);
    });

    const count = spans.reduce((sum, span) => (span.first = sum) + span.order, 0);
    const shapes = arena.allocate(at.SHAPE_BYTES * count);
    for (const span of spans) {
      const { from, to, order } = span;
      const own = atomsOf(span);
      const [first, length] = [firsts[own[0]], firsts[own[own.length - 1] + 1] - firsts[own[0]]];
      const weights = arena.allocate(8 * length * order);
      for (const a of own) {
        const share = from < to ? (levels[a + 1] - levels[a]) / (to - from) : a === 0 ? 1 : -1;
        const offset = (levels[a] - from + (levels[a + 1] - to)) / (to - from);
        expansions(order, share, offset).forEach((row, n) =>
          row.forEach(
            (c, m) => (arena.doubles[(weights >> 3) + n * length + firsts[a] - first + m] = share * c),
          ),
        );
      }
      for (let n = 0; n < order; n++)
        arena.ints.set(
          [first, length, weights + 8 * n * length],
          (shapes + at.SHAPE_BYTES * (span.first + n)) >> 2,
        );
    }

    const numbers = [...CONTOUR, ...terms.flatMap(({ time, weight }) => [time, weight])];
    const points = arena.allocate(8 * numbers.length);
    arena.doubles.set(numbers, points >> 3);
    const polynomials = firsts[orders.length];
    const table = arena.allocate(4 * count * (count + 1) * terms.length);
    const fields = [atoms, orders.length, shapes, count, polynomials, ...this.ends.map(Number), points];
    arena.ints.set([...fields, points + 8 * CONTOUR.length, terms.length, table], record >> 2);
    arena.doubles.set(
      [SETTLED / this.slowest(), this.isHeld ? 0 : 1 / this.integral(1)],
      (record + at.AXIS_SETTLED) >> 3,
    );

    const each = SECONDS_AN_ATOM * orders.length + SECONDS_A_PAIR * (polynomials ** 2 + count ** 2);
    const run = each * terms.length > LONG ? LINE_OF_TERMS : terms.length;
    const scratch =
      at.HEAT_FIXED_BYTES +
      at.HEAT_ATOM_BYTES * orders.length +
      (at.HEAT_POLYNOMIAL_BYTES + 8 * polynomials) * polynomials;
    return Array.from({ length: Math.ceil(terms.length / run) }, (_, i) =>
      inTurn(each * run, [
        ['tabulateAxis', record, arena.allocate(scratch), i * run, Math.min(terms.length, (i + 1) * run)],
      ]),
    );
  }
}

const CONTOUR = contour();
