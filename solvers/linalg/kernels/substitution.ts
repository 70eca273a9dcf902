// Products and solves with a stored triangle, on many vectors at once. Vectors stand side by side, by rows.
import { bandAt } from './symmetric';
import { addProduct } from './tile';
import { addScaled, scale } from './vector';

/** y += M x. The diagonal tiles must be stored whole. */
export function addSymmetricProduct(y: usize, a: usize, size: u32, x: usize, width: u32): void {
  for (let row: u32 = 0; row < size; row += 4) {
    const band = bandAt(a, row >> 2);
    addProduct(y + 8 * row * width, 1, band, 1, 4, x, 4, row + 4, width);
    addProduct(y, 1, band, 4, 1, x + 8 * row * width, row, 4, width);
  }
}

/** Where a band begins once the factor is packed: none is longer than `tiles`. */
function packedAt(a: usize, band: u32, tiles: u32): usize {
  return band < tiles ? bandAt(a, band) : bandAt(a, tiles) + 128 * tiles * (band - tiles);
}

/** Drops the corner that eliminating `count` unknowns has left, and closes up the factor. */
export function packFactor(a: usize, size: u32, count: u32): void {
  const tiles = (count + 3) >> 2;
  for (let band = count >> 2; band << 2 < size; band++) {
    const target = packedAt(a, band, tiles);
    memory.copy(target, bandAt(a, band), 32 * count);
    memory.fill(target + 32 * count, 0, 32 * (4 * tiles - count));
  }
}

/** The first `count` rows become S L^-1 of themselves, and the others the right side of the corner's equations. */
export function substituteDown(a: usize, size: u32, count: u32, fluxes: u32, x: usize, width: u32): void {
  const tiles = (count + 3) >> 2;
  const line: u32 = 8 * width;
  for (let row: u32 = 0; row < size; row += 4) {
    const band = packedAt(a, row >> 2, tiles);
    addProduct(x + row * line, -1, band, 1, 4, x, 4, min(row, count), width);
    for (let k = row; k < min(row + 4, count); k++) {
      scale(x + k * line, 1 / load<f64>(band + 32 * k + 8 * (k - row)), width);
      for (let i = k + 1; i < row + 4; i++)
        addScaled(x + i * line, -load<f64>(band + 32 * k + 8 * (i - row)), x + k * line, width);
    }
  }
  scale(x + fluxes * line, -1, (count - fluxes) * width);
}

/** Finishes the first `count` rows, once the others hold their solution. */
export function substituteUp(a: usize, size: u32, count: u32, x: usize, width: u32): void {
  const tiles = (count + 3) >> 2;
  const line: u32 = 8 * width;
  for (let row = (size + 3) & ~3; row > 0;) {
    row -= 4;
    const band = packedAt(a, row >> 2, tiles);
    for (let k = min(row + 4, count); k-- > row;) {
      for (let i = k + 1; i < row + 4; i++)
        addScaled(x + k * line, -load<f64>(band + 32 * k + 8 * (i - row)), x + i * line, width);
      scale(x + k * line, 1 / load<f64>(band + 32 * k + 8 * (k - row)), width);
    }
    addProduct(x, -1, band, 4, 1, x + row * line, min(row, tiles << 2), 4, width);
  }
}
