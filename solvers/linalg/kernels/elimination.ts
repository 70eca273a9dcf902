// Blocked Gaussian elimination with row pivoting, on a square f64 matrix stored by columns.
import { PANEL } from './layout';
import { Tile } from './tile';
import { addScaled, scale } from './vector';

function swap(column: usize, i: u32, j: u32): void {
  const value = load<f64>(column + 8 * i);
  store<f64>(column + 8 * i, load<f64>(column + 8 * j));
  store<f64>(column + 8 * j, value);
}

/** Applies the steps from `from` to `to` to one column, down to row `rows`. */
function applySteps(
  a: usize,
  stride: u32,
  column: usize,
  from: u32,
  to: u32,
  rows: u32,
  pivots: usize,
): void {
  for (let k = from; k < to; k++) swap(column, k, load<u32>(pivots + 4 * k));
  for (let k = from; k < to; k++) {
    const value = load<f64>(column + 8 * k);
    if (value != 0) addScaled(column + 8 * (k + 1), -value, a + 8 * (k * stride + k + 1), rows - k - 1);
  }
}

/** Factors the columns from `from` to `to`. Pivots come from the first `count` rows. False if one is nil. */
function factorPanel(a: usize, size: u32, stride: u32, from: u32, to: u32, count: u32, pivots: usize): bool {
  for (let k = from; k < to; k++) {
    const column = a + 8 * k * stride;
    applySteps(a, stride, column, from, k, size, pivots);
    let pivot = k;
    for (let i = k + 1; i < count; i++)
      if (abs(load<f64>(column + 8 * i)) > abs(load<f64>(column + 8 * pivot))) pivot = i;
    if (!(abs(load<f64>(column + 8 * pivot)) > 0)) return false;
    store<u32>(pivots + 4 * k, pivot);
    for (let j = from; j <= k; j++) swap(a + 8 * j * stride, k, pivot);
    scale(column + 8 * (k + 1), 1 / load<f64>(column + 8 * k), size - k - 1);
  }
  return true;
}

/** Takes packed L times packed U from four columns, four rows at a time. */
function updateColumns(target: usize, end: usize, stride: u32, lower: usize, upper: usize, depth: u32): void {
  for (; target < end; target += 32, lower += 32 * depth)
    Tile.subtract(target, 8 * stride, upper, 8, 32, lower, 32, depth, 1);
}

/** Factors the panel that starts at column `from`, and packs it at `lower`: stride PANEL numbers. False if it is singular. */
export function beginPanel(
  a: usize,
  size: u32,
  stride: u32,
  count: u32,
  pivots: usize,
  lower: usize,
  from: u32,
): bool {
  const to = min<u32>(count, from + PANEL);
  if (!factorPanel(a, size, stride, from, to, count, pivots)) return false;
  for (let row = to & ~3, packed = lower; row < stride; row += 4) {
    for (let k = from; k < to; k++, packed += 32) {
      for (let i: u32 = 0; i < 4; i++)
        store<f64>(packed + 8 * i, row + i < to ? 0 : load<f64>(a + 8 * (k * stride + row + i)));
    }
  }
  return true;
}

/** Applies that panel to the columns from `first`, a multiple of four, up to `end`. `upper` holds 4 PANEL numbers. */
export function applyPanel(
  a: usize,
  stride: u32,
  count: u32,
  pivots: usize,
  lower: usize,
  from: u32,
  upper: usize,
  first: u32,
  end: u32,
): void {
  const to = min<u32>(count, from + PANEL);
  const top = to & ~3;
  for (let j = max(first, top); j < end; j += 4) {
    for (let i: u32 = 0; i < 4; i++) {
      const column = a + 8 * (j + i) * stride;
      if (j + i >= to) applySteps(a, stride, column, from, to, to, pivots);
      for (let k: u32 = 0; k < to - from; k++)
        store<f64>(upper + 32 * k + 8 * i, j + i < to ? 0 : load<f64>(column + 8 * (from + k)));
    }
    updateColumns(a + 8 * (j * stride + top), a + 8 * (j + 1) * stride, stride, lower, upper, to - from);
  }
}

/**
 * Eliminates the first `count` unknowns, leaving their factors in place and the Schur complement in the corner.
 * `scratch` holds (stride + 4) PANEL numbers. False if the leading block is singular.
 */
export function eliminate(a: usize, size: u32, stride: u32, count: u32, pivots: usize, scratch: usize): bool {
  const lower = scratch + 32 * PANEL;
  for (let from: u32 = 0; from < count; from += PANEL) {
    if (!beginPanel(a, size, stride, count, pivots, lower, from)) return false;
    applyPanel(a, stride, count, pivots, lower, from, scratch, 0, size);
  }
  return true;
}

/** Solves in place with a matrix that has been eliminated to the end. */
export function substitute(a: usize, size: u32, stride: u32, pivots: usize, x: usize): void {
  for (let from: u32 = 0; from < size; from += PANEL)
    applySteps(a, stride, x, from, min<u32>(size, from + PANEL), size, pivots);
  for (let k = size; k-- > 0;) {
    const column = a + 8 * k * stride;
    const value = load<f64>(x + 8 * k) / load<f64>(column + 8 * k);
    store<f64>(x + 8 * k, value);
    addScaled(x, -value, column, k);
  }
}
