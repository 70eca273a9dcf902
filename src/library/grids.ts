// Which patterns a layer has: their widths, spacings and planes.
import { toDigits } from '../../solvers/structure/numbers.js';
import { isUnder, type Planes } from '../technology/planes.js';
import type { Metal, Process } from '../technology/process.js';
import type { Context, Variation } from './library.js';

const WIDTHS = 6;
const WIDEST = 8;
const FEWEST_SPACINGS = 16;
/** The most from one spacing to the next. */
const SPACING_RATIO = 1.4;
/** In heights over the substrate. A neighbour there takes about a thousandth of the total. */
const FURTHEST = 20;
/** Only beyond a few thicknesses of the whole stack does a coupling settle to a power of the spacing. */
const STACKS = 3;

function geometric(first: number, ratio: number, count: number): number[] {
  return Array.from({ length: count }, (_, k) =>
    toDigits(first * ratio ** (k / (count - 1)), k > 0 && k + 1 < count ? 4 : 12),
  );
}

export function widthsOf({ minWidth }: Metal): number[] {
  return geometric(minWidth, WIDEST, WIDTHS);
}

export function spacingsOf({ dielectrics }: Process, { minSpacing, minWidth, top }: Metal): number[] {
  const stack = dielectrics.findLast(({ permittivity }) => permittivity > 1)?.top ?? 0;
  const ratio =
    Math.max(FURTHEST * top, FURTHEST * minSpacing, STACKS * stack, 2 * WIDEST * minWidth) / minSpacing;
  return geometric(
    minSpacing,
    ratio,
    Math.max(FEWEST_SPACINGS, 1 + Math.ceil(Math.log(ratio) / Math.log(SPACING_RATIO))),
  );
}

/** Each from the nearest outward. */
export function neighboursOf({ conductors }: Process, metal: Metal): { lower: Metal[]; upper: Metal[] } {
  return {
    lower: conductors.filter((other) => isUnder(other, metal) && other.top > 0).sort((a, b) => b.top - a.top),
    upper: conductors.filter((other) => isUnder(metal, other)),
  };
}

export function allPlanes(process: Process, metal: Metal): Planes[] {
  const { lower, upper } = neighboursOf(process, metal);
  return [undefined, ...lower.toReversed()].flatMap((below) =>
    [undefined, ...upper].map((above) => ({ below, above })),
  );
}

export function contextOf({ below, above }: Planes): Context {
  return { below: below?.name ?? null, above: above?.name ?? null };
}

export function planesOf({ conductors }: Process, { below, above }: Context): Planes {
  return {
    below: conductors.find(({ name }) => name === below),
    above: conductors.find(({ name }) => name === above),
  };
}

export const NOMINAL: Variation = { width: 0, spacing: 0, thickness: 0 };

/** Of the 27 combinations of less, nominal and more, those with one thickness. */
export function variationsAt(thickness: number, change: number): Variation[] {
  const steps = change > 0 ? [0, -change, change] : [0];
  return steps.flatMap((width) => steps.map((spacing) => ({ width, spacing, thickness })));
}
