// Drawing from the transition tables, and leaving a floating conductor.

fn uniformTable(quantity: u32, far: u32, lateral: u32) -> u32 {
  return link(link(SCENE + SCENE_UNIFORM) + 4 * ((quantity << 6) | (far << 3) | lateral));
}

fn entryOf(table: u32, bytes: u32, bits: u32) -> u32 {
  let slot = wideProduct(bits, link(table + TABLE_COUNT));
  let own = table + TABLE_ENTRIES + slot.y * bytes;
  if (((slot.x >> 9) | ONE_BITS) < link(own + ENTRY_KEEP)) { return own; }
  return table + TABLE_ENTRIES + (link(own + ENTRY_ALIAS) - ONE_BITS) * bytes;
}

// Any image of a point of the table's surface, in the table's frame.
fn scattered(table: u32) -> vec3f {
  let bits = randomBits();
  let cell = entryOf(table, CELL_BYTES, bits.w);
  let twice = 2 * fractions(bits.xyz);
  let tilt = reals(cell + CELL_TILT);
  let start = 1 - tilt;
  let x = twice / (start + sqrt(max(start * start + 2 * tilt * twice, vec3f(0))));
  let point = reals(cell + CELL_CORNER) + reals(cell + CELL_SIZE) * x;
  let mirrored = select(point.xy, -point.xy, (bits.xy & vec2u(1)) != vec2u(0));
  return vec3f(select(mirrored, mirrored.yx, (bits.x & 2) != 0), point.z);
}

fn draw(table: u32, axis: u32, scale: f32) -> vec3i {
  let point = rounded(scattered(table) * scale);
  return select(select(point, point.yzx, axis == 1), point.zxy, axis == 0);
}

fn emit(floating: i32) -> vec3i {
  let slot = link(SCENE + SCENE_EMITTERS) + 4 * u32(floating);
  if (link(slot) == 0) {
    let at = request(NEEDS_EMITTER, slot, 1);
    if (at != NONE) { requests[at] = floating; }
    return vec3i(0);
  }
  let bits = randomBits();
  let part = entryOf(link(slot), PART_BYTES, bits.z);
  let triangle = entryOf(link(part + PART_TRIANGLES), TRIANGLE_BYTES, bits.w);
  let u = fractions(bits.xyz);
  let base = min(u.x, u.y) * reals(triangle + TRIANGLE_FIRST) + abs(u.x - u.y) * reals(triangle + TRIANGLE_SECOND);
  let point = scattered(uniformTable(AXIAL_FLUX, 0, 0)) * real(triangle + TRIANGLE_RADIUS);
  let normal = reals(triangle + TRIANGLE_NORMAL);
  let step = select(vec3f(turnedAboutZ(point.zx, normal.xy), point.y), point * normal.z, normal.z != 0);
  return triple(part + PART_ORIGIN) + triple(triangle + TRIANGLE_CORNER) + rounded(base) + rounded(step);
}
