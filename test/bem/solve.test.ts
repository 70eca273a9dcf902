import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { estimateErrors } from '../../solvers/bem/estimate.js';
import { BoundaryElementJob } from '../../solvers/bem/solve.js';
import { EPSILON_0 } from '../../solvers/structure/structure.js';
import { crossChecked } from '../../src/analysis/cross-check.js';
import { PRECONDITIONERS } from '../../src/analysis/request.js';
import { extractCapacitance, readStructure } from '../../src/index.js';
import { expectHonest, goldenCases, reference, rowError } from '../support/golden.js';
import { anyBox, apart, build, SEEDED, turned } from '../support/structures.js';

const solve = (structure, options) =>
  extractCapacitance(structure, { solver: 'bem', threads: 1, ...options });

it.each(goldenCases('capacitance'))('%s is within its stated error', async (name) => {
  const { masters, matrix, uncertainty, unit } = reference(name);
  const result = await solve(await readStructure(`golden/${name}.json`), {
    masters: masters.slice(0, 3),
    accuracy: 0.005,
  });
  expect(result).toMatchObject({ unit, warnings: [] });
  expectHonest(result, matrix.slice(0, 3), 0.005, uncertainty);
});

describe('convergence', () => {
  const slice = (description) => ({ ...build(description), dimensions: 2 });
  const strip = (from, to) => [[from, 0, 0, to, 1, 0]];

  it('gains a digit for every two meshes or better, on coplanar strips lying on an interface', async () => {
    const strips = slice({
      box: [-2, 0, -1, 2, 1, 1],
      boundary: 'onoono',
      layers: [[0, 9]],
      conductors: { a: strip(Math.SQRT1_2, 1), b: strip(-1, -Math.SQRT1_2) },
    });
    const exact = [5 * EPSILON_0, -5 * EPSILON_0];
    const runs = [];
    for (const accuracy of [1e-2, 3e-5]) {
      runs.push(await solve(strips, { masters: ['a'], accuracy }));
      expectHonest(runs.at(-1), [exact], accuracy);
    }
    const [coarse, fine] = runs.map(({ matrix }) => rowError(matrix[0], exact));
    expect(Math.log10(coarse / fine) / (runs[1].stats.passes - runs[0].stats.passes)).toBeGreaterThan(0.5);
  });

  it.each([
    ['the cube', 2e-4, [[0, 0, 0, 1, 1, 1]]],
    ['a turned cube', 5e-4, { prisms: [turned([0, 0, 0, 1, 1, 1], 0.4)] }],
  ])('reaches the capacitance of %s to %d', async (_, accuracy, a) => {
    expectHonest(await solve(build({ conductors: { a } }), { accuracy }), reference('cube').matrix, accuracy);
  });

  it('is not misled by a thin coat of low permittivity in a high one', async () => {
    const regions = [
      { permittivity: 20, boxes: [[3, 0, 0, 8, 1, 6]] },
      { permittivity: 2, boxes: [[1.9, 0, 0.9, 4.1, 1, 1.1]] },
    ];
    const structure = slice({
      box: [0, 0, 0, 10, 1, 10],
      boundary: 'onggnn',
      regions,
      conductors: { a: [[3, 0, 5, 7, 1, 7]], b: [[2, 0, 1, 4, 1, 1]] },
    });
    expectHonest(
      await solve(structure, { accuracy: 0.01 }),
      (await solve(structure, { accuracy: 5e-5 })).matrix,
      0.01,
    );
  });

  it('does not take two passes that agree for convergence', () => {
    const [error] = estimateErrors([[[0.8]], [[0.9]], [[1]], [[1]]], [0], false);
    expect(error).toBeGreaterThan(0.01);
  });

  it('counts a miss in reciprocity or conservation as error', () => {
    const steady = (rows) => estimateErrors([rows, rows, rows], [0, 1], true)[0];
    expect(
      steady([
        [1, -1],
        [-1, 1],
      ]),
    ).toBeLessThan(1e-5);
    expect(
      steady([
        [1, -1],
        [-1.1, 1.1],
      ]),
    ).toBeGreaterThan(0.03);
    expect(
      steady([
        [1, -0.9],
        [-0.9, 1],
      ]),
    ).toBeGreaterThan(0.03);
  });
});

describe('the ways of solving', () => {
  const structure = build({
    box: [0, 0, 0, 6, 4, 3],
    boundary: 'nngnnn',
    layers: [[1, 6]],
    conductors: {
      a: [[1, 0, 1, 2, 4, 2]],
      fill: { floating: true, boxes: [[2.8, 1, 1, 3.8, 3, 2]] },
      b: [[4.5, 0, 1, 6, 4, 1]],
    },
  });
  const plain = solve(structure, { cut: [2, 1], preconditioner: 'elimination' });

  it.each(PRECONDITIONERS.filter((name) => name !== 'elimination'))(
    '%s gives what elimination gives',
    async (preconditioner) => {
      const { matrix, stats } = await solve(structure, { cut: [2, 1], preconditioner });
      expect(stats).toMatchObject({ method: preconditioner, blocks: 4 });
      for (const [i, row] of (await plain).matrix.entries())
        expect(rowError(matrix[i], row)).toBeLessThan(2e-4);
    },
  );

  it('gets the charge on a ground that reaches far out, with every preconditioner', async () => {
    const overGround = build({
      box: [-5, -5, 0, 5, 5, 6],
      boundary: 'oogooo',
      layers: [[0.6, 7]],
      conductors: {
        a: [[-1.5, -1, 1, -1.3, 0.7, 1.5]],
        b: [[-1.5, -0.5, 2.1, 2, -0.3, 2.3]],
      },
    });
    const exact = await solve(overGround, { preconditioner: 'elimination' });
    for (const preconditioner of PRECONDITIONERS) {
      const { matrix } = await solve(overGround, { preconditioner });
      for (const [i, row] of exact.matrix.entries())
        expect(rowError(matrix[i], row), preconditioner).toBeLessThan(2e-4);
    }
  });

  it('gives the same within its errors however it is cut, with fewer entries an unknown', async () => {
    const [whole, cut] = [await solve(structure, { cut: [1, 1] }), await solve(structure, { cut: [4, 3] })];
    whole.matrix.forEach((row, i) =>
      expect(rowError(cut.matrix[i], row)).toBeLessThan(2 * (whole.error[i] + cut.error[i])),
    );
    expect(cut.stats.entries / cut.stats.unknowns).toBeLessThan(
      whole.stats.entries / whole.stats.unknowns / 2,
    );
  });

  it('gives the same bits on two threads', async () => {
    const file = await readStructure('golden/bus4x4-book.json');
    expect(await solve(file, { threads: 2 })).toEqual(await solve(file));
  });

  it('takes any coefficient: a bar of two conductivities in an insulator', async () => {
    const regions = [
      { permittivity: 2, boxes: [[0, 0, 0, 3, 1, 0.5]] },
      { permittivity: 2000, boxes: [[3, 0, 0, 5, 1, 0.5]] },
    ];
    const bar = build({ regions, conductors: { a: [[0, 0, 0, 0, 1, 0.5]], b: [[5, 0, 0, 5, 1, 0.5]] } });
    const coefficientOf = ({ permittivity }) => (permittivity === 1 ? 0 : permittivity);
    const { rows } = await new BoundaryElementJob(bar, {
      masters: [0],
      coefficientOf,
      accuracy: 0.002,
      threads: 1,
    }).run();
    expect(
      rowError(
        rows[0],
        [1, -1].map((sign) => (sign * 0.5e-6) / (3 / 2 + 2 / 2000)),
      ),
    ).toBeLessThan(1e-4);
  });
});

describe('what cannot be delivered', () => {
  const cubes = (n) =>
    build({
      conductors: apart(
        Array.from({ length: n * n }, (_, i) =>
          [0, 1].flatMap((end) => [2 * (i % n) + end, 2 * Math.floor(i / n) + end, end]),
        ),
      ),
    });

  it('is refused beforehand if it needs too much memory', async () => {
    await expect(solve(cubes(22), { cut: [1, 1] })).rejects.toThrow(
      /unknowns needs \d+\.\d GB.*try random walks/,
    );
  });

  it('is marked as short of the accuracy, with the reason', async () => {
    const result = await solve(await readStructure('golden/stripline-2d.json'), { accuracy: 1e-8 });
    expect(result).toMatchObject({ converged: false, warnings: [expect.stringContaining('did not')] });
    expect(result.error[0]).toBeGreaterThan(1e-8);
  });

  it('keeps the last mesh when it is stopped', async () => {
    const stop = new AbortController();
    const onProgress = ({ error }) => error < 1 && stop.abort();
    expect(await solve(cubes(2), { signal: stop.signal, onProgress })).toMatchObject({
      converged: false,
      stats: { passes: 2 },
    });
    await expect(solve(cubes(2), { signal: AbortSignal.abort() })).rejects.toThrow(
      'before there was any result',
    );
  });
});

describe('beside random walks', () => {
  const shape = (box, kind) =>
    kind === 'prism'
      ? { prisms: [turned(box, 0.06)] }
      : { boxes: [kind === 'sheet' ? box.with(5, box[2]) : box] };
  const anyStructure = fc
    .record({
      boxes: fc.array(anyBox(2, 9, 3), { minLength: 4, maxLength: 4 }),
      kinds: fc.array(fc.constantFrom('box', 'sheet', 'prism'), { minLength: 4, maxLength: 4 }),
      regions: fc.array(
        fc.record({ permittivity: fc.constantFrom(2, 7), boxes: fc.tuple(anyBox(0, 10, 6)) }),
        { maxLength: 1 },
      ),
      layers: fc.constantFrom(
        [],
        [[3, 4]],
        [
          [2, 4],
          [5, 2],
        ],
      ),
      boundary: fc.constantFrom('nngnnn', 'ongnoo', 'oooooo', 'ggoggo'),
    })
    .map(({ boxes, kinds, ...rest }) => {
      const entries = Object.entries(apart(boxes)).map(([name, [box]], i) => [
        name,
        { ...shape(box, kinds[i]), floating: i === 2 },
      ]);
      return build({ ...rest, box: [0, 0, 0, 10, 10, 10], conductors: Object.fromEntries(entries) });
    });

  it('agrees on random structures', () =>
    fc.assert(
      fc.asyncProperty(anyStructure, async (structure) => {
        const result = await solve(structure, { masters: ['c0'], accuracy: 0.006, crossCheck: true });
        expect(result).toMatchObject({
          solver: 'bem',
          converged: true,
          crossCheck: { solver: 'frw', agrees: true },
        });
      }),
      { ...SEEDED, numRuns: 8, endOnFailure: true },
    ));

  it('names the entry on which two results disagree', () => {
    const common = { masters: ['a'], conductors: ['a', 'b'], converged: true, warnings: [] };
    const walked = { ...common, solver: 'frw', matrix: [[10, -5]], sigma: [[0.1, 0.1]] };
    const meshed = { ...common, solver: 'bem', matrix: [[10.2, -6]], error: [0.001] };
    expect(crossChecked(meshed, walked).crossCheck).toMatchObject({
      agrees: false,
      conductor: 'b',
      difference: 1,
    });
  });

  it('is chosen for a tight accuracy on a small structure, and not for one net among hundreds', async () => {
    const wires = Array.from({ length: 300 }, (_, i) =>
      i % 2 ? [i, 0, 0, i + 1, 300, 1] : [0, i, 3, 300, i + 1, 4],
    );
    expect((await extractCapacitance(build({ conductors: apart(wires) }), { masters: ['c9'] })).solver).toBe(
      'frw',
    );
    expect(
      (await extractCapacitance(build({ conductors: apart(wires.slice(0, 2)) }), { accuracy: 0.002 })).solver,
    ).toBe('bem');
  });
});

it.each([
  ['bus4x4-book', 'across interfaces'],
  ['close-plates', 'across a thin gap'],
])('the coarse level takes under half the steps of the best of the book on %s, %s', async (name) => {
  const structure = await readStructure(`golden/${name}.json`);
  const options = { masters: reference(name).masters.slice(0, 1), accuracy: 0.01 };
  const ours = await solve(structure, { ...options, preconditioner: 'clusters' });
  const book = await solve(structure, { ...options, preconditioner: 'mn2' });
  expect(ours.stats.iterations).toBeLessThan(book.stats.iterations / 2);
  expect(rowError(ours.matrix[0], book.matrix[0])).toBeLessThan(3e-4);
});
