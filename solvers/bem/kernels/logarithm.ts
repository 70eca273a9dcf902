// ln x = e ln 2 + 2 atanh((m - 1) / (m + 1)), for x = m 2^e with m between root 1/2 and root 2.

export class Logarithm {
  @inline static term(series: v128, square: v128, k: f64): v128 {
    return f64x2.add(f64x2.mul(series, square), f64x2.splat(2 / k));
  }

  /** Five steps of Horner's rule, from the term 2 / k down. */
  @inline static terms(series: v128, square: v128, k: f64): v128 {
    const three = Logarithm.term(
      Logarithm.term(Logarithm.term(series, square, k), square, k - 2),
      square,
      k - 4,
    );
    return Logarithm.term(Logarithm.term(three, square, k - 6), square, k - 8);
  }

  @inline static ofPair(x: v128): v128 {
    const exponent = i64x2.shr_s(i64x2.sub(x, f64x2.splat(Math.SQRT1_2)), 52);
    const m = i64x2.sub(x, i64x2.shl(exponent, 52));
    const s = f64x2.div(f64x2.sub(m, f64x2.splat(1)), f64x2.add(m, f64x2.splat(1)));
    const square = f64x2.mul(s, s);
    const series = Logarithm.terms(Logarithm.terms(f64x2.splat(0), square, 19), square, 9);
    const whole = f64x2.convert_low_i32x4_s(v128.shuffle<i32>(exponent, exponent, 0, 2, 0, 2));
    return f64x2.add(f64x2.mul(whole, f64x2.splat(Math.LN2)), f64x2.mul(series, s));
  }

  @inline static ofFour(x: v128): v128 {
    const exponent = i32x4.shr_s(i32x4.sub(x, f32x4.splat(Mathf.SQRT1_2)), 23);
    const m = i32x4.sub(x, i32x4.shl(exponent, 23));
    const s = f32x4.div(f32x4.sub(m, f32x4.splat(1)), f32x4.add(m, f32x4.splat(1)));
    const square = f32x4.mul(s, s);
    const tail = f32x4.add(f32x4.mul(square, f32x4.splat(2.0 / 7)), f32x4.splat(0.4));
    const series = f32x4.add(
      f32x4.mul(square, f32x4.add(f32x4.mul(square, tail), f32x4.splat(2.0 / 3))),
      f32x4.splat(2),
    );
    return f32x4.add(
      f32x4.mul(f32x4.convert_i32x4_s(exponent), f32x4.splat(Mathf.LN2)),
      f32x4.mul(series, s),
    );
  }
}
