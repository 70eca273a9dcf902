// Writes the shortlist in the form that a survey scans, a vector at a time.
import { scene } from '../context';
import { allocate } from '../host';
import { Lanes } from '../lanes';
import * as at from '../layout';
import { Candidate, Cell, cellHigh, cellLow } from './cell';
import { end, ENTRY_BYTES, first, horizonHigh, horizonLow, Shortlist } from './shortlist';

/** Puts a candidate in a lane, counted through a run of groups. */
function placeBox(groups: usize, index: i32, candidate: usize, extra: i32): void {
  const lane = groups + (index >> 2) * at.GROUP_BYTES + 4 * (index & 3);
  for (let k = 0; k < 6; k++) store<i32>(lane + 16 * k, load<i32>(candidate + 4 * k));
  store<i32>(lane, load<i32>(candidate, at.CANDIDATE_VALUE), at.GROUP_VALUE);
  store<i32>(lane, extra, at.GROUP_EXTRA);
}

function placeFace(row: usize, face: usize, axis: i32): void {
  const lane = row + 4 * axis;
  const next = face + 4 * ((axis + 1) % 3);
  const last = face + 4 * ((axis + 2) % 3);
  store<i32>(lane, load<i32>(face + 4 * axis), at.ROW_LEVEL);
  store<i32>(lane, load<i32>(next), at.ROW_NEXT_LOW);
  store<i32>(lane, load<i32>(next, at.CANDIDATE_HIGH), at.ROW_NEXT_HIGH);
  store<i32>(lane, load<i32>(last), at.ROW_LAST_LOW);
  store<i32>(lane, load<i32>(last, at.CANDIDATE_HIGH), at.ROW_LAST_HIGH);
}

/** All ones in the lane that counts a candidate: a face's axis, or the last for a conductor that is a plain box. */
function laneOf(candidate: usize): v128 {
  return i32x4.eq(v128.load32_splat(candidate, at.CANDIDATE_KIND), i32x4(0, 1, 2, at.CONDUCTOR));
}

function blankLeaf(): usize {
  let counts = i32x4.splat(0);
  let regions = 0;
  let wedges = 0;
  for (let entry = first; entry < end; entry += ENTRY_BYTES) {
    counts = i32x4.sub(counts, laneOf(load<usize>(entry)));
    regions += i32(Candidate.kind(load<usize>(entry)) == at.REGION);
    wedges += i32(Candidate.wedge(load<usize>(entry)) != 0);
  }
  const faces = at.LEAF_GROUPS + ((i32x4.extract_lane(counts, 3) + 3) >> 2) * at.GROUP_BYTES;
  const media = faces + Lanes.most(counts) * at.ROW_BYTES;
  const slanted = media + ((regions + 3) >> 2) * at.GROUP_BYTES;
  const leaf = allocate(slanted + 4 * wedges);
  v128.store(leaf, cellLow, at.LEAF_CELL_LOW);
  v128.store(leaf, cellHigh, at.LEAF_CELL_HIGH);
  v128.store(leaf, horizonLow, at.LEAF_HORIZON_LOW);
  v128.store(leaf, horizonHigh, at.LEAF_HORIZON_HIGH);
  v128.store(
    leaf,
    i32x4.add(i32x4.splat(i32(leaf)), i32x4(faces, media, slanted, slanted + 4 * wedges)),
    at.LEAF_FACES,
  );
  // Lanes that stay empty hold a box that is further from every walk than any hop is long.
  for (let row = leaf + at.LEAF_GROUPS; row < leaf + slanted; row += 16)
    v128.store(row, i32x4.splat(at.BEYOND));
  return leaf;
}

function filledLeaf(): usize {
  const leaf = blankLeaf();
  let counts = i32x4.splat(0);
  let regions = 0;
  let slot = load<usize>(leaf, at.LEAF_WEDGES);
  for (let entry = first; entry < end; entry += ENTRY_BYTES) {
    const candidate = load<usize>(entry);
    const kind = Candidate.kind(candidate);
    const wedge = Candidate.wedge(candidate);
    if (wedge != 0) {
      store<usize>(slot, wedge);
      slot += 4;
    }
    if (kind == at.REGION) placeBox(load<usize>(leaf, at.LEAF_REGIONS), regions++, candidate, i32(wedge));
    else if (kind < at.CONDUCTOR)
      placeFace(load<usize>(leaf, at.LEAF_FACES) + Lanes.along(counts, kind) * at.ROW_BYTES, candidate, kind);
    else if (wedge == 0)
      placeBox(leaf + at.LEAF_GROUPS, i32x4.extract_lane(counts, 3), candidate, load<i32>(entry, 4));
    counts = i32x4.sub(counts, laneOf(candidate));
  }
  return leaf;
}

export function writeLeaf(): usize {
  const leaf = filledLeaf();
  store<usize>(leaf, Cell.planeBelow() - load<usize>(scene + at.SCENE_NEAR, at.WORLD_PLANES), at.LEAF_PLANE);
  return leaf;
}

/** Gives a world the leaf that serves outside the grid. Its cell holds no point, so a walker never stays in it. */
export function writeOuterLeaf(world: usize): void {
  const records = load<usize>(world, at.WORLD_CANDIDATES);
  const nowhere = i32x4.splat(at.BEYOND);
  Shortlist.clear(load<u32>(records));
  for (let i = 0; i < load<i32>(records); i++) Shortlist.add(records + 4 + i * at.CANDIDATE_BYTES, 0);
  Shortlist.setHorizon(i32x4.neg(nowhere), nowhere);
  Cell.surround(nowhere, i32x4.splat(0));
  store<usize>(world, filledLeaf(), at.WORLD_LEAF);
}
