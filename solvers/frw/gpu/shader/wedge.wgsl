// Solids with slanted sides, and frames turned to face them.

const ON_SLANT = 1.0;
const LEAST_RADIUS = 4;

var<private> nearestSlant: u32;
var<private> wedgeDistance: f32;

fn hasWedges(w: Walking) -> bool { return HAS_WEDGES && word(w.leaf + LEAF_WEDGES) != word(w.leaf + LEAF_END); }

fn normalOf(slant: u32) -> vec2f { return vec2f(triple(slant + SLANT_NORMAL).xy) / SLANT_UNIT; }

fn signedProduct(a: i32, b: i32) -> vec2u {
  return wideProduct(u32(a), u32(b)) - vec2u(0, u32((a >> 31) & b) + u32((b >> 31) & a));
}

// The two terms can each be 2^28 steps and cancel to under one, so they are summed exactly in 64 bits.
fn height(slant: u32, p: vec3i) -> f32 {
  let normal = triple(slant + SLANT_NORMAL);
  let offset = p - triple(slant + SLANT_POINT);
  let sum = wideSum(signedProduct(normal.x, offset.x), signedProduct(normal.y, offset.y));
  return f32(i32(sum.y)) * (4294967296.0 / SLANT_UNIT) + f32(sum.x) / SLANT_UNIT + real(slant + SLANT_HEIGHT);
}

fn spread(slant: u32) -> f32 { return dot(abs(normalOf(slant)), vec2f(1)); }

fn pastLastSlant(wedge: u32) -> u32 { return wedge + WEDGE_SLANTS + link(wedge + WEDGE_SLANT_COUNT) * SLANT_BYTES; }

fn pastSlants(wedge: u32, p: vec3i) -> f32 {
  var most = -f32(BEYOND);
  for (var slant = wedge + WEDGE_SLANTS; slant < pastLastSlant(wedge); slant += SLANT_BYTES) {
    most = max(most, height(slant, p) / spread(slant));
  }
  return most;
}

fn measureWedges(w: Walking, facing: u32) {
  wedgeDistance = f32(LONGEST_HOP);
  nearestSlant = 0;
  if (!hasWedges(w)) { return; }
  let over = select(0, height(facing, w.p), facing != 0);
  let faced = normalOf(facing);
  for (var slot = link(w.leaf + LEAF_WEDGES); slot < link(w.leaf + LEAF_END); slot += 4) {
    let wedge = link(slot);
    let ending = word(wedge + WEDGE_ENDING);
    let isRegion = ending == NO_ENDING;
    let apart = max(triple(wedge) - w.p, w.p - triple(wedge + WEDGE_HIGH));
    let box = f32(max(max(apart.x, apart.y), apart.z));
    if (box >= wedgeDistance) { continue; }
    let solid = max(box, pastSlants(wedge, w.p));
    if (!isRegion && box <= 0 && solid <= ON_SLANT) { w.ending = ending; }
    var distance = select(solid, f32(BEYOND), isRegion);
    var side = 0u;
    for (var slant = wedge + WEDGE_SLANTS; slant < pastLastSlant(wedge); slant += SLANT_BYTES) {
      let own = height(slant, w.p);
      let across = own / spread(slant);
      let normal = normalOf(slant);
      // Rounding may part two heights by a share of their size.
      let coincides = abs(normal.x * faced.y - normal.y * faced.x) < 1e-5
        && abs(own - dot(normal, faced) * over) <= ON_SLANT + 1e-6 * abs(own);
      if (facing != 0 && (isRegion || (across > 0 && abs(over) > ON_SLANT)) && coincides) {
        if (!isRegion) { distance = f32(BEYOND); }
        continue;
      }
      // A compiler may round the same height two ways.
      let isDeciding = select(across, abs(across), isRegion) >= solid - 1e-6 * abs(solid) - 1e-3;
      if (isRegion && max(solid, abs(across)) < distance) {
        distance = max(solid, abs(across));
        side = select(0, slant, isDeciding);
      } else if (!isRegion && isDeciding) { side = slant; }
    }
    if (distance < wedgeDistance) {
      wedgeDistance = distance;
      nearestSlant = side;
    }
  }
}

fn turnedAboutZ(v: vec2f, normal: vec2f) -> vec2f {
  return vec2f(v.x * normal.x - v.y * normal.y, v.x * normal.y + v.y * normal.x);
}

fn displaced(w: Walking, step: vec3i) -> vec3i {
  if (!HAS_WEDGES || w.frame == 0) { return w.p + step; }
  return w.p + vec3i(vec2i(round(turnedAboutZ(vec2f(step.xy), normalOf(w.frame)))), step.z);
}

fn slantedRoom(w: Walking, slant: u32) -> i32 {
  if (any(faceAxes(w).xy)) { return 0; }
  measureWedges(w, slant);
  let mirrors = min(vec3u(w.p - quad(w.world + WORLD_MIRROR_LOW).xyz), vec3u(quad(w.world + WORLD_MIRROR_HIGH).xyz - w.p));
  return i32(min(wedgeDistance, f32(leastOfOthers(min(min(w.low, w.high), mirrors)).z)) / spread(slant));
}

fn turn(w: Walking, slant: u32) -> bool {
  let over = height(slant, w.p);
  let isOn = abs(over) <= ON_SLANT;
  let room = max(slantedRoom(w, slant), select(0, LEAST_RADIUS, isOn));
  if (abs(over) > f32(room)) { return false; }
  let distance = u32(select(i32(round(abs(over))), room, isOn));
  let tallest = u32(max(i32(wedgeDistance), LEAST_RADIUS));
  w.low = vec3u(select(u32(room), distance, over > 0), u32(room), min(tallest, w.low.z));
  w.high = vec3u(select(distance, u32(room), over > 0), u32(room), min(tallest, w.high.z));
  w.faces = vec3u(select(u32(BEYOND), 0, isOn), BEYOND, w.faces.z);
  w.frame = slant;
  return true;
}
