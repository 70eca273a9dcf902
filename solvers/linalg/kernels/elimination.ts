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

/**
 * Eliminates the first `count` unknowns, leaving their factors in place and the Schur complement in the corner.
 * `scratch` holds (stride + 4) PANEL numbers. False if the leading block is singular.
 */
export function eliminate(a: usize, size: u32, stride: u32, count: u32, pivots: usize, scratch: usize): bool {
  const lower = scratch + 32 * PANEL;
  for (let from: u32 = 0; from < count; from += PANEL) {
    const to = min<u32>(count, from + PANEL);
    if (!factorPanel(a, size, stride, from, to, count, pivots)) return false;
    const depth = to - from;
    const top = to & ~3;
    for (let row = top, packed = lower; row < stride; row += 4) {
      for (let k = from; k < to; k++, packed += 32) {
        for (let i: u32 = 0; i < 4; i++)
          store<f64>(packed + 8 * i, row + i < to ? 0 : load<f64>(a + 8 * (k * stride + row + i)));
      }
    }
    for (let j = top; j < size; j += 4) {
      for (let i: u32 = 0; i < 4; i++) {
        const column = a + 8 * (j + i) * stride;
        if (j + i >= to) applySteps(a, stride, column, from, to, to, pivots);
        for (let k: u32 = 0; k < depth; k++)
          store<f64>(scratch + 32 * k + 8 * i, j + i < to ? 0 : load<f64>(column + 8 * (from + k)));
      }
      updateColumns(a + 8 * (j * stride + top), a + 8 * (j + 1) * stride, stride, lower, scratch, depth);
    }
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
