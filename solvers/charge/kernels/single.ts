// The potential and field of a uniformly charged polygon in single precision, at four points at once. Points are along
// the element's own axes, and results are for unit density.
//
// Each side's line integral and angle (Wilton and others, 1984) is written so that nothing cancels within it. Only the
// sum over the sides does, which leaves an error of NOISE in the field, and of that times the distance in the potential.
import { Logarithm } from '../../bem/kernels/logarithm';
import { Four, isPlane } from './context';
import { IN_PLANE } from './exact';
import * as at from './layout';

export const NOISE: f64 = 4e-7;
/** Fourth powers of shorter lengths would underflow. */
const SHORTEST: f32 = 1e-6;
const TINY: f32 = 1e-30;

/** Left by `potentialOfFour`. */
export let fieldsX: v128 = f32x4(0, 0, 0, 0);
export let fieldsY: v128 = f32x4(0, 0, 0, 0);
export let fieldsZ: v128 = f32x4(0, 0, 0, 0);

export function suitsSingles(element: usize): bool {
  return (
    !isPlane &&
    min(load<f32>(element, at.ELEMENT_HALVES), load<f32>(element, at.ELEMENT_HALVES + 4)) > SHORTEST
  );
}

class Side {
  @inline static number(element: usize, k: u32, offset: u32): v128 {
    return f32x4.splat(f32(load<f64>(element + k * at.SIDE_BYTES + offset, at.ELEMENT_SIDES)));
  }

  /** The argument of x + i y, by the series about the nearest multiple of pi / 4. */
  @inline static angle(x: v128, y: v128): v128 {
    const low = f32x4.pmin(f32x4.abs(x), f32x4.abs(y));
    const high = f32x4.add(f32x4.pmax(f32x4.abs(x), f32x4.abs(y)), f32x4.splat(TINY));
    const isDiagonal = f32x4.gt(low, f32x4.mul(high, f32x4.splat(Mathf.SQRT2 - 1)));
    const t = f32x4.div(
      f32x4.sub(low, v128.and(high, isDiagonal)),
      f32x4.add(high, v128.and(low, isDiagonal)),
    );
    const square = f32x4.mul(t, t);
    // Fitted to the arctangent at Chebyshev's nodes up to tan(pi / 8).
    const tail = Four.plus(square, f32x4.splat(0.0852049204), f32x4.splat(-0.140241428));
    const series = Four.plus(
      square,
      Four.plus(square, tail, f32x4.splat(0.199912377)),
      f32x4.splat(-0.333332866),
    );
    let angle = Four.plus(
      f32x4.mul(series, square),
      t,
      f32x4.add(t, v128.and(f32x4.splat(Mathf.PI / 4), isDiagonal)),
    );
    angle = v128.bitselect(
      f32x4.sub(f32x4.splat(Mathf.PI / 2), angle),
      angle,
      f32x4.gt(f32x4.abs(y), f32x4.abs(x)),
    );
    angle = v128.bitselect(f32x4.sub(f32x4.splat(Mathf.PI), angle), angle, f32x4.lt(x, f32x4.splat(0)));
    return v128.or(angle, v128.and(y, f32x4.splat(-0.0)));
  }

  /** The integral of 1 / R. Its ends are `from` and `to` past the foot, at the distances `first` and `second`. */
  @inline static line(from: v128, to: v128, first: v128, second: v128, asideSquared: v128): v128 {
    const a = f32x4.add(first, f32x4.abs(from));
    const b = f32x4.add(second, f32x4.abs(to));
    const isBetween = i32x4.shr_s(v128.xor(from, to), 31);
    const over = v128.bitselect(f32x4.mul(a, b), f32x4.pmax(a, b), isBetween);
    const under = v128.bitselect(asideSquared, f32x4.pmin(a, b), isBetween);
    return Logarithm.ofFour(
      f32x4.div(f32x4.add(over, f32x4.splat(TINY)), f32x4.add(under, f32x4.splat(TINY))),
    );
  }
}

/** If `isNormalOnly`, it leaves that field, and nothing else of use. */
export function potentialOfFour(element: usize, x: v128, y: v128, z: v128, isNormalOnly: bool): v128 {
  const height = f32x4.abs(z);
  const zz = f32x4.mul(z, z);
  const isOff = f32x4.gt(height, f32x4.splat(f32(IN_PLANE)));
  const hasAngles = v128.any_true(isOff);
  let sum = f32x4.splat(0);
  let solidAngle = sum;
  let alongX = sum;
  let alongY = sum;
  let fromX = f32x4.sub(Side.number(element, 0, at.SIDE_X), x);
  let fromY = f32x4.sub(Side.number(element, 0, at.SIDE_Y), y);
  let first = f32x4.sqrt(Four.plus(fromX, fromX, Four.plus(fromY, fromY, zz)));
  for (let k: u32 = 0; k < 4; k++) {
    if (load<f64>(element + k * at.SIDE_BYTES, at.ELEMENT_SIDES + at.SIDE_LENGTH) == 0) continue;
    const toX = f32x4.sub(Side.number(element, (k + 1) & 3, at.SIDE_X), x);
    const toY = f32x4.sub(Side.number(element, (k + 1) & 3, at.SIDE_Y), y);
    const second = f32x4.sqrt(Four.plus(toX, toX, Four.plus(toY, toY, zz)));
    const cosine = Side.number(element, k, at.SIDE_COSINE);
    const sine = Side.number(element, k, at.SIDE_SINE);
    const inside = f32x4.sub(f32x4.mul(fromX, sine), f32x4.mul(fromY, cosine));
    const from = Four.plus(fromX, cosine, f32x4.mul(fromY, sine));
    const to = Four.plus(toX, cosine, f32x4.mul(toY, sine));
    const asideSquared = Four.plus(inside, inside, zz);
    if (!isNormalOnly) {
      const line = Side.line(from, to, first, second, asideSquared);
      sum = Four.plus(inside, line, sum);
      alongX = Four.plus(line, sine, alongX);
      alongY = f32x4.sub(alongY, f32x4.mul(line, cosine));
    }
    if (hasAngles) {
      // The difference of two arctangents, as the argument of a product.
      const runFrom = Four.plus(height, first, asideSquared);
      const runTo = Four.plus(height, second, asideSquared);
      const riseFrom = f32x4.mul(inside, from);
      const riseTo = f32x4.mul(inside, to);
      const real = Four.plus(runFrom, runTo, f32x4.mul(riseFrom, riseTo));
      const imaginary = f32x4.sub(f32x4.mul(riseTo, runFrom), f32x4.mul(riseFrom, runTo));
      solidAngle = f32x4.add(solidAngle, Side.angle(real, imaginary));
    }
    fromX = toX;
    fromY = toY;
    first = second;
  }
  fieldsX = alongX;
  fieldsY = alongY;
  fieldsZ = v128.and(v128.xor(solidAngle, v128.and(z, f32x4.splat(-0.0))), isOff);
  return f32x4.sub(sum, f32x4.mul(z, fieldsZ));
}
