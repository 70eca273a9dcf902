// The shader on whatever adapter there is. Without one these tests skip, but never in CI.
import { describe, expect, it } from 'vitest';
import { openGpu } from '../../solvers/frw/gpu/adapter.js';
import { solveByWalks } from '../../solvers/frw/solve.js';
import { EPSILON_0 } from '../../solvers/structure/structure.js';
import { extractCapacitance, readStructure } from '../../src/index.js';
import { save } from '../formats/fixtures.js';
import { reference } from '../support/golden.js';
import { expectNear, extract, pinsApart } from '../support/layouts.js';
import { json, start, TWO_METALS } from '../support/process.js';
import { build, expectRow, expectSameRow, turned } from '../support/structures.js';

const lacksAdapter =
  process.env.CI !== 'true' &&
  (await openGpu().then(
    () => false,
    () => true,
  ));

const solve = (description, options) =>
  extractCapacitance(build(description), {
    device: 'gpu',
    masters: ['a'],
    accuracy: 0.01,
    threads: 1,
    ...options,
  });

const FLOATING_SLAB = {
  box: [0, 0, 0, 1, 1, 1],
  boundary: 'nngnnn',
  layers: [[0.3, 5]],
  conductors: { a: [[0, 0, 1, 1, 1, 1]], fill: { floating: true, boxes: [[0, 0, 0.3, 1, 1, 0.5]] } },
};
const IN_SERIES = (EPSILON_0 * 1e-6) / (0.3 / 5 + 0.5);

describe.skipIf(lacksAdapter)('on an adapter', () => {
  it('layers and conformal coats agree with finite volumes', async () => {
    const { masters, matrix } = reference('conformal');
    const result = await extractCapacitance(await readStructure('golden/conformal.json'), {
      device: 'gpu',
      masters: masters.slice(0, 1),
      accuracy: 0.012,
    });
    expect(result).toMatchObject({ solver: 'frw', device: 'gpu', converged: true, warnings: [] });
    expectRow(result, matrix[0]);
  });

  it('a turned cube in open space has the capacitance of the cube', async () => {
    const result = await solve({ conductors: { a: { prisms: [turned([0, 0, 0, 1, 1, 1], 0.4)] } } });
    expectRow(result, [4 * Math.PI * EPSILON_0 * 1e-6 * 0.66067815]);
  });

  it('floating fill between mirrors puts two gaps in series, with the same bits on any threads', async () => {
    const [one, two] = [await solve(FLOATING_SLAB), await solve(FLOATING_SLAB, { threads: 2 })];
    expectRow(one, [IN_SERIES, -IN_SERIES]);
    expect([two.matrix, two.sigma, two.stats.hops]).toEqual([one.matrix, one.sigma, one.stats.hops]);
    expect((await solve(FLOATING_SLAB, { seed: 2 })).matrix).not.toEqual(one.matrix);
  });

  it.each([0, 0.6])(
    'a 100 nm wire turned by %s is the same 5 mm from the origin, in a domain that holds both',
    async (angle) => {
      // Single precision has steps of 0.5 nm there, and the gap is 20 nm.
      const wires = (shift) =>
        Object.fromEntries(
          Object.entries({ a: [0, 0, 0.2, 0.1, 1, 0.3], b: [0.12, 0, 0.2, 0.22, 1, 0.3] }).map(
            ([name, box]) => {
              const { polygon, z } = turned(box, angle);
              return [name, { prisms: [{ polygon: polygon.map((p) => p.map((x) => x + shift)), z }] }];
            },
          ),
        );
      const boundary = 'gggggg';
      const far = await solve(
        { box: [-5002, -5002, 0, 5002, 5002, 1], boundary, conductors: wires(4999) },
        { accuracy: angle === 0 ? 0.002 : 0.007 },
      );
      const near = await solve(
        { box: [-3, -3, 0, 3, 3, 1], boundary, conductors: wires(0) },
        { accuracy: 0.001, device: 'cpu', solver: 'frw' },
      );
      expectSameRow(far, near);
    },
  );

  it('nets agree with finite volumes', async () => {
    const { wire } = await extract(await pinsApart(), {
      device: 'gpu',
      accuracy: 0.015,
      onWarning: expect.unreachable,
    });
    const [[, , coupling, toPin, toGround]] = reference('layouts/pins-apart').matrix;
    expectNear(wire.total, -coupling - toPin - toGround);
    expectNear(wire.couplings[0], -coupling);
  });

  it('finishes on the CPU when the cells outgrow the largest buffer', async () => {
    const gpu = { ...(await openGpu()), mostBytes: 2 ** 16 };
    const options = { masters: [0], accuracy: 0.01, seed: '1', threads: 1, gpu };
    const { rows, warnings, converged } = await solveByWalks(build(FLOATING_SLAB), options);
    expect(warnings).toEqual([expect.stringMatching(/outgrew its limit.*walked on the CPU/)]);
    const { value, variance } = rows[0].entries.get(0);
    expect(converged).toBe(true);
    expectNear({ value, sigma: Math.sqrt(variance) }, IN_SERIES);
  });

  it('finishes on the CPU when the device is lost, and opens another for the next job', async () => {
    const { device } = await openGpu();
    const result = await solve(FLOATING_SLAB, { accuracy: 0.002, onProgress: () => device.destroy() });
    expect(result.warnings).toEqual([expect.stringContaining('the batches done are kept')]);
    expect(result.converged).toBe(true);
    expectRow(result, [IN_SERIES, -IN_SERIES]);
    expect((await openGpu()).device).not.toBe(device);
  });

  it('`devices` names it', () => {
    expect(json('devices').gpu).toEqual({
      name: expect.stringMatching(/\w/),
      isSoftware: expect.any(Boolean),
      mostBytes: expect.any(Number),
    });
  });
});

it.runIf(process.platform === 'linux')('with no driver, each command says what to install', async () => {
  const structure = save('cube.yaml', 'units: um\nconductors: [{ name: a, boxes: [[0, 0, 0, 1, 1, 1]] }]');
  for (const words of [
    ['capacitance', structure],
    ['library', 'build', save('two.itf', TWO_METALS), '--output', 'none.json'],
  ]) {
    const { status, stderr } = await start([...words, '--device', 'gpu'], {
      VK_ICD_FILENAMES: save('no-driver.json', '{}'),
    }).ended;
    expect(status).toBe(2);
    expect(stderr).toMatch(/Vulkan driver|package webgpu/);
  }
});
