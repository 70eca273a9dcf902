// Closed forms along two lines at once: the integrals of x^k / R and x^k / R^3, with R^2 = x^2 + rho^2 and k up to 3.
import { Logarithm } from './logarithm';

/** x + R, without cancellation where x is negative. */
function rising(x: v128, r: v128, rhoSquared: v128): v128 {
  return v128.bitselect(f64x2.add(x, r), f64x2.div(rhoSquared, f64x2.sub(r, x)), f64x2.gt(x, f64x2.splat(0)));
}

/** Stores the four of 1 / R, then the four of 1 / R^3, each as a pair. */
export function integrateLines(a: v128, b: v128, offsetSquared: v128, out: usize): void {
  const rho2 = f64x2.pmax(offsetSquared, f64x2.splat(1e-60));
  const aa = f64x2.mul(a, a);
  const bb = f64x2.mul(b, b);
  const ra = f64x2.sqrt(f64x2.add(aa, rho2));
  const rb = f64x2.sqrt(f64x2.add(bb, rho2));
  const spread = f64x2.mul(f64x2.sub(b, a), f64x2.add(b, a));
  const both = f64x2.mul(ra, rb);
  const a0 = Logarithm.ofPair(f64x2.div(rising(b, rb, rho2), rising(a, ra, rho2)));
  const a1 = f64x2.div(spread, f64x2.add(ra, rb));
  const a2 = f64x2.sub(f64x2.sub(f64x2.mul(b, rb), f64x2.mul(a, ra)), f64x2.mul(rho2, a0));
  const a3 = f64x2.sub(f64x2.sub(f64x2.mul(bb, rb), f64x2.mul(aa, ra)), f64x2.mul(f64x2.add(rho2, rho2), a1));
  const straddles = f64x2.le(f64x2.mul(a, b), f64x2.splat(0));
  const over = v128.bitselect(f64x2.sub(f64x2.mul(b, ra), f64x2.mul(a, rb)), spread, straddles);
  const under = v128.bitselect(rho2, f64x2.add(f64x2.mul(b, ra), f64x2.mul(a, rb)), straddles);
  const t0 = f64x2.div(over, f64x2.mul(under, both));
  const t1 = f64x2.div(a1, both);
  v128.store(out, a0);
  v128.store(out, a1, 16);
  v128.store(out, f64x2.mul(a2, f64x2.splat(0.5)), 32);
  v128.store(out, f64x2.mul(a3, f64x2.splat(1.0 / 3)), 48);
  v128.store(out, t0, 64);
  v128.store(out, t1, 80);
  v128.store(out, f64x2.sub(a0, f64x2.mul(rho2, t0)), 96);
  v128.store(out, f64x2.sub(a1, f64x2.mul(rho2, t1)), 112);
}
