// A complex number is a vector of its real and imaginary parts.

export class Complex {
  @inline static real(x: f64): v128 {
    return f64x2.replace_lane(f64x2.splat(0), 0, x);
  }

  @inline static scaled(a: v128, x: f64): v128 {
    return f64x2.mul(a, f64x2.splat(x));
  }

  @inline static plus(a: v128, x: f64): v128 {
    return f64x2.add(a, Complex.real(x));
  }

  @inline static conjugate(a: v128): v128 {
    return f64x2.mul(a, f64x2(1, -1));
  }

  @inline static times(a: v128, b: v128): v128 {
    const turned = f64x2.mul(v128.shuffle<f64>(a, a, 1, 0), f64x2(-1, 1));
    return f64x2.add(
      f64x2.mul(a, v128.shuffle<f64>(b, b, 0, 0)),
      f64x2.mul(turned, v128.shuffle<f64>(b, b, 1, 1)),
    );
  }

  @inline static sumOfParts(a: v128): f64 {
    return f64x2.extract_lane(a, 0) + f64x2.extract_lane(a, 1);
  }

  @inline static realOfProduct(a: v128, b: v128): f64 {
    return Complex.sumOfParts(f64x2.mul(a, Complex.conjugate(b)));
  }

  @inline static inverse(a: v128): v128 {
    const squares = f64x2.mul(a, a);
    return f64x2.div(Complex.conjugate(a), f64x2.add(squares, v128.shuffle<f64>(squares, squares, 1, 0)));
  }
}
