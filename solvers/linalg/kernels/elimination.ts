// Blocked Gaussian elimination with row pivoting, on a square f64 matrix stored by columns.
import { PANEL } from './layout';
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

function subtractPair(target: usize, upper: v128, lower: v128): void {
  v128.store(target, f64x2.sub(v128.load(target), upper));
  v128.store(target, f64x2.sub(v128.load(target, 16), lower), 16);
}

/** Takes packed L times packed U from four columns, four rows at a time. */
function updateColumns(target: usize, end: usize, stride: u32, lower: usize, upper: usize, depth: u32): void {
  for (; target < end; target += 32) {
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    let t0 = s0;
    let t1 = s0;
    let t2 = s0;
    let t3 = s0;
    for (let u = upper; u < upper + 32 * depth; u += 32, lower += 32) {
      const first = v128.load(lower);
      const second = v128.load(lower, 16);
      const u0 = v128.load64_splat(u);
      s0 = f64x2.add(s0, f64x2.mul(first, u0));
      t0 = f64x2.add(t0, f64x2.mul(second, u0));
      const u1 = v128.load64_splat(u, 8);
      s1 = f64x2.add(s1, f64x2.mul(first, u1));
      t1 = f64x2.add(t1, f64x2.mul(second, u1));
      const u2 = v128.load64_splat(u, 16);
      s2 = f64x2.add(s2, f64x2.mul(first, u2));
      t2 = f64x2.add(t2, f64x2.mul(second, u2));
      const u3 = v128.load64_splat(u, 24);
      s3 = f64x2.add(s3, f64x2.mul(first, u3));
      t3 = f64x2.add(t3, f64x2.mul(second, u3));
    }
    subtractPair(target, s0, t0);
    subtractPair(target + 8 * stride, s1, t1);
    subtractPair(target + 16 * stride, s2, t2);
    subtractPair(target + 24 * stride, s3, t3);
  }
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
