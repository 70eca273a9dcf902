import seedrandom from 'seedrandom';
import { describe, expect, it } from 'vitest';
import { Algebra, allocateSquare, SolveFailure } from '../../solvers/linalg/algebra.js';
import { mergeElements } from '../../solvers/linalg/fronts.js';
import { planMerges } from '../../solvers/linalg/merges.js';
import { gmres, gmresCycle, RESTART } from '../../solvers/linalg/gmres.js';
import { Arena } from '../../solvers/runtime/arena.js';
import { compileKernels } from '../../solvers/runtime/assets.js';

const algebra = new Algebra(compileKernels('linalg'), new Arena());
const { arena } = algebra;
const random = seedrandom('algebra');
const numbers = (n) => Array.from({ length: n }, () => random() - 0.5);
const matrixOf = (rows, columns = rows) => Array.from({ length: rows }, () => numbers(columns));
const times = (matrix, x) => matrix.map((row) => row.reduce((sum, a, j) => sum + a * x[j], 0));
const closeTo = (values, digits) => values.map((value) => expect.closeTo(value, digits));

function squareOf(matrix) {
  const square = allocateSquare(arena, matrix.length);
  matrix.forEach((row, i) =>
    row.forEach((a, j) => (arena.doubles[square.first + j * square.stride + i] = a)),
  );
  return square;
}

function cornerOf({ size, stride, first }, count) {
  const at = (k) => size - count + k;
  return Array.from({ length: count }, (_, i) =>
    Array.from({ length: count }, (_, j) => arena.doubles[first + at(j) * stride + at(i)]),
  );
}

function vectorOf(values) {
  const address = arena.allocate(8 * values.length);
  arena.doubles.set(values, address >> 3);
  return address;
}
const read = (address, n) => [...arena.doubles.subarray(address >> 3, (address >> 3) + n)];

/** Plain elimination of the leading unknowns, for a matrix that needs no pivoting. */
function naiveSchur(matrix, count) {
  const a = matrix.map((row) => [...row]);
  for (let k = 0; k < count; k++) {
    for (const row of a.slice(k + 1))
      for (let j = a.length - 1; j >= k; j--) row[j] -= (row[k] / a[k][k]) * a[k][j];
  }
  return a.slice(count).map((row) => row.slice(count));
}
const dominant = (n) => matrixOf(n).map((row, i) => row.with(i, n));

describe('elimination', () => {
  it.each([1, 5, 48, 49, 131])('solves %d equations that need pivoting', (n) => {
    const [matrix, x] = [matrixOf(n).map((row, i) => row.with(i, n > 1 ? 0 : 2)), numbers(n)];
    const [square, b] = [squareOf(matrix), vectorOf(times(matrix, x))];
    expect(algebra.eliminate(square, n)).toBe(true);
    algebra.substitute(square, b);
    expect(read(b, n)).toEqual(closeTo(x, 9));
  });

  it.each([
    [7, 3],
    [110, 50],
    [101, 97],
  ])('leaves the Schur complement of %d less %d', (n, count) => {
    const matrix = dominant(n);
    const square = squareOf(matrix);
    algebra.eliminate(square, count);
    expect(cornerOf(square, n - count).flat()).toEqual(closeTo(naiveSchur(matrix, count).flat(), 10));
  });

  it('says when a matrix is singular', () => {
    expect(
      algebra.eliminate(
        squareOf([
          [1, 2],
          [2, 4],
        ]),
        2,
      ),
    ).toBe(false);
  });

  it('gives the same by fronts as on the whole matrix', () => {
    const variables = [
      [0, 1, 6],
      [1, 2, 3, 5],
      [3, 4, 0],
      [2, 4, 5, 7],
      [6, 7],
    ];
    const whole = matrixOf(8).map((row) => row.fill(0));
    const elements = variables.map((list) => {
      const matrix = dominant(list.length);
      list.forEach((v, i) => list.forEach((w, j) => (whole[v][w] += matrix[i][j])));
      return { square: squareOf(matrix), variables: list };
    });
    for (const merge of planMerges(variables, (v) => v >= 6)) {
      elements.push(
        mergeElements(
          arena,
          merge.parts.map((part) => elements[part]),
          merge,
        ),
      );
      algebra.eliminate(elements.at(-1).square, merge.eliminated.length);
    }
    const { square, variables: left } = elements.at(-1);
    const expected = naiveSchur(whole, 6);
    expect(cornerOf(square, 2).flat()).toEqual(
      closeTo(
        left.flatMap((v) => left.map((w) => expected[v - 6][w - 6])),
        10,
      ),
    );
  });
});

it('multiplies tiles as a plain product does', () => {
  const [matrix, xs] = [matrixOf(16, 13), matrixOf(8, 13)];
  const [a, x, y] = [16 * 13, 8 * 13, 16 * 8].map((floats) => arena.allocate(4 * floats) >> 2);
  matrix.forEach((row, i) =>
    row.forEach((value, j) => (arena.floats[a + 8 * (13 * (i >> 3) + j) + (i & 7)] = value)),
  );
  xs.forEach((vector, k) =>
    vector.forEach((value, j) => (arena.floats[x + 4 * (13 * (k >> 2) + j) + (k & 3)] = value)),
  );
  algebra.kernels.multiplyTiles(4 * a, 2, 13, 4 * x, 2, 4 * y);
  xs.forEach((vector, k) => {
    expect(matrix.map((_, i) => arena.floats[y + 64 * (i >> 3) + 8 * k + (i & 7)])).toEqual(
      closeTo(times(matrix, vector), 5),
    );
  });
});

describe('GMRES', () => {
  const operatorOf = (apply, size) => ({
    size,
    precondition: (vectors) => vectors.forEach((vector) => algebra.kernels.scale(vector, 0.25, size)),
    multiply: async (inputs, outputs) =>
      inputs.forEach((input, k) => arena.doubles.set(apply(read(input, size)), outputs[k] >> 3)),
  });

  it('solves several right-hand sides, through a restart', async () => {
    const apply = (x) => x.map((value, i) => 2.002 * value - (x[i - 1] ?? 0) - (x[i + 1] ?? 0));
    const xs = [numbers(400), numbers(400).fill(0), numbers(400)];
    const { solutions, iterations } = await gmres(
      algebra,
      operatorOf(apply, 400),
      xs.map((x) => vectorOf(apply(x))),
      1e-10,
      1e-9,
    );
    expect(iterations).toBeGreaterThan(160);
    xs.forEach((x, k) => expect(read(solutions[k], 400)).toEqual(closeTo(x, 5)));
  });

  it('makes one cycle when asked, and says whether that was enough', async () => {
    const once = (diagonal, x) => {
      const apply = (v) => v.map((value, i) => diagonal * value - (v[i - 1] ?? 0) - (v[i + 1] ?? 0));
      return gmresCycle(algebra, operatorOf(apply, 400), [vectorOf(apply(x))], 1e-10);
    };
    const x = numbers(400);
    expect((await once(2.002, x)).iterations).toBe(RESTART);
    const { solutions, iterations } = await once(4, x);
    expect(iterations).toBeLessThan(RESTART);
    expect(read(solutions[0], 400)).toEqual(closeTo(x, 5));
  });

  it('refuses to answer when it stagnates', async () => {
    const shift = (x) => [x.at(-1), ...x.slice(0, -1)];
    const solving = gmres(
      algebra,
      operatorOf(shift, 200),
      [vectorOf(numbers(200).fill(0).with(0, 1))],
      1e-6,
      1e-5,
    );
    await expect(solving).rejects.toBeInstanceOf(SolveFailure);
  });
});
