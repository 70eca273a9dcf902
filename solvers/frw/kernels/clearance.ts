// A whole survey of one point, outside any wave.
import { scene } from './context';
import { SCENE_NEAR, WAVE } from './layout';
import { Locate } from './space/locate';
import { NO_ENDING, Survey } from './survey';
import { Walker } from './walker';
import { Wedge, wedgeDistance } from './wedge';

/** False if the point has no room at all. */
export function surveyAfresh(w: Walker): bool {
  w.leaf = Locate.leaf(w.p, w.leaf);
  Survey.measure(w);
  if (w.ending != NO_ENDING || !Survey.hasWedges(w)) return w.ending == NO_ENDING;
  Wedge.measure(w, 0);
  Survey.confine(w, i32(wedgeDistance));
  return w.ending == NO_ENDING && wedgeDistance >= 1;
}

/** For checks against brute force: the address of the uniform room below a point, then above it; 0 if it has none. */
export function clearance(x: i32, y: i32, z: i32): usize {
  const w = Walker.at(WAVE);
  w.world = scene + SCENE_NEAR;
  w.p = i32x4(x, y, z, 0);
  return surveyAfresh(w) ? changetype<usize>(w) + offsetof<Walker>('low') : 0;
}
