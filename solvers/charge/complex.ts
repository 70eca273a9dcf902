// Permittivities with loss, and the capacitances that follow from them.

export type Complex = readonly [real: number, imaginary: number];

export function magnitude([real, imaginary]: Complex): number {
  return imaginary === 0 ? Math.abs(real) : Math.hypot(real, imaginary);
}

export function isSame(a: Complex, b: Complex): boolean {
  return a[0] === b[0] && a[1] === b[1];
}

/** a + factor b. */
export function added(a: Complex, factor: number, b: Complex): Complex {
  return [a[0] + factor * b[0], a[1] + factor * b[1]];
}

export function mean(a: Complex, b: Complex): Complex {
  return [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
}

export function times(a: Complex, b: Complex): Complex {
  return [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
}

export function over(a: Complex, b: Complex): Complex {
  const square = b[0] * b[0] + b[1] * b[1];
  return times(a, [b[0] / square, -b[1] / square]);
}

export function spelt([real, imaginary]: Complex): string {
  return imaginary === 0 ? String(real) : `${real}${imaginary < 0 ? '-' : '+'}j${Math.abs(imaginary)}`;
}
