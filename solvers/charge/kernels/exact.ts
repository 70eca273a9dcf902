// The potential and field of a uniformly charged polygon (Wilton and others, 1984) or segment, at two points at once.
// Points are along the element's own axes. Results are for unit density.
import { Logarithm } from '../../bem/kernels/logarithm';
import { isPlane, Two } from './context';
import * as at from './layout';

/** Nearer than this, a point is in the element's plane. The model is about 1 across. */
export const IN_PLANE = 1e-13;
const TINY = 1e-300;

/** Left by `potential`. */
export let fieldX: v128 = f64x2(0, 0);
export let fieldY: v128 = f64x2(0, 0);
export let fieldZ: v128 = f64x2(0, 0);

class Angle {
  @inline static terms(series: v128, square: v128, k: f64): v128 {
    const first = f64x2.sub(f64x2.splat(1 / k), f64x2.mul(series, square));
    const second = f64x2.sub(f64x2.splat(1 / (k - 2)), f64x2.mul(first, square));
    return f64x2.sub(f64x2.splat(1 / (k - 4)), f64x2.mul(second, square));
  }

  /** The argument of x + i y, by the series about the nearest multiple of pi / 4. */
  @inline static of(x: v128, y: v128): v128 {
    const low = f64x2.pmin(f64x2.abs(x), f64x2.abs(y));
    const high = f64x2.add(f64x2.pmax(f64x2.abs(x), f64x2.abs(y)), f64x2.splat(TINY));
    const isDiagonal = f64x2.gt(low, f64x2.mul(high, f64x2.splat(Math.SQRT2 - 1)));
    const t = f64x2.div(
      f64x2.sub(low, v128.and(high, isDiagonal)),
      f64x2.add(high, v128.and(low, isDiagonal)),
    );
    const square = f64x2.mul(t, t);
    const tail = Angle.terms(Angle.terms(f64x2.splat(0), square, 23), square, 17);
    const series = Angle.terms(Angle.terms(tail, square, 11), square, 5);
    let angle = Two.plus(series, t, v128.and(f64x2.splat(Math.PI / 4), isDiagonal));
    angle = v128.bitselect(
      f64x2.sub(f64x2.splat(Math.PI / 2), angle),
      angle,
      f64x2.gt(f64x2.abs(y), f64x2.abs(x)),
    );
    angle = v128.bitselect(f64x2.sub(f64x2.splat(Math.PI), angle), angle, f64x2.lt(x, f64x2.splat(0)));
    return v128.or(angle, v128.and(y, f64x2.splat(-0.0)));
  }
}

class Corner {
  @inline static x(element: usize, k: u32, x: v128): v128 {
    return f64x2.sub(v128.load64_splat(element + k * at.SIDE_BYTES, at.ELEMENT_SIDES + at.SIDE_X), x);
  }

  @inline static y(element: usize, k: u32, y: v128): v128 {
    return f64x2.sub(v128.load64_splat(element + k * at.SIDE_BYTES, at.ELEMENT_SIDES + at.SIDE_Y), y);
  }

  @inline static distance(x: v128, y: v128, heightSquared: v128): v128 {
    return f64x2.sqrt(Two.dot(x, y, x, y, heightSquared));
  }
}

/** Twice the area of the triangle of corner 0 and the sides k and k + 1 that follow it or lead to it. */
function doubleArea(element: usize, k: u32): f64 {
  const side = element + at.ELEMENT_SIDES + k * at.SIDE_BYTES;
  const next = side + at.SIDE_BYTES;
  const sine =
    load<f64>(side, at.SIDE_COSINE) * load<f64>(next, at.SIDE_SINE) -
    load<f64>(side, at.SIDE_SINE) * load<f64>(next, at.SIDE_COSINE);
  return sine * load<f64>(side, at.SIDE_LENGTH) * load<f64>(next, at.SIDE_LENGTH);
}

/** The normal field: the solid angle, by van Oosterom and Strackee's formula on two triangles. Nil in the element's plane. */
export function normalField(element: usize, x: v128, y: v128, z: v128): v128 {
  const isOff = f64x2.gt(f64x2.abs(z), f64x2.splat(IN_PLANE));
  if (!v128.any_true(isOff)) return isOff;
  const zz = f64x2.mul(z, z);
  const x0 = Corner.x(element, 0, x);
  const x1 = Corner.x(element, 1, x);
  let real = Two.plus(x0, x1, zz);
  let imaginary = f64x2.mul(z, v128.load64_splat(element, at.ELEMENT_AREA));
  if (!isPlane) {
    const x2 = Corner.x(element, 2, x);
    const x3 = Corner.x(element, 3, x);
    const y0 = Corner.y(element, 0, y);
    const y1 = Corner.y(element, 1, y);
    const y2 = Corner.y(element, 2, y);
    const y3 = Corner.y(element, 3, y);
    const r0 = Corner.distance(x0, y0, zz);
    const r1 = Corner.distance(x1, y1, zz);
    const r2 = Corner.distance(x2, y2, zz);
    const r3 = Corner.distance(x3, y3, zz);
    const diagonal = Two.plus(r0, r2, Two.dot(x0, y0, x2, y2, zz));
    const first = Two.dot(
      Two.dot(x0, y0, x1, y1, zz),
      Two.dot(x1, y1, x2, y2, zz),
      r2,
      r0,
      f64x2.mul(diagonal, r1),
    );
    const second = Two.dot(
      Two.dot(x0, y0, x3, y3, zz),
      Two.dot(x3, y3, x2, y2, zz),
      r2,
      r0,
      f64x2.mul(diagonal, r3),
    );
    const firstRise = f64x2.mul(z, f64x2.splat(doubleArea(element, 0)));
    const secondRise = f64x2.mul(z, f64x2.splat(doubleArea(element, 2)));
    const isTriangle = load<f64>(element, at.ELEMENT_SIDES + 2 * at.SIDE_BYTES + at.SIDE_LENGTH) == 0;
    real = isTriangle ? first : f64x2.sub(f64x2.mul(first, second), f64x2.mul(firstRise, secondRise));
    imaginary = isTriangle ? firstRise : Two.plus(first, secondRise, f64x2.mul(second, firstRise));
  }
  const angle = Angle.of(real, imaginary);
  return v128.and(f64x2.add(angle, angle), isOff);
}

function ofSegment(element: usize, x: v128, z: v128): v128 {
  const zz = Two.plus(z, z, f64x2.splat(TINY));
  const from = Corner.x(element, 0, x);
  const to = Corner.x(element, 1, x);
  const atFrom = Logarithm.ofPair(Two.plus(from, from, zz));
  const atTo = Logarithm.ofPair(Two.plus(to, to, zz));
  fieldX = f64x2.sub(atFrom, atTo);
  fieldY = f64x2.splat(0);
  const length = f64x2.splat(2 * load<f64>(element, at.ELEMENT_AREA));
  return f64x2.sub(Two.plus(from, atFrom, length), Two.plus(to, atTo, f64x2.mul(z, fieldZ)));
}

export function potential(element: usize, x: v128, y: v128, z: v128): v128 {
  fieldZ = normalField(element, x, y, z);
  if (isPlane) return ofSegment(element, x, z);
  const zz = f64x2.mul(z, z);
  let sum = f64x2.neg(f64x2.mul(z, fieldZ));
  let alongX = f64x2.splat(0);
  let alongY = alongX;
  let fromX = Corner.x(element, 0, x);
  let fromY = Corner.y(element, 0, y);
  let from = Corner.distance(fromX, fromY, zz);
  for (let k: u32 = 0; k < 4; k++) {
    const side = element + at.ELEMENT_SIDES + k * at.SIDE_BYTES;
    if (load<f64>(side, at.SIDE_LENGTH) == 0) continue;
    const toX = Corner.x(element, (k + 1) & 3, x);
    const toY = Corner.y(element, (k + 1) & 3, y);
    const to = Corner.distance(toX, toY, zz);
    const length = v128.load64_splat(side, at.SIDE_LENGTH);
    const both = f64x2.add(from, to);
    const detour = f64x2.pmax(f64x2.sub(both, length), f64x2.mul(length, f64x2.splat(1e-16)));
    const line = Logarithm.ofPair(f64x2.div(f64x2.add(both, length), detour));
    const outX = f64x2.mul(line, v128.load64_splat(side, at.SIDE_SINE));
    const outY = f64x2.neg(f64x2.mul(line, v128.load64_splat(side, at.SIDE_COSINE)));
    sum = Two.dot(fromX, fromY, outX, outY, sum);
    alongX = f64x2.add(alongX, outX);
    alongY = f64x2.add(alongY, outY);
    fromX = toX;
    fromY = toY;
    from = to;
  }
  fieldX = alongX;
  fieldY = alongY;
  return sum;
}
