// A whole survey of one point, outside any wave.
import { scene } from './context';
import { SCENE_NEAR, LAUNCH_SLOT } from './layout';
import { Locate } from './space/locate';
import { NO_ENDING, Survey } from './survey';
import { Walker } from './walker';
import { Wedge, wedgeDistance } from './wedge';

/** False if the point is on a conductor. The room is not yet confined by the wedges. */
export function surveyAfresh(w: Walker): bool {
  w.leaf = Locate.leaf(w.p, w.leaf);
  Survey.measure(w);
  if (w.ending == NO_ENDING) Wedge.measure(w, 0);
  return w.ending == NO_ENDING;
}

/** For checks against brute force: the address of the uniform room below a point, then above it; 0 if it has none. */
export function clearance(x: i32, y: i32, z: i32): usize {
  const w = Walker.at(LAUNCH_SLOT);
  w.world = scene + SCENE_NEAR;
  w.frame = 0;
  w.p = i32x4(x, y, z, 0);
  if (!surveyAfresh(w)) return 0;
  Survey.confine(w, i32(wedgeDistance));
  return changetype<usize>(w) + offsetof<Walker>('low');
}
