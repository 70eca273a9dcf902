import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../solvers/structure/errors.js';
import { area } from '../../solvers/structure/polygon.js';
import { FILL, GROUNDED } from '../../src/layout/layout.js';
import { eroded, polygonOf } from '../../src/layout/outlines.js';
import { cornersOf } from '../../src/layout/shapes.js';
import { box, gds, label, path, polygon, use } from '../support/gds.js';
import { drawn, layoutOf, MAP } from '../support/layouts.js';
import { SEEDED } from '../support/structures.js';

const [M1, V1, M2, TEXT] = [
  [1, 0],
  [2, 0],
  [3, 0],
  [1, 5],
];
const FLAG = [box(M1, 100, 0, 400, 100)];
const shapesOf = async (cells) => {
  const layout = await layoutOf(gds(cells));
  return layout.nets.flatMap((_, net) => drawn(layout, net)).sort();
};
const areaOf = (shapes) => shapes.reduce((sum, shape) => sum + area(cornersOf(shape)), 0);

async function warningsOf(top) {
  const warnings = [];
  const layout = await layoutOf(gds({ top }), { onWarning: (message) => warnings.push(message) });
  return { ...layout, warnings: warnings.join('\n') };
}

describe('hierarchy', () => {
  it.each([
    [{}, 'M1 1100 0 1400 100'],
    [{ degrees: 90 }, 'M1 900 100 1000 400'],
    [{ reflect: true }, 'M1 1100 -100 1400 0'],
    [{ reflect: true, degrees: 90 }, 'M1 1000 100 1100 400'],
    [{ times: 2, degrees: 180 }, 'M1 200 -200 800 0'],
  ])('places a cell with %j', async (how, shape) => {
    expect(await shapesOf({ flag: FLAG, top: [use('flag', how, 1000, 0)] })).toEqual([shape]);
  });

  it("steps an array along its own vectors, inside its parent's turn", async () => {
    const row = [use('flag', { counts: [2, 1], degrees: 90 }, 0, 0, 2000, 0, 0, 500)];
    expect(await shapesOf({ top: [use('row', { degrees: 90 }, 0, 0)], row, flag: FLAG })).toEqual([
      'M1 -400 -100 -100 0',
      'M1 -400 900 -100 1000',
    ]);
  });

  it.each([
    [{ a: FLAG, b: FLAG }, /there are 2 top cells; with --cell, choose from a, b/],
    [{ top: [use('gone', {}, 0, 0)] }, /"top" uses "gone", which is not in the file/],
    [{ top: [use('a', {}, 0, 0)], a: [use('a', {}, 0, 0)] }, /"a" contains itself/],
    [{ top: [use('a', { counts: [30000, 30000] }, 0, 0, 1, 0, 0, 1)], a: FLAG }, /900000000 shapes/],
    [{ top: [box([7, 7], 0, 0, 1, 1)] }, /no shapes on the layers of the map; it has 7\/7/],
  ])('refuses what cannot be flattened (%#)', async (cells, message) => {
    await expect(layoutOf(gds(cells))).rejects.toThrow(message);
  });
});

describe('shapes', () => {
  it.each([
    [{ type: 0 }, ['M1 0 -100 1100 100', 'M1 900 -100 1100 500']],
    [{ type: 2 }, ['M1 -100 -100 1100 100', 'M1 900 -100 1100 600']],
    [{ type: 4, ends: [30, -50] }, ['M1 -30 -100 1100 100', 'M1 900 -100 1100 450']],
  ])('end a path as %j says', async (how, shapes) => {
    expect(await shapesOf({ top: [path(M1, { width: 200, ...how }, 0, 0, 1000, 0, 1000, 500)] })).toEqual(
      shapes,
    );
  });

  it.each([
    ['a mitred bend', path(M1, { width: 200 }, 0, 0, 1000, 0, 2000, 1000), 200 * 1000 * (1 + Math.SQRT2)],
    ['round ends', path(M1, { width: 200, type: 1 }, 0, 0, 1000, 0), 200 * 1000 + Math.PI * 100 ** 2],
    ['an octagon', polygon(M1, 1, 0, 2, 0, 3, 1, 3, 2, 2, 3, 1, 3, 0, 2, 0, 1), 7],
    [
      'a ring with a slit',
      polygon(M1, 0, 0, 30, 0, 30, 30, 0, 30, 0, 10, 10, 10, 10, 20, 20, 20, 20, 10, 0, 10),
      800,
    ],
    ['a bow tie', polygon(M1, 0, 0, 20, 20, 20, 0, 0, 20), 200],
  ])('have the area of %s, in one net', async (_, element, nanometres) => {
    const { pieces, nets } = await layoutOf(gds({ top: [element] }));
    expect(areaOf(pieces) / 100 / nanometres).toBeCloseTo(1, 2);
    expect(nets).toHaveLength(1);
  });

  it('are cut up and eroded, however their outlines cross', () => {
    const point = fc.tuple(fc.nat(5000), fc.nat(5000));
    fc.assert(
      fc.property(fc.array(point, { minLength: 3, maxLength: 9 }), (ring) => {
        const shapes = polygonOf(ring);
        expect(areaOf(eroded(shapes, 50))).toBeLessThanOrEqual(areaOf(shapes));
      }),
      { ...SEEDED, numRuns: 500 },
    );
  });
});

describe('nets', () => {
  const [west, east] = [box(M1, 0, 0, 1000, 400), box(M1, 2000, 0, 3000, 400)];
  const bridge = [box(M2, 0, 0, 3000, 400), box(V1, 100, 100, 300, 300), box(V1, 2100, 100, 2300, 300)];

  it('are traced through cuts, named by labels or by their place, and grounded if they are supplies', async () => {
    const others = [
      box(M1, -500, 1000, 0, 1400),
      box(M2, 0, 2000, 500, 2400),
      label([3, 5], 'VDD', 0, 2000),
      box([1, 9], 5000, 0, 6000, 400),
    ];
    const layout = await layoutOf(
      gzipSync(gds({ top: [west, east, ...bridge, label(TEXT, 'in<0>', 500, 200), ...others] })),
    );
    expect([layout.nets, layout.supplies]).toEqual([['in<0>', 'M1_m500_1000'], ['VDD']]);
    expect([0, 1, GROUNDED, FILL].map((owner) => drawn(layout, owner).length)).toEqual([5, 1, 1, 1]);
  });

  it('name a short, an open, a stray label and an unknown layer', async () => {
    const short = await warningsOf([
      west,
      east,
      ...bridge,
      label(TEXT, 'b', 500, 200),
      label(TEXT, 'a', 2500, 200),
    ]);
    expect(short).toMatchObject({
      nets: ['a'],
      warnings: expect.stringMatching(
        /"a" on M1 at \(2.5, 0.2\) um and "b" on M1 at \(0.5, 0.2\) um are shorted/,
      ),
    });
    const open = await warningsOf([
      west,
      east,
      label(TEXT, 'a', 500, 200),
      label(TEXT, 'a', 2500, 200),
      label(TEXT, 'c', 0, 900),
      box([8, 1], 0, 0, 5, 5),
    ]);
    expect(open).toMatchObject({
      nets: ['a'],
      warnings: expect.stringMatching(
        /ignored: 8\/1\n.*is not joined to "a" on M1 at \(2.5.*\n.*"c" on M1 at \(0, 0.9\) um lies on no metal/,
      ),
    });
  });
});

it('refuses a bad line of the layer map', async () => {
  await expect(layoutOf(gds({ top: FLAG }), { map: `${MAP}M2 3/0` })).rejects.toThrow(
    /in.layermap:7: a line needs a name/,
  );
  await expect(layoutOf(gds({ top: FLAG }), { map: `${MAP}M2 drawing 1 0` })).rejects.toThrow(
    /in.layermap:7: 1\/0 is already "M1 drawing"/,
  );
});

it('refuses a stream that is cut short, and never crashes on a damaged one', async () => {
  const bytes = gds({
    flag: [...FLAG, path(M2, { width: 100 }, 0, 0, 500, 0, 900, 400)],
    top: [
      use('flag', { counts: [2, 2], degrees: 45, times: 2 }, 0, 0, 4000, 0, 0, 4000),
      label(TEXT, 'a', 0, 0),
    ],
  });
  for (let length = 4; length < bytes.length; length += 7)
    await expect(layoutOf(bytes.subarray(0, length))).rejects.toThrow(/cut short/);
  await fc.assert(
    fc.asyncProperty(fc.nat(bytes.length - 1), fc.nat(255), async (at, byte) => {
      await layoutOf(Buffer.from(bytes).fill(byte, at, at + 1), { onWarning() {} }).catch((error) =>
        expect(error).toBeInstanceOf(InputError),
      );
    }),
    { ...SEEDED, numRuns: 500 },
  );
});
