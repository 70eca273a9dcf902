// The capacitances of nets, against finite volumes and against structures written out in full.
import { describe, expect, it } from 'vitest';
import { solveParts } from '../../solvers/frw/parts/solve.js';
import { extractCapacitance } from '../../src/index.js';
import { siliconOf } from '../../src/layout/silicon.js';
import { edit } from '../formats/fixtures.js';
import { box, gds, label, path, polygon, use } from '../support/gds.js';
import { reference } from '../support/golden.js';
import { def, expectNear, extract, layoutOf, pinsApart } from '../support/layouts.js';
import { TWO_METALS } from '../support/process.js';
import { build } from '../support/structures.js';

const [M1, V1, M2, TEXT] = [
  [1, 0],
  [2, 0],
  [3, 0],
  [1, 5],
];
const sum = (values) => values.reduce((total, value) => total + value, 0);
const onM1 = (x0, y0, x1, y1) => [x0, y0, 0.8, x1, y1, 1.2];

async function solved(conductors, regions) {
  const structure = build({
    box: [-9, -9, 0, 9, 9, 9],
    boundary: 'oogooo',
    layers: [
      [0.8, 3.9],
      [1.8, 4],
      [3.3, 7],
    ],
    regions,
    conductors,
  });
  const { matrix, sigma } = await extractCapacitance(structure, {
    solver: 'frw',
    masters: ['a'],
    accuracy: 0.005,
    threads: 1,
  });
  return { row: matrix[0], sigma: sigma[0][0] };
}

const expectSame = ({ value, sigma }, right) =>
  expectNear({ value, sigma: Math.hypot(sigma, right.sigma) }, right.row[0]);

it('a GDSII cell with an array, a path and a via agrees with finite volumes', async () => {
  const top = [
    box(M1, 0, 0, 2400, 400),
    use('tooth', { counts: [3, 1], degrees: 90 }, 400, 400, 3400, 400, 400, 1400),
    box(M1, 0, 2800, 400, 3200),
    box(V1, 100, 2900, 300, 3100),
    path(M2, { width: 400, type: 2 }, 200, 3000, 1200, 3000, 1200, 1200),
    label(TEXT, 'comb', 100, 100),
    label(TEXT, 'hook', 100, 3000),
  ];
  const { comb, hook } = await extract(await layoutOf(gds({ top, tooth: [box(M1, 0, 0, 2000, 400)] })), {
    accuracy: 0.003,
  });
  const { matrix } = reference('layouts/comb');
  [comb, hook].forEach(({ total, ground, couplings }, i) => {
    expectNear(total, matrix[i][i]);
    expectNear(ground, -matrix[i][2]);
    expectNear(couplings[0], -matrix[0][1]);
  });
});

describe("two wires that each end on a cell's pin", () => {
  it("have the charge on the wire alone, with the other's pin as ground", async () => {
    const { wire, other } = await extract(await pinsApart(), { accuracy: 0.003 });
    const [[, , coupling, toPin, toGround], [, fromPin, , , fromGround]] =
      reference('layouts/pins-apart').matrix;
    expectNear(wire.total, -coupling - toPin - toGround);
    expectNear(other.total, -coupling - fromPin - fromGround);
    expectNear(wire.couplings[0], -coupling);
    expect(other.couplings[0].value).toBe(wire.couplings[0].value);
  });

  it('or, if asked, the charge on the pin too', async () => {
    const { wire } = await extract(await pinsApart(), { cellMetal: 'include' });
    expectSame(
      wire.total,
      await solved({
        a: [onM1(0, -0.4, 1, 0.6), onM1(1, 0, 4, 0.2)],
        b: [onM1(1.5, 0.5, 4, 0.7), onM1(4, 0.5, 5, 1.5)],
      }),
    );
  });
});

it('an etch narrows the union of slanted and square shapes, and a coat follows it', async () => {
  const tech = edit(
    TWO_METALS,
    'CONDUCTOR M1 { THICKNESS=0.4 WMIN=0.2',
    'DIELECTRIC liner { THICKNESS=0 ER=8 IS_CONFORMAL SW_T=0.1 TW_T=0.05 }\nCONDUCTOR M1 { ETCH=0.1 THICKNESS=0.4 WMIN=0.3',
  );
  const top = [
    box(M1, 0, 0, 1000, 1000),
    polygon(M1, 1000, 0, 2000, 0, 1000, 1000),
    box(M1, 0, -900, 2000, -200),
    label(TEXT, 'a', 500, 500),
  ];
  const { a } = await extract(await layoutOf(gds({ top }), { tech }), { accuracy: 0.006 });
  const e = 0.1 * Math.SQRT2;
  const outline = [
    [0.1, 0.1],
    [1.9 - e, 0.1],
    [1.1 - e, 0.9],
    [0.1, 0.9],
  ];
  const coat = {
    permittivity: 8,
    boxes: [[0, -0.9, 0.8, 2, -0.2, 1.25]],
    prisms: [
      {
        polygon: [
          [0, 0],
          [2 - e, 0],
          [2 - e, e],
          [1, 1],
          [0, 1],
        ],
        z: [0.8, 1.25],
      },
    ],
  };
  expectSame(
    a.total,
    await solved({ a: { prisms: [{ polygon: outline, z: [0.8, 1.2] }] }, b: [onM1(0.1, -0.8, 1.9, -0.3)] }, [
      coat,
    ]),
  );
});

it('fill floats, unless it is asked to be grounded or touches a supply', async () => {
  const sections = {
    FILLS: ['LAYER M1 RECT ( 0 400 ) ( 1000 1400 ) RECT ( 1000 400 ) ( 2000 1400 )'],
    NETS: ['a + ROUTED M1 ( 100 100 ) ( 1900 * )'],
  };
  const [layout, a, boxes] = [await layoutOf(def(sections)), [onM1(0, 0, 2, 0.2)], [onM1(0, 0.4, 2, 1.4)]];
  expectSame(
    (await extract(layout, { accuracy: 0.01 })).a.total,
    await solved({ a, fill: { boxes, floating: true } }),
  );
  const grounded = await solved({ a, fill: boxes });
  expectSame((await extract(layout, { fill: 'ground' })).a.total, grounded);
  expectSame(
    (
      await extract(
        await layoutOf(def({ ...sections, SPECIALNETS: ['VSS + RECT M1 ( 0 1000 ) ( 500 1400 )'] })),
      )
    ).a.total,
    grounded,
  );
});

describe('a long wire with a neighbour along its last fifth', () => {
  const pins = [
    'near + NET a + LAYER M1 ( -50 -50 ) ( 50 50 ) + PLACED ( 0 0 ) N',
    'far + NET a + LAYER M1 ( -50 -50 ) ( 50 50 ) + PLACED ( 50000 0 ) N',
  ];
  const text = def({
    PINS: pins,
    NETS: ['a + ROUTED M1 ( 0 0 ) ( 50000 * )', 'b + ROUTED M1 ( 40000 450 ) ( 50000 * )'],
  });

  it('has its coupling on the last two nodes, and its ground spread over all', async () => {
    const { a } = await extract(await layoutOf(text), { accuracy: 0.005 });
    const [{ lines, value }] = a.couplings;
    const atNode = (node) => sum(lines.filter(([own]) => own === node).map(([, , farads]) => farads)) / value;
    expect([atNode(1), atNode(5)]).toEqual([expect.closeTo(0.5, 1), expect.closeTo(0.5, 1)]);
    expect(a.grounded[0] / a.grounded[3]).toBeCloseTo(0.54, 1);
    expect((sum(a.grounded) + sum(lines.map(([, , farads]) => farads))) / a.total.value).toBeCloseTo(1, 12);
  });

  it('has sigmas that match the scatter between seeds', async () => {
    const layout = await layoutOf(text);
    const runs = [];
    for (let seed = 0; seed < 40; seed++)
      runs.push((await extract(layout, { accuracy: 0.05, seed: `${seed}` })).a);
    for (const estimates of [runs.map(({ total }) => total), runs.map(({ couplings }) => couplings[0])]) {
      const mean = sum(estimates.map(({ value }) => value)) / estimates.length;
      const ratio = Math.sqrt(
        sum(estimates.map(({ value }) => (value - mean) ** 2)) /
          sum(estimates.map(({ sigma }) => sigma ** 2)),
      );
      expect(Math.abs(ratio - 1)).toBeLessThan(0.3);
    }
  });

  it('counts the same if the cells are dropped after every net', async () => {
    const { structure } = siliconOf(await layoutOf(text), 'float');
    const tallies = async (room) => {
      const found = [];
      const onMaster = ({ column, tally }) => (found[column] = tally);
      await solveParts(structure, {
        masters: [0, 1],
        isCounted: () => true,
        binLength: 1e-6,
        accuracy: 0.05,
        seed: '',
        threads: 1,
        room,
        onMaster,
      });
      return found;
    };
    const kept = await tallies(undefined);
    expect(kept).toHaveLength(2);
    expect(await tallies(0)).toEqual(kept);
  });
});
