import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { powerMesh } from '../../bench/made-conductors.js';
import { extractConductance, InputError, readStructure } from '../../src/index.js';
import { read } from '../formats/fixtures.js';
import { conduct, expectAgreement, expectOhms, metal, SQUARE } from '../support/conduction.js';
import { expectHonest, goldenCases, reference } from '../support/golden.js';
import { anyBox, apart, SEEDED, turned } from '../support/structures.js';

const CORNER = 1 - (2 * Math.LN2) / Math.PI;
const end = (x, y = 0) => [[x, y, 0, x, y + 1, 1]];
const BAR = { regions: [metal([0, 0, 0, 20, 1, 1])], conductors: { a: end(0), b: end(20) } };
const BEND = {
  regions: [metal([0, 0, 0, 9, 1, 1], [0, 0, 0, 1, 9, 1])],
  conductors: { a: end(9), b: [[0, 9, 0, 1, 9, 1]] },
};
const WIRES = goldenCases('conductance').filter((name) => !name.startsWith('substrate'));

describe.each([{}, { whole: true }, { elements: 'collocation' }, { elements: 'collocation', whole: true }])(
  'with %j',
  (options) => {
    it.each(WIRES)('%s is within its stated error', async (name) => {
      const { matrix, uncertainty } = reference(name);
      const result = await extractConductance(await readStructure(`golden/${name}.json`), {
        ...options,
        accuracy: 0.002,
        threads: 1,
      });
      expect(result).toMatchObject({ warnings: [], stats: { elements: options.elements ?? 'galerkin' } });
      expect('runs' in result.stats).toBe(!options.whole);
      expectHonest(result, matrix, 0.002, uncertainty);
    });
  },
);

describe('closed forms', () => {
  it.each([1e-2, 1e-4, 1e-6])('a bend is reached from below, to %f', async (accuracy) => {
    const result = await conduct(BEND, { accuracy });
    expectOhms(result, 16 + CORNER, accuracy);
    expect(result.matrix[0][0] * (16 + CORNER)).toBeLessThan(1 + accuracy / 10);
  });

  it.each([2, 50])('a step in width by %i', async (r) => {
    const step = ((r * r + 1) / r) * Math.log((r + 1) / (r - 1)) + 2 * Math.log((r * r - 1) / (4 * r));
    const regions = [metal([-10, 0, 0, 0, 1, 1], [0, 0, 0, 5 * r, r, 1])];
    const result = await conduct(
      { regions, conductors: { a: end(-10), b: [[5 * r, 0, 0, 5 * r, r, 1]] } },
      { accuracy: 1e-4 },
    );
    expectOhms(result, 15 + step / Math.PI, 1e-4);
  });

  it('a wire a million times as long as wide, in one piece', async () => {
    const regions = [metal([0, 0, 0, 1e6, 1, 1])];
    expectOhms(await conduct({ regions, conductors: { a: end(0), b: end(1e6) } }, { whole: true }), 1e6);
  });

  it('metals in series and in parallel', async () => {
    const liner = { resistivity: 100 * SQUARE, boxes: [[0, 0, 0, 20, 1, 1]] };
    expectOhms(
      await conduct({ ...BAR, regions: [liner, metal([0, 0.1, 0.1, 20, 0.9, 1])] }),
      20 / (0.72 + 0.28 / 100),
    );
    expectOhms(await conduct({ ...BAR, regions: [liner, metal([0, 0, 0, 19, 1, 1])] }), 119);
  });

  it('a cross-section, per metre', async () => {
    const text = `{ units: um, dimensions: 2, regions: [{ resistivity: 2, boxes: [[0, 0, 9, 1], [0, 0, 1, 9]] }],
      conductors: [{ name: a, boxes: [[9, 0, 9, 1]] }, { name: b, boxes: [[0, 9, 1, 9]] }] }`;
    for (const elements of ['galerkin', 'collocation']) {
      const result = await extractConductance(await read(text), { elements });
      expect(result.unit).toBe('S/m');
      expectOhms(result, 2 * (16 + CORNER));
    }
  });

  it.each([0.3, Math.PI / 4])('a bend turned by %f, whose arms are still runs', async (angle) => {
    const prisms = (...boxes) => ({ prisms: boxes.map((box) => turned(box, angle)) });
    const regions = [{ resistivity: SQUARE, ...prisms([0, 0, 0, 90, 1, 1], [0, 0, 0, 1, 90, 1]) }];
    const result = await conduct({
      regions,
      conductors: { a: prisms([90, 0, 0, 91, 1, 1]), b: prisms([0, 90, 0, 1, 91, 1]) },
    });
    expect(result.stats).toMatchObject({ elements: 'collocation', runs: 2 });
    expectOhms(result, 178 + CORNER);
  });
});

describe('slanted metal', () => {
  const slab = (polygon, z = [0, 1]) => ({ resistivity: SQUARE, prisms: [{ polygon, z }] });

  // A wedge between arcs has ln(r) / angle squares. These are slender enough for straight ends to change little.
  it.each([
    [100, 2],
    [100, 5],
  ])('a taper %i long that widens %i times', async (length, ratio) => {
    const taper = slab([
      [0, 0],
      [length, (1 - ratio) / 2],
      [length, (1 + ratio) / 2],
      [0, 1],
    ]);
    const result = await conduct({
      regions: [taper],
      conductors: { a: end(0), b: [[length, -9, 0, length, 9, 1]] },
    });
    expectOhms(result, Math.log(ratio) / (2 * Math.atan((ratio - 1) / (2 * length))));
  });

  it.each([0.002, 0.02, 1.55])('a jog turned by %f, nearly along an axis', async (angle) => {
    const boxes = [
      [-0.25, -0.25, 0, 26.25, 0.25, 0.4],
      [25.375, -0.625, 0, 26.625, 23.625, 0.4],
      [25.25, 22.25, 0, 54.75, 23.75, 0.4],
    ];
    const ends = [
      [-0.75, -0.25, 0, -0.25, 0.25, 0.4],
      [54.75, 22.25, 0, 55.25, 23.75, 0.4],
    ];
    const [plain, slanted] = await Promise.all(
      [0, angle].map((by) => {
        const prisms = (list) => ({ prisms: list.map((box) => turned(box, by)) });
        return conduct({
          regions: [{ resistivity: SQUARE, ...prisms(boxes) }],
          conductors: { a: prisms([ends[0]]), b: prisms([ends[1]]) },
        });
      }),
    );
    expect(slanted.converged).toBe(true);
    expectAgreement(plain, slanted);
  });

  it('a parallelogram gives in space what it does as a plane problem', async () => {
    const outline = [
      [0, 0],
      [4, 4],
      [4, 5],
      [0, 1],
    ];
    const conductors = { a: end(0), b: end(4, 4) };
    // A second medium that hardly differs makes the structure vary along z.
    const halves = [
      slab(outline, [0, 0.5]),
      { ...slab(outline, [0.5, 1]), resistivity: (1 + 1e-9) * SQUARE },
    ];
    const [plane, solid] = [
      await conduct({ regions: [slab(outline)], conductors }, { accuracy: 1e-4 }),
      await conduct({ regions: halves, conductors }),
    ];
    expect(solid.stats.unknowns).toBeGreaterThan(2 * plane.stats.unknowns);
    expectAgreement(plane, solid, 2);
  });
});

describe('ports', () => {
  const withPorts = (more) => ({ ...BAR, conductors: { ...BAR.conductors, ...more } });

  it('may be larger than the wire, or lie across it', async () => {
    const result = await conduct({
      ...BAR,
      conductors: { a: [[-3, -3, -3, 2, 3, 3]], across: [[8, -1, -1, 8, 2, 2]], b: end(20) },
    });
    expect(result.matrix[0]).toEqual([expect.closeTo(1 / 6, 4), expect.closeTo(-1 / 6, 4), 0]);
    expect(result.resistance[0]).toEqual([0, expect.closeTo(6, 3), expect.closeTo(18, 3)]);
    expect(result).toMatchObject({ groups: [['a', 'across', 'b']], warnings: [] });
  });

  it('may stand on the face between two cuboids', async () => {
    const regions = [metal([0, 0, 0, 3, 1, 1]), metal([1, 0, 1, 2, 1, 3])];
    const description = { regions, conductors: { a: end(0), b: [[1.5, 0, 1, 1.5, 1, 3]] } };
    expectAgreement(await conduct(description), await conduct(description, { elements: 'collocation' }));
  });

  it('that float short what they cover', async () => {
    expectOhms(
      await conduct(
        withPorts({
          strap: { floating: true, boxes: [[5, 0, 0, 12, 1, 1]] },
          loose: { floating: true, boxes: end(30) },
        }),
      ),
      13,
    );
  });

  it('include a grounded face', async () => {
    const result = await conduct({
      ...BAR,
      box: [-1, -5, -5, 15, 5, 5],
      boundary: 'nnngnn',
      conductors: { a: end(0) },
    });
    expect(result.conductors).toEqual(['a', 'ground']);
    expectOhms(result, 15);
  });

  describe.each([{}, { whole: true }, { elements: 'collocation' }])('with %j', (options) => {
    it.each([
      ['off the metal', end(25)],
      ['along an edge', [[5, 1, 1, 9, 2, 2]]],
    ])('are named if they lie %s', async (_, stray) => {
      const solving = conduct(withPorts({ stray }), options);
      await expect(solving).rejects.toThrow(InputError);
      await expect(solving).rejects.toThrow(/^port "stray" touches no metal/);
    });

    it.each([
      ['a gap', [21, 0, 0, 30, 1, 1], end(30)],
      ['a shared edge', [20, 1, 0, 30, 2, 1], end(30, 1)],
    ])('are open across %s', async (_, wire, c) => {
      const result = await conduct(
        { regions: [metal([0, 0, 0, 20, 1, 1], wire)], conductors: { a: end(0), b: end(10), c } },
        options,
      );
      expect(result.matrix[2]).toEqual([0, 0, 0]);
      expect(result.resistance[0]).toEqual([0, expect.closeTo(10, 1), null]);
      expect(result).toMatchObject({
        converged: true,
        groups: [['a', 'b'], ['c']],
        warnings: ['open: no path joins ("a", "b") to ("c")'],
      });
    });
  });

  it('need somewhere for the current to go', async () => {
    await expect(conduct({ ...BAR, conductors: { a: end(0) } })).rejects.toThrow(/"a" has nowhere to go/);
    await expect(conduct({ ...BAR, regions: [] })).rejects.toThrow(/nothing conducts/);
  });
});

describe('the split', () => {
  it('leaves out dead ends and islands', async () => {
    const stub = [[9, 0, 0, 10, 30, 1]];
    const dead = [
      [9, 29, 0, 40, 30, 1],
      [39, 10, 0, 40, 50, 1],
      [0, -9, 0, 30, -8, 1],
      [0, -30, 0, 1, -8, 1],
    ];
    const [plain, cluttered] = await Promise.all(
      [stub, [...stub, ...dead]].map((boxes) =>
        conduct({ ...BAR, regions: [...BAR.regions, metal(...boxes)] }),
      ),
    );
    expect(cluttered.stats).toEqual({ ...plain.stats, runs: 2, junctions: 3 });
    expect(cluttered.matrix[0][0]).toBeCloseTo(plain.matrix[0][0], 7);
  });

  it('solves turned and mirrored junctions once, each with its ports the right way round', async () => {
    const arms = [
      [0, 0, 0, 60, 1, 1],
      [15, 0, 0, 15.5, 12, 1],
      [15.5, 1, 0, 16, 1.5, 1],
      [44.5, -9, 0, 45, 1, 1],
      [44, -0.5, 0, 44.5, 0, 1],
    ];
    const description = {
      regions: [metal(...arms)],
      conductors: { a: end(0), b: end(60), up: [[15, 12, 0, 15.5, 12, 1]], down: [[44.5, -9, 0, 45, -9, 1]] },
    };
    const split = await conduct(description, { accuracy: 1e-4 });
    expect(split.stats).toMatchObject({ junctions: 6, distinctJunctions: 3 });
    expectAgreement(split, await conduct(description, { accuracy: 1e-4, whole: true }));
  });

  it('sees a slot that a later insulator cuts, and ignores an earlier one', async () => {
    const slot = { boxes: [[5, 0.5, 0, 15, 2, 1]] };
    expectOhms(await conduct({ ...BAR, regions: [slot, ...BAR.regions] }), 20);
    expectOhms(
      await conduct({ ...BAR, regions: [...BAR.regions, slot] }),
      30 + (2 * (2.5 * Math.log(3) + 2 * Math.log(3 / 8))) / Math.PI,
    );
  });

  it('gives a mesh of unlike vias the same bits on two threads, and the answer of one piece', async () => {
    const structure = await read(powerMesh(5, true), 'mesh.json');
    const [one, two] = [
      await extractConductance(structure, { threads: 1 }),
      await extractConductance(structure, { threads: 2 }),
    ];
    expect(one.stats).toMatchObject({ junctions: 29, distinctJunctions: 26, runs: 44 });
    expect(two).toEqual(one);
    expectAgreement(one, await extractConductance(structure, { whole: true }));
  });
});

it('gives random wiring the same answer whichever way the axes are named', async () => {
  const wires = fc.array(fc.tuple(anyBox(0, 6, 5), fc.constantFrom(1, 1, 3)), { minLength: 2, maxLength: 3 });
  let joined = 0;
  await fc.assert(
    fc.asyncProperty(wires, async (solids) => {
      const ports = solids.map(([box], i) => box.with(i + 3, box[i]));
      const [a, b] = await Promise.all(
        [(box) => box, ([x0, y0, z0, x1, y1, z1]) => [z0, x0, y0, z1, x1, y1]].map((turn) =>
          conduct({
            conductors: { ...apart(ports.map(turn)), far: [turn([-1, 2, 2, -1, 4, 4])] },
            regions: [
              metal(turn([-1, 2, 2, 6, 4, 4])),
              ...solids.map(([box, ohms]) => ({ resistivity: ohms * SQUARE, boxes: [turn(box)] })),
            ],
          }),
        ),
      );
      expect(b.groups).toEqual(a.groups);
      expectAgreement(a, b);
      joined += Number(a.groups.length < a.conductors.length);
    }),
    { ...SEEDED, numRuns: 10 },
  );
  expect(joined).toBeGreaterThan(3);
});
