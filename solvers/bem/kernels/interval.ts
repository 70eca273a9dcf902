// -u'' + w^2 u = f on [-1, 1] with u = 0 at both ends, for complex w and orthonormal Legendre polynomials f.
//
// The solution operator D is semiseparable in each parity, and so is M = 1 - w^2 D. Both follow without
// cancellation from s(n) = i(n + 1, w) / (w i(n, w)), a ratio of modified spherical Bessel functions.
import { Complex } from './complex';
import * as at from './layout';

/** Above this size of w the ratios are stable going up, and below it their continued fraction is short. */
const LARGE: f64 = 16;

/** For a large w with a positive real part. exp(-2 w) is a short series, squared eight times. */
function largeCoth(w: v128): v128 {
  if (f64x2.extract_lane(w, 0) > 19) return Complex.real(1);
  let decay = Complex.real(1);
  for (let k = 14; k > 0; k--)
    decay = Complex.plus(Complex.times(decay, Complex.scaled(w, -1 / f64(128 * k))), 1);
  for (let k = 0; k < 8; k++) decay = Complex.times(decay, decay);
  return Complex.times(Complex.plus(decay, 1), Complex.inverse(Complex.plus(f64x2.neg(decay), 1)));
}

/** Stores s(0) to s(order), from 1 / s(n) = 2 n + 3 + w^2 s(n + 1). */
function writeRatios(ratios: usize, w: v128, squared: v128, order: i32): void {
  const size = sqrt(Complex.sumOfParts(f64x2.mul(w, w)));
  if (size > LARGE) {
    const inverse = Complex.inverse(squared);
    let s = Complex.times(Complex.plus(Complex.times(w, largeCoth(w)), -1), inverse);
    for (let n = 0; n <= order; n++) {
      v128.store(ratios + 16 * n, s);
      s = Complex.times(Complex.plus(Complex.inverse(s), -f64(2 * n + 3)), inverse);
    }
    return;
  }
  let n = order + 1 + i32(6 * sqrt(size) + 0.4 * size);
  for (let s = Complex.real(1 / f64(2 * n + 5)); n >= 0; n--) {
    s = Complex.inverse(Complex.plus(Complex.times(squared, s), f64(2 * n + 3)));
    if (n <= order) v128.store(ratios + 16 * n, s);
  }
}

function addAt(block: usize, line: usize, m: i32, n: i32, value: f64): void {
  store<f64>(block + line * m + 8 * n, load<f64>(block + line * m + 8 * n) + value);
}

/**
 * Adds the real part of `weight` D to the upper triangle of a block whose rows are `line` bytes apart. Stores at
 * `loads` how much of each polynomial's source leaves by the right end. Returns tanh w.
 */
export function solveInterval(
  scratch: usize,
  w: v128,
  order: i32,
  weight: v128,
  block: usize,
  line: usize,
  loads: usize,
): v128 {
  const squared = Complex.times(w, w);
  const ratios = scratch;
  // Column n of M, which is column n - 2 times a number.
  const column = scratch + 16 * (at.MOST_ORDER + 2);
  writeRatios(ratios, w, squared, order);
  const first = v128.load(ratios);
  const tanhOverW = Complex.inverse(Complex.plus(Complex.times(squared, first), 1));
  for (let n = 0; n < order; n++) {
    let diagonal: v128;
    if (n < 2) {
      v128.store(column + 16 * n, n == 0 ? tanhOverW : Complex.scaled(first, 3));
      diagonal = Complex.times(first, n == 0 ? tanhOverW : v128.load(ratios, 16));
    } else {
      const low = v128.load(ratios + 16 * (n - 2));
      const pair = Complex.times(low, v128.load(ratios + 16 * (n - 1)));
      const link = Complex.scaled(pair, sqrt(f64(2 * n + 1) / f64(2 * n - 3)));
      let passed = link;
      for (let m = n & 1; m < n; m += 2) {
        passed = Complex.times(link, v128.load(column + 16 * m));
        addAt(block, line, m, n, -Complex.realOfProduct(weight, passed));
        v128.store(column + 16 * m, Complex.times(squared, passed));
      }
      const reflected = Complex.times(Complex.times(squared, link), passed);
      const own = Complex.scaled(pair, f64((2 * n + 1) * (2 * n - 1)));
      v128.store(column + 16 * n, f64x2.add(own, Complex.times(squared, reflected)));
      const next = Complex.plus(Complex.scaled(v128.load(ratios + 16 * n), f64(2 * n - 1)), 1);
      diagonal = f64x2.sub(Complex.times(pair, next), reflected);
    }
    addAt(block, line, n, n, Complex.realOfProduct(weight, diagonal));
    v128.store(
      loads + 16 * n,
      Complex.scaled(v128.load(column + 16 * (n & 1)), n & 1 ? 0.5 / sqrt(3.0) : 0.5),
    );
  }
  return Complex.times(w, tanhOverW);
}
