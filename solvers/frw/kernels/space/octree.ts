// Space management: a uniform grid whose cells are the roots of octrees (Yu and Wang, chapter 11).
//
// A leaf lists every candidate inside its horizon, a box round its cell that no hop from it leaves. Cells are
// built when a walk first enters them, so the cost follows the nets asked for. What a cell holds depends on
// the geometry alone, never on which thread built it or when. A node splits only the axes that tell its
// candidates apart, so that metal layers are separated first and the cells round a long wire stay long.
import { scene, work } from '../context';
import { allocate, findCandidates } from '../host';
import { Lanes } from '../lanes';
import * as at from '../layout';
import { Cell, cellHigh, cellLow, cellSides } from './cell';
import { writeLeaf } from './leaf';
import { Locate } from './locate';
import { end, ENTRY_BYTES, first, Shortlist } from './shortlist';

/** A leaf's horizon clears its cell by at least this share of a typical cube there. */
const SHARE: f32 = 0.6;
/** Boxes that sit on a face are wider than cubes, so leaves look this many times further where they can. */
const FORESIGHT = 3;
/** Lists up to this length are searched for candidates buried in a conductor. */
const PRUNED: u32 = 96;
/** A grid cell stops looking further out once it has this many candidates. */
const PLENTY: u32 = 32;
/** A leaf may be this many times too full rather than be cut where that separates little. */
const TOLERATED: f32 = 2;

function floorLog2(x: f32): i32 {
  return (reinterpret<i32>(x) >> 23) - 127;
}

/** For each axis, the cell's side over the room that a candidate takes up on it; 0 if a cut would separate none. */
function gains(needed: i32): v128 {
  const size = i32x4.sub(cellHigh, cellLow);
  let covered = f32x4.splat(0);
  let varies = i32x4.splat(0);
  let count: f32 = 0;
  for (let entry = first; entry < end; entry += ENTRY_BYTES) {
    if (load<i32>(entry, 4) >= needed) continue;
    const extents = Cell.covered(load<usize>(entry));
    covered = f32x4.add(covered, f32x4.convert_i32x4_s(extents));
    varies = v128.or(varies, i32x4.gt_s(size, extents));
    count += 1;
  }
  const taken = f32x4.add(f32x4.div(covered, f32x4.splat(count)), f32x4.splat(f32(needed) / 4));
  const isCuttable = v128.and(varies, i32x4.gt_s(cellSides, i32x4.splat(at.FINEST_CELL)));
  // Cells much smaller than their reach would all have the same candidates.
  const isWide = i32x4.gt_s(size, i32x4.splat(needed >> 1));
  return v128.and(f32x4.div(f32x4.convert_i32x4_s(size), taken), v128.and(isCuttable, isWide));
}

/** How many times to halve each axis; nil if the cell will do as a leaf. */
function halvings(needed: i32): v128 {
  const crowding = Shortlist.crowding(needed);
  if (crowding <= 1) return i32x4.splat(0);
  const gain = gains(needed);
  const best = reinterpret<f32>(Lanes.most(gain));
  if (best < (crowding > TOLERATED ? 0.7 : 1.4)) return i32x4.splat(0);
  const isChosen = v128.and(f32x4.ge(gain, f32x4.splat(0.6 * best)), i32x4(-1, -1, -1, 0));
  const axes = popcnt(i32x4.bitmask(isChosen));
  const most = min(floorLog2(crowding) / axes + 1, axes == 3 ? 2 : 3);
  const earned = i32x4.max_s(
    i32x4.sub(i32x4.shr_u(gain, 23), i32x4.splat(127)),
    i32x4.splat(crowding > 16 ? 2 : 1),
  );
  const allowed = i32x4.min_s(i32x4.splat(most), i32x4.sub(cellSides, i32x4.splat(at.FINEST_CELL)));
  return v128.and(i32x4.min_s(earned, allowed), isChosen);
}

function writeNode(bits: v128, reach: i32): usize {
  Shortlist.trim(reach);
  const header =
    at.NODE_CHILDREN + (4 << (Lanes.along(bits, 0) + Lanes.along(bits, 1) + Lanes.along(bits, 2)));
  const node = allocate(header + 4 + 4 * Shortlist.count());
  for (let axis = 0, position = 0; axis < 3; axis++) {
    const count = Lanes.along(bits, axis);
    store<u8>(node + axis, Lanes.along(cellSides, axis) - count - position, at.NODE_SHIFTS);
    const mask = ((1 << count) - 1) << position;
    store<u8>(node + axis, mask, at.NODE_MASKS);
    position += count;
  }
  store<i32>(node, reach, at.NODE_REACH);
  store<usize>(node, node + header, at.NODE_CANDIDATES);
  store<u32>(node + header, Shortlist.count());
  for (let i: u32 = 0; i < Shortlist.count(); i++)
    store<usize>(node + header + 4 * i, load<usize>(first + ENTRY_BYTES * i), 4);
  return node;
}

/** Builds the cell from a counted list that is complete out to `known`. */
function build(list: usize, known: i32): usize {
  const cube = min(Cell.typicalCube(list + 4, load<u32>(list)), known);
  const least = 1 << at.FINEST_CELL;
  const reach = min(known, max(FORESIGHT * cube, least));
  const needed = min(reach, i32(SHARE * f32(cube)) + 1);
  Shortlist.gather(list + 4, load<u32>(list), reach);
  if (Shortlist.count() <= PRUNED && Shortlist.crowding(needed) > 1) Shortlist.dropBuried(needed, reach);
  const bits = halvings(needed);
  if (v128.any_true(bits)) return writeNode(bits, min(reach, max(cube + (cube >> 1), least)));
  Shortlist.choose(needed, reach);
  return writeLeaf() + at.IS_LEAF;
}

/** Widens the search round a grid cell until it has found what limits its boxes, or plenty. */
function buildRoot(): usize {
  let reach = 1 << (Lanes.first(cellSides) - 2);
  let list: usize;
  do {
    reach *= 2;
    v128.store(work + at.WORK_WINDOW, i32x4.sub(cellLow, i32x4.splat(reach)));
    v128.store(work + at.WORK_WINDOW, i32x4.add(cellHigh, i32x4.splat(reach)), 12);
    list = findCandidates();
  } while (
    reach < at.LONGEST_HOP &&
    load<u32>(list) <= PLENTY &&
    reach / FORESIGHT < Cell.typicalCube(list + 4, load<u32>(list))
  );
  return build(list, min(reach, at.LONGEST_HOP));
}

/** Builds whatever is missing on the way to the leaf that holds a point of the grid. */
export function growTo(p: v128): void {
  let sides = v128.load32_splat(scene, at.SCENE_GRID_SHIFT);
  let slot = Locate.rootSlot(Locate.gridIndex(p));
  let node: usize = 0;
  while ((node & at.IS_LEAF) == 0) {
    if (node != 0) {
      slot = Locate.childSlot(node, p);
      const masks = i32x4.extend_low_i16x8_u(
        i16x8.extend_low_i8x16_u(i8x16.popcnt(v128.load32_zero(node, at.NODE_MASKS))),
      );
      sides = i32x4.sub(sides, masks);
    }
    if (atomic.load<usize>(slot) == 0) {
      Cell.surround(p, sides);
      // Another thread may publish the same cell first; either copy will do.
      atomic.cmpxchg<usize>(
        slot,
        0,
        node == 0
          ? buildRoot()
          : build(load<usize>(node, at.NODE_CANDIDATES), load<i32>(node, at.NODE_REACH)),
      );
    }
    node = atomic.load<usize>(slot);
  }
}
