// Boxes pass through reflecting faces as if the structure went on in mirror image; exits are folded back.
import { Lanes } from './lanes';
import * as at from './layout';

/** Any number of reflections along one axis. */
function foldAlong(world: usize, p: v128, axis: i32): i32 {
  const low = i64(load<i32>(world + 4 * axis, at.WORLD_MIRROR_LOW));
  const width = i64(load<i32>(world + 4 * axis, at.WORLD_MIRROR_HIGH)) - low;
  const phase = width == 0 ? 0 : abs(i64(Lanes.along(p, axis)) - low) % (2 * width);
  return i32(low + min(phase, 2 * width - phase));
}

export class Mirrors {
  @inline static fold(world: usize, p: v128): v128 {
    if (load<i32>(world, at.WORLD_MIRRORED) == 0) return p;
    const low = v128.load(world, at.WORLD_MIRROR_LOW);
    const high = v128.load(world, at.WORLD_MIRROR_HIGH);
    const over = i32x4.add(low, i32x4.abs(i32x4.sub(p, low)));
    const once = i32x4.sub(high, i32x4.abs(i32x4.sub(high, over)));
    if (!Lanes.any(i32x4.lt_s(once, low))) return once;
    return i32x4(foldAlong(world, once, 0), foldAlong(world, once, 1), foldAlong(world, once, 2), 0);
  }

  /** For each axis, the distance to the nearer mirror. */
  static distances(world: usize, p: v128): v128 {
    return i32x4.min_u(
      i32x4.sub(p, v128.load(world, at.WORLD_MIRROR_LOW)),
      i32x4.sub(v128.load(world, at.WORLD_MIRROR_HIGH), p),
    );
  }
}
