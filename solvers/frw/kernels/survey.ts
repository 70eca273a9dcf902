// What surrounds a point: its leaf, and how far a box may extend from it in each of the six directions.
//
// Each obstacle limits the one direction in which it is furthest from the point, to its max-norm
// distance. The box of the six limits then holds no obstacle.
import { scene } from './context';
import { buildLeaf } from './host';
import { Lanes } from './lanes';
import * as at from './layout';

export const NO_ENDING = -1;

/** Room toward lower and higher coordinates, up to conductors. */
export let openLow = i32x4(0, 0, 0, 0);
export let openHigh = i32x4(0, 0, 0, 0);
/** The same up to conductors and dielectric faces. It is nil in some direction if the point is on a face. */
export let uniformLow = i32x4(0, 0, 0, 0);
export let uniformHigh = i32x4(0, 0, 0, 0);
/** Four times the number of the plane at or below the point. */
export let planeOffset: usize = 0;

export class Survey {
  @inline static leaf(p: v128): usize {
    const index = i32x4.shr_s(
      i32x4.sub(p, v128.load(scene, at.SCENE_GRID_LOW)),
      load<i32>(scene, at.SCENE_GRID_SHIFT),
    );
    if (Lanes.any(i32x4.ge_u(index, v128.load(scene, at.SCENE_GRID_CELLS)))) {
      return load<usize>(scene + at.SCENE_NEAR, at.WORLD_LEAF);
    }
    const row =
      i32x4.extract_lane(index, 1) + load<i32>(scene, at.SCENE_GRID_CELLS + 4) * i32x4.extract_lane(index, 2);
    const cell = Lanes.first(index) + load<i32>(scene, at.SCENE_GRID_CELLS) * row;
    const x = i32x4.extract_lane(p, 0);
    const y = i32x4.extract_lane(p, 1);
    const z = i32x4.extract_lane(p, 2);
    let node = atomic.load<usize>(load<usize>(scene, at.SCENE_GRID) + 4 * cell);
    while ((node & at.IS_LEAF) == 0) {
      if (node == 0) return buildLeaf(x, y, z);
      const child =
        ((x >> i32(load<u8>(node, at.NODE_SHIFTS))) & i32(load<u8>(node, at.NODE_MASKS))) |
        ((y >> i32(load<u8>(node, at.NODE_SHIFTS + 1))) & i32(load<u8>(node, at.NODE_MASKS + 1))) |
        ((z >> i32(load<u8>(node, at.NODE_SHIFTS + 2))) & i32(load<u8>(node, at.NODE_MASKS + 2)));
      node = atomic.load<usize>(node + 4 * child, at.NODE_CHILDREN);
    }
    return node - at.IS_LEAF;
  }

  @inline static firstRegions(leaf: usize): usize {
    return leaf + at.LEAF_GROUPS + load<u32>(leaf, at.LEAF_CONDUCTORS) * at.GROUP_BYTES;
  }

  @inline static pastRegions(leaf: usize): usize {
    return Survey.firstRegions(leaf) + load<u32>(leaf, at.LEAF_REGIONS) * at.GROUP_BYTES;
  }

  /** How far each box of a group starts above a coordinate, along the axis whose row is at `row`. */
  @inline static ahead(row: usize, coordinate: v128): v128 {
    return i32x4.sub(v128.load(row), coordinate);
  }

  /** How far each ends below it. */
  @inline static behind(row: usize, coordinate: v128): v128 {
    return i32x4.sub(coordinate, v128.load(row, 48));
  }

  /** How far the coordinate is outside each box; negative inside. */
  @inline static outside(row: usize, coordinate: v128): v128 {
    return i32x4.max_s(Survey.ahead(row, coordinate), Survey.behind(row, coordinate));
  }

  /** The distance d where `separation` is what makes it, and otherwise the largest unsigned number. */
  @inline static limit(separation: v128, d: v128): v128 {
    return v128.or(d, i32x4.gt_s(d, separation));
  }

  /** Returns the ending if the point is on a conductor. Otherwise sets the room round it, up to `reach`. */
  @inline static measure(world: usize, leaf: usize, p: v128, reach: i32): i32 {
    const ending = Survey.conductors(leaf, p, reach);
    if (ending != NO_ENDING) return ending;
    uniformLow = openLow;
    uniformHigh = openHigh;
    if (load<i32>(leaf, at.LEAF_REGIONS) != 0) Survey.regions(leaf, p);
    Survey.planes(world, i32x4.extract_lane(p, 2));
    if (load<i32>(world, at.WORLD_MIRRORED) != 0) Survey.images(world, p);
    return NO_ENDING;
  }

  @inline static conductors(leaf: usize, p: v128, reach: i32): i32 {
    const x = Lanes.x(p);
    const y = Lanes.y(p);
    const z = Lanes.z(p);
    let xLow = i32x4.splat(-1);
    let yLow = xLow;
    let zLow = xLow;
    let xHigh = xLow;
    let yHigh = xLow;
    let zHigh = xLow;
    const end = Survey.firstRegions(leaf);
    for (let group = leaf + at.LEAF_GROUPS; group < end; group += at.GROUP_BYTES) {
      if (group >= leaf + at.LEAF_GROUPS + 2 * at.GROUP_BYTES) {
        // The list is sorted: once what is left is no nearer than what has been seen, it only sets the reach.
        const rest = load<i32>(group, at.GROUP_EXTRA);
        const seen = i32x4.min_u(Lanes.leastOfEach(xLow, yLow, zLow), Lanes.leastOfEach(xHigh, yHigh, zHigh));
        if (rest > 0 && Lanes.any(i32x4.le_u(seen, i32x4.splat(rest)))) {
          reach = min(reach, rest);
          break;
        }
      }
      const d = i32x4.max_s(
        i32x4.max_s(Survey.outside(group, x), Survey.outside(group + 16, y)),
        Survey.outside(group + 32, z),
      );
      const touched = i32x4.bitmask(i32x4.gt_s(i32x4.splat(1), d));
      if (touched != 0) return load<i32>(group + 4 * ctz(touched), at.GROUP_VALUE);
      xLow = i32x4.min_u(xLow, Survey.limit(Survey.behind(group, x), d));
      xHigh = i32x4.min_u(xHigh, Survey.limit(Survey.ahead(group, x), d));
      yLow = i32x4.min_u(yLow, Survey.limit(Survey.behind(group + 16, y), d));
      yHigh = i32x4.min_u(yHigh, Survey.limit(Survey.ahead(group + 16, y), d));
      zLow = i32x4.min_u(zLow, Survey.limit(Survey.behind(group + 32, z), d));
      zHigh = i32x4.min_u(zHigh, Survey.limit(Survey.ahead(group + 32, z), d));
    }
    openLow = i32x4.min_u(Lanes.leastOfEach(xLow, yLow, zLow), i32x4.splat(reach));
    openHigh = i32x4.min_u(Lanes.leastOfEach(xHigh, yHigh, zHigh), i32x4.splat(reach));
    return NO_ENDING;
  }

  /** As `limit`, but from inside a box (d < 0) it is the face opposite that limits. */
  @inline static faceLimit(separation: v128, opposite: v128, d: v128): v128 {
    return v128.bitselect(i32x4.neg(opposite), Survey.limit(separation, d), i32x4.shr_s(d, 31));
  }

  @inline static regions(leaf: usize, p: v128): void {
    const x = Lanes.x(p);
    const y = Lanes.y(p);
    const z = Lanes.z(p);
    const end = Survey.pastRegions(leaf);
    for (let group = Survey.firstRegions(leaf); group < end; group += at.GROUP_BYTES) {
      const xAhead = Survey.ahead(group, x);
      const yAhead = Survey.ahead(group + 16, y);
      const zAhead = Survey.ahead(group + 32, z);
      const xBehind = Survey.behind(group, x);
      const yBehind = Survey.behind(group + 16, y);
      const zBehind = Survey.behind(group + 32, z);
      const d = i32x4.max_s(
        i32x4.max_s(i32x4.max_s(xAhead, xBehind), i32x4.max_s(yAhead, yBehind)),
        i32x4.max_s(zAhead, zBehind),
      );
      const low = Lanes.leastOfEach(
        Survey.faceLimit(xBehind, xAhead, d),
        Survey.faceLimit(yBehind, yAhead, d),
        Survey.faceLimit(zBehind, zAhead, d),
      );
      const high = Lanes.leastOfEach(
        Survey.faceLimit(xAhead, xBehind, d),
        Survey.faceLimit(yAhead, yBehind, d),
        Survey.faceLimit(zAhead, zBehind, d),
      );
      uniformLow = i32x4.min_u(uniformLow, low);
      uniformHigh = i32x4.min_u(uniformHigh, high);
    }
  }

  @inline static planes(world: usize, z: i32): void {
    let stride = 4 * load<u32>(world, at.WORLD_PLANE_STRIDE);
    planeOffset = 0;
    if (stride == 0) return;
    const planes = load<usize>(world, at.WORLD_PLANES);
    let plane = planes;
    for (; stride >= 4; stride >>= 1) plane += stride & -i32(load<i32>(plane + stride) <= z);
    planeOffset = plane - planes;
    uniformLow = i32x4.min_u(uniformLow, i32x4.replace_lane(uniformLow, 2, z - load<i32>(plane)));
    uniformHigh = i32x4.min_u(uniformHigh, i32x4.replace_lane(uniformHigh, 2, load<i32>(plane, 4) - z));
  }

  /** A box may pass through a mirror, but only as far as the image of what limits it on the other side. */
  @inline static images(world: usize, p: v128): void {
    const viaLow = i32x4.shl(i32x4.sub(p, v128.load(world, at.WORLD_MIRROR_LOW)), 1);
    const viaHigh = i32x4.shl(i32x4.sub(v128.load(world, at.WORLD_MIRROR_HIGH), p), 1);
    openLow = i32x4.min_u(openLow, i32x4.add(viaLow, openHigh));
    openHigh = i32x4.min_u(openHigh, i32x4.add(viaHigh, openLow));
    uniformLow = i32x4.min_u(uniformLow, i32x4.add(viaLow, uniformHigh));
    uniformHigh = i32x4.min_u(uniformHigh, i32x4.add(viaHigh, uniformLow));
  }

  /** Shortens the room in every direction. */
  static confine(radius: i32): void {
    const most = i32x4.splat(radius);
    openLow = i32x4.min_u(openLow, most);
    openHigh = i32x4.min_u(openHigh, most);
    uniformLow = i32x4.min_u(uniformLow, most);
    uniformHigh = i32x4.min_u(uniformHigh, most);
  }

  /** The half width of the largest cube of one medium, in every lane. */
  @inline static uniformRadius(): v128 {
    return Lanes.least(i32x4.min_u(uniformLow, uniformHigh));
  }
}
