// The nodes of Gauss's rules on [-1, 1].

/** The Jacobi polynomial of degree n for the weight (1 - x)^a (1 + x)^b, by its recurrence. */
function jacobi(n: number, a: number, b: number, x: number): number {
  let [previous, current] = [1, (a - b + (a + b + 2) * x) / 2];
  for (let k = 2; k <= n; k++) {
    const s = 2 * k + a + b;
    const next =
      (s - 1) * (s * (s - 2) * x + a * a - b * b) * current - 2 * (k + a - 1) * (k + b - 1) * s * previous;
    [previous, current] = [current, next / (2 * k * (k + a + b) * (s - 2))];
  }
  return n === 0 ? 1 : current;
}

/** Its roots in ascending order, by Newton's method with those already found divided out. */
export function jacobiRoots(n: number, a: number, b: number): number[] {
  const roots: number[] = [];
  for (let i = 0; i < n; i++) {
    let x = -Math.cos((Math.PI * (i + 0.5)) / n);
    for (let step = 1; Math.abs(step) > 1e-14; x -= step) {
      const value = jacobi(n, a, b, x);
      const slope = ((n + a + b + 1) / 2) * jacobi(n - 1, a + 1, b + 1, x);
      step = value / (slope - value * roots.reduce((sum, root) => sum + 1 / (x - root), 0));
    }
    roots.push(x);
  }
  return roots.sort((p, q) => p - q);
}

export function gaussRule(n: number): { x: number; weight: number }[] {
  return jacobiRoots(n, 0, 0).map((x) => ({
    x,
    weight: 8 / ((1 - x * x) * ((n + 1) * jacobi(n - 1, 1, 1, x)) ** 2),
  }));
}
