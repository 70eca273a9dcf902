// Vectors of f64.

export function dot(x: usize, y: usize, length: u32): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  let i: u32 = 0;
  for (; i + 4 <= length; i += 4) {
    even = f64x2.add(even, f64x2.mul(v128.load(x + 8 * i), v128.load(y + 8 * i)));
    odd = f64x2.add(odd, f64x2.mul(v128.load(x + 8 * i, 16), v128.load(y + 8 * i, 16)));
  }
  const pair = f64x2.add(even, odd);
  let sum = f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
  for (; i < length; i++) sum += load<f64>(x + 8 * i) * load<f64>(y + 8 * i);
  return sum;
}

function addPair(y: usize, factor: v128, x: usize): void {
  v128.store(y, f64x2.add(v128.load(y), f64x2.mul(factor, v128.load(x))));
}

/** y += factor x. */
export function addScaled(y: usize, factor: f64, x: usize, length: u32): void {
  const both = f64x2.splat(factor);
  const end = x + 8 * length;
  for (; x + 64 <= end; x += 64, y += 64) {
    addPair(y, both, x);
    addPair(y + 16, both, x + 16);
    addPair(y + 32, both, x + 32);
    addPair(y + 48, both, x + 48);
  }
  for (; x + 16 <= end; x += 16, y += 16) addPair(y, both, x);
  if (x < end) store<f64>(y, load<f64>(y) + factor * load<f64>(x));
}

export function scale(x: usize, factor: f64, length: u32): void {
  for (let i: u32 = 0; i < length; i++) store<f64>(x + 8 * i, factor * load<f64>(x + 8 * i));
}
