// The densities on a page, against the matrix that they must add up to and against closed forms.
import { describe, expect, it } from 'vitest';
import { EPSILON_0 } from '../../solvers/structure/structure.js';
import { cellsOf, fluxFrom } from '../../src/report/page/solid/cells.js';
import { edit, save, WIRES } from '../formats/fixtures.js';
import { json } from '../support/process.js';
import { cardOf, dataOf } from './pages.js';

async function solved(command, name, content, ...options) {
  const words = [command, save(name, content), '--quiet', '--threads', '1', ...options];
  const result = json(...words, '--report', 'page.html');
  const [scene] = cardOf(await dataOf('page.html'), 'Structure').figures;
  return { words, result, scene, cells: scene.mesh.parts.map(cellsOf) };
}

/** Each cell of a net as its middle in metres, and its density with a volt on the first master. */
function samples({ scene, cells }, name) {
  return cells.flatMap(({ part, corners, owners }) =>
    Array.from(part.densities[0] ?? [], (density, cell) => ({
      density,
      net: scene.nets[owners[4 * cell]],
      at: [0, 1, 2].map(
        (a) => scene.origin[a] + (scene.unit * (corners[12 * cell + a] + corners[12 * cell + 9 + a])) / 2,
      ),
    })).filter(({ net }) => net === name),
  );
}

const SLAB = `units: um
domain: { box: [-40, -40, -30, 40, 40, 0], boundary: { default: neumann, zmin: ground } }
layers: [{ name: bulk, top: 0, resistivity: 10 ohm cm, permittivity: 11.9 }]
conductors:
  - { name: a, boxes: [[-14, -4, 0, -6, 6, 0]] }
  - { name: b, boxes: [[-2, -1, 0, 8, 9, 0]] }
`;
const BEND = `units: um
regions:
  - { name: metal, resistivity: 3 uohm cm, prisms: [{ polygon: [[0, 0], [3, 0], [5, 2], [5, 4], [4, 4], [4, 2.4], [2.6, 1], [0, 1]], z: [1, 1.5] }] }
conductors:
  - { name: a, boxes: [[0, 0, 1, 0, 1, 1.5]] }
  - { name: b, boxes: [[4, 4, 1, 5, 4, 1.5]] }
`;
const BAR = `units: um
regions:
  - { name: good, resistivity: 2 uohm cm, boxes: [[0, 0, 0, 10, 1, 0.5]] }
  - { name: poor, resistivity: 6 uohm cm, boxes: [[10, 0, 0, 20, 1, 0.5]] }
conductors:
  - { name: a, boxes: [[0, 0, 0, 0, 1, 0.5]] }
  - { name: b, boxes: [[20, 0, 0, 20, 1, 0.5]] }
`;
const SECTION = `units: um
dimensions: 2
domain: { box: [-4, 0, 4, 4], boundary: { default: neumann, zmin: ground } }
layers: [{ name: oxide, top: 1, permittivity: 3.9 }]
conductors:
  - { name: a, boxes: [[-1.5, 1, -0.5, 1.5]] }
  - { name: b, boxes: [[0.5, 1, 1.5, 1]] }
`;
const FILLED = edit(WIRES, /$/, '  - { name: fill, floating: true, boxes: [[-1, -1, 2.2, 1, 1, 2.6]] }\n');
const SHEETS = '* two plates\nQ a 0 0 0 1 0 0 1 1 0 0 1 0\nT b 0 0 0.5 1 0 0.5 1 1 0.5\n';
const STRIPS = '* 2D\nS a 0 0 1 0\nS b 0 0.5 1 0.5\nS c -2 -1 3 -1\n';

describe('the densities add up to the matrix, which --report leaves as it was', () => {
  it.each([
    [
      'charge, cut and eliminated',
      1e-3,
      'capacitance',
      'a.yaml',
      FILLED,
      '--cut=2x1',
      '--preconditioner=elimination',
      '--masters=east,west',
      '--accuracy=0.02',
    ],
    ['charge in a cross-section', 1e-3, 'capacitance', 'a.yaml', SECTION, '--solver=bem'],
    // The matrix has the residuals' terms too.
    ['charge on panels', 0.02, 'capacitance', 'a.qui', SHEETS, '--units=um'],
    ['charge on segments', 0.02, 'capacitance', 'a.lst', STRIPS],
    ['current by Galerkin elements', 1e-5, 'substrate', 'a.yaml', SLAB, '--cut=2x2', '--masters=b,a'],
    [
      'current by collocation',
      3e-3,
      'substrate',
      'a.yaml',
      SLAB,
      '--elements=collocation',
      '--accuracy=0.02',
    ],
    ['current in a flat pattern', 3e-3, 'resistance', 'a.yaml', BEND, '--whole'],
    ['current in split wiring', 1e-3, 'resistance', 'a.yaml', BAR],
  ])('%s', async (_, tolerance, ...run) => {
    const { words, result, scene, cells } = await solved(...run);
    expect(scene.mesh.drives.map(({ net }) => scene.nets[net])).toEqual(result.masters);
    result.matrix.forEach((row, drive) =>
      scene.nets.forEach((name, net) => {
        // What floats has no column, and no charge.
        const entry = row[result.conductors.indexOf(name)] ?? 0;
        if (name === result.reference) return;
        expect(Math.abs(fluxFrom(scene, cells, drive, net) - entry) / Math.max(...row)).toBeLessThan(
          tolerance,
        );
      }),
    );
    // Every port's cells are where its solids are.
    for (const name of result.masters)
      for (const { at } of samples({ scene, cells }, name))
        for (const a of scene.isPlane ? [0, 2] : [0, 1, 2]) {
          const x = (at[a] - scene.origin[a]) / scene.unit;
          expect(Math.max(scene.hull[a] - x, x - scene.hull[a + 3])).toBeLessThan(1e-5);
        }
    expect(json(...words)).toEqual(result);
  });
});

describe('the densities are right from place to place', () => {
  // A strip of half-width a and charge Q, far from all else, has Q / (pi sqrt(a^2 - x^2)).
  const STRIP = `units: um
dimensions: 2
domain: { box: [-100, -100, 100, 0], boundary: { default: ground, zmax: neumann } }
background: { permittivity: 4, resistivity: 1 ohm cm }
conductors: [{ name: strip, boxes: [[-1, 0, 1, 0]] }]
`;
  it.each([
    ['capacitance', '--solver=bem'],
    ['substrate', '--elements=galerkin'],
  ])('on a strip, by %s', async (command, option) => {
    const run = await solved(command, 'a.yaml', STRIP, option, '--accuracy=1e-4');
    const inner = samples(run, 'strip').filter(({ at }) => Math.abs(at[0]) < 0.9e-6);
    expect(inner.length).toBeGreaterThan(12);
    for (const { density, at } of inner)
      expect((density * Math.PI * Math.sqrt(1e-12 - at[0] ** 2)) / run.result.matrix[0][0]).toBeCloseTo(
        1,
        1.5,
      );
  });

  it('between plates', async () => {
    const plates = `units: um
domain: { box: [0, 0, 0, 3, 2, 1], boundary: { default: neumann, zmin: ground } }
background: { permittivity: 4 }
conductors: [{ name: top, boxes: [[0, 0, 0.5, 3, 2, 1]] }]
`;
    const run = await solved('capacitance', 'a.yaml', plates, '--solver=bem');
    for (const [name, sign] of Object.entries({ top: 1, ground: -1 })) {
      expect(samples(run, name)).not.toEqual([]);
      for (const { density } of samples(run, name))
        expect((density * 0.5e-6) / (4 * EPSILON_0)).toBeCloseTo(sign, 2);
    }
  });

  it('across the joint of two metals', async () => {
    const { scene } = await solved('resistance', 'a.yaml', BAR, '--whole');
    const [joint] = scene.mesh.parts.filter(({ role }) => role === 'interface');
    expect(joint.densities[0].length).toBeGreaterThan(0);
    for (const density of joint.densities[0]) expect(density * 8e-8 * 10e-6).toBeCloseTo(1, 3);
  });
});
