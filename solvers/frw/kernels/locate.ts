// From a point to its leaf of the grid-octree.
import { scene } from './context';
import { buildLeaf } from './host';
import { Lanes } from './lanes';
import * as at from './layout';

export class Locate {
  /** The grid's entry for a point, or outside the grid the near world's own leaf. */
  @inline static root(p: v128): usize {
    const index = i32x4.shr_s(i32x4.sub(p, v128.load(scene, at.SCENE_GRID_LOW)), load<i32>(scene, at.SCENE_GRID_SHIFT));
    if (Lanes.any(i32x4.ge_u(index, v128.load(scene, at.SCENE_GRID_CELLS)))) {
      return load<usize>(scene + at.SCENE_NEAR, at.WORLD_LEAF) + at.IS_LEAF;
    }
    const row = i32x4.extract_lane(index, 1) + load<i32>(scene, at.SCENE_GRID_CELLS + 4) * i32x4.extract_lane(index, 2);
    const cell = Lanes.first(index) + load<i32>(scene, at.SCENE_GRID_CELLS) * row;
    return Locate.built(load<usize>(load<usize>(scene, at.SCENE_GRID) + 4 * cell), p);
  }

  @inline static child(node: usize, p: v128): usize {
    const child = Locate.digit(node, Lanes.first(p)) | Locate.digit(node + 1, i32x4.extract_lane(p, 1)) | Locate.digit(node + 2, i32x4.extract_lane(p, 2));
    return Locate.built(load<usize>(node + 4 * child, at.NODE_CHILDREN), p);
  }

  @inline static digit(axis: usize, coordinate: i32): i32 {
    return (coordinate >> i32(load<u8>(axis, at.NODE_SHIFTS))) & i32(load<u8>(axis, at.NODE_MASKS));
  }

  @inline static built(node: usize, p: v128): usize {
    return node != 0 ? node : buildLeaf(Lanes.first(p), i32x4.extract_lane(p, 1), i32x4.extract_lane(p, 2)) + at.IS_LEAF;
  }

  @inline static hasLeft(leaf: usize, p: v128): bool {
    return Lanes.any(v128.or(i32x4.gt_s(v128.load(leaf, at.LEAF_CELL_LOW), p), i32x4.gt_s(p, v128.load(leaf, at.LEAF_CELL_HIGH))));
  }

  /** The leaf of a point, which is often the one last used. */
  static leaf(p: v128, last: usize): usize {
    if (last != 0 && !Locate.hasLeft(last, p)) return last;
    let node = Locate.root(p);
    while ((node & at.IS_LEAF) == 0) node = Locate.child(node, p);
    return node - at.IS_LEAF;
  }
}
