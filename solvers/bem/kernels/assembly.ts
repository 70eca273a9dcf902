// Rows of one block's equations H u - G q = 0, collocated at its nodes (Yu and Wang, equation 4.10).
import { TILE } from '../../linalg/kernels/layout';
import { integrateFar } from './far';
import * as at from './layout';
import { integrateNear } from './near';
import { integrateFarSegment, integrateNearSegment } from './plane';

const PER_STERADIAN: f32 = f32(0.25 / Math.PI);
/** A point nearer to an element's plane than this, in sizes of the structure, is in it. */
const COPLANAR: f64 = 1e-12;

class Assembly {
  /** One coordinate of four points, measured from an element's centre. Remainders keep it true far from the origin. */
  @inline static offset(targets: usize, singles: usize): v128 {
    const rough = f32x4.sub(v128.load(targets), v128.load32_splat(singles));
    return f32x4.add(
      rough,
      f32x4.sub(v128.load(targets, at.TARGETS_REMAINDER), v128.load32_splat(singles, 12)),
    );
  }

  @inline static along(axis: usize, dx: v128, dy: v128, dz: v128): v128 {
    const level = f32x4.add(
      f32x4.mul(dx, v128.load32_splat(axis)),
      f32x4.mul(dy, v128.load32_splat(axis, 4)),
    );
    return f32x4.add(level, f32x4.mul(dz, v128.load32_splat(axis, 8)));
  }

  @inline static beyondSquared(coordinate: v128, half: f32): v128 {
    const gap = f32x4.pmax(f32x4.sub(f32x4.abs(coordinate), f32x4.splat(half)), f32x4.splat(0));
    return f32x4.mul(gap, gap);
  }

  /** Gauss points for a side of some half length, at a squared distance. */
  @inline static points(rules: usize, nodes: i32, squared: f32, half: f32): i32 {
    const step = (reinterpret<i32>(squared / (half * half)) >> 22) - 2 * (127 + at.NEAREST_EXPONENT);
    return load<u8>(
      rules + (nodes - 1) * at.DISTANCE_STEPS + max(0, min(step, at.DISTANCE_STEPS - 1)),
      at.RULES_NEEDED,
    );
  }
}

/** One coordinate of one of four points in an element's frame, in double precision. */
function exactly(target: usize, source: usize, axis: i32): f64 {
  let sum: f64 = 0;
  for (let a = 0; a < 3; a++) {
    const coordinate =
      f64(load<f32>(target + 16 * a)) + f64(load<f32>(target + 16 * a, at.TARGETS_REMAINDER));
    sum +=
      (coordinate - load<f64>(source + 8 * a, at.SOURCE_CENTRE)) *
      load<f64>(source + 24 * axis + 8 * a, at.SOURCE_AXES);
  }
  return sum;
}

/** Replaces one lane of the integrals with those of the near rules. */
function redoLane(scratch: usize, block: usize, source: usize, targets: usize, lane: i32): void {
  const target = targets + 4 * lane;
  const height = exactly(target, source, 2);
  const z =
    abs(height) <
    COPLANAR * (1 + abs(load<f64>(source)) + abs(load<f64>(source, 8)) + abs(load<f64>(source, 16)))
      ? 0
      : height;
  if (load<i32>(block, at.BLOCK_IS_PLANE) != 0)
    integrateNearSegment(
      scratch,
      source,
      exactly(target, source, 0),
      z,
      load<f64>(block, at.BLOCK_REFERENCE),
    );
  else
    integrateNear(
      scratch,
      load<usize>(block, at.BLOCK_RULES),
      source,
      exactly(target, source, 0),
      exactly(target, source, 1),
      z,
    );
  let out = scratch + at.SCRATCH_FOUR + 4 * lane;
  for (let j = 0; j < load<i32>(source, at.SOURCE_NODES + 4); j++) {
    for (let i = 0; i < load<i32>(source, at.SOURCE_NODES); i++, out += 32) {
      const pair = scratch + at.SCRATCH_ONE + 16 * (i + at.MOST_NODES * j);
      store<f32>(out, f32(load<f64>(pair)));
      store<f32>(out, f32(load<f64>(pair, 8)), 16);
    }
  }
}

/** Leaves the integrals of an element from four points at SCRATCH_FOUR. */
function integrate(scratch: usize, block: usize, source: usize, targets: usize): void {
  const singles = source + at.SOURCE_SINGLES;
  const rules = load<usize>(block, at.BLOCK_RULES);
  const isPlane = load<i32>(block, at.BLOCK_IS_PLANE) != 0;
  const dx = Assembly.offset(targets, singles);
  const dy = Assembly.offset(targets + 16, singles + 4);
  const dz = Assembly.offset(targets + 32, singles + 8);
  const x = Assembly.along(singles + 24, dx, dy, dz);
  const y = Assembly.along(singles + 36, dx, dy, dz);
  const z = Assembly.along(singles + 48, dx, dy, dz);
  const lean = abs(load<f32>(singles, 68)) + abs(load<f32>(singles, 72));
  const width = load<f32>(singles, 60) + abs(load<f32>(singles, 72));
  const height = load<f32>(singles, 64);
  const length = isPlane ? width : height + lean;
  const squared = f32x4.add(
    f32x4.add(Assembly.beyondSquared(x, load<f32>(singles, 60) + lean), Assembly.beyondSquared(y, height)),
    f32x4.mul(z, z),
  );
  // Within the longer half side's own length over root 2, Gauss rules would need too many points.
  const longer = max(width, length);
  const isNear = f32x4.lt(squared, f32x4.splat(0.5 * longer * longer));
  const near = i32x4.bitmask(isNear);
  if (near != 15) {
    const rest = v128.bitselect(f32x4.splat(Infinity), squared, isNear);
    const pairs = f32x4.pmin(rest, v128.shuffle<i32>(rest, rest, 2, 3, 0, 1));
    const least = min(f32x4.extract_lane(pairs, 0), f32x4.extract_lane(pairs, 1));
    const qu = Assembly.points(rules, load<i32>(source, at.SOURCE_NODES), least, width);
    if (isPlane) integrateFarSegment(scratch, rules, source, x, z, qu, load<f64>(block, at.BLOCK_REFERENCE));
    else
      integrateFar(
        scratch,
        rules,
        source,
        x,
        y,
        z,
        qu,
        Assembly.points(rules, load<i32>(source, at.SOURCE_NODES + 4), least, length),
      );
  }
  for (let lanes = near; lanes != 0; lanes &= lanes - 1)
    redoLane(scratch, block, source, targets, ctz(lanes));
}

/** Adds an element to four rows, and returns the sum of its potential entries. */
function scatter(scratch: usize, source: usize, rows: usize): v128 {
  const count = load<i32>(source, at.SOURCE_NODES) * load<i32>(source, at.SOURCE_NODES + 4);
  const integrals = scratch + at.SCRATCH_FOUR;
  const flux = load<i32>(source, at.SOURCE_FLUX);
  const potential = load<i32>(source, at.SOURCE_POTENTIAL);
  let sum = f32x4.splat(0);
  for (let k = 0; k < count && flux >= 0; k++) {
    v128.store(
      rows + 4 * TILE * (flux + k),
      f32x4.mul(v128.load(integrals + 32 * k), f32x4.splat(-PER_STERADIAN)),
    );
  }
  if (potential < 0) return sum;
  const isShared = load<i32>(source, at.SOURCE_STEP) == 0;
  const first = rows + 4 * TILE * potential;
  for (let k = 0; k < count; k++) {
    const value = f32x4.mul(v128.load(integrals + 32 * k, 16), f32x4.splat(PER_STERADIAN));
    if (!isShared) v128.store(first + 4 * TILE * k, value);
    sum = f32x4.add(sum, value);
  }
  if (isShared) v128.store(first, f32x4.add(v128.load(first), sum));
  return sum;
}

/** Fills a run of tiles, which start at nil. The free term is whatever lets a constant potential pass with no flux. */
export function assembleTiles(scratch: usize, block: usize, firstTile: u32, tiles: u32): void {
  const first = load<usize>(block, at.BLOCK_SOURCES);
  const end = first + load<u32>(block, at.BLOCK_SOURCE_COUNT) * at.SOURCE_BYTES;
  for (let four = 2 * firstTile; four < 2 * (firstTile + tiles); four++) {
    const targets = load<usize>(block, at.BLOCK_TARGETS) + four * at.TARGETS_BYTES;
    const rows =
      load<usize>(block, at.BLOCK_MATRIX) +
      (four >> 1) * 4 * TILE * load<u32>(block, at.BLOCK_COLUMNS) +
      16 * (four & 1);
    let low = f64x2.splat(0);
    let high = low;
    for (let source = first; source < end; source += at.SOURCE_BYTES) {
      integrate(scratch, block, source, targets);
      const sum = scatter(scratch, source, rows);
      low = f64x2.add(low, f64x2.promote_low_f32x4(sum));
      high = f64x2.add(high, f64x2.promote_low_f32x4(v128.shuffle<i64>(sum, sum, 1, 1)));
    }
    v128.store(scratch, low);
    v128.store(scratch, high, 16);
    for (let lane = 0; lane < 4; lane++) {
      const own = rows + 4 * TILE * load<u32>(targets + 4 * lane, at.TARGETS_COLUMN) + 4 * lane;
      store<f32>(
        own,
        f32(f64(load<f32>(own)) + f64(load<f32>(block, at.BLOCK_ROW_SUM)) - load<f64>(scratch + 8 * lane)),
      );
    }
  }
}
