// The mean of one element's exact potential or normal field over another that is close, by Genz and Malik's adaptive
// rule of degree 7. It halves a cell along its rougher direction, so a thin strip costs little more than a square.
import { desk, Four, isPlane, tolerance, Two } from './context';
import { normalField, potential } from './exact';
import * as at from './layout';
import { fieldsZ, NOISE, potentialOfFour, suitsSingles } from './single';

const INNER = 0.35856858280031806;
const OUTER = 0.9486832980505138;
const DIAGONAL = 0.6882472016116853;
const MOST_VISITS = 4000;
/** The rule of degree 5 that judges a cell is itself this much further off. */
const ALLOWANCE = 2;
/** Single precision serves where its noise is under this share of the tolerance. */
const NOISE_SHARE = 0.2;

// The outer element along the inner one's axes: its middle, u, v and twist, each as x, y and z.
class Outer {
  @inline static coordinate(k: u32, s: v128, t: v128): v128 {
    const terms = desk + at.DESK_POINTS + 8 * k;
    const alongS = Two.plus(
      t,
      v128.load64_splat(terms, at.ELEMENT_TWIST),
      v128.load64_splat(terms, at.ELEMENT_U),
    );
    return Two.dot(s, t, alongS, v128.load64_splat(terms, at.ELEMENT_V), v128.load64_splat(terms));
  }

  @inline static single(address: usize): v128 {
    return f32x4.splat(f32(load<f64>(address)));
  }

  @inline static coordinates(k: u32, s: v128, t: v128): v128 {
    const terms = desk + at.DESK_POINTS + 8 * k;
    const alongS = Four.plus(t, Outer.single(terms + at.ELEMENT_TWIST), Outer.single(terms + at.ELEMENT_U));
    return Four.plus(s, alongS, Four.plus(t, Outer.single(terms + at.ELEMENT_V), Outer.single(terms)));
  }
}

function place(outer: usize, inner: usize): void {
  for (let term: u32 = 0; term < 96; term += 24) {
    const x = load<f64>(outer + term) - (term == 0 ? load<f64>(inner) : 0);
    const y = load<f64>(outer + term, 8) - (term == 0 ? load<f64>(inner, 8) : 0);
    const z = load<f64>(outer + term, 16) - (term == 0 ? load<f64>(inner, 16) : 0);
    for (let k: u32 = 0, axis = inner + at.ELEMENT_AXES; k < 24; k += 8, axis += 24)
      store<f64>(
        desk + at.DESK_POINTS + term + k,
        x * load<f64>(axis) + y * load<f64>(axis, 8) + z * load<f64>(axis, 16),
      );
  }
}

/** The sum at two opposite points of a cell, which is a centre and two half-widths. */
function pair(outer: usize, inner: usize, isFlux: bool, cell: usize, ds: f64, dt: f64): f64 {
  const s = Two.plus(f64x2(ds, -ds), v128.load64_splat(cell, 16), v128.load64_splat(cell));
  const t = Two.plus(f64x2(dt, -dt), v128.load64_splat(cell, 24), v128.load64_splat(cell, 8));
  const x = Outer.coordinate(0, s, t);
  const y = Outer.coordinate(1, s, t);
  const z = Outer.coordinate(2, s, t);
  const slopes = outer + at.ELEMENT_SLOPES;
  const density = Two.dot(s, t, v128.load64_splat(slopes), v128.load64_splat(slopes, 8), f64x2.splat(1));
  return Two.sum(f64x2.mul(density, isFlux ? normalField(inner, x, y, z) : potential(inner, x, y, z)));
}

/** In single precision, the sums at that pair of points and at the pair a quarter turn on. */
function twoPairs(outer: usize, inner: usize, isFlux: bool, cell: usize, ds: f32, dt: f32): v128 {
  const s = Four.plus(f32x4(ds, -dt, -ds, dt), Outer.single(cell + 16), Outer.single(cell));
  const t = Four.plus(f32x4(dt, ds, -dt, -ds), Outer.single(cell + 24), Outer.single(cell + 8));
  const x = Outer.coordinates(0, s, t);
  const y = Outer.coordinates(1, s, t);
  const value = potentialOfFour(inner, x, y, Outer.coordinates(2, s, t), isFlux);
  const slopes = outer + at.ELEMENT_SLOPES;
  const density = Four.plus(s, Outer.single(slopes), Four.plus(t, Outer.single(slopes + 8), f32x4.splat(1)));
  const four = f32x4.mul(density, isFlux ? fieldsZ : value);
  return f64x2.promote_low_f32x4(f32x4.add(four, v128.shuffle<f32>(four, four, 2, 3, 0, 1)));
}

// The rule's sums over one cell, each of two points or of four.
let centre: f64 = 0;
let innerS: f64 = 0;
let innerT: f64 = 0;
let outerS: f64 = 0;
let outerT: f64 = 0;
let corners: f64 = 0;
let diagonals: f64 = 0;

function sampleDoubles(outer: usize, inner: usize, isFlux: bool, cell: usize): void {
  centre = pair(outer, inner, isFlux, cell, 0, 0);
  innerS = pair(outer, inner, isFlux, cell, INNER, 0);
  outerS = pair(outer, inner, isFlux, cell, OUTER, 0);
  innerT = isPlane ? centre : pair(outer, inner, isFlux, cell, 0, INNER);
  outerT = isPlane ? centre : pair(outer, inner, isFlux, cell, 0, OUTER);
  corners = isPlane
    ? 2 * outerS
    : pair(outer, inner, isFlux, cell, OUTER, OUTER) + pair(outer, inner, isFlux, cell, OUTER, -OUTER);
  const falling = pair(outer, inner, isFlux, cell, DIAGONAL, -DIAGONAL);
  diagonals = falling + (isPlane ? falling : pair(outer, inner, isFlux, cell, DIAGONAL, DIAGONAL));
}

function sampleSingles(outer: usize, inner: usize, isFlux: bool, cell: usize): void {
  centre = f64x2.extract_lane(twoPairs(outer, inner, isFlux, cell, 0, 0), 0);
  const near = twoPairs(outer, inner, isFlux, cell, f32(INNER), 0);
  const far = twoPairs(outer, inner, isFlux, cell, f32(OUTER), 0);
  innerS = f64x2.extract_lane(near, 0);
  innerT = f64x2.extract_lane(near, 1);
  outerS = f64x2.extract_lane(far, 0);
  outerT = f64x2.extract_lane(far, 1);
  corners = Two.sum(twoPairs(outer, inner, isFlux, cell, f32(OUTER), f32(OUTER)));
  diagonals = Two.sum(twoPairs(outer, inner, isFlux, cell, f32(DIAGONAL), f32(DIAGONAL)));
}

/** For a unit charge on the inner element. */
export function meanOver(outer: usize, inner: usize, isFlux: bool): f64 {
  place(outer, inner);
  const area = load<f64>(inner, at.ELEMENT_AREA);
  // Nearly coplanar elements have next to no flux, which needs no digits of its own.
  const floor: f64 = isFlux ? 0.02 * min(1, area / load<f64>(outer, at.ELEMENT_AREA)) : isPlane ? area : 0;
  const reach = f64(load<f32>(outer, at.ELEMENT_RADIUS) + load<f32>(inner, at.ELEMENT_RADIUS));
  const noise = NOISE * (isFlux ? 1 : reach);
  let isSingle = suitsSingles(inner);
  const cells = desk + at.DESK_CELLS;
  v128.store(cells, f64x2.splat(0));
  v128.store(cells, f64x2.splat(1), 16);
  let sum: f64 = 0;
  let scale = floor;
  for (let cell = cells, visits = 0; cell >= cells; visits++) {
    if (isSingle) sampleSingles(outer, inner, isFlux, cell);
    else sampleDoubles(outer, inner, isFlux, cell);
    const share = load<f64>(cell, 16) * load<f64>(cell, 24);
    const seventh =
      (share / 19683) *
      (-1908 * centre +
        2940 * (innerS + innerT) +
        1020 * (outerS + outerT) +
        200 * corners +
        1714.75 * diagonals);
    const fifth =
      (share / 1458) * (-971 * centre + 735 * (innerS + innerT) + 65 * (outerS + outerT) + 50 * corners);
    // The first cell tells the size of the result.
    if (isSingle && !(noise < NOISE_SHARE * tolerance * max(scale, abs(seventh)))) {
      isSingle = false;
      continue;
    }
    scale = max(scale, abs(sum) + abs(seventh));
    const isLast = visits >= MOST_VISITS || cell == cells + (at.MOST_CELLS - 1) * at.CELL_BYTES;
    if (isLast || !(abs(seventh - fifth) > ALLOWANCE * tolerance * scale)) {
      sum += seventh;
      cell -= at.CELL_BYTES;
      continue;
    }
    // Fourth differences. Where both are slight the roughness is mixed, and the wider side is halved.
    const slight = abs(seventh - fifth) / share;
    const roughS =
      abs(innerS - centre - (outerS - centre) / 7) +
      (slight * load<f64>(cell, 16)) / (load<f64>(cell, 16) + load<f64>(cell, 24));
    const roughT =
      abs(innerT - centre - (outerT - centre) / 7) +
      (slight * load<f64>(cell, 24)) / (load<f64>(cell, 16) + load<f64>(cell, 24));
    const axis = cell + (isPlane || roughS >= roughT ? 0 : 8);
    const half = load<f64>(axis, 16) / 2;
    store<f64>(axis, half, 16);
    v128.store(cell, v128.load(cell), at.CELL_BYTES);
    v128.store(cell, v128.load(cell, 16), at.CELL_BYTES + 16);
    store<f64>(axis, load<f64>(axis) + half, at.CELL_BYTES);
    store<f64>(axis, load<f64>(axis) - half);
    cell += at.CELL_BYTES;
  }
  return sum / area;
}
