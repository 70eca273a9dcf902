import { expect, it } from 'vitest';
import { assemble } from '../../solvers/bem/assemble.js';
import { writeBasis } from '../../solvers/bem/nodes.js';
import { numberUnknowns } from '../../solvers/bem/numbering.js';
import { VOID } from '../../solvers/bem/problem.js';
import { pointOn } from '../../solvers/bem/quad.js';
import { fanExponent, mediaExponent } from '../../solvers/bem/singularity.js';
import { entryAt, UNIT, writeSystem } from '../../solvers/bem/system.js';
import { Team } from '../../solvers/bem/team.js';
import { gaussRule } from '../../solvers/linalg/gauss.js';
import { cross, dot, minus, norm, unit } from '../../solvers/structure/vectors.js';

const team = new Team(1);
const { arena } = team.algebra;
const GAUSS = gaussRule(6);
const ENDS = [-0.45, 0, 0, -0.6];

/** Gauss points on [0, 1], in intervals that shrink geometrically toward one place from both sides. */
function gradedRule(at) {
  const cuts = [0, 1, at, ...Array.from({ length: 22 }, (_, k) => [at - 2 ** -k, at + 2 ** -k]).flat()];
  const edges = [...new Set(cuts.filter((x) => x >= 0 && x <= 1))].sort((a, b) => a - b);
  return edges
    .slice(1)
    .flatMap((to, i) =>
      GAUSS.map(({ x, weight }) => [
        edges[i] + ((to - edges[i]) * (1 + x)) / 2,
        (weight * (to - edges[i])) / 2,
      ]),
    );
}

const lagrange = (nodes, t) =>
  nodes.map((own) =>
    nodes.reduce(
      (product, node) => (node === own ? product : (product * (2 * t - 1 - node)) / (own - node)),
      1,
    ),
  );

/** The single and double layer of each node's polynomial by plain quadrature, graded toward (u, v). */
function byQuadrature(quad, bases, point, [u0, v0], isPlane) {
  const layers = bases[1].nodes.flatMap(() => bases[0].nodes.map(() => [0, 0]));
  const normal = unit(cross(minus(pointOn(quad, 1, 0.5), pointOn(quad, 0, 0.5)), minus(quad[2], quad[0])));
  const alongU = gradedRule(u0).map(([u, weight]) => [u, weight, lagrange(bases[0].nodes, u)]);
  for (const [v, wv] of isPlane ? [[0.5, 1]] : gradedRule(v0)) {
    const width = minus(pointOn(quad, 1, v), pointOn(quad, 0, v));
    const jacobian = isPlane ? norm(width) : norm(cross(width, minus(quad[2], quad[0])));
    const across = lagrange(bases[1].nodes, v);
    for (const [u, wu, along] of alongU) {
      const offset = minus(point, pointOn(quad, u, v));
      const [r, height] = [norm(offset), dot(offset, normal)];
      const kernels = isPlane ? [-2 * Math.log(r), (2 * height) / r ** 2] : [1 / r, height / r ** 3];
      for (let k = 0; k < layers.length; k++) {
        const weight =
          (wu * wv * jacobian * along[k % along.length] * across[Math.floor(k / along.length)]) /
          (4 * Math.PI);
        layers[k][0] += weight * kernels[0];
        layers[k][1] += weight * kernels[1];
      }
    }
  }
  return layers;
}

/** The same from the kernels: the element is an interface, and the point is the one node of a tiny mirror. */
async function byKernels(quad, nodes, point, isPlane) {
  const steps = (corners) => corners.map((corner) => corner.map((x) => x * UNIT));
  const speck = [
    [-1, -1],
    [1, -1],
    [-1, 1],
    [1, 1],
  ].map(([a, b]) => [point[0] + 1e-6 * a, point[1] + 1e-6 * b, point[2]]);
  const elements = [
    { face: { back: 0, front: 1 }, quad: steps(quad), nodes, ends: ENDS },
    { face: { back: 0, front: VOID }, quad: steps(speck), nodes: [1, 1], ends: [0, 0, 0, 0] },
  ];
  const problem = { isPlane, coefficients: [1], infinity: 0, floating: [] };
  const system = writeSystem(
    arena,
    problem,
    { media: [0, 0], unbounded: -1 },
    numberUnknowns(elements, 2),
    1e-6,
  );
  await assemble(team, system);
  const [block] = system.blocks;
  const entry = (column) => arena.floats[entryAt(block, 0, column)];
  const reference = isPlane ? Math.log(arena.doubles[(block.record >> 3) + 4]) / (4 * Math.PI) : 0;
  return Array.from({ length: block.rows - 1 }, (_, k) => [
    -entry(block.fluxColumns[k + 1]) - reference * block.areas[k + 1],
    entry(k + 1),
  ]);
}

const flat = (...corners) => corners.map(([x, y]) => [x, y, 0]);
const SHAPES = [
  ['a square', flat([0, 0], [1, 0], [0, 1], [1, 1]), [4, 4]],
  ['a sliver along u', flat([0, 0], [1, 0], [0, 0.002], [1, 0.002]), [4, 3]],
  ['a sliver along v', flat([0, 0], [0.0005, 0], [0, 1], [0.0005, 1]), [2, 4]],
  ['a trapezoid', flat([0, 0], [1, 0], [0.5, 0.7], [0.9, 0.7]), [3, 3]],
  ['a triangle', flat([0, 0], [1, 0], [0.2, 1], [0.2, 1]), [3, 2]],
  ['a segment', flat([0, -1], [1, -1], [0, 1], [1, 1]), [4, 1]],
];
/** Places as u, v and height: on the element, beside it, just over it, and out to where one Gauss point would do. */
const PLACES = [
  [0.3, 0.6, 0],
  [1.02, 0.4, 0],
  [0.7, 0.2, 0.003],
  [0.1, 1.01, -0.05],
  [0.5, 0.5, 0.4],
  [-0.6, 0.3, 0.2],
  [3, -2, 1],
  [0.5, 0.5, 300],
];

it.each(SHAPES)('integrates over %s as graded quadrature does', async (name, quad, nodes) => {
  const isPlane = name === 'a segment';
  const bases = nodes.map((count, d) => writeBasis(arena, count, ENDS[2 * d], ENDS[2 * d + 1]));
  for (const [u, v, height] of PLACES) {
    const point = pointOn(quad, u, isPlane ? 0.5 : v).with(2, height);
    const expected = byQuadrature(quad, bases, point, [u, v], isPlane);
    const got = await byKernels(quad, nodes, point, isPlane);
    for (const layer of [0, 1]) {
      const scale = expected.reduce((sum, pair) => sum + Math.abs(pair[layer]), 1e-12);
      const miss = Math.max(...expected.map((pair, k) => Math.abs(got[k][layer] - pair[layer])));
      expect(miss / scale, `layer ${layer} from ${u}, ${v}, ${height}`).toBeLessThan(2e-5);
    }
  }
});

it('knows the exponents of edges', () => {
  expect(fanExponent([3, 3, 3])).toBeCloseTo(2 / 3, 2);
  expect(fanExponent([1, 1, 9, 9])).toBeCloseTo(1 / 2, 2);
  // A conductor standing on a substrate: cos(lambda pi) = -k1 / (k1 + k2).
  expect(Math.cos(Math.PI * fanExponent([1, 9, 9]))).toBeCloseTo(-1 / 10, 2);
  expect(mediaExponent([1, 1, 5, 5])).toBeCloseTo(1, 10);
  expect(mediaExponent([1, 9, 1, 9])).toBeCloseTo((4 / Math.PI) * Math.atan(1 / 3), 10);
});

it('sees the solid angle of a sliver whose long sides are slanted', async () => {
  const quad = flat([0, 0], [1, 0], [0.9, 0.02], [1.9, 0.02]);
  // Of a triangle, by van Oosterom and Strackee.
  const angle = (a, b, c) =>
    2 *
    Math.atan2(
      dot(a, cross(b, c)),
      norm(a) * norm(b) * norm(c) + dot(a, b) * norm(c) + dot(b, c) * norm(a) + dot(c, a) * norm(b),
    );
  for (const point of [
    [0.3, 0.001, 0.004],
    [0.5, 0.001, 0.01],
    [1.5, 0.019, 0.002],
  ]) {
    const [a, b, c, d] = quad.map((corner) => minus(point, corner));
    const [[, layer]] = await byKernels(quad, [1, 1], point, false);
    expect(Math.abs(4 * Math.PI * layer) / Math.abs(angle(a, b, d) + angle(a, d, c))).toBeCloseTo(1, 6);
  }
});
