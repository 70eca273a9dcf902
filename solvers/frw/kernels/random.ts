// Four xoshiro128++ generators (Blackman and Vigna), one a lane. The host seeds them for each batch.
import { work } from './context';
import { ONE_BITS, WORK_RANDOM } from './layout';

export class Random {
  @inline static bits(): v128 {
    const state = work + WORK_RANDOM;
    const a = v128.load(state);
    const b = v128.load(state, 16);
    const d = v128.load(state, 48);
    const ca = v128.xor(v128.load(state, 32), a);
    const db = v128.xor(d, b);
    v128.store(state, v128.xor(a, db));
    v128.store(state, v128.xor(b, ca), 16);
    v128.store(state, v128.xor(ca, i32x4.shl(b, 9)), 32);
    v128.store(state, v128.or(i32x4.shl(db, 11), i32x4.shr_u(db, 21)), 48);
    const sum = i32x4.add(a, d);
    return i32x4.add(v128.or(i32x4.shl(sum, 7), i32x4.shr_u(sum, 25)), a);
  }

  /** Four numbers in [0, 1) from the upper 23 bits of each lane. The lower 9 are left for other choices. */
  @inline static fractions(bits: v128): v128 {
    return f32x4.sub(v128.or(i32x4.shr_u(bits, 9), i32x4.splat(ONE_BITS)), f32x4.splat(1));
  }

  @inline static fraction(): f32 {
    return f32x4.extract_lane(Random.fractions(Random.bits()), 0);
  }

  static uniform(): f64 {
    return f64(u32(i32x4.extract_lane(Random.bits(), 0))) / 4294967296;
  }
}
