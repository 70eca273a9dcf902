// What one thread works with, and short names for arithmetic on vectors.
import * as at from './layout';

export let job: usize = 0;
export let desk: usize = 0;
export let isPlane: bool = false;
export let tolerance: f64 = 0;
let elements: usize = 0;
let moments: usize = 0;
let stride: u32 = 0;

export function attach(jobAddress: usize, deskAddress: usize): void {
  job = jobAddress;
  desk = deskAddress;
  isPlane = load<i32>(job, at.JOB_IS_PLANE) != 0;
  tolerance = load<f64>(job, at.JOB_TOLERANCE);
  elements = load<usize>(job, at.JOB_ELEMENTS);
  moments = load<usize>(job, at.JOB_MOMENTS);
  stride = load<u32>(job, at.JOB_STRIDE);
}

export class Address {
  @inline static element(index: u32): usize {
    return elements + index * at.ELEMENT_BYTES;
  }

  @inline static moment(column: u32, index: u32): usize {
    return moments + column * stride + 4 * index;
  }
}

/** Four f32. */
export class Four {
  /** a b + c. */
  @inline static plus(a: v128, b: v128, c: v128): v128 {
    return f32x4.add(f32x4.mul(a, b), c);
  }

  @inline static dot(ax: v128, ay: v128, az: v128, bx: v128, by: v128, bz: v128): v128 {
    return Four.plus(ax, bx, Four.plus(ay, by, f32x4.mul(az, bz)));
  }

  @inline static inverseRoot(square: v128): v128 {
    return f32x4.div(f32x4.splat(1), f32x4.sqrt(square));
  }

  @inline static sum(v: v128): f32 {
    const pairs = f32x4.add(v, v128.shuffle<f32>(v, v, 2, 3, 0, 1));
    return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
  }

  @inline static ofPairs(low: v128, high: v128): v128 {
    return v128.shuffle<f32>(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 1, 4, 5);
  }
}

/** Two f64. */
export class Two {
  @inline static plus(a: v128, b: v128, c: v128): v128 {
    return f64x2.add(f64x2.mul(a, b), c);
  }

  @inline static dot(ax: v128, ay: v128, bx: v128, by: v128, rest: v128): v128 {
    return Two.plus(ax, bx, Two.plus(ay, by, rest));
  }

  /** The component of two vectors along the one at an address. */
  @inline static along(axis: usize, x: v128, y: v128, z: v128): v128 {
    const last = f64x2.mul(z, v128.load64_splat(axis, 16));
    return Two.dot(x, y, v128.load64_splat(axis), v128.load64_splat(axis, 8), last);
  }

  @inline static sum(v: v128): f64 {
    return f64x2.extract_lane(v, 0) + f64x2.extract_lane(v, 1);
  }
}
