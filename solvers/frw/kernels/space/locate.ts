// From a point to its leaf of the grid-octree.
import { scene } from '../context';
import { Lanes } from '../lanes';
import * as at from '../layout';
import { growTo } from './octree';

export class Locate {
  @inline static gridIndex(p: v128): v128 {
    return i32x4.shr_s(
      i32x4.sub(p, v128.load(scene, at.SCENE_GRID_LOW)),
      load<i32>(scene, at.SCENE_GRID_SHIFT),
    );
  }

  @inline static rootSlot(index: v128): usize {
    const row =
      i32x4.extract_lane(index, 1) + load<i32>(scene, at.SCENE_GRID_CELLS + 4) * i32x4.extract_lane(index, 2);
    return (
      load<usize>(scene, at.SCENE_GRID) +
      4 * (Lanes.first(index) + load<i32>(scene, at.SCENE_GRID_CELLS) * row)
    );
  }

  @inline static childSlot(node: usize, p: v128): usize {
    const child =
      Locate.digit(node, Lanes.first(p)) |
      Locate.digit(node + 1, i32x4.extract_lane(p, 1)) |
      Locate.digit(node + 2, i32x4.extract_lane(p, 2));
    return node + at.NODE_CHILDREN + 4 * child;
  }

  @inline static digit(axis: usize, coordinate: i32): i32 {
    return (coordinate >> i32(load<u8>(axis, at.NODE_SHIFTS))) & i32(load<u8>(axis, at.NODE_MASKS));
  }

  /** One level down, even where more were just built: walkers must pass in the same order whoever built them. */
  @inline static follow(slot: usize, p: v128): usize {
    if (load<usize>(slot) == 0) growTo(p);
    return load<usize>(slot);
  }

  /** The grid's entry for a point, or outside the grid the near world's own leaf. */
  @inline static root(p: v128): usize {
    const index = Locate.gridIndex(p);
    const isOutside = Lanes.any(i32x4.ge_u(index, v128.load(scene, at.SCENE_GRID_CELLS)));
    return isOutside
      ? load<usize>(scene + at.SCENE_NEAR, at.WORLD_LEAF) + at.IS_LEAF
      : Locate.follow(Locate.rootSlot(index), p);
  }

  @inline static child(node: usize, p: v128): usize {
    return Locate.follow(Locate.childSlot(node, p), p);
  }

  @inline static hasLeft(leaf: usize, p: v128): bool {
    return Lanes.any(
      v128.or(
        i32x4.gt_s(v128.load(leaf, at.LEAF_CELL_LOW), p),
        i32x4.gt_s(p, v128.load(leaf, at.LEAF_CELL_HIGH)),
      ),
    );
  }

  /** The leaf of a point, which is often the one last used. */
  static leaf(p: v128, last: usize): usize {
    if (last != 0 && !Locate.hasLeft(last, p)) return last;
    let node = Locate.root(p);
    while ((node & at.IS_LEAF) == 0) node = Locate.child(node, p);
    return node - at.IS_LEAF;
  }
}
