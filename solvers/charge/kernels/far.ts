// The potential and field of a charge with a quadrupole, four at a time, and from them rows and columns of the matrix.
import { Logarithm } from '../../bem/kernels/logarithm';
import { Address, Four, isPlane } from './context';
import * as at from './layout';
import { nearEntry } from './near';

export class Pole {
  /** Of a unit charge, at an inverse distance w. */
  @inline static potential(w: v128): v128 {
    return isPlane ? Logarithm.ofFour(f32x4.mul(w, w)) : w;
  }

  /** A pole of order n has a potential that falls as this times w^n. */
  @inline static decay(w: v128): v128 {
    return isPlane ? f32x4.splat(1) : w;
  }

  /** The field of a unit charge is this times decay(w) w. */
  @inline static strength(): v128 {
    return f32x4.splat(isPlane ? 2 : 1);
  }

  /** The power of r under a pole of this order, once its numerator is a polynomial. */
  @inline static power(order: f32): v128 {
    return f32x4.splat(2 * order + (isPlane ? 0 : 1));
  }
}

class Pair {
  @inline static sum(column: u32, one: u32, four: u32): v128 {
    return f32x4.add(v128.load(Address.moment(column, four)), v128.load32_splat(Address.moment(column, one)));
  }

  @inline static difference(column: u32, one: u32, four: u32): v128 {
    return f32x4.sub(v128.load(Address.moment(column, four)), v128.load32_splat(Address.moment(column, one)));
  }

  @inline static offset(axis: u32, one: u32, four: u32): v128 {
    return f32x4.add(
      Pair.difference(at.MOMENT_CENTRE + axis, one, four),
      Pair.difference(at.MOMENT_REST + axis, one, four),
    );
  }

  /** Of the element that is tested. For a row it is reversed, as the offsets then point away from it. */
  @inline static normal(axis: u32, one: u32, four: u32, isRow: bool): v128 {
    return isRow
      ? f32x4.neg(v128.load32_splat(Address.moment(at.MOMENT_NORMAL + axis, one)))
      : v128.load(Address.moment(at.MOMENT_NORMAL + axis, four));
  }
}

/**
 * Part of the row or column of element `one`, against `count` elements from `first` on, padded with zeros to a
 * multiple of four. Near entries before `skipped` are left out.
 */
export function writeEntries(
  one: u32,
  first: u32,
  count: u32,
  isRow: bool,
  isFlux: bool,
  skipped: u32,
  out: usize,
): void {
  for (let done: u32 = 0; done < count; done += 4) {
    const four = first + done;
    let x = Pair.offset(0, one, four);
    let y = Pair.offset(1, one, four);
    let z = Pair.offset(2, one, four);
    const square = Four.dot(x, y, z, x, y, z);
    const w = Four.inverseRoot(square);
    x = f32x4.mul(x, w);
    y = f32x4.mul(y, w);
    z = f32x4.mul(z, w);
    const xy = Pair.sum(at.MOMENT_QUADRUPOLE + 3, one, four);
    const yz = Pair.sum(at.MOMENT_QUADRUPOLE + 4, one, four);
    const zx = Pair.sum(at.MOMENT_QUADRUPOLE + 5, one, four);
    const qx = Four.dot(Pair.sum(at.MOMENT_QUADRUPOLE, one, four), xy, zx, x, y, z);
    const qy = Four.dot(xy, Pair.sum(at.MOMENT_QUADRUPOLE + 1, one, four), yz, x, y, z);
    const qz = Four.dot(zx, yz, Pair.sum(at.MOMENT_QUADRUPOLE + 2, one, four), x, y, z);
    const ww = f32x4.mul(w, w);
    const quadrupole = f32x4.mul(ww, Four.dot(qx, qy, qz, x, y, z));
    let value: v128;
    if (isFlux) {
      const nx = Pair.normal(0, one, four, isRow);
      const ny = Pair.normal(1, one, four, isRow);
      const nz = Pair.normal(2, one, four, isRow);
      const radial = f32x4.mul(
        Four.dot(nx, ny, nz, x, y, z),
        Four.plus(Pole.power(2), quadrupole, Pole.strength()),
      );
      const sideways = f32x4.mul(f32x4.add(ww, ww), Four.dot(nx, ny, nz, qx, qy, qz));
      value = f32x4.mul(f32x4.mul(Pole.decay(w), w), f32x4.sub(radial, sideways));
    } else value = Four.plus(Pole.decay(w), quadrupole, Pole.potential(w));
    const reach = Pair.sum(at.MOMENT_REACH, one, four);
    const isReal = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(count - done));
    const isNear = f32x4.le(square, f32x4.mul(reach, reach));
    v128.store(out + 4 * done, v128.andnot(v128.and(value, isReal), isNear));
    for (let lanes = i32x4.bitmask(v128.and(isNear, isReal)); lanes != 0; lanes &= lanes - 1) {
      const k = done + ctz(lanes);
      if (k >= skipped)
        store<f32>(out + 4 * k, nearEntry(isRow ? one : first + k, isRow ? first + k : one, isFlux));
    }
  }
}
