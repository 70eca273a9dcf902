// The heat kernel of (1 / k) d/dx k d/dx along one axis of a cuboid, between pairs of piecewise polynomials.
//
// It is a contour integral of the resolvent, and the resolvent is that of a chain of transmission lines, one
// an atom: a source loads its atom's two ends, and each atom passes on a share of the potential.
import { addScaled, dot } from '../../linalg/kernels/vector';
import { Complex } from './complex';
import { solveInterval } from './interval';
import * as at from './layout';

/** The admittance of an end that is held at nil. */
const SHORT: f64 = 1e60;
/** Beyond this many root times the kernel is below rounding. */
const REACH: f64 = 11.5;
/** A complex number for each point of the contour. */
const ROUND: usize = 16 * at.CONTOUR_POINTS;

// The record of an atom in the scratch, after what it passes to the right at each point.
const TANH = ROUND;
const ADMITTANCE_LEFT = ROUND + 16;
const PASSED_LEFT = ROUND + 32;
// Of a polynomial: the potential it makes at its atom's right end, then its share of a potential at the left end.
const RECEIVED = ROUND;

// The axis in hand, and the parts of the scratch.
let atoms: usize = 0;
let atomCount = 0;
let lines: usize = 0;
let polynomials: usize = 0;
let loads: usize = 0;
let square: usize = 0;
let rowBytes: usize = 0;

class Atom {
  @inline static length(a: i32): f64 {
    return load<f64>(atoms + at.ATOM_BYTES * a, at.ATOM_LENGTH);
  }

  @inline static coefficient(a: i32): f64 {
    return load<f64>(atoms + at.ATOM_BYTES * a, at.ATOM_COEFFICIENT);
  }

  @inline static first(a: i32): i32 {
    return load<i32>(atoms + at.ATOM_BYTES * a, at.ATOM_FIRST);
  }

  @inline static order(a: i32): i32 {
    return load<i32>(atoms + at.ATOM_BYTES * a, at.ATOM_ORDER);
  }

  @inline static entry(m: i32, n: i32): usize {
    return square + rowBytes * m + 8 * n;
  }
}

/** Stores the share of potential that a line passes toward a load, and returns the admittance seen through it. */
function throughLine(load: v128, own: v128, tanh: v128, passed: usize): v128 {
  const squared = Complex.times(tanh, tanh);
  const ratio = Complex.times(load, Complex.inverse(own));
  const even = Complex.plus(squared, 1);
  const odd = f64x2.add(tanh, tanh);
  const scale = Complex.inverse(f64x2.add(even, Complex.times(odd, ratio)));
  v128.store(passed, Complex.times(Complex.plus(f64x2.neg(squared), 1), scale));
  return Complex.times(Complex.times(own, scale), f64x2.add(Complex.times(even, ratio), odd));
}

function sweepRight(scratch: usize, root: v128, weight: v128, end: f64): v128 {
  let admittance = Complex.real(end);
  for (let a = 0; a < atomCount; a++) {
    const line = lines + at.HEAT_ATOM_BYTES * a;
    const first = Atom.first(a);
    const tanh = solveInterval(
      scratch,
      Complex.scaled(root, Atom.length(a) / 2),
      Atom.order(a),
      Complex.scaled(weight, Atom.length(a) / (4 * Atom.coefficient(a))),
      Atom.entry(first, first),
      rowBytes,
      loads + 16 * first,
    );
    v128.store(line + TANH, tanh);
    v128.store(line + ADMITTANCE_LEFT, admittance);
    admittance = throughLine(admittance, Complex.scaled(root, Atom.coefficient(a)), tanh, line + PASSED_LEFT);
  }
  return admittance;
}

function sweepLeft(point: usize, root: v128, weight: v128, end: f64, fromLeft: v128): void {
  let admittance = Complex.real(end);
  let right = Complex.times(weight, Complex.inverse(f64x2.add(admittance, fromLeft)));
  for (let a = atomCount - 1; a >= 0; a--) {
    const line = lines + at.HEAT_ATOM_BYTES * a;
    const own = Complex.scaled(root, Atom.coefficient(a));
    admittance = throughLine(admittance, own, v128.load(line + TANH), line + point);
    const passed = v128.load(line + point);
    const left = Complex.times(
      weight,
      Complex.inverse(f64x2.add(admittance, v128.load(line + ADMITTANCE_LEFT))),
    );
    const twiceAcross = Complex.scaled(Complex.times(left, passed), 2);
    const first = Atom.first(a);
    for (let m = first; m < first + Atom.order(a); m++) {
      // An odd polynomial loads the left end with the opposite sign.
      const parity: f64 = (m - first) & 1 ? -1 : 1;
      const source = v128.load(loads + 16 * m);
      const sent = Complex.times(
        source,
        Complex.plus(Complex.scaled(v128.load(line + PASSED_LEFT), parity), 1),
      );
      v128.store(polynomials + 2 * ROUND * m + point, Complex.times(sent, right));
      const received = Complex.times(source, Complex.plus(passed, parity));
      v128.store(polynomials + 2 * ROUND * m + RECEIVED + point, Complex.conjugate(received));
      const alike = Complex.times(
        source,
        f64x2.add(f64x2.add(left, right), Complex.scaled(twiceAcross, parity)),
      );
      const unlike = Complex.times(source, f64x2.sub(right, left));
      for (let n = m; n < first + Atom.order(a); n++) {
        const value = Complex.realOfProduct((n - m) & 1 ? unlike : alike, v128.load(loads + 16 * n));
        store<f64>(Atom.entry(m, n), load<f64>(Atom.entry(m, n)) + value);
      }
    }
    right = left;
  }
}

/** Completes a row right of the diagonal, and its column. What lies out of reach stays nil. */
function spread(a: i32, m: i32, reach: f64): void {
  for (let n = m + 1; n < Atom.first(a) + Atom.order(a); n++)
    store<f64>(Atom.entry(n, m), load<f64>(Atom.entry(m, n)));
  const sent = polynomials + 2 * ROUND * m;
  for (let b = a + 1, gap: f64 = 0; b < atomCount && gap < reach; gap += Atom.length(b++)) {
    for (let n = Atom.first(b); n < Atom.first(b) + Atom.order(b); n++) {
      const received = polynomials + 2 * ROUND * n + RECEIVED;
      let even = f64x2.splat(0);
      let odd = even;
      for (let point: usize = 0; point < ROUND; point += 32) {
        even = f64x2.add(even, f64x2.mul(v128.load(sent + point), v128.load(received + point)));
        odd = f64x2.add(odd, f64x2.mul(v128.load(sent + point, 16), v128.load(received + point, 16)));
      }
      const value = Complex.sumOfParts(f64x2.add(even, odd));
      store<f64>(Atom.entry(m, n), value);
      store<f64>(Atom.entry(n, m), value);
    }
    const line = lines + at.HEAT_ATOM_BYTES * b;
    for (let point: usize = 0; point < ROUND; point += 16)
      v128.store(sent + point, Complex.times(v128.load(sent + point), v128.load(line + point)));
  }
}

/** Leaves the kernel at one time between all the atoms' polynomials in the square. Times must rise. */
function fillSquare(axis: usize, scratch: usize, time: f64): void {
  for (let a = 0; a < atomCount; a++) {
    for (let m = Atom.first(a); m < Atom.first(a) + Atom.order(a); m++)
      for (let n = m; n < Atom.first(a) + Atom.order(a); n++) store<f64>(Atom.entry(m, n), 0);
  }
  for (let point: usize = 0; point < ROUND; point += 16) {
    const contour = load<usize>(axis, at.AXIS_CONTOUR) + 2 * point;
    const root = Complex.scaled(v128.load(contour), 1 / sqrt(time));
    const weight = Complex.scaled(v128.load(contour, 16), 1 / time);
    const fromLeft = sweepRight(scratch, root, weight, SHORT * load<i32>(axis, at.AXIS_ENDS));
    sweepLeft(point, root, weight, SHORT * load<i32>(axis, at.AXIS_ENDS + 4), fromLeft);
  }
  for (let a = 0; a < atomCount; a++)
    for (let m = Atom.first(a); m < Atom.first(a) + Atom.order(a); m++) spread(a, m, REACH * sqrt(time));
}

/** Once only the constant is left it is written exactly. Across a thin layer, the contour's rounding would swamp the rest. */
function fillSettled(steady: f64): void {
  memory.fill(square, 0, (rowBytes * rowBytes) >> 3);
  for (let a = 0; a < atomCount; a++) {
    for (let b = 0; b < atomCount && Atom.order(a) > 0; b++)
      if (Atom.order(b) > 0) store<f64>(Atom.entry(Atom.first(a), Atom.first(b)), steady);
  }
}

/** Takes the square from polynomials to shapes, which come in the order of their last polynomials. */
function writeTerm(axis: usize, row: usize, term: u32, factor: f64): void {
  const shapes = load<usize>(axis, at.AXIS_SHAPES);
  const end = shapes + at.SHAPE_BYTES * load<u32>(axis, at.AXIS_SHAPE_COUNT);
  const step = 8 * load<u32>(axis, at.AXIS_TERM_COUNT);
  let entry = load<usize>(axis, at.AXIS_TABLE) + 8 * term;
  for (let shape = shapes; shape < end; shape += at.SHAPE_BYTES) {
    const first = load<u32>(shape, at.SHAPE_FIRST);
    const length = load<u32>(shape, at.SHAPE_LENGTH);
    memory.fill(row, 0, 8 * (first + length));
    for (let k: u32 = 0; k < length; k++) {
      const weight = load<f64>(load<usize>(shape, at.SHAPE_WEIGHTS) + 8 * k);
      if (weight != 0) addScaled(row, factor * weight, Atom.entry(first + k, 0), first + length);
    }
    for (let other = shapes; other <= shape; other += at.SHAPE_BYTES, entry += step) {
      const from = row + 8 * load<u32>(other, at.SHAPE_FIRST);
      store<f64>(entry, dot(from, load<usize>(other, at.SHAPE_WEIGHTS), load<u32>(other, at.SHAPE_LENGTH)));
    }
  }
}

/** Fills a run of terms of an axis's table. The scratch starts at nil. */
export function tabulateAxis(axis: usize, scratch: usize, firstTerm: u32, endTerm: u32): void {
  const count = load<u32>(axis, at.AXIS_POLYNOMIALS);
  atoms = load<usize>(axis, at.AXIS_ATOMS);
  atomCount = load<i32>(axis, at.AXIS_ATOM_COUNT);
  lines = scratch + at.HEAT_FIXED_BYTES;
  polynomials = lines + at.HEAT_ATOM_BYTES * atomCount;
  loads = polynomials + 2 * ROUND * count;
  square = polynomials + at.HEAT_POLYNOMIAL_BYTES * count;
  rowBytes = 8 * count;
  for (let term = firstTerm; term < endTerm; term++) {
    const pair = load<usize>(axis, at.AXIS_TERMS) + 16 * term;
    if (load<f64>(pair) < load<f64>(axis, at.AXIS_SETTLED)) fillSquare(axis, scratch, load<f64>(pair));
    else fillSettled(load<f64>(axis, at.AXIS_STEADY));
    writeTerm(axis, loads + 16 * count, term, load<f64>(pair, 8));
  }
}
