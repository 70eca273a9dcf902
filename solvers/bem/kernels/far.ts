// The integrals of 1 / R and z / R^3 against an element's polynomials by tensor Gauss rules, from four points at once.
import * as at from './layout';

export class Far {
  @inline static add(sum: v128, weight: v128, value: v128): v128 {
    return f32x4.add(sum, f32x4.mul(weight, value));
  }

  @inline static accumulate(out: usize, isFirst: bool, weight: v128, single: v128, double: v128): void {
    v128.store(out, isFirst ? f32x4.mul(weight, single) : Far.add(v128.load(out), weight, single));
    v128.store(out, isFirst ? f32x4.mul(weight, double) : Far.add(v128.load(out, 16), weight, double), 16);
  }

  /** Each caller passes a constant `nu`, so that the tests on it vanish. Node i + nu j is left at SCRATCH_FOUR. */
  @inline static integrate(
    scratch: usize,
    rules: usize,
    source: usize,
    x: v128,
    y: v128,
    z: v128,
    qu: i32,
    qv: i32,
    nu: i32,
  ): void {
    const shape = source + at.SOURCE_SINGLES + 60;
    const nv = load<i32>(source, at.SOURCE_NODES + 4);
    const alongU = load<usize>(source, at.SOURCE_BASES) + at.BASIS_WEIGHTED;
    const alongV = load<usize>(source, at.SOURCE_BASES + 4) + at.BASIS_WEIGHTED;
    const firstU = (qu * (qu - 1)) >> 1;
    const firstV = (qv * (qv - 1)) >> 1;
    for (let g = firstV; g < firstV + qv; g++) {
      const v = f32(load<f64>(rules + 8 * g, at.RULES_POINTS));
      const width = load<f32>(shape) + load<f32>(shape, 12) * v;
      const fromMiddle = f32x4.sub(x, f32x4.splat(load<f32>(shape, 8) * v));
      const dy = f32x4.sub(y, f32x4.splat(load<f32>(shape, 4) * v));
      const offset = Far.add(f32x4.mul(dy, dy), z, z);
      let s0 = f32x4.splat(0);
      let s1 = s0;
      let s2 = s0;
      let s3 = s0;
      let d0 = s0;
      let d1 = s0;
      let d2 = s0;
      let d3 = s0;
      for (let h = firstU; h < firstU + qu; h++) {
        const dx = f32x4.sub(fromMiddle, f32x4.splat(width * f32(load<f64>(rules + 8 * h, at.RULES_POINTS))));
        const single = f32x4.div(f32x4.splat(1), f32x4.sqrt(Far.add(offset, dx, dx)));
        const double = f32x4.mul(f32x4.mul(single, single), f32x4.mul(single, z));
        const weights = alongU + 16 * h;
        s0 = Far.add(s0, v128.load32_splat(weights), single);
        d0 = Far.add(d0, v128.load32_splat(weights), double);
        if (nu > 1) s1 = Far.add(s1, v128.load32_splat(weights, 4), single);
        if (nu > 1) d1 = Far.add(d1, v128.load32_splat(weights, 4), double);
        if (nu > 2) s2 = Far.add(s2, v128.load32_splat(weights, 8), single);
        if (nu > 2) d2 = Far.add(d2, v128.load32_splat(weights, 8), double);
        if (nu > 3) s3 = Far.add(s3, v128.load32_splat(weights, 12), single);
        if (nu > 3) d3 = Far.add(d3, v128.load32_splat(weights, 12), double);
      }
      const jacobian = width * load<f32>(shape, 4);
      for (let j = 0, out = scratch + at.SCRATCH_FOUR; j < nv; j++, out += 32 * nu) {
        const weight = f32x4.splat(jacobian * load<f32>(alongV + 16 * g + 4 * j));
        Far.accumulate(out, g == firstV, weight, s0, d0);
        if (nu > 1) Far.accumulate(out + 32, g == firstV, weight, s1, d1);
        if (nu > 2) Far.accumulate(out + 64, g == firstV, weight, s2, d2);
        if (nu > 3) Far.accumulate(out + 96, g == firstV, weight, s3, d3);
      }
    }
  }
}

export function integrateFar(
  scratch: usize,
  rules: usize,
  source: usize,
  x: v128,
  y: v128,
  z: v128,
  qu: i32,
  qv: i32,
): void {
  const nu = load<i32>(source, at.SOURCE_NODES);
  if (nu == 1) Far.integrate(scratch, rules, source, x, y, z, qu, qv, 1);
  else if (nu == 2) Far.integrate(scratch, rules, source, x, y, z, qu, qv, 2);
  else if (nu == 3) Far.integrate(scratch, rules, source, x, y, z, qu, qv, 3);
  else Far.integrate(scratch, rules, source, x, y, z, qu, qv, 4);
}
