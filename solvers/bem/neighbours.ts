// The book's preconditioners (Yu and Wang, section 4.3.2): each row of an approximate inverse comes from the
// small system on a short list of unknowns. Jacobi lists the row's own; extended Jacobi adds the other unknown
// at its node; MN(n) adds those at the n nodes that act on it most strongly.
import { type Algebra, allocateSquare, SolveFailure } from '../linalg/algebra.js';
import { TILE } from '../linalg/kernels/layout.js';
import { Entries } from './entries.js';
import { type BlockSystem, entryAt, type System } from './system.js';

const NEIGHBOURS = { jacobi: 0, ej: 0, mn1: 1, mn2: 2 };

export type BookPreconditioner = keyof typeof NEIGHBOURS;

/** Returns what finds the nodes of a block whose entries in a row are largest, each beside its effect on itself. */
function strongest(floats: Float32Array, block: BlockSystem, count: number): (row: number) => number[] {
  const columns = block.fluxColumns.map((flux, node) => (flux < 0 ? node : flux));
  const scales = Float64Array.from(
    columns,
    (column, node) => 1 / Math.abs(floats[entryAt(block, node, column)]),
  );
  return (row) => {
    const first = entryAt(block, row, 0);
    const best = Array.from({ length: count }, () => ({ node: -1, pull: 0 }));
    for (let node = 0; node < block.rows && count > 0; node++) {
      const pull = Math.abs(floats[first + TILE * columns[node]]) * scales[node];
      if (node === row || pull <= best[count - 1].pull) continue;
      best[count - 1] = { node, pull };
      best.sort((a, b) => b.pull - a.pull);
    }
    return best.map(({ node }) => node).filter((node) => node >= 0);
  };
}

export function neighbourPreconditioner(
  algebra: Algebra,
  system: System,
  kind: BookPreconditioner,
): (vectors: readonly number[]) => void {
  const { arena } = algebra;
  const entries = new Entries(arena, system);
  const longest = 2 * (NEIGHBOURS[kind] + 1);
  const squares = Array.from({ length: longest + 1 }, (_, size) => allocateSquare(arena, size));
  const solution = arena.allocate(8 * longest) >> 3;
  const unknowns = new Int32Array(longest * system.nodes);
  const weights = new Float64Array(longest * system.nodes);
  for (const block of system.blocks) {
    const neighboursOf = strongest(arena.floats, block, NEIGHBOURS[kind]);
    for (let row = 0; row < block.rows; row++) {
      const own = [row, ...neighboursOf(row)].map((node) => block.first + node);
      const list =
        kind === 'jacobi'
          ? own
          : [...own, ...own.map((unknown) => entries.twinOf[unknown]).filter((twin) => twin >= 0)];
      entries.extract(list, squares[list.length], true);
      if (!algebra.eliminate(squares[list.length], list.length))
        throw new SolveFailure(`the ${kind} preconditioner is singular`);
      arena.doubles.fill(0, solution, solution + longest)[solution] = 1;
      algebra.substitute(squares[list.length], 8 * solution);
      unknowns.set(list, longest * own[0]);
      weights.set(arena.doubles.subarray(solution, solution + list.length), longest * own[0]);
    }
  }
  const apply = (vector: number): void => {
    const x = arena.doubles.subarray(vector >> 3, (vector >> 3) + system.nodes);
    const before = x.slice();
    for (let i = 0; i < x.length; i++) {
      let sum = 0;
      for (let k = longest * i; k < longest * (i + 1); k++) sum += weights[k] * before[unknowns[k]];
      x[i] = sum;
    }
  };
  return (vectors) => vectors.forEach(apply);
}
