// One batch: stratified points on the Gaussian surface, and walks from them in proportion to their weights.
//
// A point of weight w starts w / quantum pairs, rounded at random, so every walk counts as plus or minus
// one. That is importance sampling by the first box's true size, and it keeps the tallies whole numbers.
import { work } from './context';
import { keepStarts } from './host';
import { Lanes } from './lanes';
import { launch, prepareLaunch } from './launch';
import * as at from './layout';
import { Random } from './random';
import { walkFromStarts } from './walk';
import { Walker } from './walker';

/** The patch that the cumulative chance `u` falls in. */
function patchAt(surface: usize, u: f64): usize {
  let patch = surface + at.SURFACE_PATCHES;
  for (let count = load<u32>(surface); count > 1;) {
    const half = count >> 1;
    const middle = patch + half * at.PATCH_BYTES;
    patch = select<usize>(middle, patch, load<f64>(middle, at.PATCH_FROM) <= u);
    count -= half;
  }
  return patch;
}

function pointOn(patch: usize, u: f64, v: f64): v128 {
  const from = load<f64>(patch, at.PATCH_FROM);
  const along = f32((u - from) / (load<f64>(patch, at.PATCH_TO) - from));
  const offset = f32x4.add(
    f32x4.mul(v128.load(patch, at.PATCH_LONG), f32x4.splat(along)),
    f32x4.mul(v128.load(patch, at.PATCH_SHORT), f32x4.splat(f32(v))),
  );
  return i32x4.add(v128.load(patch, at.PATCH_CORNER), Lanes.rounded(offset));
}

function handOn(count: u32): void {
  if (load<i32>(work, at.WORK_TRACING) != 0) keepStarts(count);
  else walkFromStarts(count);
}

const GOLDEN_RATIO = 0.6180339887498949;

/** Runs a batch and returns the mean weight of its points. With an infinite quantum no walk starts. */
export function runBatch(surface: usize, quantum: f64): f64 {
  const starts = work + at.WORK_STARTS;
  const first = Walker.at(at.LAUNCH_SLOT);
  let count: u32 = 0;
  let total: f64 = 0;
  let v = Random.uniform();
  let owed = Random.uniform();
  // Exit cells follow two additive sequences, which spread over the tables more evenly than chance.
  let cells = Random.bits();
  for (let stratum = 0; stratum < at.BATCH; stratum++) {
    const u = (f64(stratum) + Random.uniform()) / at.BATCH;
    v += GOLDEN_RATIO;
    v -= floor(v);
    const patch = patchAt(surface, u);
    const axis = load<i32>(patch, at.PATCH_AXIS);
    const outward = load<i32>(patch, at.PATCH_SIDE);
    const p = pointOn(patch, u, v);
    const weight = load<f64>(patch, at.PATCH_WEIGHT) * prepareLaunch(first, p, axis);
    total += weight;
    for (owed += weight / quantum; owed >= 1; owed -= 1) {
      cells = i32x4.add(cells, i32x4(0x6a09e667, 0x3b67ae85, 0, 0));
      // The charge is minus the outward flux, so the walk that leaves inward counts as plus.
      const inner = launch(first, axis, -outward, v128.shuffle<i32>(Random.bits(), cells, 0, 1, 2, 4));
      const outer = launch(first, axis, outward, v128.shuffle<i32>(Random.bits(), cells, 0, 1, 2, 5));
      v128.store(
        work + at.WORK_ORIGINS + 8 * count,
        i32x4.replace_lane(p, 3, i32(first.leaf) | i32x4.extract_lane(p, 3)),
      );
      v128.store(starts + 16 * count++, i32x4.replace_lane(inner, 3, i32(first.leaf)));
      v128.store(starts + 16 * count++, i32x4.replace_lane(outer, 3, i32(first.leaf) + 1));
      if (count < u32(at.MOST_STARTS)) continue;
      handOn(count);
      count = 0;
    }
  }
  handOn(count);
  return total / at.BATCH;
}
