// From an element's corners to its record and its moments.
import { Address, desk, isPlane, tolerance } from './context';
import * as at from './layout';

const GAUSS: f64 = 0.5773502691896258;
// Vectors on the desk: the four corners in the order of a quad's, the centroid from the middle, and one to spare.
const CORNERS = at.DESK_POINTS;
const SHIFT = CORNERS + 96;
const SPARE = SHIFT + 24;
const QUADRUPOLE = SPARE + 24;

// A vector is the address of three f64.
function part(vector: usize, axis: u32): f64 {
  return load<f64>(vector + 8 * axis);
}

function dot(a: usize, b: usize): f64 {
  return part(a, 0) * part(b, 0) + part(a, 1) * part(b, 1) + part(a, 2) * part(b, 2);
}

function norm(a: usize): f64 {
  return sqrt(dot(a, a));
}

/** out = p a + q b. */
function combine(out: usize, p: f64, a: usize, q: f64, b: usize): usize {
  for (let axis: u32 = 0; axis < 3; axis++) store<f64>(out + 8 * axis, p * part(a, axis) + q * part(b, axis));
  return out;
}

function minus(a: usize, b: usize): usize {
  return combine(desk + SPARE, 1, a, -1, b);
}

function cross(out: usize, a: usize, b: usize): usize {
  for (let axis: u32 = 0; axis < 3; axis++) {
    const next = (axis + 1) % 3;
    const last = (axis + 2) % 3;
    store<f64>(out + 8 * axis, part(a, next) * part(b, last) - part(a, last) * part(b, next));
  }
  return out;
}

function unit(out: usize, a: usize): usize {
  const length = norm(a);
  for (let axis: u32 = 0; axis < 3; axis++) store<f64>(out + 8 * axis, part(a, axis) / length);
  return out;
}

function corner(k: u32): usize {
  return desk + CORNERS + 24 * k;
}

/** The corners in turn round the edge. */
function outline(k: u32): usize {
  return corner((k & 3) ^ ((k >> 1) & 1));
}

/** Leaves the corners measured from the middle. */
function writeFrame(element: usize): void {
  const u = element + at.ELEMENT_U;
  const v = element + at.ELEMENT_V;
  const twist = element + at.ELEMENT_TWIST;
  memory.copy(corner(0), element, 96);
  for (let axis: u32 = 0; axis < 3; axis++) {
    const bottom = part(corner(1), axis) - part(corner(0), axis);
    const top = part(corner(3), axis) - part(corner(2), axis);
    const left = part(corner(2), axis) - part(corner(0), axis);
    const right = part(corner(3), axis) - part(corner(1), axis);
    store<f64>(u + 8 * axis, (bottom + top) / 4);
    store<f64>(v + 8 * axis, (left + right) / 4);
    store<f64>(twist + 8 * axis, (top - bottom) / 4);
    store<f64>(
      element + 8 * axis,
      part(corner(0), axis) + part(u, axis) + part(v, axis) - part(twist, axis),
      at.ELEMENT_MIDDLE,
    );
  }
  for (let k: u32 = 0; k < 4; k++) combine(corner(k), 1, corner(k), -1, element + at.ELEMENT_MIDDLE);
  const spanned = cross(desk + SPARE, u, v);
  const quarter = norm(spanned);
  const normal = unit(element + at.ELEMENT_NORMAL, spanned);
  cross(element + at.ELEMENT_AXES + 24, normal, unit(element + at.ELEMENT_AXES, u));
  store<f64>(element, isPlane ? 2 * norm(u) : 4 * quarter, at.ELEMENT_AREA);
  store<f64>(element, dot(cross(desk + SPARE, u, twist), normal) / quarter, at.ELEMENT_SLOPES);
  store<f64>(element, dot(cross(desk + SPARE, twist, v), normal) / quarter, at.ELEMENT_SLOPES + 8);
  for (let k: u32 = 0; k < 9; k++) {
    store<f32>(element + 16 * (k / 3) + 4 * (k % 3), f32(part(u, k)), at.ELEMENT_SHAPE);
    store<f32>(
      element + 16 * (k % 3) + 4 * (k / 3),
      f32(part(element + at.ELEMENT_AXES, k)),
      at.ELEMENT_ROTATION,
    );
  }
}

/** Leaves the centroid at SHIFT. */
function writeSides(element: usize): void {
  const axes = element + at.ELEMENT_AXES;
  const slopes = element + at.ELEMENT_SLOPES;
  const shift = combine(
    desk + SHIFT,
    part(slopes, 0) / 3,
    element + at.ELEMENT_U,
    part(slopes, 1) / 3,
    element + at.ELEMENT_V,
  );
  let radius: f64 = 0;
  for (let k: u32 = 0; k < 4; k++) {
    radius = max(radius, norm(minus(outline(k), shift)));
    const side = element + at.ELEMENT_SIDES + k * at.SIDE_BYTES;
    const along = minus(outline(k + 1), outline(k));
    const length = norm(along);
    store<f64>(side, length, at.SIDE_LENGTH);
    for (let axis: u32 = 0; axis < 2; axis++) {
      const coordinate = dot(outline(k), axes + 24 * axis);
      const extent = element + at.ELEMENT_EXTENT + 4 * axis;
      store<f64>(side + 8 * axis, coordinate, at.SIDE_X);
      store<f64>(side + 8 * axis, length > 0 ? dot(along, axes + 24 * axis) / length : 0, at.SIDE_COSINE);
      store<f32>(extent, max(load<f32>(extent), f32(abs(coordinate))));
    }
    const half = element + at.ELEMENT_HALVES + 4 * (k & 1);
    store<f32>(half, max(load<f32>(half), f32(length / 2)));
  }
  store<f32>(element, f32(isPlane ? load<f64>(element, at.ELEMENT_AREA) / 2 : radius), at.ELEMENT_RADIUS);
}

/** Two Gauss points each way give the second moments exactly. */
function writeMoments(element: usize, index: u32): void {
  const slopes = element + at.ELEMENT_SLOPES;
  const sums = desk + QUADRUPOLE;
  memory.fill(sums, 0, 48);
  let trace: f64 = 0;
  for (let k = 0; k < 4; k++) {
    const s: f64 = k & 1 ? GAUSS : -GAUSS;
    const t: f64 = isPlane ? 0 : k & 2 ? GAUSS : -GAUSS;
    const p = combine(desk + SPARE, s, element + at.ELEMENT_U, t, element + at.ELEMENT_V);
    minus(combine(p, 1, p, s * t, element + at.ELEMENT_TWIST), desk + SHIFT);
    const weight = (1 + part(slopes, 0) * s + part(slopes, 1) * t) / 4;
    trace += weight * dot(p, p);
    for (let i: u32 = 0; i < 6; i++)
      store<f64>(sums + 8 * i, part(sums, i) + weight * part(p, i % 3) * part(p, i < 3 ? i : (i + 1) % 3));
  }
  for (let i: u32 = 0; i < 6; i++) {
    const diagonal: f64 = i < 3 ? trace : 0;
    const moment = isPlane ? 2 * part(sums, i) - diagonal : 1.5 * part(sums, i) - diagonal / 2;
    store<f32>(Address.moment(at.MOMENT_QUADRUPOLE + i, index), f32(moment));
  }
  for (let axis: u32 = 0; axis < 3; axis++) {
    const centre: f64 =
      isPlane && axis == 2 ? 0 : part(element + at.ELEMENT_MIDDLE, axis) + part(desk + SHIFT, axis);
    store<f32>(Address.moment(at.MOMENT_CENTRE + axis, index), f32(centre));
    store<f32>(Address.moment(at.MOMENT_REST + axis, index), f32(centre - f64(f32(centre))));
    store<f32>(Address.moment(at.MOMENT_NORMAL + axis, index), f32(part(element + at.ELEMENT_NORMAL, axis)));
  }
  // The moments left out are those of a needle of this half-length: the fourth, and the third if it tapers.
  const taper = abs(part(slopes, 0)) + abs(part(slopes, 1));
  const lengths = max(max(1 / sqrt(sqrt(15 * tolerance)), Math.cbrt(taper / (80 * tolerance))), 1.5);
  store<f32>(Address.moment(at.MOMENT_REACH, index), f32(sqrt(3 * trace) * lengths));
}

/** Each record starts with its quad's corners, and zeros beyond them. */
export function describeElements(count: u32): void {
  for (let index: u32 = 0; index < count; index++) {
    const element = Address.element(index);
    writeFrame(element);
    writeSides(element);
    writeMoments(element, index);
  }
}
