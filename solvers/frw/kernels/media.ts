// The dielectrics round a surveyed point, and the two kinds of box that may straddle their faces.
//
// A box that is symmetric about the faces through its centre, and uniform in each octant, is exact with the
// table of one medium if the permittivities weight the choice of octant. A box with faces normal to
// one axis only is layered, and has a table of its own.
import { work } from './context';
import { Lanes } from './lanes';
import * as at from './layout';
import { Survey } from './survey';
import { Table } from './table';
import { Walker } from './walker';
import { Wedge } from './wedge';

/** The permittivities of the four octants below the point last painted and the four above, x changing fastest. */
let lowerOctants = f32x4(0, 0, 0, 0);
let upperOctants = f32x4(0, 0, 0, 0);

export class Media {
  /** The axis normal to the nearest dielectric face. */
  @inline static nearestAxis(w: Walker): i32 {
    return ctz(i32x4.bitmask(i32x4.eq(w.faces, Lanes.least(w.faces))));
  }

  /** The half width of the widest layered box along an axis, from a ladder of two sizes an octave. */
  @inline static layeredRadius(w: Walker, axis: i32): i32 {
    const room = Lanes.along(
      Lanes.leastOfOthers(i32x4.min_u(w.faces, i32x4.min_u(w.openLow, w.openHigh))),
      axis,
    );
    const below = Lanes.along(w.openLow, axis);
    const above = Lanes.along(w.openHigh, axis);
    // A conductor may cut the box short. Much wider than that gains nothing and needs many more modes.
    const most = min(min(room, Survey.horizon(w)), min(4 * min(below, above), below + above));
    return most < 4 ? 0 : most & (3 << (30 - clz(most)));
  }

  /** Describes the layered box of that size, and returns its table. */
  static layeredTable(w: Walker, axis: i32, radius: i32, quantity: i32): usize {
    const box = work + at.WORK_BOX;
    const world = w.world;
    const centre = Lanes.along(w.p, axis);
    // The box ends on a mirror that it reaches, with a step to spare if the point itself is on one.
    const toFloor = max(1, centre - load<i32>(world + 4 * axis, at.WORLD_MIRROR_LOW));
    const toCeiling = max(1, load<i32>(world + 4 * axis, at.WORLD_MIRROR_HIGH) - centre);
    const below = min(min(radius, toFloor), Lanes.along(w.openLow, axis));
    const above = min(min(radius, toCeiling), Lanes.along(w.openHigh, axis));
    const crossesPlanes = axis == 2 && load<i32>(world, at.WORLD_PLANE_COUNT) != 0;
    store<i32>(box, quantity, at.BOX_QUANTITY);
    store<i32>(box, radius, at.BOX_RADIUS);
    store<i32>(box, below, at.BOX_BELOW);
    store<i32>(box, above, at.BOX_ABOVE);
    const isFloored = below == toFloor && below < Lanes.along(w.openLow, axis);
    const isCeiled = above == toCeiling && above < Lanes.along(w.openHigh, axis);
    store<i32>(box, i32(isFloored) + 2 * i32(isCeiled), at.BOX_MIRRORS);
    store<usize>(box, select<usize>(world, 0, crossesPlanes), at.BOX_WORLD);
    store<i32>(box, select<i32>(centre, load<i32>(Media.layer(w)), crossesPlanes), at.BOX_SETTING);

    const next = (axis + 1) % 3;
    const last = 3 - axis - next;
    let span = box + at.BOX_SPANS;
    const end = load<usize>(w.leaf, at.LEAF_WEDGES);
    for (let group = load<usize>(w.leaf, at.LEAF_REGIONS); group < end; group += at.GROUP_BYTES) {
      const inLine = v128.and(
        Media.holds(group + 16 * next, Lanes.lead(w.p, next)),
        Media.holds(group + 16 * last, Lanes.lead(w.p, last)),
      );
      const from = i32x4.max_s(i32x4.splat(-below), Survey.ahead(group + 16 * axis, i32x4.splat(centre)));
      const to = i32x4.min_s(
        i32x4.splat(above),
        i32x4.neg(Survey.behind(group + 16 * axis, i32x4.splat(centre))),
      );
      for (
        let crossed = i32x4.bitmask(v128.and(inLine, i32x4.gt_s(to, from)));
        crossed != 0;
        crossed &= crossed - 1
      ) {
        const lane = ctz(crossed);
        if (!Media.covers(group + 4 * lane, w.p)) continue;
        store<i32>(span, Lanes.along(from, lane));
        store<i32>(span, Lanes.along(to, lane), 4);
        store<i32>(span, load<i32>(group + 4 * lane, at.GROUP_VALUE), 8);
        span += at.SPAN_BYTES;
        if (span == box + at.BOX_BYTES) return 0;
      }
    }
    return Table.layered(span);
  }

  /** The address of the permittivity of the planar layer at or above the point. */
  @inline static layer(w: Walker): usize {
    return load<usize>(w.world, at.WORLD_PERMITTIVITY) + w.plane;
  }

  /** Ranges are half open, so that an axis along the seam of two regions belongs to just one. */
  @inline static holds(row: usize, coordinate: v128): v128 {
    return v128.andnot(i32x4.gt_s(v128.load(row, 48), coordinate), i32x4.gt_s(v128.load(row), coordinate));
  }

  /** Whether a point over a region's box is also within its slanted sides. */
  @inline static covers(lane: usize, p: v128): bool {
    const wedge = load<usize>(lane, at.GROUP_EXTRA);
    return wedge == 0 || Wedge.pastSlants(wedge, p) <= 0;
  }

  /** Finds the permittivity of each octant at p, the walker's position or one level with it, and returns their mean. */
  static paintOctants(w: Walker, p: v128): f32 {
    const x = Lanes.x(p);
    const y = Lanes.y(p);
    const z = Lanes.z(p);
    const onPlane = load<i32>(load<usize>(w.world, at.WORLD_PLANES) + w.plane) == Lanes.first(z);
    let lower = v128.load32_splat(Media.layer(w) - 4 * i32(onPlane));
    let upper = v128.load32_splat(Media.layer(w));
    const end = load<usize>(w.leaf, at.LEAF_WEDGES);
    for (let group = load<usize>(w.leaf, at.LEAF_REGIONS); group < end; group += at.GROUP_BYTES) {
      const apart = i32x4.bitmask(i32x4.gt_s(Survey.distances(group, x, y, z), i32x4.splat(0)));
      for (let touched = apart ^ 15; touched != 0; touched &= touched - 1) {
        const lane = group + 4 * ctz(touched);
        if (!Media.covers(lane, p)) continue;
        // The box touches the point, so it misses an octant only where its face passes through the point.
        const xFace = v128.shuffle<i32>(v128.load32_splat(lane), v128.load32_splat(lane, 48), 0, 4, 1, 5);
        const yFace = v128.shuffle<i64>(v128.load32_splat(lane, 16), v128.load32_splat(lane, 64), 0, 2);
        const missed = v128.or(i32x4.eq(xFace, x), i32x4.eq(yFace, y));
        const medium = v128.load32_splat(lane, at.GROUP_VALUE);
        lower = v128.bitselect(lower, medium, v128.or(missed, i32x4.eq(v128.load32_splat(lane, 32), z)));
        upper = v128.bitselect(upper, medium, v128.or(missed, i32x4.eq(v128.load32_splat(lane, 80), z)));
      }
    }
    lowerOctants = lower;
    upperOctants = upper;
    return f32x4.extract_lane(Media.runningSums(f32x4.add(lower, upper)), 3) / 8;
  }

  /** Paints the octants of the walker's own frame. Those of a slanted face are found a few steps to either side. */
  @inline static paint(w: Walker): void {
    if (w.frame == 0 || Lanes.first(w.faces) != 0) {
      Media.paintOctants(w, w.p);
      return;
    }
    Media.paintOctants(w, Wedge.displaced(w, i32x4(-3, 0, 0, 0)));
    const lower = lowerOctants;
    const upper = upperOctants;
    Media.paintOctants(w, Wedge.displaced(w, i32x4(3, 0, 0, 0)));
    lowerOctants = v128.shuffle<i32>(lower, lowerOctants, 0, 4, 0, 4);
    upperOctants = v128.shuffle<i32>(upper, upperOctants, 0, 4, 0, 4);
  }

  /** A painted octant, numbered with a bit for each axis on whose upper side it is. */
  @inline static octant(index: i32): f32 {
    return f32x4.extract_lane(Lanes.lead(index < 4 ? lowerOctants : upperOctants, index & 3), 0);
  }

  @inline static runningSums(a: v128): v128 {
    const pairs = f32x4.add(a, v128.shuffle<i32>(a, f32x4.splat(0), 4, 0, 1, 2));
    return f32x4.add(pairs, v128.shuffle<i32>(pairs, f32x4.splat(0), 4, 5, 0, 1));
  }

  /** Reflects a displacement in the faces through the point, into a painted octant drawn by its permittivity. */
  @inline static intoOctant(w: Walker, move: v128, fraction: f32): v128 {
    const lower = Media.runningSums(lowerOctants);
    const upper = f32x4.add(Media.runningSums(upperOctants), v128.shuffle<i32>(lower, lower, 3, 3, 3, 3));
    const drawn = f32x4.splat(fraction * f32x4.extract_lane(upper, 3));
    const passed = i32x4.bitmask(f32x4.le(lower, drawn)) | ((i32x4.bitmask(f32x4.le(upper, drawn)) & 7) << 4);
    const isUp = i32x4.gt_s(v128.and(i32x4.splat(popcnt(passed)), i32x4(1, 2, 4, 0)), i32x4.splat(0));
    const length = i32x4.abs(move);
    return v128.bitselect(v128.bitselect(length, i32x4.neg(length), isUp), move, Survey.faceAxes(w));
  }
}
