// One hop of a walk: the largest exact transition box that the surroundings allow, and an exit from it.
import { scene } from './context';
import { Edge } from './edge';
import { Lanes } from './lanes';
import * as at from './layout';
import { Media } from './media';
import { Mirrors } from './mirrors';
import { Random } from './random';
import { Survey } from './survey';
import { Table } from './table';
import { Walker } from './walker';
import { Wedge } from './wedge';

export class Hop {
  @inline static octantsOnly(): bool {
    return load<i32>(scene, at.SCENE_OCTANTS_ONLY) != 0;
  }

  /** The highest rung of 1, 1.5, 2, 3, 4, 6, 8 at or below each ratio: its exponent and first fraction bit. */
  @inline static rungs(ratios: v128): v128 {
    return i32x4.sub(i32x4.shr_u(ratios, 22), i32x4.splat(at.ONE_BITS >> 22));
  }

  /**
   * Chooses a box of one medium that sits on the nearest face and spreads as far as the rest allow. A cube
   * lands on that face one time in six; a wide box does so most times. `symmetric` has a bit for each axis
   * along which the box must extend equally both ways.
   */
  @inline static seat(w: Walker, quantity: i32, symmetric: i32): void {
    const tight = i32x4.min_u(w.low, w.high);
    const nearest = Lanes.least(tight);
    const side = ctz(
      (i32x4.bitmask(i32x4.eq(w.low, nearest)) & 7) | (i32x4.bitmask(i32x4.eq(w.high, nearest)) << 4),
    );
    const axis = side & 3;
    const distance = f32x4.convert_i32x4_s(nearest);
    const opposite = Lanes.lead(i32x4.max_u(w.low, w.high), axis);
    const around = Lanes.lead(Lanes.leastOfOthers(tight), axis);
    const rungs = Hop.rungs(
      f32x4.div(f32x4.convert_i32x4_s(v128.shuffle<i32>(opposite, around, 0, 4, 1, 5)), distance),
    );
    const lateral = min(i32x4.extract_lane(rungs, 1), Hop.octantsOnly() ? 0 : at.TOP_RUNG);
    const far = min(Lanes.first(rungs), lateral) & (((symmetric >> axis) & 1) - 1);
    w.table = Table.uniform(quantity, far, min(lateral, far + 3));
    w.axis = axis;
    w.scale = reinterpret<f32>(Lanes.first(distance) | ((side >> 2) << 31));
  }

  /** Chooses a layered box, if there is one and it can be described. Its room is then the room up to conductors. */
  @inline static layered(w: Walker, axis: i32, radius: i32, quantity: i32): bool {
    const table = Media.layeredTable(w, axis, radius, quantity);
    if (table == 0) return false;
    w.table = table;
    w.axis = axis;
    w.scale = 1;
    w.low = w.openLow;
    w.high = w.openHigh;
    return true;
  }

  /** Chooses the box for a point on a dielectric face. Unless it is layered, the exit still needs an octant. */
  @inline static straddle(w: Walker): bool {
    const axis = Media.nearestAxis(w);
    const radius = Media.layeredRadius(w, axis);
    const isWider = radius > Lanes.first(Survey.uniformRadius(w)) && !Hop.octantsOnly();
    return isWider && Hop.layered(w, axis, radius, at.POTENTIAL);
  }

  /** Cuts a displacement to the room there is, which is what puts it exactly on the face it aims for. */
  @inline static cut(w: Walker, move: v128): v128 {
    return i32x4.max_s(i32x4.min_s(move, w.high), i32x4.neg(w.low));
  }

  @inline static arrival(w: Walker, move: v128): v128 {
    return Mirrors.fold(w.world, i32x4.add(w.p, Hop.cut(w, move)));
  }

  @inline static displace(w: Walker, move: v128): void {
    w.p = Mirrors.fold(w.world, Wedge.displaced(w, move));
  }

  /** Leaves the chosen box. */
  @inline static leave(w: Walker): void {
    w.p = Hop.arrival(w, Table.draw(w.table, w.axis, w.scale, Random.bits()));
  }

  static overOctants(w: Walker): void {
    Hop.seat(w, at.POTENTIAL, i32x4.bitmask(Survey.faceAxes(w)));
    Media.paint(w);
    const move = Hop.cut(
      w,
      Media.intoOctant(w, Table.draw(w.table, w.axis, w.scale, Random.bits()), Random.fraction()),
    );
    if (Hop.octantsOnly() || !Edge.escape(w, move)) Hop.displace(w, move);
  }

  /** A whole hop from a surveyed point. A wave takes the same steps, each for many walkers at a time. */
  static take(w: Walker): void {
    if (!Survey.onFace(w)) Hop.seat(w, at.POTENTIAL, 0);
    else if (!Hop.straddle(w)) {
      Hop.overOctants(w);
      return;
    }
    Hop.leave(w);
  }
}
