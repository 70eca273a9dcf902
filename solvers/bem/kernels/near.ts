// The integrals of 1 / R and z / R^3 against an element's polynomials, from one point on or near it.
// A rectangle is done in closed form. Any other element, and a rectangle that is thin beside its distance,
// takes the closed form along its lines and graded Gauss rules across them (Yu and Wang, section 4.1).
import * as at from './layout';
import { integrateLines } from './line';
import { Moments } from './moments';

/** Points in each interval across the lines, and where their rule begins. */
const POINTS = 6;
const RULE = (POINTS * (POINTS - 1)) / 2;
/** In half heights: the first interval beside a point on the element itself. */
const FINEST: f64 = 1e-5;

function solidAngle(x: f64, y: f64, z: f64): f64 {
  return Math.atan((x * y) / (z * Math.sqrt(x * x + y * y + z * z)));
}

/** The difference between a pair of edges of x^power times one of their line integrals. */
function acrossEdges(lines: usize, k: i32, edges: v128, power: i32): f64 {
  let terms = v128.load(lines + 16 * k);
  for (let i = 0; i < power; i++) terms = f64x2.mul(terms, edges);
  return f64x2.extract_lane(terms, 1) - f64x2.extract_lane(terms, 0);
}

/**
 * With I and K the moments of 1 / R and 1 / R^3 about the foot of the point, the divergence theorem gives
 * K(i, j) = (i - 1) I(i - 2, j) - edges, and (i + j + 1) I(i, j) = edges - z^2 K(i, j).
 */
function rectangle(scratch: usize, x: f64, y: f64, z: f64, width: f64, height: f64, nu: i32, nv: i32): void {
  const table = scratch + at.SCRATCH_MOMENTS;
  const xs = f64x2(-width - x, width - x);
  const ys = f64x2(-height - y, height - y);
  const alongY = scratch + at.SCRATCH_LINES;
  const alongX = alongY + 128;
  const zz = f64x2.splat(z * z);
  integrateLines(f64x2.splat(-height - y), f64x2.splat(height - y), f64x2.add(f64x2.mul(xs, xs), zz), alongY);
  integrateLines(f64x2.splat(-width - x), f64x2.splat(width - x), f64x2.add(f64x2.mul(ys, ys), zz), alongX);
  for (let j = 0; j < nv; j++) {
    for (let i = 0; i < nu; i++) {
      let zk: f64;
      if (z == 0) zk = 0;
      else if (i > 0)
        zk =
          z *
          ((i > 1 ? f64(i - 1) * load<f64>(Moments.at(table, i - 2, j)) : 0) -
            acrossEdges(alongY, j, xs, i - 1));
      else if (j > 0)
        zk =
          z *
          ((j > 1 ? f64(j - 1) * load<f64>(Moments.at(table, 0, j - 2)) : 0) -
            acrossEdges(alongX, 0, ys, j - 1));
      else {
        const top = solidAngle(width - x, height - y, z) - solidAngle(-width - x, height - y, z);
        zk = top - solidAngle(width - x, -height - y, z) + solidAngle(-width - x, -height - y, z);
      }
      const edges = acrossEdges(alongY, j, xs, i + 1) + acrossEdges(alongX, i, ys, j + 1);
      v128.store(Moments.at(table, i, j), f64x2((edges - z * zk) / f64(i + j + 1), zk));
    }
  }
  for (let j = 0; j < nv; j++) Moments.recentre(Moments.at(table, 0, j), 16, nu, x, width);
  for (let i = 0; i < nu; i++) Moments.recentre(Moments.at(table, i, 0), 16 * at.MOST_NODES, nv, y, height);
}

// The element and the point of the sweep in hand. If the lines run along v, the two directions have changed places.
let pointX: f64 = 0;
let pointY: f64 = 0;
let pointZ: f64 = 0;
let halfWidth: f64 = 0;
let halfHeight: f64 = 0;
let skew: f64 = 0;
let taper: f64 = 0;
let alongCount = 0;
let acrossCount = 0;
let alongStride: usize = 0;
let acrossStride: usize = 0;

function sweepInterval(scratch: usize, rules: usize, from: f64, to: f64): void {
  const lines = scratch + at.SCRATCH_LINES;
  const one = scratch + at.SCRATCH_SHIFTED;
  for (let g = RULE; g < RULE + POINTS; g += 2) {
    const v = f64x2.add(
      f64x2.splat((from + to) / 2),
      f64x2.mul(f64x2.splat((to - from) / 2), v128.load(rules + 8 * g, at.RULES_POINTS)),
    );
    const middle = f64x2.sub(f64x2.mul(f64x2.splat(skew), v), f64x2.splat(pointX));
    const half = f64x2.add(f64x2.splat(halfWidth), f64x2.mul(f64x2.splat(taper), v));
    const dy = f64x2.sub(f64x2.mul(f64x2.splat(halfHeight), v), f64x2.splat(pointY));
    integrateLines(
      f64x2.sub(middle, half),
      f64x2.add(middle, half),
      f64x2.add(f64x2.mul(dy, dy), f64x2.splat(pointZ * pointZ)),
      lines,
    );
    for (let lane = 0; lane < 2; lane++) {
      const level = lane == 0 ? f64x2.extract_lane(v, 0) : f64x2.extract_lane(v, 1);
      for (let k = 0; k < alongCount; k++) {
        const entry = lines + 16 * k + 8 * lane;
        v128.store(one + 16 * k, f64x2(load<f64>(entry), pointZ * load<f64>(entry, 64)));
      }
      Moments.recentre(one, 16, alongCount, pointX - skew * level, halfWidth + taper * level);
      let weight = (load<f64>(rules + 8 * (g + lane), at.RULES_WEIGHTS) * halfHeight * (to - from)) / 2;
      for (let l = 0; l < acrossCount; l++, weight *= level) {
        for (let k = 0; k < alongCount; k++) {
          const entry = scratch + at.SCRATCH_MOMENTS + alongStride * k + acrossStride * l;
          v128.store(
            entry,
            f64x2.add(v128.load(entry), f64x2.mul(f64x2.splat(weight), v128.load(one + 16 * k))),
          );
        }
      }
    }
  }
}

/** Whether a slanted side passes too near the point for one rule to span an interval. The side is at 1 or -1. */
function isGrazed(side: f64, middle: f64, half: f64): bool {
  const slope = skew + side * taper;
  const dx = pointX - side * halfWidth;
  const squared = slope * slope + halfHeight * halfHeight;
  const beyond = max<f64>(0, abs((dx * slope + pointY * halfHeight) / squared - middle) - half);
  const aside = (dx * halfHeight - pointY * slope) / squared;
  return slope != 0 && beyond * beyond + aside * aside + (pointZ * pointZ) / squared < 0.8 * half * half;
}

/** The lines' ends race past the point where a side is nearly parallel to them, so intervals are halved there too. */
function sweepHalves(scratch: usize, rules: usize, from: f64, to: f64): void {
  const middle = (from + to) / 2;
  const half = (to - from) / 2;
  if (half > FINEST && (isGrazed(1, middle, half) || isGrazed(-1, middle, half))) {
    sweepHalves(scratch, rules, from, middle);
    sweepHalves(scratch, rules, middle, to);
  } else sweepInterval(scratch, rules, from, to);
}

/** No sliver is left at either end: at a triangle's apex its lines would have no length to divide by. */
function sweepBetween(scratch: usize, rules: usize, from: f64, to: f64, first: f64): void {
  const limit = 1 - first / 10;
  const low = abs(from) > limit ? copysign<f64>(1, from) : from;
  const high = abs(to) > limit ? copysign<f64>(1, to) : to;
  if (high > low) sweepHalves(scratch, rules, low, high);
}

/** Intervals grow threefold from the line nearest to the point, starting at its distance. */
function sweep(scratch: usize, rules: usize): void {
  let nearest = max<f64>(-1, min<f64>(1, pointY / halfHeight));
  const beyond = pointX - skew * nearest;
  const outside = abs(beyond) - (halfWidth + taper * nearest);
  let aside = abs(pointY - halfHeight * nearest);
  let length = halfHeight;
  if (outside > 0) {
    // The nearest point is on a side, which may be slanted.
    const slope = skew + copysign<f64>(1, beyond) * taper;
    const dx = pointX - copysign<f64>(halfWidth, beyond);
    length = Math.hypot(slope, halfHeight);
    nearest = max<f64>(-1, min<f64>(1, (dx * slope + pointY * halfHeight) / (length * length)));
    aside = Math.hypot(dx - slope * nearest, pointY - halfHeight * nearest);
  }
  const first = max(FINEST, Math.hypot(aside, pointZ) / max(length, abs(skew) + abs(taper)));
  Moments.clear(scratch + at.SCRATCH_MOMENTS);
  if (first >= 2.5) {
    sweepInterval(scratch, rules, -1, 1);
    return;
  }
  for (let from: f64 = 0, to = first; from < 1 + abs(nearest); from = to, to *= 3) {
    sweepBetween(scratch, rules, nearest + from, nearest + to, first);
    sweepBetween(scratch, rules, nearest - to, nearest - from, first);
  }
}

/** From a point in the element's frame. The result is left at SCRATCH_ONE. */
export function integrateNear(scratch: usize, rules: usize, source: usize, x: f64, y: f64, z: f64): void {
  const width = load<f64>(source, at.SOURCE_WIDTH);
  const height = load<f64>(source, at.SOURCE_HEIGHT);
  const nu = load<i32>(source, at.SOURCE_NODES);
  const nv = load<i32>(source, at.SOURCE_NODES + 4);
  skew = load<f64>(source, at.SOURCE_SKEW);
  taper = load<f64>(source, at.SOURCE_TAPER);
  const isRectangle = skew == 0 && taper == 0;
  // The recurrences lose a power of distance over size with each degree.
  const distance = max(max(abs(x) - width, abs(y) - height), abs(z));
  const narrow = min(width, height);
  if (isRectangle && distance < 30 * narrow && max(width, height) < 1e3 * narrow)
    rectangle(scratch, x, y, z, width, height, nu, nv);
  else {
    const isSwapped = isRectangle && height > width;
    pointX = isSwapped ? y : x;
    pointY = isSwapped ? x : y;
    pointZ = z;
    halfWidth = isSwapped ? height : width;
    halfHeight = isSwapped ? width : height;
    alongCount = isSwapped ? nv : nu;
    acrossCount = isSwapped ? nu : nv;
    alongStride = isSwapped ? 16 * at.MOST_NODES : 16;
    acrossStride = isSwapped ? 16 : 16 * at.MOST_NODES;
    sweep(scratch, rules);
  }
  const table = scratch + at.SCRATCH_MOMENTS;
  const half = scratch + at.SCRATCH_SHIFTED;
  for (let j = 0; j < nv; j++)
    Moments.toBasis(
      Moments.at(table, 0, j),
      Moments.at(half, 0, j),
      16,
      nu,
      load<usize>(source, at.SOURCE_BASES),
    );
  for (let i = 0; i < nu; i++) {
    Moments.toBasis(
      Moments.at(half, i, 0),
      Moments.at(scratch + at.SCRATCH_ONE, i, 0),
      16 * at.MOST_NODES,
      nv,
      load<usize>(source, at.SOURCE_BASES + 4),
    );
  }
}
