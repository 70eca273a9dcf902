import fc from 'fast-check';
import { expect } from 'vitest';

export const SEEDED = { seed: 20261220 };

/** A Structure from a terse description. Conductors are `{ name: boxes }` or `{ name: { boxes, prisms, floating } }`. */
export function build({
  unit = 1e-6,
  dimensions = 3,
  box,
  boundary,
  background = 1,
  layers = [],
  regions = [],
  conductors,
}) {
  const scaled = (numbers) => numbers.map((x) => x * unit);
  const shapes = ({ boxes = [], prisms = [] }) => ({
    boxes: boxes.map(scaled),
    prisms: prisms.map(({ polygon, z }) => ({ polygon: polygon.map(scaled), z: scaled(z) })),
  });
  return {
    dimensions,
    domain: box && {
      box: scaled(box),
      boundary: [...boundary].map((c) => ({ n: 'neumann', g: 'ground', o: 'open' })[c]),
    },
    background: { permittivity: background },
    layers: layers.map(([top, permittivity], i) => ({ name: `layer${i}`, top: top * unit, permittivity })),
    regions: regions.map((region, i) => ({
      name: `region${i}`,
      permittivity: region.permittivity,
      ...shapes(region),
    })),
    conductors: Object.entries(conductors).map(([name, entry]) => ({
      name,
      floating: entry.floating ?? false,
      ...shapes(Array.isArray(entry) ? { boxes: entry } : entry),
    })),
  };
}

export function gapBetween(a, b) {
  return Math.max(...[0, 1, 2].flatMap((k) => [a[k] - b[k + 3], b[k] - a[k + 3]]));
}

/** A box with whole-number corners from `low` to `high`. */
export function anyBox(low, high, longest) {
  const side = fc
    .tuple(fc.integer({ min: low, max: high - 1 }), fc.integer({ min: 1, max: longest }))
    .map(([from, length]) => [from, Math.min(high, from + length)]);
  return fc.tuple(side, side, side).map(([x, y, z]) => [x[0], y[0], z[0], x[1], y[1], z[1]]);
}

/** One conductor for each box that touches none before it. */
export function apart(boxes) {
  const kept = boxes.filter((box, i) => boxes.slice(0, i).every((other) => gapBetween(box, other) > 0));
  return Object.fromEntries(kept.map((box, i) => [`c${i}`, [box]]));
}

/** A box as a prism, turned about the z axis. */
export function turned([x0, y0, z0, x1, y1, z1], angle) {
  const [c, s] = [Math.cos(angle), Math.sin(angle)];
  const corners = [
    [x0, y0],
    [x1, y0],
    [x1, y1],
    [x0, y1],
  ];
  return { polygon: corners.map(([x, y]) => [c * x - s * y, s * x + c * y]), z: [z0, z1] };
}

/** A first row against reference values: within four sigma and a share of the total. */
export function expectRow(result, expected, slack = 0.001, row = 0) {
  const total = Math.max(...expected);
  expect(result.matrix[row]).toHaveLength(expected.length);
  expected.forEach((value, column) => {
    expect(Math.abs(result.matrix[row][column] - value)).toBeLessThan(
      4 * result.sigma[row][column] + slack * total,
    );
  });
}

/** Two independent runs' first rows, the second times `factor`, within four sigma of their difference. */
export function expectSameRow(a, b, factor = 1) {
  expect(b.conductors).toEqual(a.conductors);
  a.matrix[0].forEach((value, column) => {
    const sigma = Math.hypot(a.sigma[0][column], factor * b.sigma[0][column]);
    expect(Math.abs(value - factor * b.matrix[0][column])).toBeLessThan(4 * sigma);
  });
}
