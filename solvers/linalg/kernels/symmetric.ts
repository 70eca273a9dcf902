// Symmetric elimination, M = L S L^T with S = +1 for fluxes and -1 for potentials. It needs no pivoting, since
// the fluxes' block is positive definite and what they leave on the potentials is minus a conductance matrix.
//
// The lower triangle is stored in bands of four rows, each column by column up to the end of its diagonal tile.
import { Tile } from './tile';

/** Bands that stay in the second cache while the others stream past. */
const RESIDENT: u32 = 16;

export function bandAt(a: usize, band: u32): usize {
  return a + 64 * band * (band + 1);
}

function entryAt(a: usize, row: u32, column: u32): usize {
  return bandAt(a, row >> 2) + 32 * column + 8 * (row & 3);
}

/** Applies the finished columns from `from` to `to` to one tile column, in a run of bands. */
function updateTiles(a: usize, tile: u32, first: u32, end: u32, from: u32, to: u32, sign: f64): void {
  const upper = bandAt(a, tile) + 32 * from;
  for (let band = first; band < end; band++) {
    const rows = bandAt(a, band);
    Tile.subtract(rows + 128 * tile, 32, upper, 8, 32, rows + 32 * from, 32, to - from, sign);
  }
}

/**
 * A potential's column sums to nil over the potentials. Taking the pivot from that sum loses no digits however
 * the conductances differ (Grassmann, Taksar and Heyman), and is exactly nil for the last node of an island.
 */
function potentialPivot(a: usize, column: u32, potentialsEnd: u32): f64 {
  let sum: f64 = 0;
  for (let row = column + 1; row < potentialsEnd; row++) sum += load<f64>(entryAt(a, row, column));
  return sum == 0 ? Infinity : sum;
}

/** Scales a column, and takes it from the later ones of its tile. */
function finishColumn(a: usize, bands: u32, column: u32, root: f64, sign: f64): void {
  const tile = column >> 2;
  for (let row = tile << 2; row <= column; row++) store<f64>(entryAt(a, row, column), 0);
  const scale = f64x2.splat(sign / root);
  for (let band = tile; band < bands; band++) {
    const own = bandAt(a, band) + 32 * column;
    const first = f64x2.mul(v128.load(own), scale);
    const second = f64x2.mul(v128.load(own, 16), scale);
    v128.store(own, first);
    v128.store(own, second, 16);
    for (let later = column + 1; later < (tile + 1) << 2; later++) {
      const factor = f64x2.splat(sign * load<f64>(entryAt(a, later, column)));
      Tile.subtractLine(own + 32 * (later - column), factor, first, second);
    }
  }
  store<f64>(entryAt(a, column, column), root);
}

/**
 * Factors the columns from `from` to `to`. They are fluxes if `potentialsEnd` is 0, and otherwise potentials,
 * as are all the rows up to that one. False if a pivot has the wrong sign.
 */
export function factorColumns(a: usize, size: u32, from: u32, to: u32, potentialsEnd: u32): bool {
  const bands = (size + 3) >> 2;
  const sign: f64 = potentialsEnd == 0 ? 1 : -1;
  for (let column = from; column < to; column++) {
    if ((column & 3) == 0 && column > from)
      updateTiles(a, column >> 2, column >> 2, bands, from, column, sign);
    const pivot =
      potentialsEnd == 0 ? load<f64>(entryAt(a, column, column)) : potentialPivot(a, column, potentialsEnd);
    if (!(pivot > 0)) return false;
    finishColumn(a, bands, column, sqrt(pivot), sign);
  }
  return true;
}

/** Applies those columns to what lies right of their tiles, in a run of bands. */
export function updateBands(a: usize, from: u32, to: u32, sign: f64, first: u32, end: u32): void {
  for (let start = first; start < end; start += RESIDENT) {
    const stop = min(end, start + RESIDENT);
    for (let tile = (to + 3) >> 2; tile < stop; tile++)
      updateTiles(a, tile, max(start, tile), stop, from, to, sign);
  }
}

/** Adds the rows and columns of `part` from `skipped` on to those of `a` that `places` lists. */
export function addCorner(a: usize, part: usize, size: u32, skipped: u32, places: usize): void {
  for (let i = skipped; i < size; i++) {
    const row = load<u32>(places + 4 * (i - skipped));
    const source = entryAt(part, i, 0);
    const target = entryAt(a, row, 0);
    for (let j = skipped; j <= i; j++) {
      const column = load<u32>(places + 4 * (j - skipped));
      const entry = column <= row ? target + 32 * column : entryAt(a, column, row);
      store<f64>(entry, load<f64>(entry) + load<f64>(source + 32 * j));
    }
  }
}
