// The register-sized product that every f64 matrix kernel is built on.

export class Tile {
  /**
   * Takes `sign` times a sum of `depth` outer products from four lines of four numbers. Each product is of four
   * scalars `gap` apart, one a line, and a vector of four. Steps and gaps are in bytes.
   */
  @inline static subtract(
    target: usize,
    lineStep: usize,
    scalars: usize,
    gap: usize,
    scalarStep: usize,
    vectors: usize,
    vectorStep: usize,
    depth: u32,
    sign: f64,
  ): void {
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    let t0 = s0;
    let t1 = s0;
    let t2 = s0;
    let t3 = s0;
    for (const end = scalars + scalarStep * depth; scalars < end; scalars += scalarStep) {
      const first = v128.load(vectors);
      const second = v128.load(vectors, 16);
      vectors += vectorStep;
      const u0 = v128.load64_splat(scalars);
      s0 = f64x2.add(s0, f64x2.mul(first, u0));
      t0 = f64x2.add(t0, f64x2.mul(second, u0));
      const u1 = gap == 8 ? v128.load64_splat(scalars, 8) : v128.load64_splat(scalars + gap);
      s1 = f64x2.add(s1, f64x2.mul(first, u1));
      t1 = f64x2.add(t1, f64x2.mul(second, u1));
      const u2 = gap == 8 ? v128.load64_splat(scalars, 16) : v128.load64_splat(scalars + 2 * gap);
      s2 = f64x2.add(s2, f64x2.mul(first, u2));
      t2 = f64x2.add(t2, f64x2.mul(second, u2));
      const u3 = gap == 8 ? v128.load64_splat(scalars, 24) : v128.load64_splat(scalars + 3 * gap);
      s3 = f64x2.add(s3, f64x2.mul(first, u3));
      t3 = f64x2.add(t3, f64x2.mul(second, u3));
    }
    const signs = f64x2.splat(sign);
    Tile.subtractLine(target, signs, s0, t0);
    Tile.subtractLine(target + lineStep, signs, s1, t1);
    Tile.subtractLine(target + 2 * lineStep, signs, s2, t2);
    Tile.subtractLine(target + 3 * lineStep, signs, s3, t3);
  }

  @inline static subtractLine(line: usize, signs: v128, first: v128, second: v128): void {
    v128.store(line, f64x2.sub(v128.load(line), f64x2.mul(signs, first)));
    v128.store(line, f64x2.sub(v128.load(line, 16), f64x2.mul(signs, second)), 16);
  }
}

/** Products this deep keep their operands in the first cache. */
const DEPTH: u32 = 64;

/**
 * c += factor a b, where c and b are stored by rows of `width`, and entry (i, k) of a is `i down + k across`
 * numbers in. Rows and width are multiples of four.
 */
export function addProduct(
  c: usize,
  factor: f64,
  a: usize,
  down: u32,
  across: u32,
  b: usize,
  rows: u32,
  depth: u32,
  width: u32,
): void {
  const line: u32 = 8 * width;
  for (let k: u32 = 0; k < depth; k += DEPTH) {
    const run = min(DEPTH, depth - k);
    for (let i: u32 = 0; i < rows; i += 4) {
      const scalars = a + 8 * (i * down + k * across);
      for (let j: u32 = 0; j < line; j += 32)
        Tile.subtract(
          c + i * line + j,
          line,
          scalars,
          8 * down,
          8 * across,
          b + k * line + j,
          line,
          run,
          -factor,
        );
    }
  }
}
