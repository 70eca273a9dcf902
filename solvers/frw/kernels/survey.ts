// What surrounds a point: how far a box may extend from it in each of the six directions.
//
// Each obstacle limits the one direction in which it is furthest from the point, to its max-norm
// distance. The box of the six limits then holds no obstacle.
import { Lanes } from './lanes';
import * as at from './layout';
import { Walker } from './walker';

export const NO_ENDING = -1;

export class Survey {
  /** Finds whether the walker is on a conductor, and the room round it. Slanted sides are left to `Wedge`. */
  @inline static measure(w: Walker): void {
    Survey.conductors(w);
    Survey.faces(w);
    if (load<i32>(w.world, at.WORLD_PLANE_COUNT) != 0) Survey.planes(w);
    else w.plane = 0;
    if (load<i32>(w.world, at.WORLD_MIRRORED) != 0) Survey.images(w);
  }

  /** How far each box of a group starts above a coordinate, along the axis whose row is at `row`. */
  @inline static ahead(row: usize, coordinate: v128): v128 {
    return i32x4.sub(v128.load(row), coordinate);
  }

  /** How far each ends below it. */
  @inline static behind(row: usize, coordinate: v128): v128 {
    return i32x4.sub(coordinate, v128.load(row, 48));
  }

  /** The max-norm distance to each box of a group; negative inside. */
  @inline static distances(group: usize, x: v128, y: v128, z: v128): v128 {
    const dx = i32x4.max_s(Survey.ahead(group, x), Survey.behind(group, x));
    const dy = i32x4.max_s(Survey.ahead(group + 16, y), Survey.behind(group + 16, y));
    return i32x4.max_s(
      i32x4.max_s(dx, dy),
      i32x4.max_s(Survey.ahead(group + 32, z), Survey.behind(group + 32, z)),
    );
  }

  /** The distance d where `separation` is what makes it, and otherwise the largest unsigned number. */
  @inline static limit(separation: v128, d: v128): v128 {
    return v128.or(d, i32x4.gt_s(d, separation));
  }

  @inline static conductors(w: Walker): void {
    const x = Lanes.x(w.p);
    const y = Lanes.y(w.p);
    const z = Lanes.z(w.p);
    const none = i32x4.splat(-1);
    let reach = i32x4.splat(at.LONGEST_HOP);
    let endings = none;
    let xLow = none;
    let yLow = none;
    let zLow = none;
    let xHigh = none;
    let yHigh = none;
    let zHigh = none;
    const first = w.leaf + at.LEAF_GROUPS;
    const end = load<usize>(w.leaf, at.LEAF_FACES);
    for (let group = first; group < end; group += at.GROUP_BYTES) {
      if (group >= first + 4 * at.GROUP_BYTES) {
        // The list is sorted: once what is left is no nearer than what has been seen, it only sets the reach.
        const rest = v128.load32_splat(group, at.GROUP_EXTRA);
        const seen = i32x4.min_u(
          Lanes.leastOfFour(xLow, yLow, zLow, zLow),
          Lanes.leastOfFour(xHigh, yHigh, zHigh, zHigh),
        );
        if (Lanes.first(rest) > 0 && Lanes.any(i32x4.le_u(seen, rest))) {
          reach = i32x4.min_u(reach, rest);
          break;
        }
      }
      const d = Survey.distances(group, x, y, z);
      endings = i32x4.min_u(
        endings,
        v128.or(v128.load(group, at.GROUP_VALUE), i32x4.gt_s(d, i32x4.splat(0))),
      );
      xLow = i32x4.min_u(xLow, Survey.limit(Survey.behind(group, x), d));
      xHigh = i32x4.min_u(xHigh, Survey.limit(Survey.ahead(group, x), d));
      yLow = i32x4.min_u(yLow, Survey.limit(Survey.behind(group + 16, y), d));
      yHigh = i32x4.min_u(yHigh, Survey.limit(Survey.ahead(group + 16, y), d));
      zLow = i32x4.min_u(zLow, Survey.limit(Survey.behind(group + 32, z), d));
      zHigh = i32x4.min_u(zHigh, Survey.limit(Survey.ahead(group + 32, z), d));
    }
    const low = Lanes.leastOfFour(xLow, yLow, zLow, endings);
    w.ending = i32x4.extract_lane(low, 3);
    w.openLow = i32x4.min_u(low, reach);
    w.openHigh = i32x4.min_u(Lanes.leastOfFour(xHigh, yHigh, zHigh, zHigh), reach);
  }

  /**
   * The nearest point of another medium lies on a face that is further off along its normal than across it,
   * so only such faces limit. Limits are kept less one: a face through the point wraps round to the largest.
   */
  @inline static faces(w: Walker): void {
    const p = w.p;
    const leaf = w.leaf;
    const next = v128.shuffle<i32>(p, p, 1, 2, 0, 0);
    const last = v128.shuffle<i32>(p, p, 2, 0, 1, 1);
    const none = i32x4.splat(-1);
    let low = i32x4.add(i32x4.min_u(w.openLow, i32x4.sub(p, v128.load(leaf, at.LEAF_HORIZON_LOW))), none);
    let high = i32x4.add(i32x4.min_u(w.openHigh, i32x4.sub(v128.load(leaf, at.LEAF_HORIZON_HIGH), p)), none);
    let nearest = i32x4.shr_u(none, 1);
    const end = load<usize>(leaf, at.LEAF_REGIONS);
    for (let row = load<usize>(leaf, at.LEAF_FACES); row < end; row += at.ROW_BYTES) {
      const offset = i32x4.sub(v128.load(row, at.ROW_LEVEL), p);
      const across = i32x4.max_s(
        i32x4.max_s(
          i32x4.sub(v128.load(row, at.ROW_NEXT_LOW), next),
          i32x4.sub(next, v128.load(row, at.ROW_NEXT_HIGH)),
        ),
        i32x4.max_s(
          i32x4.sub(v128.load(row, at.ROW_LAST_LOW), last),
          i32x4.sub(last, v128.load(row, at.ROW_LAST_HIGH)),
        ),
      );
      const along = i32x4.abs(offset);
      const isAside = i32x4.gt_s(across, along);
      nearest = i32x4.min_s(nearest, i32x4.max_s(along, across));
      low = i32x4.min_u(low, v128.or(v128.xor(offset, none), isAside));
      high = i32x4.min_u(high, v128.or(i32x4.add(offset, none), isAside));
    }
    w.low = i32x4.sub(low, none);
    w.high = i32x4.sub(high, none);
    w.faces = nearest;
  }

  /** Searches on from the first plane that the leaf's cell can be on or above. */
  @inline static planes(w: Walker): void {
    const z = i32x4.extract_lane(w.p, 2);
    const planes = load<usize>(w.world, at.WORLD_PLANES);
    let plane = planes + load<usize>(w.leaf, at.LEAF_PLANE);
    // Most cells span a few planes, which one vector settles. Each that is at or below the point counts one.
    let passed: u32;
    do {
      passed = popcnt(i32x4.bitmask(i32x4.gt_s(i32x4.splat(z + 1), v128.load(plane, 4))));
      plane += 4 * passed;
    } while (passed == 4);
    w.plane = plane - planes;
    const below = z - load<i32>(plane);
    const above = load<i32>(plane, 4) - z;
    const none = i32x4.splat(-1);
    w.low = i32x4.min_u(w.low, i32x4.replace_lane(none, 2, z - load<i32>(plane - 4 * i32(below == 0))));
    w.high = i32x4.min_u(w.high, i32x4.replace_lane(none, 2, above));
    w.faces = i32x4.min_u(w.faces, i32x4.replace_lane(none, 2, min(below, above)));
  }

  /** A box may pass through a mirror, but only as far as the image of what limits it, or of a face through its centre. */
  @inline static images(w: Walker): void {
    const viaLow = i32x4.shl(i32x4.sub(w.p, v128.load(w.world, at.WORLD_MIRROR_LOW)), 1);
    const viaHigh = i32x4.shl(i32x4.sub(v128.load(w.world, at.WORLD_MIRROR_HIGH), w.p), 1);
    const faces = Survey.faceAxes(w);
    const openLow = i32x4.min_u(w.openLow, i32x4.add(viaLow, w.openHigh));
    const low = i32x4.min_u(w.low, i32x4.add(viaLow, v128.andnot(w.high, faces)));
    w.openHigh = i32x4.min_u(w.openHigh, i32x4.add(viaHigh, openLow));
    w.high = i32x4.min_u(w.high, i32x4.add(viaHigh, v128.andnot(low, faces)));
    w.openLow = openLow;
    w.low = low;
  }

  /** Shortens the room in every direction. */
  static confine(w: Walker, radius: i32): void {
    const most = i32x4.splat(radius);
    w.openLow = i32x4.min_u(w.openLow, most);
    w.openHigh = i32x4.min_u(w.openHigh, most);
    w.low = i32x4.min_u(w.low, most);
    w.high = i32x4.min_u(w.high, most);
  }

  /** The half width of the largest cube of uniform octants, in every lane. */
  @inline static uniformRadius(w: Walker): v128 {
    return Lanes.least(i32x4.min_u(w.low, w.high));
  }

  /** The half width of the largest cube that the leaf knows all about. */
  @inline static horizon(w: Walker): i32 {
    const low = i32x4.sub(w.p, v128.load(w.leaf, at.LEAF_HORIZON_LOW));
    return Lanes.first(
      Lanes.least(i32x4.min_u(low, i32x4.sub(v128.load(w.leaf, at.LEAF_HORIZON_HIGH), w.p))),
    );
  }

  /** Marks the axes of the dielectric faces through the point. */
  @inline static faceAxes(w: Walker): v128 {
    return i32x4.eq(w.faces, i32x4.splat(0));
  }

  @inline static onFace(w: Walker): bool {
    return Lanes.any(Survey.faceAxes(w));
  }

  @inline static hasWedges(w: Walker): bool {
    return load<usize>(w.leaf, at.LEAF_WEDGES) != load<usize>(w.leaf, at.LEAF_END);
  }
}
