// The arena, arithmetic that WGSL lacks, and a walker. Each file here follows its namesake in ../../kernels.
//
// Positions are whole lattice steps, as on the CPU. Only a hop's own displacement is ever in single precision, so
// the error is a share of that hop and not of the distance from the origin.

@group(0) @binding(0) var<storage, read> words: array<i32>;
@group(0) @binding(1) var<storage, read> quads: array<vec4i>;

override SCENE: u32;
override HAS_WEDGES: bool;
override HAS_MIRRORS: bool;
override HAS_FLOATING: bool;

const NO_ENDING = -1;
const NONE = 0xffffffffu;

struct Walker {
  p: vec3i,
  openLow: vec3u,
  openHigh: vec3u,
  low: vec3u,
  high: vec3u,
  faces: vec3u,
  world: u32,
  leaf: u32,
  plane: u32,
  ending: i32,
  table: u32,
  axis: u32,
  scale: f32,
  frame: u32,
}

alias Walking = ptr<function, Walker>;

fn word(address: u32) -> i32 { return words[address >> 2]; }
fn link(address: u32) -> u32 { return u32(word(address)); }
fn real(address: u32) -> f32 { return bitcast<f32>(word(address)); }
fn triple(address: u32) -> vec3i { return vec3i(word(address), word(address + 4), word(address + 8)); }
// The address is a multiple of 16.
fn quad(address: u32) -> vec4i { return quads[address >> 4]; }
fn reals(address: u32) -> vec3f { return bitcast<vec3f>(quad(address).xyz); }

fn least(v: vec3u) -> u32 { return min(min(v.x, v.y), v.z); }
fn leastOfFour(v: vec4u) -> u32 { return min(least(v.xyz), v.w); }
fn leastOfOthers(v: vec3u) -> vec3u { return min(v.yzx, v.zxy); }
fn along(v: vec3u, axis: u32) -> u32 { return select(select(v.z, v.y, axis == 1), v.x, axis == 0); }
fn signedAlong(v: vec3i, axis: u32) -> i32 { return i32(along(vec3u(v), axis)); }
fn maskOf(v: vec3<bool>) -> u32 { return dot(vec3u(v), vec3u(1, 2, 4)); }
fn rounded(v: vec3f) -> vec3i { return vec3i(round(v)); }

// The low and high words of a product.
fn wideProduct(a: u32, b: u32) -> vec2u {
  let inner = (a >> 16) * (b & 0xffff) + (((a & 0xffff) * (b & 0xffff)) >> 16);
  let outer = (a & 0xffff) * (b >> 16) + (inner & 0xffff);
  return vec2u(a * b, (a >> 16) * (b >> 16) + (inner >> 16) + (outer >> 16));
}

fn wideSum(a: vec2u, b: vec2u) -> vec2u {
  return vec2u(a.x + b.x, a.y + b.y + u32(a.x + b.x < a.x));
}

// Each walk has a xoshiro128++ generator of its own, so its path does not depend on its lane or its neighbours.
var<private> random: vec4u;

fn randomWord() -> u32 {
  let sum = random.x + random.w;
  let drawn = ((sum << 7) | (sum >> 25)) + random.x;
  let mixed = random.zw ^ random.xy;
  random = vec4u(random.xy ^ mixed.yx, mixed.x ^ (random.y << 9), (mixed.y << 11) | (mixed.y >> 21));
  return drawn;
}

fn randomBits() -> vec4u { return vec4u(randomWord(), randomWord(), randomWord(), randomWord()); }
fn fractions(bits: vec3u) -> vec3f { return vec3f(bits >> vec3u(9)) / 8388608; }
fn randomFraction() -> f32 { return f32(randomWord() >> 9) / 8388608; }

fn fold(world: u32, p: vec3i) -> vec3i {
  if (!HAS_MIRRORS) { return p; }
  let low = quad(world + WORLD_MIRROR_LOW).xyz;
  let high = quad(world + WORLD_MIRROR_HIGH).xyz;
  let once = high - abs(high - low - abs(p - low));
  if (!any(once < low)) { return once; }
  let period = 2 * vec3u(high - low);
  let phase = vec3u(abs(once - low)) % max(period, vec3u(1));
  return select(once, low + vec3i(min(phase, period - phase)), once < low);
}
