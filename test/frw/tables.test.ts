import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { greensCells } from '../../solvers/frw/layered-box.js';
import { SEEDED } from '../support/structures.js';

const GAUSS = [-Math.sqrt(0.6), 0, Math.sqrt(0.6)].map((x, i) => [(1 + x) / 2, (i === 1 ? 8 : 5) / 18]);

/** The integral of f against the table, as the kernels would sample it: linear density in each cell, and its images. */
function integrate(cells, f, images) {
  let sum = 0;
  for (const { corner, size, mass, tilt } of cells) {
    const nodes = (a) => GAUSS.map(([u, w]) => [corner[a] + u * size[a], w * (1 + tilt[a] * (2 * u - 1))]);
    for (const [x, wx] of nodes(0)) {
      for (const [y, wy] of nodes(1))
        for (const [z, wz] of nodes(2)) sum += mass * wx * wy * wz * images(f, x, y, z);
    }
  }
  return sum;
}
const mirrors = (f, x, y, z) => (f(x, y, z) + f(-x, y, z) + f(x, -y, z) + f(-x, -y, z)) / 4;
const even = (f, x, y, z) => (mirrors(f, x, y, z) + mirrors(f, y, x, z)) / 2;
const odd = (f, x, y, z) => (f(x, y, z) + f(x, -y, z) - f(-x, y, z) - f(-x, -y, z)) / 2;

/** The solution of (eps g')' = eps k^2 g with g(0) = value and eps g'(0) = flux. */
function axialSolution({ levels, permittivity }, k, value, flux) {
  return (z) => {
    let [g, current, at] = [value, flux, 0];
    const stops =
      z > 0
        ? [...levels.filter((l) => l > 0 && l < z), z]
        : [...levels.filter((l) => l < 0 && l > z).reverse(), z];
    for (const stop of stops) {
      const eps =
        permittivity[
          Math.max(
            0,
            levels.findLastIndex((l) => l < (at + stop) / 2),
          )
        ];
      const [cosh, sinh] = [Math.cosh(k * (stop - at)), Math.sinh(k * (stop - at))];
      [g, current, at] = [g * cosh + (current * sinh) / (eps * k), g * eps * k * sinh + current * cosh, stop];
    }
    return g;
  };
}

const CUBE = { levels: [-1, 0, 1], permittivity: [1, 1], mirrors: [false, false] };

const anyProfile = fc
  .record({
    below: fc.constantFrom(0.25, 0.6, 1),
    above: fc.constantFrom(0.75, 1),
    cuts: fc.uniqueArray(fc.integer({ min: -999, max: 999 }), { maxLength: 60, size: 'max' }),
    media: fc.array(fc.constantFrom(1, 2.6, 3.9, 7, 22), { minLength: 62, maxLength: 62 }),
  })
  .map(({ below, above, cuts, media }) => {
    const inner = cuts.filter((c) => c !== 0).map((c) => (c / 1000) * (c < 0 ? below : above));
    const levels = [-below, 0, above, ...inner].sort((a, b) => a - b);
    return { levels, permittivity: media.slice(0, levels.length - 1), mirrors: [false, false] };
  });

describe("the uniform cube's tables", () => {
  const cells = greensCells(CUBE, 'potential', 4);

  it('give each face a sixth', () => {
    const top = cells.filter(({ corner, size }) => size[2] === 0 && corner[2] === 1);
    expect(integrate(top, () => 1, even)).toBeCloseTo(1 / 6, 6);
    expect(integrate(cells, () => 1, even)).toBeCloseTo(1, 6);
  });

  it('give the potential of a point charge just outside', () => {
    expect(
      integrate(cells, (x, y, z) => 1 / Math.hypot(x - 0.2, y - 0.3, z - 1.5), even) *
        Math.hypot(0.2, 0.3, 1.5),
    ).toBeCloseTo(1, 4);
  });

  it('converge as the fourth power of the cell size', () => {
    const harmonic = (x, y, z) =>
      x ** 4 + y ** 4 + z ** 4 - 3 * (x * x * y * y + y * y * z * z + z * z * x * x);
    const [coarse, fine] = [4, 8].map((n) => integrate(greensCells(CUBE, 'potential', n), harmonic, even));
    expect(Math.log2(coarse / fine)).toBeCloseTo(4, 0);
  });
});

describe("a layered box's tables", () => {
  it.each([2, 50, 1e4])('leave an interface in proportion to the permittivities, 1 and %d', (eps) => {
    const cells = greensCells(
      { levels: [-1, 0, 1], permittivity: [1, eps], mirrors: [false, false] },
      'potential',
      4,
    );
    expect(integrate(cells, (x, y, z) => Number(z < 0), even) * (1 + eps)).toBeCloseTo(1, 5);
  });

  it('conserve probability between films of very high contrast', () => {
    const profile = {
      levels: [-1, -0.5, -0.499, 0, 0.001, 0.5, 0.501, 1],
      permittivity: [1, 1e4, 1, 1e4, 1, 1e4, 1],
      mirrors: [false, false],
    };
    expect(integrate(greensCells(profile, 'potential', 4), () => 1, even)).toBeCloseTo(1, 5);
  });

  it.each([
    [true, false],
    [true, true],
  ])('reproduce a solution that is flat on mirrors %s, %s', (...mirrors) => {
    const profile = { levels: [-0.1, -0.02, 0, 0.2], permittivity: [2, 9, 4], mirrors };
    const lifted = { ...profile, levels: profile.levels.map((z) => z + 0.1) };
    const g = axialSolution(lifted, 0.9, 1, 0);
    const phi = mirrors[1]
      ? (x, y) => Math.cosh(x) * Math.cos(y)
      : (x, y, z) => (Math.cos(0.9 * x) * g(z + 0.1)) / g(0.1);
    expect(Math.abs(integrate(greensCells(profile, 'potential', 4), phi, even) - 1)).toBeLessThan(1e-4);
  });

  it('reproduce the value, flux and slope of exact solutions in up to 60 layers', () => {
    fc.assert(
      fc.property(anyProfile, (profile) => {
        const eps = profile.permittivity[profile.levels.indexOf(0)];
        const g = axialSolution(profile, Math.hypot(0.6, 0.4), 1, 0.3 * eps);
        const phi = (x, y, z) => (Math.cos(0.6 * x) + Math.sin(0.6 * x)) * Math.cos(0.4 * y) * g(z);
        const table = (quantity, n) => greensCells(profile, quantity, n);
        expect(Math.abs(integrate(table('potential', 4), phi, even) - 1)).toBeLessThan(1e-4);
        expect(Math.abs(integrate(table('axialFlux', 6), phi, even) / eps - 0.3)).toBeLessThan(3e-4);
        expect(Math.abs(integrate(table('lateralSlope', 4), phi, odd) - 0.6)).toBeLessThan(3e-4);
      }),
      { ...SEEDED, numRuns: 10 },
    );
  });
});
