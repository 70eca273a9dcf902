// A cuboid's Green's function, against plain series and closed forms.
import { describe, expect, it } from 'vitest';
import { Axis } from '../../solvers/bem/cuboid/axis.js';
import { contour, termsFor } from '../../solvers/bem/cuboid/terms.js';
import { AXIS_BYTES, AXIS_TABLE } from '../../solvers/bem/kernels/layout.js';
import { edgeExponent } from '../../solvers/bem/singularity.js';
import { Team } from '../../solvers/bem/team.js';
import { gaussRule } from '../../solvers/linalg/gauss.js';

const team = new Team(1);
const { arena } = team.algebra;
const sum = (count, term) => Array.from({ length: count }, (_, k) => term(k)).reduce((a, b) => a + b, 0);

function legendre(n, x) {
  let [before, last] = [0, 1];
  for (let k = 0; k < n; k++) [before, last] = [last, ((2 * k + 1) * x * last - k * before) / (k + 1)];
  return last;
}

/** Returns the shapes as `[from, to, degree, number]`, and what reads the table. */
async function tabulate(stretches, ends, intervals, terms) {
  const axis = new Axis(stretches, ends);
  const spans = intervals.map((interval) => axis.span(...interval));
  const record = arena.allocate(AXIS_BYTES);
  await team.run(axis.write(arena, record, terms));
  const table = arena.ints[(record + AXIS_TABLE) >> 2] >> 3;
  return {
    shapes: spans.flatMap(({ from, to, order, first }) =>
      Array.from({ length: order }, (_, n) => [from, to, n, first + n]),
    ),
    entry: (f, g, term) =>
      arena.doubles[
        table + terms.length * ((Math.max(f, g) * (Math.max(f, g) + 1)) / 2 + Math.min(f, g)) + term
      ],
  };
}

describe('the heat kernel of an axis', () => {
  const rule = gaussRule(12);
  const PIECES = 40;
  /** The flux along the axis leaves by the high face. */
  const against = ([from, to, n], mode) =>
    from === to
      ? (from === 0 ? 1 : -1) * mode(from)
      : sum(PIECES * rule.length, (k) => {
          const { x, weight } = rule[k % rule.length];
          const share = (Math.floor(k / rule.length) + (1 + x) / 2) / PIECES;
          return (
            (weight / 2 / PIECES) *
            Math.sqrt(2 * n + 1) *
            legendre(n, 2 * share - 1) *
            mode(from + share * (to - from))
          );
        });

  it.each([
    [false, false],
    [false, true],
  ])('equals its cosine series, with ends held: %s, %s', async (...ends) => {
    const intervals = [
      [0, 0, 1],
      [1, 1, 1],
      [0, 0.6, 10],
      [0.25, 0.9, 5],
      [0.6, 0.6001, 3],
      [0.9, 1, 2],
    ];
    const terms = [3e-4, 4e-3, 0.2, 30].map((time) => ({ time, weight: 2 }));
    const { shapes, entry } = await tabulate([{ from: 0, to: 1, coefficient: 4 }], ends, intervals, terms);
    const waves = Array.from({ length: 110 }, (_, m) => Math.PI * (m + (ends[1] ? 0.5 : 0)));
    const spectra = shapes.map((shape) =>
      waves.map((k) => against(shape, (x) => (k === 0 ? 1 : Math.SQRT2) * Math.cos(k * x))),
    );
    let worst = 0;
    terms.forEach(({ time }, term) =>
      shapes.forEach((f, i) =>
        shapes.forEach((g, j) => {
          const series =
            sum(waves.length, (m) => spectra[i][m] * spectra[j][m] * Math.exp(-time * waves[m] ** 2)) / 2;
          worst = Math.max(worst, Math.abs(entry(f[3], g[3], term) - series) * Math.sqrt(Math.min(1, time)));
        }),
      ),
    );
    expect(worst).toBeLessThan(1e-12);
  });

  it('sums to the input resistance of layers, at every lateral wavenumber', async () => {
    const layers = [
      [0, 90, 1e5],
      [90, 99.9, 1],
      [99.9, 100, 300],
    ].map(([from, to, coefficient]) => ({ from, to, coefficient }));
    const terms = termsFor(new Axis(layers, [true, false]).slowest(), 1e-5, 1e-8);
    const { entry } = await tabulate(layers, [true, false], [[100, 100, 1]], terms);
    for (const k of [1e-4, 0.03, 1, 40]) {
      const exact = layers.reduce((z, { from, to, coefficient }) => {
        const [own, tanh] = [1 / (coefficient * k), Math.tanh(k * (to - from))];
        return (own * (z + own * tanh)) / (own + z * tanh);
      }, 0);
      expect(sum(terms.length, (t) => entry(0, 0, t) * Math.exp(-k * k * terms[t].time)) / exact).toBeCloseTo(
        1,
        7,
      );
    }
  });
});

it.each([1e-3, 1e-6])('gives every mode a relative error under %f', (tolerance) => {
  const terms = termsFor(1, 1e-9, tolerance);
  const errors = Array.from({ length: 200 }, (_, k) => 1.1 ** k).map((lambda) =>
    Math.abs(lambda * sum(terms.length, (t) => terms[t].weight * Math.exp(-lambda * terms[t].time)) - 1),
  );
  expect(Math.max(...errors)).toBeLessThan(tolerance);
});

it.each([0, 0.5, 7, 1e4])('takes exp(-%f) from the contour', (x) => {
  const points = contour();
  const value = sum(points.length / 4, (k) => {
    const [a, b, p, q] = points.slice(4 * k);
    const [re, im] = [a * a - b * b + x, 2 * a * b];
    return (p * re + q * im) / (re * re + im * im);
  });
  expect(Math.abs(value - Math.exp(-x))).toBeLessThan(1e-13);
});

it.each([
  ['the inside of a bend', [0, 0, 0, -1], [], 2 / 3],
  ['a contact on a flat surface', [0, 0, -1, -1], [0], 1 / 2],
  ["a port on a wire's end", [0, -1, -1, -1], [0], 1],
  ['a contact on a good conductor, beside a poor one', [1, 0, -1, -1], [0], (2 / Math.PI) * Math.atan(10)],
  ['a contact on a poor conductor, beside a good one', [0, 1, -1, -1], [0], (2 / Math.PI) * Math.atan(0.1)],
])('knows the exponent at %s', (_, sectors, sheets, exponent) => {
  expect(
    edgeExponent(
      sectors,
      [0, 1, 2, 3].map((i) => sheets.includes(i)),
      [1, 100],
    ),
  ).toBeCloseTo(exponent, 2);
});
