// Values between a table's widths and spacings.
import type { Capacitances, Grid } from './library.js';

export const INTERPOLATIONS = ['smooth', 'bilinear'] as const;

export type Interpolation = (typeof INTERPOLATIONS)[number];

interface Axes {
  readonly widths: readonly number[];
  readonly spacings: readonly number[];
}

/** In F/m. */
export interface Values {
  readonly total: number;
  readonly coupling: number;
  readonly below: number;
  readonly above: number;
}

/** Added before taking a logarithm, in F/m, since between planes a coupling dies away to rounding. */
const FLOOR = 1e-16;

/** The weights of the polynomial through the `count` nodes nearest x, and the first of those nodes. */
function stencil(nodes: readonly number[], x: number, count: number): { first: number; weights: number[] } {
  const below = nodes.findLastIndex((node) => node <= x);
  const first = Math.max(0, Math.min(nodes.length - count, below + 1 - count / 2));
  const near = nodes.slice(first, first + count);
  return {
    first,
    weights: near.map((own) =>
      near.reduce((weight, other) => (other === own ? weight : (weight * (x - other)) / (own - other)), 1),
    ),
  };
}

/** Inside the nodes, a cubic in the logarithms of both; outside them, a straight line. */
function along(
  nodes: readonly number[],
  x: number,
  valueAt: (i: number) => number,
  how: Interpolation,
): number {
  const isSmooth = how === 'smooth' && x >= nodes[0] && x <= nodes[nodes.length - 1];
  const { first, weights } = isSmooth ? stencil(nodes.map(Math.log), Math.log(x), 4) : stencil(nodes, x, 2);
  const sum = (of: (value: number) => number): number =>
    weights.reduce((total, weight, k) => total + weight * of(valueAt(first + k)), 0);
  return Math.max(
    0,
    isSmooth ? Math.exp(sum((value) => Math.log(value + FLOOR))) - FLOOR : sum((value) => value),
  );
}

/** Beyond the last spacing a neighbour's effect dies as a power: the square over a plane, or faster if it already does. */
function beyond(spacings: readonly number[], row: readonly number[], spacing: number): number {
  const [before, last] = spacings.slice(-2);
  const lone = row[spacings.length];
  const [earlier, effect] = row.slice(-3, -1).map((value) => value - lone);
  const power = Math.log(earlier / effect) / Math.log(last / before);
  return lone + effect * (last / spacing) ** (power > 2 ? power : 2);
}

function valueIn(
  { widths, spacings }: Axes,
  grid: Grid,
  width: number,
  spacing: number,
  how: Interpolation,
): number {
  const atWidth = (i: number): number =>
    spacing > spacings[spacings.length - 1]
      ? beyond(spacings, grid[i], spacing)
      : along(spacings, spacing, (j) => grid[i][j], how);
  return along(widths, width, atWidth, how);
}

export function valuesOf(coupling: number, below: number, above: number): Values {
  return { total: 2 * coupling + below + above, coupling, below, above };
}

/** `bilinear` is the rule of Gong and others, "A parasitic extraction method of VLSI interconnects for pre-route timing analysis". */
export function interpolate(
  axes: Axes,
  { coupling, toBelow, toAbove }: Capacitances,
  width: number,
  spacing: number,
  how: Interpolation,
): Values {
  const [c, b, a] = [coupling, toBelow, toAbove].map((grid) => valueIn(axes, grid, width, spacing, how));
  return valuesOf(c, b, a);
}
