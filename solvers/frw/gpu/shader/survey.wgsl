// What surrounds a point: how far a box may extend from it in each of the six directions.

fn ahead(row: u32, coordinate: i32) -> vec4i { return quad(row) - coordinate; }
fn behind(row: u32, coordinate: i32) -> vec4i { return coordinate - quad(row + 48); }

fn limit(separation: vec4i, distances: vec4i) -> u32 {
  return leastOfFour(select(vec4u(distances), vec4u(NONE), distances > separation));
}

fn surveyConductors(w: Walking) {
  var reach = u32(LONGEST_HOP);
  var ending = NONE;
  var low = vec3u(NONE);
  var high = vec3u(NONE);
  let first = w.leaf + LEAF_GROUPS;
  let end = link(w.leaf + LEAF_FACES);
  for (var group = first; group < end; group += GROUP_BYTES) {
    if (group >= first + 4 * GROUP_BYTES) {
      let rest = word(group + GROUP_EXTRA);
      if (rest > 0 && least(min(low, high)) <= u32(rest)) {
        reach = min(reach, u32(rest));
        break;
      }
    }
    let below = array(behind(group, w.p.x), behind(group + 16, w.p.y), behind(group + 32, w.p.z));
    let above = array(ahead(group, w.p.x), ahead(group + 16, w.p.y), ahead(group + 32, w.p.z));
    let d = max(max(max(below[0], above[0]), max(below[1], above[1])), max(below[2], above[2]));
    ending = min(ending, leastOfFour(select(vec4u(quad(group + GROUP_VALUE)), vec4u(NONE), d > vec4i(0))));
    low = min(low, vec3u(limit(below[0], d), limit(below[1], d), limit(below[2], d)));
    high = min(high, vec3u(limit(above[0], d), limit(above[1], d), limit(above[2], d)));
  }
  w.ending = i32(ending);
  w.openLow = min(low, vec3u(reach));
  w.openHigh = min(high, vec3u(reach));
}

// Limits are kept less one, so that a face through the point wraps round to the largest.
fn surveyFaces(w: Walking) {
  let p = w.p;
  var low = min(w.openLow, vec3u(p - triple(w.leaf + LEAF_HORIZON_LOW))) - 1;
  var high = min(w.openHigh, vec3u(triple(w.leaf + LEAF_HORIZON_HIGH) - p)) - 1;
  var nearest = vec3i(0x7fffffff);
  let end = link(w.leaf + LEAF_REGIONS);
  for (var row = link(w.leaf + LEAF_FACES); row < end; row += ROW_BYTES) {
    let offset = quad(row + ROW_LEVEL).xyz - p;
    let across = max(
      max(quad(row + ROW_NEXT_LOW).xyz - p.yzx, p.yzx - quad(row + ROW_NEXT_HIGH).xyz),
      max(quad(row + ROW_LAST_LOW).xyz - p.zxy, p.zxy - quad(row + ROW_LAST_HIGH).xyz),
    );
    let isAside = across > abs(offset);
    nearest = min(nearest, max(abs(offset), across));
    low = min(low, select(vec3u(~offset), vec3u(NONE), isAside));
    high = min(high, select(vec3u(offset - 1), vec3u(NONE), isAside));
  }
  w.low = low + 1;
  w.high = high + 1;
  w.faces = vec3u(nearest);
}

fn surveyPlanes(w: Walking) {
  w.plane = 0;
  if (word(w.world + WORLD_PLANE_COUNT) == 0) { return; }
  let planes = link(w.world + WORLD_PLANES);
  var plane = planes + link(w.leaf + LEAF_PLANE);
  while (word(plane + 4) <= w.p.z) { plane += 4; }
  w.plane = plane - planes;
  let below = u32(w.p.z - word(plane));
  let above = u32(word(plane + 4) - w.p.z);
  w.low.z = min(w.low.z, u32(w.p.z - word(plane - 4 * u32(below == 0))));
  w.high.z = min(w.high.z, above);
  w.faces.z = min(w.faces.z, min(below, above));
}

fn faceAxes(w: Walking) -> vec3<bool> { return w.faces == vec3u(0); }

fn surveyImages(w: Walking) {
  let viaLow = 2 * vec3u(w.p - quad(w.world + WORLD_MIRROR_LOW).xyz);
  let viaHigh = 2 * vec3u(quad(w.world + WORLD_MIRROR_HIGH).xyz - w.p);
  w.openLow = min(w.openLow, viaLow + w.openHigh);
  w.openHigh = min(w.openHigh, viaHigh + w.openLow);
  w.low = min(w.low, viaLow + select(w.high, vec3u(0), faceAxes(w)));
  w.high = min(w.high, viaHigh + select(w.low, vec3u(0), faceAxes(w)));
}

fn survey(w: Walking) {
  surveyConductors(w);
  surveyFaces(w);
  surveyPlanes(w);
  if (HAS_MIRRORS) { surveyImages(w); }
}

fn confine(w: Walking, radius: i32) {
  w.openLow = min(w.openLow, vec3u(u32(radius)));
  w.openHigh = min(w.openHigh, vec3u(u32(radius)));
  w.low = min(w.low, vec3u(u32(radius)));
  w.high = min(w.high, vec3u(u32(radius)));
}

fn uniformRadius(w: Walking) -> u32 { return least(min(w.low, w.high)); }

fn horizon(w: Walking) -> u32 {
  return least(min(vec3u(w.p - triple(w.leaf + LEAF_HORIZON_LOW)), vec3u(triple(w.leaf + LEAF_HORIZON_HIGH) - w.p)));
}
