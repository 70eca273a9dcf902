import { describe, expect, it } from 'vitest';
import { bandsFor } from '../../solvers/bem/conduction/bands.js';
import { EPSILON_0 } from '../../solvers/structure/structure.js';
import { isPassive } from '../../src/analysis/substrate.js';
import { extractAdmittance, extractCapacitance, extractConductance, readStructure } from '../../src/index.js';
import { conduct, conducting, expectAgreement, expectOhms, sweep } from '../support/conduction.js';
import { expectHonest, goldenCases, reference, rowError } from '../support/golden.js';
import { turned } from '../support/structures.js';

/** A square plate's capacitance is 0.3667874 of 4 pi eps times its side, and a contact sees half of space. */
const SQUARE_CONTACT = 2 * Math.PI * 0.3667874;
const DIE = { box: [-30, -20, -40, 30, 20, 0], boundary: 'nngnnn' };
const PAIR = { a: [[-12, -2, 0, -8, 2, 0]], b: [[8, -3, 0, 13, 1, 0]] };

it.each(goldenCases('conductance').filter((name) => name.startsWith('substrate')))(
  '%s is within its stated errors',
  async (name) => {
    const { masters, matrix, uncertainty } = reference(name);
    const result = await extractConductance(await readStructure(`golden/${name}.json`), {
      masters,
      threads: 1,
    });
    expect(result.warnings).toEqual([]);
    expectHonest(result, matrix, 0.005, uncertainty);
    matrix.forEach((row, i) =>
      row.forEach((value, j) =>
        expect(Math.abs(result.matrix[i][j] - value)).toBeLessThan(
          2 * result.entryError[i][j] + uncertainty * Math.abs(value),
        ),
      ),
    );
  },
);

describe.each(['galerkin', 'collocation'])('by %s elements', (elements) => {
  it.each(goldenCases('admittance'))('%s is within its stated error in each part', async (name) => {
    const expected = reference(name);
    const { masters, frequencies, uncertainty } = expected;
    const result = await extractAdmittance(await readStructure(`golden/${name}.json`), {
      masters,
      frequencies,
      elements,
      accuracy: 0.02,
    });
    expect(result).toMatchObject({ warnings: [], stats: { realSolves: 1 } });
    for (const part of ['real', 'imag'])
      frequencies.forEach((_, f) =>
        expectHonest({ ...result, matrix: result[part][f] }, expected[part][f], 0.02, uncertainty),
      );
  });
});

it('collocation stays honest where current runs along a thin layer', async () => {
  const { matrix, uncertainty } = reference('substrate-lateral');
  const result = await extractConductance(await readStructure('golden/substrate-lateral.json'), {
    elements: 'collocation',
    accuracy: 0.02,
  });
  expectHonest(result, matrix, 0.02, uncertainty);
});

describe('a contact on a half-space', () => {
  const on = (shapes, options) => conduct({ layers: [[0, 1e-6]], conductors: { a: shapes } }, options);

  it.each([1e-2, 1e-4])('loses its current to infinity, to %f', async (accuracy) => {
    const result = await on([[0, 0, 0, 1, 1, 0]], { accuracy });
    expectOhms(result, 1 / SQUARE_CONTACT, accuracy);
    expect(result.toInfinity[0]).toBeCloseTo(result.matrix[0][0], 12);
  });

  it.each([0.1, 0.5, Math.PI / 4])('may be turned by %f', async (angle) => {
    const result = await on({ prisms: [turned([0, 0, 0, 1, 1, 0], angle)] }, { accuracy: 0.02 });
    expect(result.stats.elements).toBe('galerkin');
    expectOhms(result, 1 / SQUARE_CONTACT, 0.02);
  });

  it('may be round', async () => {
    const polygon = Array.from({ length: 64 }, (_, k) => [
      Math.cos((k * Math.PI) / 32),
      Math.sin((k * Math.PI) / 32),
    ]);
    // A disc of radius r has the conductance 4 sigma r. This one has the polygon's area.
    expectOhms(
      await on({ prisms: [{ polygon, z: [0, 0] }] }, { accuracy: 0.02 }),
      1 / 4 / Math.sqrt((32 * Math.sin(Math.PI / 32)) / Math.PI),
      0.02,
    );
  });

  it('is half of one deep inside, be it flat or turned', async () => {
    for (const shapes of [[[0, 0, -1e4, 1, 1, -1e4]], { prisms: [turned([0, 0, -1e4, 1, 1, -1e4], 0.1)] }])
      expectOhms(await on(shapes, { accuracy: 0.02 }), 1 / (2 * SQUARE_CONTACT), 0.02);
  });

  it('states the error of a narrow strip, whose ends converge late', async () => {
    const strip = [[0, 0, 0, 5, 1, 0]];
    expectOhms(await on(strip), 1 / (await on(strip, { accuracy: 1e-5 })).matrix[0][0]);
  });
});

describe('direct current', () => {
  it('spreads through a film as van der Pauw has it, beside a layer 1e9 times poorer', async () => {
    const corner = (x, y) => [[x - 0.05, y - 0.05, -1, x + 0.05, y + 0.05, 1]];
    const conductors = { a: corner(0, 0), b: corner(10, 0), c: corner(10, 10), d: corner(0, 10) };
    const { resistance: r } = await conduct(
      {
        box: [0, 0, -0.5, 10, 10, 0],
        boundary: 'nnnnnn',
        layers: [
          [-0.01, 10],
          [0, 1e-8],
        ],
        conductors,
      },
      { accuracy: 0.01 },
    );
    // The voltage from d to c, for a current from a to b, in a sheet of one ohm a square.
    expect((r[0][2] + r[1][3] - r[0][3] - r[1][2]) / 2 / (Math.LN2 / Math.PI)).toBeCloseTo(1, 3);
  });

  it('finds a buried layer 1e7 times better than its surroundings to be a floating conductor', async () => {
    const boxes = [[-15, -10, -6, 15, 10, -4]];
    const description = { ...DIE, layers: [[0, 0.1]], conductors: PAIR };
    const [buried, floating] = [
      { regions: [{ resistivity: 1e-8, boxes }] },
      { conductors: { ...PAIR, layer: { floating: true, boxes } } },
    ];
    expectAgreement(
      await conduct({ ...description, ...buried }),
      await conduct({ ...description, ...floating }),
    );
  });

  it('gives the same however it is cut, and the same bits on two threads', async () => {
    const description = {
      ...DIE,
      layers: [
        [-7, 1e-5],
        [-0.2, 1],
        [0, 0.01],
      ],
      conductors: PAIR,
    };
    const [whole, cut] = [
      await conduct(description, { cut: [1, 1] }),
      await conduct(description, { cut: [4, 3] }),
    ];
    expect([whole.stats.blocks, cut.stats.blocks]).toEqual([1, 12]);
    expectAgreement(whole, cut);
    expect(await conduct(description, { cut: [4, 3], threads: 2, accuracy: 5e-4 })).toEqual(
      await conduct(description, { cut: [4, 3], accuracy: 5e-4 }),
    );
  });

  it('closes an open substrate near enough to keep its digits, and far enough to change nothing', async () => {
    const description = {
      layers: [
        [-3, 10],
        [0, 0.01],
      ],
      regions: [{ boxes: [[-1, -30, -0.3, 1, 30, 0]] }],
      conductors: { a: [[-25, -5, -0.3, -15, 5, 0]] },
    };
    const [usual, loose] = [await conduct(description), await conduct(description, { accuracy: 0.2 })];
    expect(usual.converged).toBe(true);
    expect(Math.abs(usual.matrix[0][0] / loose.matrix[0][0] - 1)).toBeLessThan(0.2 / 100);
  });

  it('does not leak to infinity from a slab without edges', async () => {
    const layers = [
      [-6, 1],
      [-5, undefined],
      [0, 0.1],
    ];
    const open = await conduct({ layers, conductors: PAIR });
    expect(open.toInfinity).toEqual([0, 0]);
    expectAgreement(
      open,
      await conduct({ box: [-2000, -2000, -9, 2000, 2000, 0], boundary: 'nnnnnn', layers, conductors: PAIR }),
    );
  });

  it.each([3, 30])(
    'gives a checkerboard of contrast %i the mean conductivity of Keller and Dykhne',
    async (contrast) => {
      const regions = [
        {
          resistivity: 1e-6 / contrast,
          boxes: [
            [0, 0, 0, 1, 1, 1],
            [1, 1, 0, 2, 2, 1],
          ],
        },
      ];
      const conductors = { a: [[0, 0, 0, 0, 2, 1]], b: [[2, 0, 0, 2, 2, 1]] };
      const board = { box: [0, 0, 0, 2, 2, 1], boundary: 'nnnnnn', layers: [[1, 1e-6]], regions, conductors };
      expectOhms(await conduct(board, { accuracy: 0.02 }), 1 / Math.sqrt(contrast), 0.02);
    },
  );

  it('says where a contact only borders a good conductor', async () => {
    const regions = [{ resistivity: 1e-5, boxes: [[-8, -20, -40, 30, 20, 0]] }];
    const solving = conduct({
      ...DIE,
      layers: [[0, 1]],
      regions,
      conductors: { a: [[-12, -20, 0, -8, 20, 0]] },
    });
    await expect(solving).rejects.toThrow(/meet only along an edge at \(-8, -20, 0\) um/);
  });
});

describe('a sweep', () => {
  const SOI = {
    ...DIE,
    layers: [
      [-1.2, 0.1],
      [-1, undefined, 3.9],
      [0, 0.05],
    ],
    conductors: PAIR,
  };

  it('follows a stack from direct current to 1 THz, in several bands and in the order asked for', async () => {
    const layers = [
      [-30, 100, 11.9],
      [-3, 1e-4, 11.9],
      [-2.9, undefined, 3.9],
      [0, 0.3, 7],
    ];
    const frequencies = [1e12, 0, 1e2, 1e5, 1e7, 3e9];
    const result = await sweep(
      { ...DIE, layers, conductors: { top: [[-30, -20, 0, 30, 20, 0]] } },
      frequencies,
    );
    expect(result).toMatchObject({ frequencies, converged: true, warnings: [] });
    expect(result.stats.realSolves).toBeGreaterThan(2);
    expect([result.real[1], result.imag[1]]).toEqual([[[0, 0]], [[0, 0]]]);
    for (const f of [0, 2, 3, 4, 5]) {
      const [r, x] = layers.reduce(
        ([re, im], [top, resistivity = Infinity, permittivity], i) => {
          const [g, b] = [1 / resistivity, 2 * Math.PI * frequencies[f] * EPSILON_0 * permittivity];
          const squares = (1e6 * (top - (layers[i - 1]?.[0] ?? -40))) / 2400 / (g * g + b * b);
          return [re + g * squares, im - b * squares];
        },
        [0, 0],
      );
      const [real, imag] = [r, -x].map((part) => part / (r * r + x * x));
      expect(Math.abs(result.imag[f][0][0] / imag - 1)).toBeLessThan(result.error[0]);
      expect(Math.abs(result.real[f][0][0] - real)).toBeLessThan(
        result.error[0] * Math.max(real, 1e-5 * imag),
      );
    }
  });

  it('tends to the conductance below, and to the capacitance by the other solver above', async () => {
    const description = {
      ...DIE,
      layers: [
        [-4, 100],
        [0, 3, 4],
      ],
      conductors: PAIR,
    };
    const { real, imag, error } = await sweep(description, [1e3, 1e14]);
    const [low, high] = [
      await conduct(description),
      await extractCapacitance(conducting(description), { solver: 'bem', threads: 1 }),
    ];
    expectAgreement({ matrix: real[0], error }, low);
    expectAgreement({ matrix: imag[1].map((row) => row.map((b) => b / (2e14 * Math.PI))), error }, high);
  });

  it('updates to each frequency what a solve at that frequency gives, through a buried oxide', async () => {
    const frequencies = [1e7, 3e8, 1e10];
    const together = await sweep(SOI, frequencies);
    expect(together.stats.realSolves).toBe(1);
    const alone = await sweep(SOI, [1e7], { accuracy: 0.001 });
    for (const part of ['real', 'imag'])
      expect(rowError(together[part][0][0], alone[part][0][0])).toBeLessThan(together.error[0]);
  });

  it('treats a floating contact as a port that takes no current', async () => {
    const strip = (x) => [[x, -20, 0, x + 4, 20, 0]];
    const [ports, floating] = await Promise.all(
      [false, true].map((floats) =>
        sweep(
          { ...SOI, conductors: { a: strip(-14), f: { floating: floats, boxes: strip(-6) } } },
          [1e8, 1e10],
          { accuracy: 1e-4 },
        ),
      ),
    );
    for (const f of [0, 1]) {
      // Y(a, a) - Y(a, f)^2 / Y(f, f), in polar form.
      const [own, link, other] = [
        [0, 0],
        [0, 1],
        [1, 1],
      ].map(([i, j]) => [ports.real[f][i][j], ports.imag[f][i][j]]);
      const [size, angle] = [
        Math.hypot(...link) ** 2 / Math.hypot(...other),
        2 * Math.atan2(link[1], link[0]) - Math.atan2(other[1], other[0]),
      ];
      expect(floating.real[f][0][0] / (own[0] - size * Math.cos(angle))).toBeCloseTo(1, 3);
      expect(floating.imag[f][0][0] / (own[1] - size * Math.sin(angle))).toBeCloseTo(1, 3);
    }
  });

  it('holds a tiny imaginary part to the accuracy too', async () => {
    const description = {
      ...DIE,
      layers: [
        [-0.1, 1],
        [0, 3e-4],
      ],
      regions: [{ resistivity: 1e-4, boxes: [[-30, -20, -40, -9, 20, -1]] }],
      conductors: { a: [[-12, -20, 0, -8, 20, 0]] },
    };
    const [wide, alone] = [
      await sweep(description, [1e3, 1e11]),
      await sweep(description, [1e3], { accuracy: 1e-4 }),
    ];
    expect(rowError(wide.imag[0][0], alone.imag[0][0])).toBeLessThan(wide.error[0]);
  });

  it('keeps what is done when it is stopped', async () => {
    const stop = new AbortController();
    const result = await sweep(SOI, [1e9], {
      accuracy: 1e-6,
      signal: stop.signal,
      onProgress: ({ error }) => error < 1 && stop.abort(),
    });
    expect(result).toMatchObject({ converged: false, warnings: [], stats: { passes: 2 } });
  });

  it('warns of silicon with the permittivity of vacuum', async () => {
    const { warnings } = await sweep({ ...DIE, layers: [[0, 0.1, 1]], conductors: PAIR }, [1e9]);
    expect(warnings).toEqual([
      expect.stringMatching(/"layer0" has a resistivity but the permittivity of vacuum/),
    ]);
  });

  it.each([[[]], [[-1]], [[NaN]], [[1e9, 1e9]]])('refuses the frequencies %j', async (frequencies) => {
    await expect(sweep(SOI, frequencies)).rejects.toThrow(/frequency/);
  });

  it('needs one real solve where the media relax alike, however wide it is', () => {
    const omegas = Array.from({ length: 13 }, (_, k) => 10 ** k);
    expect(bandsFor([1e9, 3e9], omegas)).toHaveLength(1);
    expect(bandsFor([0, 1e18], omegas).map(({ low }) => low)).toEqual([1, 1e4, 1e8, 1e12]);
  });

  it('can tell an active matrix from a passive one with a negative capacitor', () => {
    const passive = [
      [2, 1],
      [1, 2],
    ];
    expect(isPassive([passive, passive], [0, 1], [0.01, 0.01])).toBe(true);
    expect(
      isPassive(
        [
          passive,
          [
            [1, -2],
            [-2, 1],
          ],
        ],
        [0, 1],
        [0.01, 0.01],
      ),
    ).toBe(false);
  });
});
