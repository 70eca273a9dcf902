// The dielectrics round a surveyed point: layered boxes, and boxes of uniform octants.

var<private> lowerOctants: vec4f;
var<private> upperOctants: vec4f;

// A description goes into its hash, and also into a request if `describedAt` is not NONE.
var<private> hash: vec2u;
var<private> describedAt: u32;
var<private> described: u32;

fn describe(value: i32) {
  let sum = wideSum(wideSum(hash, vec2u(u32(value), 0)), vec2u(1, 0));
  let product = wideProduct(sum.x, 0x7f4a7c15) + vec2u(0, sum.x * 0x9e3779b9 + sum.y * 0x7f4a7c15);
  hash = product ^ vec2u((product.x >> 29) | (product.y << 3), product.y >> 29);
  if (describedAt != NONE) { requests[describedAt + described] = value; }
  described++;
}

fn layer(w: Walking) -> u32 { return link(w.world + WORLD_PERMITTIVITY) + w.plane; }

fn nextLane(lane: u32) -> u32 { return lane + select(4u, GROUP_BYTES - 12, (lane & 15) == 12); }

fn covers(lane: u32, p: vec3i) -> bool {
  return !HAS_WEDGES || word(lane + GROUP_EXTRA) == 0 || pastSlants(link(lane + GROUP_EXTRA), p) <= 0;
}

fn layeredRadius(w: Walking, axis: u32) -> u32 {
  let room = along(leastOfOthers(min(w.faces, min(w.openLow, w.openHigh))), axis);
  let below = along(w.openLow, axis);
  let above = along(w.openHigh, axis);
  let most = min(min(room, horizon(w)), min(4 * min(below, above), below + above));
  return select(most & (3u << (firstLeadingBit(most | 2) - 1)), 0, most < 4);
}

fn describeBox(w: Walking, axis: u32, radius: i32) {
  let centre = signedAlong(w.p, axis);
  let open = vec2i(i32(along(w.openLow, axis)), i32(along(w.openHigh, axis)));
  let mirrors = w.world + 4 * axis;
  let toMirrors = max(vec2i(1), vec2i(centre - word(mirrors + WORLD_MIRROR_LOW), word(mirrors + WORLD_MIRROR_HIGH) - centre));
  let extents = min(min(vec2i(radius), toMirrors), open);
  let crossesPlanes = axis == 2 && word(w.world + WORLD_PLANE_COUNT) != 0;
  hash = vec2u(0);
  described = 0;
  describe(POTENTIAL);
  describe(radius);
  describe(extents.x);
  describe(extents.y);
  describe(dot(vec2i((extents == toMirrors) & (extents < open)), vec2i(1, 2)));
  describe(select(0, i32(w.world), crossesPlanes));
  describe(select(word(layer(w)), centre, crossesPlanes));
  let isAxis = vec3u(axis) == vec3u(0, 1, 2);
  let end = link(w.leaf + LEAF_WEDGES);
  for (var lane = link(w.leaf + LEAF_REGIONS); lane < end; lane = nextLane(lane)) {
    let low = vec3i(word(lane), word(lane + 16), word(lane + 32)) - w.p;
    let high = vec3i(word(lane + 48), word(lane + 64), word(lane + 80)) - w.p;
    let span = vec2i(max(-extents.x, signedAlong(low, axis)), min(extents.y, signedAlong(high, axis)));
    if (all(isAxis | ((low <= vec3i(0)) & (high > vec3i(0)))) && span.y > span.x && covers(lane, w.p)) {
      describe(span.x);
      describe(span.y);
      describe(word(lane + GROUP_VALUE));
    }
  }
}

// Nil if the box has too many layers, or after a stall. It is described a second time only to ask for its table.
fn layeredTable(w: Walking, axis: u32, radius: u32) -> u32 {
  describedAt = NONE;
  for (var attempt = 0; attempt < 2; attempt++) {
    describeBox(w, axis, i32(radius));
    if (isStalled || 4 * described >= BOX_BYTES) { return 0; }
    let chain = link(SCENE + SCENE_CHAINS) + 4 * (hash.y & (CHAIN_COUNT - 1));
    for (var known = link(chain); known != 0; known = link(known + TABLE_NEXT)) {
      if (all(vec2u(quad(known + TABLE_HASH).xy) == hash)) { return known; }
    }
    describedAt = request(NEEDS_TABLE, chain, described);
  }
  return 0;
}

fn paintOctants(w: Walking, p: vec3i) {
  let isOnPlane = word(link(w.world + WORLD_PLANES) + w.plane) == p.z;
  lowerOctants = vec4f(real(layer(w) - 4 * u32(isOnPlane)));
  upperOctants = vec4f(real(layer(w)));
  let end = link(w.leaf + LEAF_WEDGES);
  for (var lane = link(w.leaf + LEAF_REGIONS); lane < end; lane = nextLane(lane)) {
    let low = vec3i(word(lane), word(lane + 16), word(lane + 32));
    let high = vec3i(word(lane + 48), word(lane + 64), word(lane + 80));
    if (any(low > p) || any(high < p) || !covers(lane, p)) { continue; }
    let missed = (vec4i(low.x, high.x, low.x, high.x) == vec4i(p.x)) | (vec4i(low.yy, high.yy) == vec4i(p.y));
    let medium = vec4f(real(lane + GROUP_VALUE));
    lowerOctants = select(medium, lowerOctants, missed | vec4(low.z == p.z));
    upperOctants = select(medium, upperOctants, missed | vec4(high.z == p.z));
  }
}

// The octants of a slanted face are found a few steps to either side.
fn paint(w: Walking) {
  let aside = select(0, 3, HAS_WEDGES && w.frame != 0 && w.faces.x == 0);
  var inner = vec2f(0);
  for (var offset = -aside; offset <= aside; offset += 6) {
    paintOctants(w, displaced(w, vec3i(offset, 0, 0)));
    if (offset < 0) { inner = vec2f(lowerOctants.x, upperOctants.x); }
  }
  if (aside == 0) { return; }
  lowerOctants = vec2f(inner.x, lowerOctants.x).xyxy;
  upperOctants = vec2f(inner.y, upperOctants.x).xyxy;
}

fn octant(index: u32) -> f32 {
  return dot(select(lowerOctants, upperOctants, index > 3), vec4f(vec4u(index & 3) == vec4u(0, 1, 2, 3)));
}

fn runningSums(a: vec4f) -> vec4f {
  let pairs = a + vec4f(0, a.xyz);
  return pairs + vec4f(0, 0, pairs.xy);
}

fn intoOctant(w: Walking, step: vec3i) -> vec3i {
  let lower = runningSums(lowerOctants);
  let upper = runningSums(upperOctants) + lower.w;
  let drawn = vec4f(randomFraction() * upper.w);
  let passed = dot(vec4u(lower <= drawn), vec4u(1)) + dot(vec4u(upper <= drawn), vec4u(1, 1, 1, 0));
  return select(step, select(-abs(step), abs(step), (vec3u(passed) & vec3u(1, 2, 4)) != vec3u(0)), faceAxes(w));
}
