// The kernels of a cross-section, ln(reference / r^2) and 2 z / r^2, against a segment's polynomials.
// Like those of space, they are 4 pi times the single and the double layer.
import * as at from './layout';
import { Logarithm } from './logarithm';
import { Moments } from './moments';

/** In closed form, from one point. The result is left at SCRATCH_ONE. */
export function integrateNearSegment(scratch: usize, source: usize, x: f64, z: f64, reference: f64): void {
  const width = load<f64>(source, at.SOURCE_WIDTH);
  const count = load<i32>(source, at.SOURCE_NODES);
  const table = scratch + at.SCRATCH_MOMENTS;
  const a = -width - x;
  const b = width - x;
  const logs = Logarithm.ofPair(
    f64x2.div(f64x2(a * a + z * z + 1e-60, b * b + z * z + 1e-60), f64x2.splat(reference)),
  );
  const logA = f64x2.extract_lane(logs, 0);
  const logB = f64x2.extract_lane(logs, 1);
  // z times the integrals of x^k / r^2, for this k and the next.
  let current = z == 0 ? 0 : Math.atan2(z * (b - a), z * z + a * b);
  let next = (z * (logB - logA)) / 2;
  for (let k = 0, powerA = a, powerB = b; k < count; k++, powerA *= a, powerB *= b) {
    const afterNext = (powerB - powerA) / f64(k + 1) - z * current;
    v128.store(
      table + 16 * k,
      f64x2((2 * afterNext - powerB * logB + powerA * logA) / f64(k + 1), 2 * current),
    );
    current = next;
    next = z * afterNext;
  }
  Moments.recentre(table, 16, count, x, width);
  Moments.toBasis(table, scratch + at.SCRATCH_ONE, 16, count, load<usize>(source, at.SOURCE_BASES));
}

/** By a Gauss rule, from four points. The result is left at SCRATCH_FOUR. */
export function integrateFarSegment(
  scratch: usize,
  rules: usize,
  source: usize,
  x: v128,
  z: v128,
  points: i32,
  reference: f64,
): void {
  const width = f32(load<f64>(source, at.SOURCE_WIDTH));
  const count = load<i32>(source, at.SOURCE_NODES);
  const weighted = load<usize>(source, at.SOURCE_BASES) + at.BASIS_WEIGHTED;
  for (let i = 0; i < 2 * count; i++) v128.store(scratch + at.SCRATCH_FOUR + 16 * i, f32x4.splat(0));
  for (let g = (points * (points - 1)) >> 1, end = g + points; g < end; g++) {
    const dx = f32x4.sub(x, f32x4.splat(width * f32(load<f64>(rules + 8 * g, at.RULES_POINTS))));
    const squared = f32x4.add(f32x4.mul(dx, dx), f32x4.mul(z, z));
    const single = Logarithm.ofFour(f32x4.div(f32x4.splat(f32(reference)), squared));
    const double = f32x4.div(f32x4.add(z, z), squared);
    for (let i = 0; i < count; i++) {
      const out = scratch + at.SCRATCH_FOUR + 32 * i;
      const weight = f32x4.splat(width * load<f32>(weighted + 16 * g + 4 * i));
      v128.store(out, f32x4.add(v128.load(out), f32x4.mul(weight, single)));
      v128.store(out, f32x4.add(v128.load(out, 16), f32x4.mul(weight, double)), 16);
    }
  }
}
