// Tables of integrals against monomials, and their conversion to the nodes' polynomials.
// An entry is a pair: the single layer, then the double layer. Entry (i, j) is pair number i + 4 j.
import { MOST_NODES } from './layout';

export class Moments {
  @inline static at(table: usize, i: i32, j: i32): usize {
    return table + 16 * (i + MOST_NODES * j);
  }

  static clear(table: usize): void {
    for (let i = 0; i < MOST_NODES * MOST_NODES; i++) v128.store(table + 16 * i, f64x2.splat(0));
  }

  /** Turns `count` moments of x, `stride` bytes apart, into those of (x + shift) / scale. */
  static recentre(first: usize, stride: usize, count: i32, shift: f64, scale: f64): void {
    for (let done = 1; done < count; done++) {
      for (let k = count - 1; k >= done; k--) {
        const entry = first + stride * k;
        const moved = f64x2.add(v128.load(entry), f64x2.mul(f64x2.splat(shift), v128.load(entry - stride)));
        v128.store(entry, moved);
      }
    }
    const inverse = 1 / scale;
    for (let k = 1, power = inverse; k < count; k++, power *= inverse) {
      v128.store(first + stride * k, f64x2.mul(v128.load(first + stride * k), f64x2.splat(power)));
    }
  }

  /** Turns `count` moments of the monomials into those of a basis's polynomials. */
  static toBasis(from: usize, to: usize, stride: usize, count: i32, basis: usize): void {
    for (let i = 0; i < count; i++) {
      let sum = f64x2.splat(0);
      for (let k = 0; k < count; k++) {
        sum = f64x2.add(
          sum,
          f64x2.mul(v128.load64_splat(basis + 8 * (MOST_NODES * i + k)), v128.load(from + stride * k)),
        );
      }
      v128.store(to + stride * i, sum);
    }
  }
}
