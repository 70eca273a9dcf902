// Cells, tables and emitters are built by the CPU when a walk first needs them. A walk that misses one asks for it and
// stalls: its hop is undone, and it is queued again once the host has answered.

@group(0) @binding(2) var<storage, read_write> report: array<atomic<u32>, REPORT_WORDS>;
@group(0) @binding(3) var<storage, read_write> requests: array<i32>;

var<private> isStalled: bool;

// Returns where to write the argument. With no room it returns NONE, and the walk will ask again.
fn request(kind: i32, slot: u32, length: u32) -> u32 {
  if (isStalled) { return NONE; }
  isStalled = true;
  let at = atomicAdd(&report[REPORT_REQUESTED], REQUEST_WORDS + length);
  let fits = at + REQUEST_WORDS + length < arrayLength(&requests);
  if (at < arrayLength(&requests)) { requests[at + REQUEST_KIND] = select(0, kind, fits); }
  if (!fits) { return NONE; }
  requests[at + REQUEST_SLOT] = i32(slot);
  requests[at + REQUEST_LENGTH] = i32(length);
  return at + REQUEST_WORDS;
}

fn hasLeft(leaf: u32, p: vec3i) -> bool {
  return any(triple(leaf + LEAF_CELL_LOW) > p) || any(p > triple(leaf + LEAF_CELL_HIGH));
}

// The leaf of a point in the near world. After a stall it is one that is safe to read.
fn locate(p: vec3i) -> u32 {
  let outer = link(SCENE + SCENE_NEAR + WORLD_LEAF);
  let index = vec3u((p - quad(SCENE + SCENE_GRID_LOW).xyz) >> vec3u(link(SCENE + SCENE_GRID_SHIFT)));
  let cells = vec3u(quad(SCENE + SCENE_GRID_CELLS).xyz);
  if (any(index >= cells)) { return outer; }
  var slot = link(SCENE + SCENE_GRID) + 4 * (index.x + cells.x * (index.y + cells.y * index.z));
  var node = link(slot);
  while (node != 0 && (node & IS_LEAF) == 0) {
    let shifts = (vec3u(link(node + NODE_SHIFTS)) >> vec3u(0, 8, 16)) & vec3u(31);
    let digits = vec3u(p >> shifts) & (vec3u(link(node + NODE_MASKS)) >> vec3u(0, 8, 16)) & vec3u(255);
    slot = node + NODE_CHILDREN + 4 * (digits.x | digits.y | digits.z);
    node = link(slot);
  }
  if (node != 0) { return node - IS_LEAF; }
  let at = request(NEEDS_CELL, slot, 3);
  if (at != NONE) {
    requests[at] = p.x;
    requests[at + 1] = p.y;
    requests[at + 2] = p.z;
  }
  return outer;
}
