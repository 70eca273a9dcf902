// Matrices of f32, whole or as sums of outer products. Lengths are in bytes and are multiples of 16.

export function dotSingles(x: usize, y: usize, bytes: u32): f32 {
  let sum = f32x4.splat(0);
  for (let i: u32 = 0; i < bytes; i += 16)
    sum = f32x4.add(sum, f32x4.mul(v128.load(x + i), v128.load(y + i)));
  const pairs = f32x4.add(sum, v128.shuffle<f32>(sum, sum, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

/** y = own y + factor x. */
export function blend(y: usize, own: f32, factor: f32, x: usize, bytes: u32): void {
  for (let i: u32 = 0; i < bytes; i += 16)
    v128.store(
      y + i,
      f32x4.add(
        f32x4.mul(f32x4.splat(own), v128.load(y + i)),
        f32x4.mul(f32x4.splat(factor), v128.load(x + i)),
      ),
    );
}

function exchange(x: usize, y: usize, bytes: u32): void {
  for (let i: u32 = 0; i < bytes; i += 16) {
    const held = v128.load(x + i);
    v128.store(x + i, v128.load(y + i));
    v128.store(y + i, held);
  }
}

/**
 * Shortens a sum of `rank` outer products, each a column of `height` and then a row of `width`, and returns the new
 * rank. The rows are made orthonormal; pivoted QR of the columns then drops what is under `allowed` in squared norm.
 */
export function recompress(factors: usize, height: u32, width: u32, rank: u32, allowed: f32): u32 {
  const step = height + width;
  const end = factors + rank * step;
  for (let term = factors; term < end; term += step) {
    for (let earlier = factors; earlier < term; earlier += step) {
      const overlap = dotSingles(earlier + height, term + height, width);
      blend(term + height, 1, -overlap, earlier + height, width);
      blend(earlier, 1, overlap, term, height);
    }
    const norm = sqrt(dotSingles(term + height, term + height, width));
    blend(term + height, norm > 0 ? 1 / norm : 0, 0, term + height, width);
    blend(term, norm, 0, term, height);
  }
  for (let term = factors; term < end; term += step) {
    let left: f32 = 0;
    let largest: f32 = 0;
    let pivot = term;
    for (let later = term; later < end; later += step) {
      const square = dotSingles(later, later, height);
      left += square;
      if (square > largest) pivot = later;
      largest = max(largest, square);
    }
    if (left <= allowed) return u32(term - factors) / step;
    exchange(term, pivot, step);
    for (let later = term + step; later < end; later += step) {
      const overlap = dotSingles(term, later, height) / largest;
      blend(later, 1, -overlap, term, height);
      blend(term + height, 1, overlap, later + height, width);
    }
  }
  return rank;
}

class Sums {
  @inline static plus(sum: v128, a: v128, x: v128): v128 {
    return f32x4.add(sum, f32x4.mul(a, x));
  }

  @inline static addTo(y: usize, sum: v128): void {
    v128.store(y, f32x4.add(v128.load(y), sum));
  }

  /** Four rows of y, over one vector's width or two. */
  @inline static tile(
    y: usize,
    a: usize,
    down: u32,
    across: u32,
    x: usize,
    end: usize,
    line: u32,
    isWide: bool,
  ): void {
    let s0 = f32x4.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    let t0 = s0;
    let t1 = s0;
    let t2 = s0;
    let t3 = s0;
    for (let row = x, entry = a; row < end; row += line, entry += across) {
      const left = v128.load(row);
      const a0 = v128.load32_splat(entry);
      const a1 = v128.load32_splat(entry + down);
      const a2 = v128.load32_splat(entry + 2 * down);
      const a3 = v128.load32_splat(entry + 3 * down);
      s0 = Sums.plus(s0, a0, left);
      s1 = Sums.plus(s1, a1, left);
      s2 = Sums.plus(s2, a2, left);
      s3 = Sums.plus(s3, a3, left);
      if (!isWide) continue;
      const right = v128.load(row, 16);
      t0 = Sums.plus(t0, a0, right);
      t1 = Sums.plus(t1, a1, right);
      t2 = Sums.plus(t2, a2, right);
      t3 = Sums.plus(t3, a3, right);
    }
    Sums.addTo(y, s0);
    Sums.addTo(y + line, s1);
    Sums.addTo(y + 2 * line, s2);
    Sums.addTo(y + 3 * line, s3);
    if (!isWide) return;
    Sums.addTo(y + 16, t0);
    Sums.addTo(y + line + 16, t1);
    Sums.addTo(y + 2 * line + 16, t2);
    Sums.addTo(y + 3 * line + 16, t3);
  }
}

/** y += a x, where x and y are stored by rows of `line` bytes, and entry (i, k) of a is `i down + k across` bytes in. */
export function addSingleProduct(
  y: usize,
  a: usize,
  down: u32,
  across: u32,
  x: usize,
  rows: u32,
  depth: u32,
  line: u32,
): void {
  const end = x + depth * line;
  for (; rows >= 4; rows -= 4, y += 4 * line, a += 4 * down) {
    let j: u32 = 0;
    for (; j + 32 <= line; j += 32) Sums.tile(y + j, a, down, across, x + j, end, line, true);
    if (j < line) Sums.tile(y + j, a, down, across, x + j, end, line, false);
  }
  for (; rows > 0; rows--, y += line, a += down) {
    for (let j: u32 = 0; j < line; j += 16) {
      let sum = f32x4.splat(0);
      for (let row = x + j, entry = a; row < end; row += line, entry += across)
        sum = Sums.plus(sum, v128.load32_splat(entry), v128.load(row));
      Sums.addTo(y + j, sum);
    }
  }
}
