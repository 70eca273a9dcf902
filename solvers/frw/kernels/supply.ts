// Builds what a walk that runs elsewhere has asked for.
import { work } from './context';
import * as at from './layout';
import { Locate } from './space/locate';
import { growTo } from './space/octree';
import { Table } from './table';

/** Builds a point's leaf. Lists the slots on the way to it among the workspace's starts, and returns their number. */
export function supplyCell(x: i32, y: i32, z: i32): u32 {
  const p = i32x4(x, y, z, 0);
  growTo(p);
  let slot = Locate.rootSlot(Locate.gridIndex(p));
  let count: u32 = 0;
  store<usize>(work + at.WORK_STARTS, slot);
  while ((load<usize>(slot) & at.IS_LEAF) == 0) {
    slot = Locate.childSlot(load<usize>(slot), p);
    store<usize>(work + at.WORK_STARTS + 4 * ++count, slot);
  }
  return count + 1;
}

/** Of the box that the workspace describes in so many words. */
export function supplyTable(words: u32): void {
  Table.layered(work + at.WORK_BOX + 4 * words);
}
