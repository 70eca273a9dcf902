// The dielectrics round a surveyed point, and the two kinds of box that may straddle their faces.
//
// A cube whose octants are each uniform is exact with the plain table, if the octant is drawn in
// proportion to its permittivity. A box with faces normal to one axis only is layered, and has its own table.
import { work } from './context';
import { Lanes } from './lanes';
import * as at from './layout';
import { openHigh, openLow, planeOffset, Survey } from './survey';
import { Table } from './table';
import { Wedge } from './wedge';

/** For each axis, the distance to the nearest dielectric face normal to it. */
export let faceDistance = i32x4(0, 0, 0, 0);
/** The half width of the largest cube of uniform octants. */
export let octantRadius: i32 = 0;
/** The permittivities of the four octants below the point and the four above, x changing fastest. */
let lowerOctants = f32x4(0, 0, 0, 0);
let upperOctants = f32x4(0, 0, 0, 0);

export class Media {
  /** The distance to the nearer of each box's two planes, passing over one through the point itself. */
  @inline static toOtherPlane(row: usize, coordinate: v128): v128 {
    const one = i32x4.splat(1);
    const ahead = i32x4.sub(i32x4.abs(Survey.ahead(row, coordinate)), one);
    const behind = i32x4.sub(i32x4.abs(Survey.behind(row, coordinate)), one);
    return i32x4.add(i32x4.min_u(ahead, behind), one);
  }

  @inline static measure(world: usize, leaf: usize, p: v128): void {
    const x = Lanes.x(p);
    const y = Lanes.y(p);
    const z = Lanes.z(p);
    let xFaces = i32x4.splat(at.BEYOND);
    let yFaces = xFaces;
    let zFaces = xFaces;
    let octants = Lanes.least(i32x4.min_u(openLow, openHigh));
    if (load<i32>(world, at.WORLD_PLANE_STRIDE) != 0) {
      const plane = load<usize>(world, at.WORLD_PLANES) + planeOffset;
      const below = Lanes.first(z) - load<i32>(plane);
      const above = load<i32>(plane, 4) - Lanes.first(z);
      zFaces = i32x4.splat(min(below, above));
      octants = i32x4.min_s(
        octants,
        i32x4.splat(min(below == 0 ? Lanes.first(z) - load<i32>(plane - 4) : below, above)),
      );
    }
    const end = Survey.pastRegions(leaf);
    for (let group = Survey.firstRegions(leaf); group < end; group += at.GROUP_BYTES) {
      const dx = Survey.outside(group, x);
      const dy = Survey.outside(group + 16, y);
      const dz = Survey.outside(group + 32, z);
      const d = i32x4.max_s(i32x4.max_s(dx, dy), dz);
      xFaces = i32x4.min_s(xFaces, i32x4.max_s(d, i32x4.abs(dx)));
      yFaces = i32x4.min_s(yFaces, i32x4.max_s(d, i32x4.abs(dy)));
      zFaces = i32x4.min_s(zFaces, i32x4.max_s(d, i32x4.abs(dz)));
      const other = i32x4.min_s(Media.toOtherPlane(group, x), Media.toOtherPlane(group + 16, y));
      octants = i32x4.min_s(octants, i32x4.max_s(d, i32x4.min_s(other, Media.toOtherPlane(group + 32, z))));
    }
    faceDistance = Lanes.leastOfEach(xFaces, yFaces, zFaces);
    octantRadius = Lanes.first(Lanes.leastOfEach(octants, octants, octants));
  }

  /** The half width of the widest layered box along an axis, from a ladder of two sizes an octave. */
  @inline static layeredRadius(world: usize, axis: i32): i32 {
    const room = Lanes.along(
      Lanes.leastOfOthers(i32x4.min_u(faceDistance, i32x4.min_u(openLow, openHigh))),
      axis,
    );
    const below = Lanes.along(openLow, axis);
    const above = Lanes.along(openHigh, axis);
    // A conductor may cut the box short. Much wider than that gains nothing and needs many more modes.
    let most = min(room, min(4 * min(below, above), below + above));
    const span =
      load<u32>(world + 4 * axis, at.WORLD_MIRROR_HIGH) - load<u32>(world + 4 * axis, at.WORLD_MIRROR_LOW);
    if (span < u32(most >> 2)) most = 4 * max(span, 1);
    return most < 4 ? 0 : most & (3 << (30 - clz(most)));
  }

  /** Describes the layered box of that size, and returns its table. */
  static layeredTable(world: usize, leaf: usize, p: v128, axis: i32, radius: i32, quantity: i32): usize {
    const box = work + at.WORK_BOX;
    const centre = Lanes.along(p, axis);
    const below = min(radius, Lanes.along(openLow, axis));
    const above = min(radius, Lanes.along(openHigh, axis));
    const crossesPlanes = axis == 2 && load<i32>(world, at.WORLD_PLANE_STRIDE) != 0;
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
    store<usize>(box, crossesPlanes ? world : 0, at.BOX_WORLD);
    store<i32>(
      box,
      crossesPlanes ? centre : load<i32>(load<usize>(world, at.WORLD_PERMITTIVITY) + planeOffset),
      at.BOX_SETTING,
    );

    let span = box + at.BOX_SPANS;
    const end = Survey.pastRegions(leaf);
    for (let group = Survey.firstRegions(leaf); group < end; group += at.GROUP_BYTES) {
      const next = axis == 2 ? 0 : axis + 1;
      const last = axis == 0 ? 2 : axis - 1;
      const beside = i32x4.max_s(
        Survey.outside(group + 16 * next, i32x4.splat(Lanes.along(p, next))),
        Survey.outside(group + 16 * last, i32x4.splat(Lanes.along(p, last))),
      );
      for (let crossed = i32x4.bitmask(beside); crossed != 0; crossed &= crossed - 1) {
        const lane = group + 4 * ctz(crossed);
        const from = max(-below, load<i32>(lane + 16 * axis) - centre);
        const to = min(above, load<i32>(lane + 16 * axis, 48) - centre);
        if (from >= to || !Media.covers(lane, p)) continue;
        store<i32>(span, from);
        store<i32>(span, to, 4);
        store<i32>(span, load<i32>(lane, at.GROUP_VALUE), 8);
        span += at.SPAN_BYTES;
        if (span == work + at.WORK_WALKERS) unreachable();
      }
    }
    return Table.layered(span);
  }

  /** Whether a point over a region's box is also within its slanted sides. */
  @inline static covers(lane: usize, p: v128): bool {
    const wedge = load<usize>(lane, at.GROUP_EXTRA);
    return wedge == 0 || Wedge.pastSlants(wedge, p, 0) <= 0;
  }

  /** Finds the permittivity of each octant, and returns their mean. */
  static paintOctants(world: usize, leaf: usize, p: v128): f32 {
    const layer = load<usize>(world, at.WORLD_PERMITTIVITY) + planeOffset;
    const onPlane = load<i32>(load<usize>(world, at.WORLD_PLANES) + planeOffset) == i32x4.extract_lane(p, 2);
    let lower = v128.load32_splat(onPlane ? layer - 4 : layer);
    let upper = v128.load32_splat(layer);
    const end = Survey.pastRegions(leaf);
    for (let group = Survey.firstRegions(leaf); group < end; group += at.GROUP_BYTES) {
      const d = i32x4.max_s(
        i32x4.max_s(Survey.outside(group, Lanes.x(p)), Survey.outside(group + 16, Lanes.y(p))),
        Survey.outside(group + 32, Lanes.z(p)),
      );
      for (let touched = i32x4.bitmask(i32x4.gt_s(i32x4.splat(1), d)); touched != 0; touched &= touched - 1) {
        const lane = group + 4 * ctz(touched);
        if (!Media.covers(lane, p)) continue;
        // The box touches the point, so it misses an octant only where its face passes through the point.
        const xFace = v128.shuffle<i32>(v128.load32_splat(lane), v128.load32_splat(lane, 48), 0, 4, 1, 5);
        const yFace = v128.shuffle<i64>(v128.load32_splat(lane, 16), v128.load32_splat(lane, 64), 0, 2);
        const missed = v128.or(i32x4.eq(xFace, Lanes.x(p)), i32x4.eq(yFace, Lanes.y(p)));
        const medium = v128.load32_splat(lane, at.GROUP_VALUE);
        lower = v128.bitselect(
          lower,
          medium,
          v128.or(missed, i32x4.eq(v128.load32_splat(lane, 32), Lanes.z(p))),
        );
        upper = v128.bitselect(
          upper,
          medium,
          v128.or(missed, i32x4.eq(v128.load32_splat(lane, 80), Lanes.z(p))),
        );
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

  /** Sends a displacement into one of the painted octants, in proportion to its permittivity. */
  @inline static intoOctant(move: v128, fraction: f32): v128 {
    const drawn = f32x4.splat(fraction * f32x4.extract_lane(upperOctants, 3));
    const passed =
      i32x4.bitmask(f32x4.le(lowerOctants, drawn)) |
      ((i32x4.bitmask(f32x4.le(upperOctants, drawn)) & 7) << 4);
    const isUp = i32x4.gt_s(v128.and(i32x4.splat(popcnt(passed)), i32x4(1, 2, 4, 0)), i32x4.splat(0));
    const length = i32x4.abs(move);
    return v128.bitselect(length, i32x4.neg(length), isUp);
  }
}
