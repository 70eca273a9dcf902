// The dielectrics round a surveyed point, and the two kinds of box that may straddle their faces.
//
// A box that is symmetric about the faces through its centre, and uniform in each octant, is exact with the
// table of one medium if the octant is drawn in proportion to its permittivity. A box with faces normal to
// one axis only is layered, and has a table of its own.
import { work } from './context';
import { Lanes } from './lanes';
import * as at from './layout';
import { Survey } from './survey';
import { Table } from './table';
import { Walker } from './walker';
import { Wedge } from './wedge';

/** Running sums of the permittivities of the four octants below the point and the four above, x changing fastest. */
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
    let most = min(min(room, Survey.horizon(w)), min(4 * min(below, above), below + above));
    // Between close mirrors the layers repeat, and only so many repeats are worth a table.
    const span =
      load<u32>(w.world + 4 * axis, at.WORLD_MIRROR_HIGH) -
      load<u32>(w.world + 4 * axis, at.WORLD_MIRROR_LOW);
    if (span < u32(most >> 2)) most = 4 * max(span, 1);
    return most < 4 ? 0 : most & (3 << (30 - clz(most)));
  }

  /** Describes the layered box of that size, and returns its table. */
  static layeredTable(w: Walker, axis: i32, radius: i32, quantity: i32): usize {
    const box = work + at.WORK_BOX;
    const world = w.world;
    const centre = Lanes.along(w.p, axis);
    const below = min(radius, Lanes.along(w.openLow, axis));
    const above = min(radius, Lanes.along(w.openHigh, axis));
    const crossesPlanes = axis == 2 && load<i32>(world, at.WORLD_PLANE_COUNT) != 0;
    store<i32>(box, quantity, at.BOX_QUANTITY);
    store<i32>(box, radius, at.BOX_RADIUS);
    store<i32>(box, below, at.BOX_BELOW);
    store<i32>(box, above, at.BOX_ABOVE);
    store<i32>(
      box,
      min(below, centre - load<i32>(world + 4 * axis, at.WORLD_MIRROR_LOW)),
      at.BOX_MIRROR_BELOW,
    );
    store<i32>(
      box,
      min(above, load<i32>(world + 4 * axis, at.WORLD_MIRROR_HIGH) - centre),
      at.BOX_MIRROR_ABOVE,
    );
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
    lowerOctants = Media.runningSums(lower);
    upperOctants = f32x4.add(
      Media.runningSums(upper),
      v128.shuffle<i32>(lowerOctants, lowerOctants, 3, 3, 3, 3),
    );
    return f32x4.extract_lane(upperOctants, 3) / 8;
  }

  @inline static runningSums(a: v128): v128 {
    const pairs = f32x4.add(a, v128.shuffle<i32>(a, f32x4.splat(0), 4, 0, 1, 2));
    return f32x4.add(pairs, v128.shuffle<i32>(pairs, f32x4.splat(0), 4, 5, 0, 1));
  }

  /** Reflects a displacement in the faces through the point, into an octant drawn by its permittivity. */
  @inline static intoOctant(w: Walker, move: v128, fraction: f32): v128 {
    Media.paintOctants(w, w.p);
    const drawn = f32x4.splat(fraction * f32x4.extract_lane(upperOctants, 3));
    const passed =
      i32x4.bitmask(f32x4.le(lowerOctants, drawn)) |
      ((i32x4.bitmask(f32x4.le(upperOctants, drawn)) & 7) << 4);
    const isUp = i32x4.gt_s(v128.and(i32x4.splat(popcnt(passed)), i32x4(1, 2, 4, 0)), i32x4.splat(0));
    const length = i32x4.abs(move);
    return v128.bitselect(v128.bitselect(length, i32x4.neg(length), isUp), move, Survey.faceAxes(w));
  }
}
