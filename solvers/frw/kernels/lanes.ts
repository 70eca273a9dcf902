// Operations across the lanes of a vector. Points keep x, y and z in lanes 0 to 2.

export class Lanes {
  /** The least lane of each vector, read as unsigned. */
  @inline static leastOfFour(a: v128, b: v128, c: v128, d: v128): v128 {
    const ab = i32x4.min_u(v128.shuffle<i32>(a, b, 0, 4, 1, 5), v128.shuffle<i32>(a, b, 2, 6, 3, 7));
    const cd = i32x4.min_u(v128.shuffle<i32>(c, d, 0, 4, 1, 5), v128.shuffle<i32>(c, d, 2, 6, 3, 7));
    return i32x4.min_u(v128.shuffle<i64>(ab, cd, 0, 2), v128.shuffle<i64>(ab, cd, 1, 3));
  }

  /** The least of x, y and z, read as unsigned, in every lane. */
  @inline static least(a: v128): v128 {
    return i32x4.min_u(i32x4.min_u(Lanes.x(a), Lanes.y(a)), Lanes.z(a));
  }

  /** The greatest of x, y and z. */
  @inline static most(a: v128): i32 {
    return Lanes.first(i32x4.max_s(i32x4.max_s(a, Lanes.y(a)), Lanes.z(a)));
  }

  /** For each axis, the lesser of the other two. */
  @inline static leastOfOthers(a: v128): v128 {
    return i32x4.min_u(v128.shuffle<i32>(a, a, 1, 2, 0, 0), v128.shuffle<i32>(a, a, 2, 0, 1, 1));
  }

  @inline static x(a: v128): v128 {
    return v128.shuffle<i32>(a, a, 0, 0, 0, 0);
  }

  @inline static y(a: v128): v128 {
    return v128.shuffle<i32>(a, a, 1, 1, 1, 1);
  }

  @inline static z(a: v128): v128 {
    return v128.shuffle<i32>(a, a, 2, 2, 2, 2);
  }

  @inline static first(a: v128): i32 {
    return i32x4.extract_lane(a, 0);
  }

  /** One lane, chosen at run time, in every lane. */
  @inline static lead(a: v128, axis: i32): v128 {
    return i8x16.swizzle(a, i32x4.splat(0x03020100 + axis * 0x04040404));
  }

  @inline static along(a: v128, axis: i32): i32 {
    return Lanes.first(Lanes.lead(a, axis));
  }

  /** Whether a comparison holds for x, y or z. */
  @inline static any(mask: v128): bool {
    return (i32x4.bitmask(mask) & 7) != 0;
  }

  @inline static rounded(a: v128): v128 {
    return i32x4.trunc_sat_f32x4_s(f32x4.nearest(a));
  }
}
