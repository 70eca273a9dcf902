// The lanes. Each takes at most STEPS hops in a dispatch, takes a new walk whenever its own retires, and keeps an
// unfinished one for the next dispatch.

alias Walk = array<i32, WALK_WORDS>;

@group(0) @binding(4) var<storage, read> queue: array<Walk>;
@group(0) @binding(5) var<storage, read_write> lanes: array<Walk>;
@group(0) @binding(6) var<storage, read_write> retired: array<Walk>;

override STEPS: u32;

fn chooseWorld(w: Walking) {
  let near = SCENE + SCENE_NEAR;
  if (w.world == near && any(abs(w.p) > vec3i(NEAR_RADIUS))) {
    w.world = SCENE + SCENE_FAR;
    w.p = (w.p + (1 << (FAR_SHIFT - 1))) >> vec3u(FAR_SHIFT);
  } else if (w.world != near && all(abs(w.p) <= vec3i(NEAR_RADIUS >> (FAR_SHIFT + 1)))) {
    w.world = near;
    w.p = fold(near, w.p << vec3u(FAR_SHIFT));
  }
}

// Leaves the walk as it was if it stalls.
fn advance(walk: ptr<function, Walk>) {
  var w: Walker;
  w.p = vec3i(walk[0], walk[1], walk[2]);
  w.leaf = u32(walk[WALK_TAG] & ~IS_FAR);
  w.world = SCENE + select(u32(SCENE_NEAR), SCENE_FAR, (walk[WALK_TAG] & IS_FAR) != 0);
  random = vec4u(vec4i(walk[WALK_RANDOM], walk[WALK_RANDOM + 1], walk[WALK_RANDOM + 2], walk[WALK_RANDOM + 3]));
  isStalled = false;
  if (hasLeft(w.leaf, w.p)) {
    chooseWorld(&w);
    w.leaf = link(w.world + WORLD_LEAF);
    if (w.world == SCENE + SCENE_NEAR) { w.leaf = locate(w.p); }
  }
  if (isStalled) { return; }
  survey(&w);
  if (w.ending == NO_ENDING) { measureWedges(&w, 0); }
  let floating = w.ending - word(SCENE + SCENE_FIRST_FLOATING);
  let hasEnded = w.ending != NO_ENDING && floating < 0;
  if (w.ending == NO_ENDING) { hop(&w); } else if (HAS_FLOATING && !hasEnded) { w.p = emit(floating); }
  if (isStalled) { return; }
  let tag = select(i32(w.leaf) + i32(w.world != SCENE + SCENE_NEAR) * IS_FAR, w.ending, hasEnded);
  let state = vec4i(random);
  let index = walk[WALK_INDEX] + i32(hasEnded) * HAS_ENDED;
  *walk = Walk(w.p.x, w.p.y, w.p.z, tag, state.x, state.y, state.z, state.w, walk[WALK_GROUP], index, walk[WALK_HOPS] + 1);
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  var walk = lanes[id.x];
  var steps = 0u;
  var hops = 0u;
  for (; steps < STEPS; steps++) {
    if (walk[WALK_GROUP] == 0) {
      let taken = atomicAdd(&report[REPORT_TAKEN], 1);
      if (taken >= atomicLoad(&report[REPORT_OFFERED])) { break; }
      walk = queue[(atomicLoad(&report[REPORT_FIRST]) + taken) % arrayLength(&queue)];
    }
    advance(&walk);
    hops += u32(!isStalled);
    if (isStalled || walk[WALK_INDEX] >= HAS_ENDED) {
      retired[atomicAdd(&report[REPORT_RETIRED], 1)] = walk;
      walk[WALK_GROUP] = 0;
    }
  }
  lanes[id.x] = walk;
  atomicAdd(&report[REPORT_HOPS], hops);
  atomicMax(&report[REPORT_STEPS + id.x / WORKGROUP], steps);
}
