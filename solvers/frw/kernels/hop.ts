// One hop of a walk: the largest exact transition box that the surroundings allow, and an exit from it.
import { scene } from './context';
import { Lanes } from './lanes';
import * as at from './layout';
import { faceDistance, Media, octantRadius } from './media';
import { Random } from './random';
import { openHigh, openLow, Survey, uniformHigh, uniformLow } from './survey';
import { Table } from './table';
import { nearestSlant, ON_SLANT, Wedge, wedgeDistance } from './wedge';

/** The uniform box last fitted: the axis of its nearest face, and a scale whose sign puts that face on its side. */
export let seatAxis: i32 = 0;
export let seatScale: f32 = 0;

export class Hop {
  @inline static octantsOnly(): bool {
    return load<i32>(scene, at.SCENE_OCTANTS_ONLY) != 0;
  }

  /** The highest rung of 1, 1.5, 2, 3, 4, 6, 8 at or below each ratio: its exponent and first fraction bit. */
  @inline static rungs(ratios: v128): v128 {
    return i32x4.min_s(
      i32x4.sub(i32x4.shr_u(ratios, 22), i32x4.splat(at.ONE_BITS >> 22)),
      i32x4.splat(at.TOP_RUNG),
    );
  }

  /**
   * The table of a box of one medium that sits on the nearest face and spreads as far as the rest allow.
   * A cube lands on that face one time in six; a wide box does so most times.
   */
  @inline static seat(nearest: v128, quantity: i32): usize {
    const sides =
      (i32x4.bitmask(i32x4.eq(uniformLow, nearest)) & 7) |
      (i32x4.bitmask(i32x4.eq(uniformHigh, nearest)) << 4);
    const side = ctz(sides);
    seatAxis = side & 3;
    const distance = f32x4.convert_i32x4_s(nearest);
    seatScale = reinterpret<f32>(Lanes.first(distance) | ((side >> 2) << 31));
    if (Hop.octantsOnly()) return Table.uniform(quantity, 0, 0);
    const opposite = Lanes.lead(i32x4.max_u(uniformLow, uniformHigh), seatAxis);
    const around = Lanes.lead(Lanes.leastOfOthers(i32x4.min_u(uniformLow, uniformHigh)), seatAxis);
    const rungs = Hop.rungs(
      f32x4.div(f32x4.convert_i32x4_s(v128.shuffle<i32>(opposite, around, 0, 4, 0, 4)), distance),
    );
    const lateral = i32x4.extract_lane(rungs, 1);
    const far = min(Lanes.first(rungs), lateral);
    return Table.uniform(quantity, far, min(lateral, far + 3));
  }

  /** Cuts a displacement to the room there is, which is what puts it exactly on the face it aims for. */
  @inline static within(move: v128, low: v128, high: v128): v128 {
    return i32x4.max_s(i32x4.min_s(move, high), i32x4.neg(low));
  }

  /** The axis normal to the nearest dielectric face. */
  @inline static faceAxis(): i32 {
    return ctz(i32x4.bitmask(i32x4.eq(faceDistance, Lanes.least(faceDistance))));
  }

  /** A displacement over the cube of uniform octants, which have been painted. */
  @inline static overOctants(move: v128): v128 {
    const radius = i32x4.splat(octantRadius);
    return Hop.within(
      Media.intoOctant(move, f32x4.extract_lane(Random.fractions(Random.bits()), 0)),
      radius,
      radius,
    );
  }

  static fromFace(world: usize, leaf: usize, p: v128, bits: v128): v128 {
    Media.measure(world, leaf, p);
    const axis = Hop.faceAxis();
    const radius = Media.layeredRadius(world, axis);
    if (radius > octantRadius && !Hop.octantsOnly()) {
      const table = Media.layeredTable(world, leaf, p, axis, radius, at.POTENTIAL);
      return Hop.within(Table.draw(table, axis, 1, bits), openLow, openHigh);
    }
    Media.paintOctants(world, leaf, p);
    return Hop.overOctants(Table.draw(Table.uniform(at.POTENTIAL, 0, 0), 2, f32(octantRadius), bits));
  }

  /** The displacement from a surveyed point. */
  @inline static move(world: usize, leaf: usize, p: v128): v128 {
    const bits = Random.bits();
    const nearest = Survey.uniformRadius();
    if (Lanes.first(nearest) == 0) return Hop.fromFace(world, leaf, p, bits);
    const table = Hop.seat(nearest, at.POTENTIAL);
    return Hop.within(Table.draw(table, seatAxis, seatScale, bits), uniformLow, uniformHigh);
  }

  /** The same where wedges have been measured too. Boxes are turned about z to face a slanted side. */
  static moveAmongWedges(leaf: usize, p: v128): v128 {
    const world = scene + at.SCENE_NEAR;
    const slant = nearestSlant;
    const radius = max(1, i32(wedgeDistance));
    if (slant != 0) {
      Wedge.measure(leaf, p, slant);
      const height = Wedge.height(slant, p);
      // A turned box must not pass a mirror, behind which its side's image lies.
      const toMirror = i32x4.min_u(
        i32x4.sub(p, v128.load(world, at.WORLD_MIRROR_LOW)),
        i32x4.sub(v128.load(world, at.WORLD_MIRROR_HIGH), p),
      );
      const upright = min(Lanes.first(Survey.uniformRadius()), Lanes.along(Lanes.leastOfOthers(toMirror), 2));
      const room = min(wedgeDistance, f64(upright)) / Wedge.spread(slant);
      const bits = Random.bits();
      if (abs(height) <= ON_SLANT) return Hop.fromSlant(leaf, p, slant, max(room, 4 * ON_SLANT), bits);
      if (room >= abs(height)) {
        const rung = Lanes.first(Hop.rungs(f32x4.splat(f32(room / abs(height)))));
        return Hop.facing(slant, Table.point(Table.uniform(at.POTENTIAL, rung, rung), bits), height, bits);
      }
    }
    Survey.confine(radius);
    return Hop.move(world, leaf, p);
  }

  /** A cube centred on a slanted dielectric face; its two halves are drawn in proportion to their permittivities. */
  static fromSlant(leaf: usize, p: v128, slant: usize, radius: f64, bits: v128): v128 {
    const world = scene + at.SCENE_NEAR;
    const probe = Hop.facing(slant, f32x4(0, 0, 1, 0), 3 * ON_SLANT, bits);
    const outer = Media.paintOctants(world, leaf, i32x4.add(p, probe));
    const inner = Media.paintOctants(world, leaf, i32x4.sub(p, probe));
    const side: f64 = Random.uniform() * (outer + inner) < outer ? 1 : -1;
    return Hop.facing(
      slant,
      f32x4.abs(Table.point(Table.uniform(at.POTENTIAL, 0, 0), bits)),
      side * radius,
      bits,
    );
  }

  static facing(slant: usize, point: v128, scale: f64, bits: v128): v128 {
    const scaled = f32x4.mul(Table.scattered(point, bits), f32x4.splat(f32(scale)));
    return Lanes.rounded(Wedge.turned(scaled, f32(load<f64>(slant)), f32(load<f64>(slant, 8))));
  }

  /** Brings a point that has passed through mirrors back between them. */
  @inline static folded(world: usize, p: v128): v128 {
    if (load<i32>(world, at.WORLD_MIRRORED) == 0) return p;
    const low = v128.load(world, at.WORLD_MIRROR_LOW);
    const high = v128.load(world, at.WORLD_MIRROR_HIGH);
    const over = i32x4.add(low, i32x4.abs(i32x4.sub(p, low)));
    const once = i32x4.sub(high, i32x4.abs(i32x4.sub(high, over)));
    if (!Lanes.any(i32x4.lt_s(once, low))) return once;
    return i32x4(
      foldAlong(world, once, 0),
      foldAlong(world, once, 1),
      foldAlong(world, once, 2),
      i32x4.extract_lane(p, 3),
    );
  }
}

/** Any number of reflections along one axis. */
function foldAlong(world: usize, p: v128, axis: i32): i32 {
  const low = i64(load<i32>(world + 4 * axis, at.WORLD_MIRROR_LOW));
  const width = i64(load<i32>(world + 4 * axis, at.WORLD_MIRROR_HIGH)) - low;
  const phase = width == 0 ? 0 : abs(i64(Lanes.along(p, axis)) - low) % (2 * width);
  return i32(low + min(phase, 2 * width - phase));
}
