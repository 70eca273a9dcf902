// One hop from a surveyed point, and the way out from a dielectric edge.

const WORTHWHILE = 3;

// A GPU's division is not exact, and can put a ratio of 1 just under it.
fn rung(extent: u32, nearest: u32) -> u32 {
  return (bitcast<u32>(max(1, f32(extent) / f32(nearest))) >> 22) - (ONE_BITS >> 22);
}

fn seat(w: Walking) {
  let tight = min(w.low, w.high);
  let nearest = least(tight);
  let side = firstTrailingBit(maskOf(w.low == vec3u(nearest)) | (maskOf(w.high == vec3u(nearest)) << 4));
  w.axis = side & 3;
  let lateral = min(rung(along(leastOfOthers(tight), w.axis), nearest), TOP_RUNG);
  let far = select(min(rung(along(max(w.low, w.high), w.axis), nearest), lateral), 0, along(w.faces, w.axis) == 0);
  w.table = uniformTable(POTENTIAL, far, min(lateral, far + 3));
  w.scale = select(f32(nearest), -f32(nearest), side > 3);
}

fn straddle(w: Walking) -> bool {
  w.axis = firstTrailingBit(maskOf(faceAxes(w)));
  let radius = layeredRadius(w, w.axis);
  if (radius <= uniformRadius(w)) { return false; }
  w.table = layeredTable(w, w.axis, radius);
  if (w.table == 0) { return false; }
  w.scale = 1;
  w.low = w.openLow;
  w.high = w.openHigh;
  return true;
}

fn cut(w: Walking, step: vec3i) -> vec3i { return max(min(step, vec3i(w.high)), -vec3i(w.low)); }

fn escape(w: Walking, step: vec3i) -> bool {
  let faces = maskOf(faceAxes(w));
  let first = firstTrailingBit(faces);
  let second = w.axis;
  let lands = signedAlong(step, second) == signedAlong(select(vec3i(w.high), -vec3i(w.low), w.scale > 0), second);
  if (countOneBits(faces) != 1 || first == second || !lands) { return false; }
  let offset = signedAlong(step, first);
  let sideways = along(leastOfOthers(min(w.low, w.high)), second);
  if (u32(abs(offset)) >= min(sideways, along(max(w.low, w.high), second)) / WORTHWHILE) { return false; }

  var edge: Walker;
  edge.p = displaced(w, select(step, vec3i(0), faceAxes(w)));
  edge.world = w.world;
  edge.leaf = w.leaf;
  if (any(edge.p != fold(w.world, edge.p))) { return false; }
  if (hasLeft(edge.leaf, edge.p)) { edge.leaf = locate(edge.p); }
  if (isStalled) { return false; }
  survey(&edge);
  measureWedges(&edge, 0);
  if (edge.ending != NO_ENDING) { return false; }
  if (!HAS_WEDGES || w.frame == 0) { confine(&edge, i32(wedgeDistance)); } else if (!turn(&edge, w.frame)) { return false; }
  if (maskOf(faceAxes(&edge)) != (faces | (1u << second))) { return false; }
  let room = i32(min(uniformRadius(&edge), least(min(w.openLow, w.openHigh))));
  if (abs(offset) >= room / WORTHWHILE) { return false; }

  paint(&edge);
  let near = select(0, 1u << second, w.scale > 0);
  let far = near ^ (1u << second);
  let below = octant(far) / octant(near) + 1;
  let above = octant(far | faces) / octant(near | faces) + 1;
  if (offset != 0 && randomFraction() * max(below, above) >= select(below, above, offset > 0)) { return false; }
  let onward = draw(uniformTable(POTENTIAL, 0, 0), 2, f32(room - abs(offset))) + select(vec3i(0), step, faceAxes(w));
  w.p = fold(w.world, displaced(&edge, cut(&edge, intoOctant(&edge, onward))));
  return true;
}

// All kinds of box share the one draw, so that a workgroup's lanes part ways as little as they can.
fn hop(w: Walking) {
  var isTurned = false;
  if (hasWedges(w)) {
    let radius = max(1, i32(wedgeDistance));
    isTurned = nearestSlant != 0 && turn(w, nearestSlant);
    if (!isTurned) { confine(w, radius); }
  }
  let isOnFace = any(faceAxes(w));
  let isLayered = isOnFace && !isTurned && straddle(w);
  if (isStalled) { return; }
  if (!isLayered) { seat(w); }
  var step = draw(w.table, w.axis, w.scale);
  if (isOnFace && !isLayered) {
    paint(w);
    step = intoOctant(w, step);
    if (escape(w, cut(w, step))) { return; }
  }
  w.p = fold(w.world, displaced(w, cut(w, step)));
}
