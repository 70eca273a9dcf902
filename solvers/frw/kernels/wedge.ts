// Distances to solids with slanted sides. In the max norm, the distance to a convex solid is the largest
// of its separations along the axes and along its sides' normals, each over that normal's 1-norm.
import { Lanes } from './lanes';
import * as at from './layout';
import { NO_ENDING } from './survey';
import { Walker } from './walker';

/** A slanted side passes between lattice points: a point within this many steps is on it. */
export const ON_SLANT: f64 = 1;

/** The nearest slanted side, if one is what limits `wedgeDistance`; otherwise 0. */
export let nearestSlant: usize = 0;
export let wedgeDistance: f64 = 0;

export class Wedge {
  /** The signed distance of a point outside a side. */
  @inline static height(slant: usize, p: v128): f64 {
    return (
      load<f64>(slant) * f64(Lanes.first(p)) +
      load<f64>(slant, 8) * f64(i32x4.extract_lane(p, 1)) -
      load<f64>(slant, 16)
    );
  }

  /** How far a square of unit half width, turned to face the side, extends along x and y. */
  @inline static spread(slant: usize): f64 {
    return abs(load<f64>(slant)) + abs(load<f64>(slant, 8));
  }

  @inline static pastLastSlant(wedge: usize): usize {
    return wedge + at.WEDGE_SLANTS + load<u32>(wedge, at.WEDGE_SLANT_COUNT) * at.SLANT_BYTES;
  }

  /** The largest separation along the normals of a wedge's sides. */
  static pastSlants(wedge: usize, p: v128): f64 {
    let most: f64 = -Infinity;
    for (let slant = wedge + at.WEDGE_SLANTS; slant < Wedge.pastLastSlant(wedge); slant += at.SLANT_BYTES) {
      most = max(most, Wedge.height(slant, p) / Wedge.spread(slant));
    }
    return most;
  }

  static pastBox(wedge: usize, p: v128): f64 {
    const d = i32x4.max_s(i32x4.sub(v128.load(wedge), p), i32x4.sub(p, v128.load(wedge, at.WEDGE_HIGH)));
    return f64(Lanes.most(d));
  }

  /** Whether two sides lie in one plane, as far as a point near them can tell. */
  static coincide(a: usize, b: usize, p: v128): bool {
    const sine = load<f64>(a) * load<f64>(b, 8) - load<f64>(a, 8) * load<f64>(b);
    const cosine = load<f64>(a) * load<f64>(b) + load<f64>(a, 8) * load<f64>(b, 8);
    return abs(sine) < 1e-5 && abs(Wedge.height(a, p) - cosine * Wedge.height(b, p)) <= ON_SLANT;
  }

  /**
   * Finds the nearest slanted conductor or slanted dielectric face, passing over whatever lies in or behind
   * the plane of the side `facing`. Sets the walker's ending if it is on such a conductor.
   */
  static measure(w: Walker, facing: usize): void {
    const p = w.p;
    const leaf = w.leaf;
    wedgeDistance = f64(at.LONGEST_HOP);
    nearestSlant = 0;
    // A box that straddles the side reaches behind it.
    const isClear = facing != 0 && abs(Wedge.height(facing, p)) > ON_SLANT;
    for (let slot = load<usize>(leaf, at.LEAF_WEDGES); slot < load<usize>(leaf, at.LEAF_END); slot += 4) {
      const wedge = load<usize>(slot);
      const ending = load<i32>(wedge, at.WEDGE_ENDING);
      const box = Wedge.pastBox(wedge, p);
      if (box >= wedgeDistance) continue;
      const solid = max(box, Wedge.pastSlants(wedge, p));
      if (ending != NO_ENDING && box <= 0 && solid <= ON_SLANT) w.ending = ending;
      let distance: f64 = ending == NO_ENDING ? Infinity : solid;
      let side: usize = 0;
      for (let slant = wedge + at.WEDGE_SLANTS; slant < Wedge.pastLastSlant(wedge); slant += at.SLANT_BYTES) {
        const across = Wedge.height(slant, p) / Wedge.spread(slant);
        if (
          facing != 0 &&
          (ending == NO_ENDING || (across > 0 && isClear)) &&
          Wedge.coincide(slant, facing, p)
        ) {
          if (ending != NO_ENDING) distance = Infinity;
          continue;
        }
        // A conductor is as far as its solid; a region is as far as the nearer of its slanted faces.
        const face = ending == NO_ENDING ? max(solid, abs(across)) : solid;
        if (ending == NO_ENDING && face < distance) {
          distance = face;
          side = abs(across) >= solid ? slant : 0;
        } else if (ending != NO_ENDING && across >= solid) side = slant;
      }
      if (distance < wedgeDistance) {
        wedgeDistance = distance;
        nearestSlant = side;
      }
    }
  }

  /** From the frame whose x runs along the horizontal unit vector (nx, ny) to space. */
  @inline static turned(point: v128, nx: f32, ny: f32): v128 {
    const out = f32x4.extract_lane(point, 0);
    const along = f32x4.extract_lane(point, 1);
    return f32x4(out * nx - along * ny, out * ny + along * nx, f32x4.extract_lane(point, 2), 0);
  }

  /** Where a displacement in the walker's frame leads, before any mirror. Its z stays exact. */
  @inline static displaced(w: Walker, move: v128): v128 {
    if (w.frame == 0) return i32x4.add(w.p, move);
    const out = f64(Lanes.first(move));
    const along = f64(i32x4.extract_lane(move, 1));
    const nx = load<f64>(w.frame);
    const ny = load<f64>(w.frame, 8);
    return i32x4.add(
      w.p,
      i32x4(
        i32(nearest(out * nx - along * ny)),
        i32(nearest(out * ny + along * nx)),
        i32x4.extract_lane(move, 2),
        0,
      ),
    );
  }
}
