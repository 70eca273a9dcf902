import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { panelsOf } from '../../solvers/charge/surface/of-structure.js';
import { EPSILON_0 } from '../../solvers/structure/structure.js';
import { between } from '../../solvers/structure/vectors.js';
import { byCharges } from '../../src/analysis/by-charges.js';
import { readSource } from '../../src/formats/input/text.js';
import { readPanels } from '../../src/formats/panels/read.js';
import { extractCapacitance, readStructure } from '../../src/index.js';
import { SHARED, withoutShared } from '../formats/fixtures.js';
import { expectHonest, reference, rowError } from '../support/golden.js';
import { circle, faces, lines, section, solvePanels } from '../support/panels.js';
import { build } from '../support/structures.js';

const CUBE = 4 * Math.PI * EPSILON_0 * 0.66067815;
const UNIT = faces([0, 0, 0, 1, 1, 1]);
const turned = ([x, y, z]) => [
  (2 * x - y + 2 * z) / 3 + 40,
  (2 * x + 2 * y - z) / 3,
  (-x + 2 * y + 2 * z) / 3,
];
const fan = (corners, hub) => corners.map((p, k) => [p, corners[(k + 1) % corners.length], hub]);

describe('the unit cube', () => {
  it.each([0.01, 0.001, 0.0002])('is within %s, and within twice its stated error', async (accuracy) => {
    expectHonest(await solvePanels(lines('a', UNIT), { accuracy }), [[CUBE]], accuracy);
  });

  it.each([
    ['turned, far from the origin', UNIT.map((corners) => corners.map(turned))],
    ['as fans of triangles', UNIT.flatMap((corners) => fan(corners, between(corners[0], corners[2], 0.4)))],
    [
      'with slivers along its edges',
      UNIT.flatMap((corners) => fan(corners, between(corners[0], corners[2], 1e-5))),
    ],
    [
      'as concave quadrilaterals',
      UNIT.flatMap(([a, b, c, d]) => [
        [a, b, c, between(b, d, 0.3)],
        [a, between(b, d, 0.3), c, d],
      ]),
    ],
  ])('is the same %s', async (_, polygons) => {
    const result = await solvePanels(lines('a', polygons));
    expectHonest(result, [[CUBE]], 0.003);
    expect(result.warnings).toEqual([]);
  });

  it('is the same as two boxes that overlap, with a duplicate and a panel of no area, and says so', async () => {
    const polygons = [
      ...faces([0, 0, 0, 0.7, 1, 1]),
      ...faces([0.4, 0, 0, 1, 1, 1]),
      UNIT[0],
      [
        [0, 0, 0],
        [1, 1, 1],
        [2, 2, 2],
      ],
    ];
    const result = await solvePanels(lines('a', polygons));
    expectHonest(result, [[CUBE]], 0.003);
    expect(result.warnings).toEqual([
      expect.stringMatching(/input.lst:14: this panel has no extent/),
      expect.stringMatching(/input.lst:13: this panel lies on the one at .*input.lst:1, .*4 more/),
    ]);
  });

  it.each([100, 10_000])(
    'in permittivity %i round a smaller conductor, is that conductor in series',
    async (eps) => {
      const inner = section('inner', 'a', faces([0.1, 0.1, 0.1, 0.9, 0.9, 0.9]));
      const outer = section('outer', 'b', UNIT);
      const shell = (
        await solvePanels(`C inner 1 0 0 0\nC outer 1 0 0 0\n${inner}${outer}`, { accuracy: 0.01 })
      ).matrix[0][0];
      const result = await solvePanels(
        `C inner ${eps} 0 0 0\nD outer ${eps} 1 0 0 0 .5 .5 .5\n${inner}${outer}`,
        { accuracy: 0.005 },
      );
      // The interface is not quite an equipotential, which the series leaves out: under the shell's own share.
      expectHonest(result, [[1 / (1 / CUBE + 1 / (eps * shell))]], 0.005, CUBE / (eps * shell));
    },
  );
});

it('plates a thousandth of their width apart have the fringe of their edges', async () => {
  const { matrix, error } = await solvePanels(
    lines('a', [UNIT[2]]) + lines('b', [faces([0, 0, 0, 1, 1, 0.001])[5]]),
    { accuracy: 0.0003 },
  );
  // Kirchhoff's term for a long edge, over all four: (ln(width / gap) + a constant near 0) / 2 pi each.
  expect(Math.abs(-matrix[0][1] / EPSILON_0 - 1000 - (4 * Math.log(1000)) / (2 * Math.PI))).toBeLessThan(0.8);
  expect(error[0]).toBeLessThan(0.0003);
});

it.each([
  ['long wires that cross closely', [-150, 0, 0, 150, 1, 0.5], [37, -100, 0.52, 38, 200, 1.02]],
  ['plates whose corners just overlap', [0, 0, -0.1, 1, 1, 0], [0.98, 0.98, 0.0002, 2, 2, 0.1]],
])('finds the coupling of %s, as walks do', async (_, a, b) => {
  const result = await solvePanels(lines('a', faces(a)) + lines('b', faces(b)), { accuracy: 0.05 });
  const walked = await extractCapacitance(build({ unit: 1, conductors: { a: [a], b: [b] } }), {
    solver: 'frw',
    masters: ['a'],
    accuracy: 0.01,
    threads: 1,
  });
  expect(rowError(result.matrix[0], walked.matrix[0])).toBeLessThan(2 * result.error[0] + 0.04);
});

it('finds the thin gaps between two plates and a post of high permittivity', async () => {
  const plates = lines('a', [faces([0, 0, 0, 10, 10, 1])[2]]) + lines('b', [faces([0, 0, 0, 10, 10, 1])[5]]);
  const text = `${plates}D post 100 1 0 0 0 3.5 3.5 0.5\n${section('post', 'd', faces([3, 3, 0.01, 4, 4, 0.99]))}`;
  const [loose, tight] = [
    await solvePanels(text, { accuracy: 0.01 }),
    await solvePanels(text, { accuracy: 0.002 }),
  ];
  expectHonest(loose, tight.matrix, 0.01, 0.002);
});

it('does not stop on a post of permittivity 1000 while its charges still move', async () => {
  const plates = lines('a', [faces([0, 0, 0, 10, 10, 1])[2]]) + lines('b', [faces([0, 0, 0, 10, 10, 1])[5]]);
  const text = `${plates}D post 1000 1 0 0 0 3.5 3.5 0.5\n${section('post', 'd', faces([3, 3, 0.001, 4, 4, 0.999]))}`;
  // From refsolve.
  expectHonest(await solvePanels(text, { accuracy: 0.005 }), [[4.2437e-9, -4.0163e-9]], 0.005, 0.0005);
});

it('keeps a thin gap under a wire, however wide the plane', async () => {
  const over = async (half) =>
    (await solvePanels(`* 2D\nS a 0 0.01 1 0.01\nS g ${-half} 0 ${half} 0`)).matrix[0][0];
  expect((await over(1e5)) / (await over(100))).toBeCloseTo(1, 2);
});

describe('a cross-section', () => {
  const coax = (eps) =>
    `* 2D\nC a ${eps} 0 0\nD b ${eps} 2 0 0 0 0\nC c 2 0 0\n${section('a', 'core', circle(1))}${section('b', 'coat', circle(1.5))}${section('c', 'shield', circle(2))}`;

  it.each([
    [3, 0],
    [1000, 0],
    [4, -3],
  ])('of a coax coated with %d + j %d has its closed form', async (real, imaginary) => {
    const result = await solvePanels(coax(`${real} - j${-imaginary}`), { accuracy: 0.0005 });
    const square = real ** 2 + imaginary ** 2;
    const [a, b] = [
      (Math.log(1.5) * real) / square + Math.log(2 / 1.5) / 2,
      (-Math.log(1.5) * imaginary) / square,
    ];
    const exact = [a, -b].map((part) => (2 * Math.PI * EPSILON_0 * part) / (a * a + b * b));
    expect(result).toMatchObject({ unit: 'F/m', conductors: ['core'], reference: 'shield', warnings: [] });
    expect(rowError([result.matrix[0][0], result.imag?.[0][0] ?? 0], exact)).toBeLessThan(0.0005);
  });

  it('takes a sheet on an interface as B, as two faces, or with the interface running through', async () => {
    // Coplanar strips with k = 1 / root 2 have C = eps, here the mean of 1 and 9.
    const k = Math.SQRT1_2;
    const parts =
      section('s', 's', [
        [
          [k, 0],
          [1, 0],
        ],
      ]) +
      section('gaps', 'd', [
        [
          [-300, 0],
          [-1, 0],
        ],
        [
          [-k, 0],
          [k, 0],
        ],
        [
          [1, 0],
          [300, 0],
        ],
      ]) +
      section('all', 'd', [
        [
          [-300, 0],
          [300, 0],
        ],
      ]);
    const shift = -1 - k;
    for (const list of [
      `B s 1 9 0 0 0 1\nB s 1 9 ${shift} 0 0 1\nD gaps 1 9 0 0 0 1`,
      `C s 1 0 0 +\nC s 9 0 0\nC s 9 ${shift} 0 +\nC s 1 ${shift} 0\nD gaps 1 9 0 0 0 1`,
      `C s 1 0 0\nC s 1 ${shift} 0\nD all 1 9 0 0 0 1`,
    ])
      expectHonest(
        await solvePanels(`* 2D\n${list}\n${parts}`, { accuracy: 0.001 }),
        [[5 * EPSILON_0]],
        0.001,
      );
  });
});

it('two dielectric boxes that are each closed against the air have one interface between them', async () => {
  const plates = `C foot 2 0 0 0\nC foot 6 0 0 2\n${section(
    'foot',
    'p',
    faces([0.2, 0.2, -0.1, 0.8, 0.8, 0]).map((face) => face.map(([x, y, z]) => [x, y, z + 0.3])),
  )}`;
  const boxes =
    section('low', 'd', faces([0, 0, 0, 1, 1, 1])) + section('high', 'd', faces([0, 0, 1, 1, 1, 3]));
  const open =
    section('cup', 'd', faces([0, 0, 0, 1, 1, 1]).slice(0, 5)) +
    section('cap', 'd', faces([0, 0, 1, 1, 1, 3]).toSpliced(2, 1)) +
    section('mid', 'd', [UNIT[5]]);
  const closed = await solvePanels(`D low 2 1 0 0 0 .5 .5 .5\nD high 6 1 0 0 0 .5 .5 2\n${plates}${boxes}`, {
    accuracy: 0.01,
  });
  const exact = await solvePanels(
    `D cup 2 1 0 0 0 .5 .5 .5\nD cap 6 1 0 0 0 .5 .5 2\nD mid 2 6 0 0 0 .5 .5 .5\n${plates}${open}`,
  );
  expectHonest(closed, exact.matrix, 0.01, 0.003);
  expect(exact.warnings).toEqual([]);
});

it('warns of a reference point that puts some panels the wrong way round', async () => {
  const parts = section('a', 'a', faces([0.3, 0.3, 0.3, 0.7, 0.7, 0.7])) + section('d', 'd', UNIT);
  const { warnings } = await solvePanels(`C a 4 0 0 0\nD d 1 4 0 0 0 .5 .5 -9\n${parts}`, { accuracy: 0.05 });
  expect(warnings[0]).toContain('check the reference point');
});

it('refuses two conductors that touch, and a quadrilateral whose sides cross', async () => {
  await expect(solvePanels(lines('a', UNIT) + lines('b', faces([1, 0.5, 0, 2, 2, 1])))).rejects.toThrow(
    /lst:\d+: this panel of "b" touches one of "a" at .*lst:\d/,
  );
  await expect(solvePanels('* 2D\nS a 0 0 1 0\nS b 1 0 1 1')).rejects.toThrow('touches one of "a"');
  await expect(solvePanels('Q a 0 0 0  2 0 0  0 1 0  1 1 0')).rejects.toThrow(/lst:1: .* sides cross/);
});

it.each(['bus8-open', 'slabs-open', 'pads-in-film', 'layered-plates', 'stripline-2d'])(
  '%s agrees with its reference once it is made into panels',
  async (name) => {
    const expected = reference(name);
    const model = panelsOf(await readStructure(`golden/${name}.json`), () => undefined);
    const result = await byCharges(model, {
      masters: expected.masters.slice(0, 1),
      accuracy: 0.005,
      threads: 1,
    });
    const matrix = result.matrix.map((row) =>
      result.reference ? [...row, -row.reduce((a, b) => a + b)] : row,
    );
    expectHonest({ ...result, matrix }, expected.matrix.slice(0, 1), 0.005, expected.uncertainty + 0.0003);
  },
);

describe.skipIf(withoutShared)("FasterCap's samples", () => {
  const folder = `${SHARED}/public/fastercap`;
  const solve = async (file, options) =>
    byCharges(await readPanels(await readSource(`${folder}/${file}`, expect.unreachable)), {
      threads: 1,
      ...options,
    });
  const lists = ['2D', '3D'].flatMap((each) =>
    (existsSync(folder) ? readdirSync(`${folder}/${each}`) : [])
      .filter((name) => /^(?!inter).*lst$/.test(name))
      .map((name) => `${each}/${name}`),
  );

  it.each(lists)('%s converges', async (file) => {
    const { converged, matrix } = await solve(file, { accuracy: 0.02 });
    expect(converged).toBe(true);
    expect(matrix[0][0]).toBeGreaterThan(0);
  });

  it('the coax and the coated sphere have their closed forms, faceting allowed for', async () => {
    const coax = (await solve('2D/coax_cable_coated_2d_fine.lst', { accuracy: 0.001 })).matrix[0][0];
    expect(coax / ((2 * Math.PI * EPSILON_0) / (Math.log(1.5) / 2 + Math.log(2 / 1.5)))).toBeCloseTo(1, 2);
    // Both spheres have 320 facets, and a bare one of them falls short of its radius by the same share.
    const [bare, coated] = [await solve('3D/sphere2.txt'), await solve('3D/coated_sph.lst')];
    expect(coated.matrix[0][0] / bare.matrix[0][0] / (1 / (0.5 / 2 + 0.5))).toBeCloseTo(1, 3);
    expect(bare.matrix[0][0] / (4 * Math.PI * EPSILON_0)).toBeCloseTo(0.99, 2);
  });

  it("a row of the woven bus is within 2.5 % of FasterCap's own", async () => {
    const [theirs] = readFileSync(`${folder}/3D/woven15x15.csv`, 'utf8').split('\n');
    const { matrix } = await solve('3D/woven15x15.txt', { masters: ['1'], accuracy: 0.01 });
    expect(
      rowError(
        matrix[0],
        theirs
          .split(',')
          .filter((cell) => cell.trim())
          .map(Number),
      ),
    ).toBeLessThan(0.025);
  });
});
