// Tables of text.

/** Lines with their cells set to the right. The last cell is left as it is, so that no name can upset the columns. */
export function aligned(lines: readonly (readonly string[])[], padsLast = false): string {
  const widths = lines[0]
    .slice(0, padsLast ? undefined : -1)
    .map((_, column) => Math.max(...lines.map((line) => line[column].length)));
  return lines
    .map((line) => `  ${line.map((cell, column) => cell.padStart(widths[column] ?? 0)).join('  ')}\n`)
    .join('');
}

const PREFIXES = ['z', 'a', 'f', 'p', 'n', 'u', 'm', '', 'k', 'M', 'G', 'T', 'P'];

/** Such as `12.35 kohm`, to so many significant digits and no fewer than come before the point. */
export function engineering(value: number, unit: string, digits: number): string {
  if (value === 0) return `0 ${unit}`;
  const exponent = Number(value.toExponential(digits - 1).split('e')[1]);
  const thousands = Math.floor(exponent / 3);
  const prefix = thousands < -7 ? undefined : PREFIXES.at(thousands + 7);
  if (prefix === undefined) return `${value.toExponential(digits - 1)} ${unit}`;
  return `${(value / 1000 ** thousands).toFixed(Math.max(0, digits - 1 - (exponent - 3 * thousands)))} ${prefix}${unit}`;
}
