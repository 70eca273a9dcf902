// A cuboid's Green's function between its boundary functions: a sum over times of a product over the axes.
import { bandAt } from '../../linalg/kernels/symmetric';
import { Complex } from './complex';
import * as at from './layout';

class Tables {
  /** The terms of one axis, between two functions. */
  @inline static terms(axes: usize, a: u32, one: usize, other: usize, bytes: usize): usize {
    const i = load<u32>(one + 4 * a);
    const j = load<u32>(other + 4 * a);
    const later = max(i, j);
    return (
      load<usize>(axes + at.AXIS_BYTES * a, at.AXIS_TABLE) +
      bytes * (((later * (later + 1)) >> 1) + min(i, j))
    );
  }
}

/** Fills a run of bands among the first `size` rows of a triangle. Each function is three numbers of shapes. */
export function assembleBands(
  a: usize,
  size: u32,
  functions: usize,
  axes: usize,
  first: u32,
  end: u32,
): void {
  const bytes: usize = 8 * load<u32>(axes, at.AXIS_TERM_COUNT);
  for (let band = first; band < end; band++) {
    const last = min(size, (band + 1) << 2);
    for (let column: u32 = 0; column < last; column++) {
      const other = functions + 12 * column;
      for (let row: u32 = 4 * band; row < last; row++) {
        const one = functions + 12 * row;
        const x = Tables.terms(axes, 0, one, other, bytes);
        const y = Tables.terms(axes, 1, one, other, bytes);
        const z = Tables.terms(axes, 2, one, other, bytes);
        let sum = f64x2.splat(0);
        for (let k: usize = 0; k < bytes; k += 16)
          sum = f64x2.add(sum, f64x2.mul(f64x2.mul(v128.load(x + k), v128.load(y + k)), v128.load(z + k)));
        store<f64>(bandAt(a, band) + 32 * column + 8 * (row & 3), Complex.sumOfParts(sum));
      }
    }
  }
}
