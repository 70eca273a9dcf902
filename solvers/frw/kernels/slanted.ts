// Hops among wedges. A walker's frame is turned about z to face a slanted side, so that the boxes of any
// other hop can sit on that side or straddle it. In a turned frame x runs along the side's normal.
import { Hop } from './hop';
import { Lanes } from './lanes';
import * as at from './layout';
import { Mirrors } from './mirrors';
import { Survey } from './survey';
import { Walker } from './walker';
import { nearestSlant, ON_SLANT, Wedge, wedgeDistance } from './wedge';

/** The least half width of a box on a slanted face. Only a point within a few steps of an edge has less room. */
const LEAST_RADIUS = 4;

export class Slanted {
  /** The horizontal half width of the largest turned box that holds no other side. Measures the wedges again. */
  static room(w: Walker, slant: usize): i32 {
    if ((i32x4.bitmask(Survey.faceAxes(w)) & 3) != 0) return 0;
    Wedge.measure(w, slant);
    // Behind a mirror lies the side's own image.
    const upright = Lanes.along(
      Lanes.leastOfOthers(i32x4.min_u(i32x4.min_u(w.low, w.high), Mirrors.distances(w.world, w.p))),
      2,
    );
    return i32(min(wedgeDistance, f64(upright)) / Wedge.spread(slant));
  }

  /** Restates a survey in the frame of a side, if that is within reach. */
  static turn(w: Walker, slant: usize): bool {
    const height = Wedge.height(slant, w.p);
    const isOn = abs(height) <= ON_SLANT;
    const room = max(Slanted.room(w, slant), isOn ? LEAST_RADIUS : 0);
    if (abs(height) > f64(room)) return false;
    const distance = isOn ? room : i32(nearest(abs(height)));
    const tallest = max(i32(wedgeDistance), LEAST_RADIUS);
    w.low = i32x4(height > 0 ? distance : room, room, min(tallest, i32x4.extract_lane(w.low, 2)), 0);
    w.high = i32x4(height > 0 ? room : distance, room, min(tallest, i32x4.extract_lane(w.high, 2)), 0);
    w.faces = i32x4(isOn ? 0 : at.BEYOND, at.BEYOND, i32x4.extract_lane(w.faces, 2), at.BEYOND);
    w.frame = slant;
    return true;
  }

  /** A whole hop from a surveyed point whose wedges have just been measured. */
  static take(w: Walker): void {
    const radius = max(1, i32(wedgeDistance));
    if (nearestSlant != 0 && Slanted.turn(w, nearestSlant)) Hop.overOctants(w);
    else {
      Survey.confine(w, radius);
      Hop.take(w);
    }
    w.frame = 0;
  }
}
