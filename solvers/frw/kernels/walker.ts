import { work } from './context';
import { WALKER_BYTES, WORK_WALKERS } from './layout';

/** A walk's position, and what the last survey found round it. It fills WALKER_BYTES. */
@unmanaged
export class Walker {
  p: v128 = i32x4(0, 0, 0, 0);
  /** Room toward lower and higher coordinates, up to conductors. */
  openLow: v128 = i32x4(0, 0, 0, 0);
  openHigh: v128 = i32x4(0, 0, 0, 0);
  /** The same up to the leaf's horizon and to dielectric faces, but for those through the point: each octant is uniform. */
  low: v128 = i32x4(0, 0, 0, 0);
  high: v128 = i32x4(0, 0, 0, 0);
  /** For each axis, the distance to the nearest dielectric face normal to it. */
  faces: v128 = i32x4(0, 0, 0, 0);
  world: usize = 0;
  /** Its leaf or, on the way there, a node. */
  leaf: usize = 0;
  /** Four times the number of the plane at or below the point. */
  plane: usize = 0;
  /** The conductor that it is on, if any. */
  ending: i32 = 0;
  sign: i32 = 0;
  /** The box chosen: its table, the axis that is the table's z, and a scale that is negative if it is turned over. */
  table: usize = 0;
  axis: i32 = 0;
  scale: f32 = 0;
  /** The slanted side that the room and faces are turned to, or 0. */
  frame: usize = 0;
  /** The start that it set out from. */
  start: usize = 0;

  @inline static at(slot: u32): Walker {
    return changetype<Walker>(work + WORK_WALKERS + slot * WALKER_BYTES);
  }
}
