// Small things done to numbers and lists of them. A list may be too long to spread into arguments.

export function sumOf(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

export function largestOf(values: ArrayLike<number>): number {
  let largest = -Infinity;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, values[i]);
  return largest;
}

export function distinctAscending(values: Iterable<number>): number[] {
  return [...new Set(values)].sort((a, b) => a - b);
}

/** To so many significant digits, with no trailing zeros when printed. */
export function toDigits(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}
