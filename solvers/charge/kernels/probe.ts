// The potentials and normal fields of many solutions at four points, by a tree of multipoles. Only how they differ
// between the points is of use, and that is what the tolerance applies to.
import { blend } from '../../linalg/kernels/low-rank';
import { Address, desk, Four, isPlane, Two } from './context';
import { fieldX, fieldY, fieldZ, potential } from './exact';
import { Pole } from './far';
import * as at from './layout';
import { fieldsX, fieldsY, fieldsZ, NOISE, potentialOfFour, suitsSingles } from './single';

/** A source's third moments are about this share of their bound. */
const THIRD_MOMENT: f32 = 0.1;
const WIDEST_ANGLE: f32 = 0.6;

/** `charges` has a row of `line` bytes for each element, and `strengths` the largest size in each row. */
export function gatherMultipoles(
  first: usize,
  end: usize,
  charges: usize,
  strengths: usize,
  line: u32,
): void {
  for (let node = first; node < end; node += at.NODE_BYTES) {
    const terms = load<usize>(node, at.NODE_MULTIPOLE);
    const from = load<u32>(node, at.NODE_FIRST);
    let strength: f32 = 0;
    for (let i = from; i < from + load<u32>(node, at.NODE_COUNT); i++) {
      const row = charges + i * line;
      const offset = desk + at.DESK_BASIS;
      let square: f32 = 0;
      for (let a: u32 = 0; a < 3; a++) {
        const x = f32(Source.centre(i, a) - load<f64>(node + 8 * a, at.NODE_CENTRE));
        store<f32>(offset + 4 * a, x);
        square += x * x;
        blend(terms + (1 + a) * line, 1, x, row, line);
      }
      blend(terms, 1, 1, row, line);
      for (let k: u32 = 0; k < 6; k++) {
        const product = load<f32>(offset + 4 * (k % 3)) * load<f32>(offset + 4 * (k < 3 ? k : (k + 1) % 3));
        const trace: f32 = k < 3 ? square : 0;
        const own: f32 = isPlane ? 2 * product - trace : 1.5 * product - 0.5 * trace;
        blend(
          terms + (4 + k) * line,
          1,
          own + load<f32>(Address.moment(at.MOMENT_QUADRUPOLE + k, i)),
          row,
          line,
        );
      }
      strength += load<f32>(strengths + 4 * i);
    }
    store<f32>(node, strength, at.NODE_STRENGTH);
  }
}

class Source {
  @inline static centre(index: u32, axis: u32): f64 {
    return (
      f64(load<f32>(Address.moment(at.MOMENT_CENTRE + axis, index))) +
      f64(load<f32>(Address.moment(at.MOMENT_REST + axis, index)))
    );
  }

  /** One coordinate of the first two points or the last two, from a source's. */
  @inline static pair(axis: u32, half: u32, origin: f64): v128 {
    return f64x2.sub(v128.load(desk + at.DESK_PROBE + 32 * axis + 16 * half), f64x2.splat(origin));
  }

  @inline static offsets(axis: u32, origin: f64): v128 {
    return Four.ofPairs(Source.pair(axis, 0, origin), Source.pair(axis, 1, origin));
  }

  /** One coordinate of the four points along an element's own axis. */
  @inline static local(element: usize, axis: u32): v128 {
    return Four.ofPairs(Source.localPair(element, axis, 0), Source.localPair(element, axis, 1));
  }

  @inline static localPair(element: usize, axis: u32, half: u32): v128 {
    return Two.along(
      element + at.ELEMENT_AXES + 24 * axis,
      Source.pair(0, half, load<f64>(element)),
      Source.pair(1, half, load<f64>(element, 8)),
      Source.pair(2, half, load<f64>(element, 16)),
    );
  }

  /** The cosine between one of an element's axes and a normal, in every lane. */
  @inline static cosine(element: usize, axis: u32, normal: usize): v128 {
    const own = element + at.ELEMENT_AXES + 24 * axis;
    return f32x4.splat(
      f32(Two.sum(f64x2.mul(v128.load(own), v128.load(normal))) + load<f64>(own, 16) * load<f64>(normal, 16)),
    );
  }

  /** `w` has the inverse distances. */
  @inline static isFar(w: v128, radius: f32, strength: f32, span: f32, allowed: f32): bool {
    const angle = f32x4.mul(w, f32x4.splat(radius));
    const share = f32x4.pmin(f32x4.splat(1), f32x4.mul(w, f32x4.splat(4 * span)));
    const error = f32x4.mul(f32x4.mul(f32x4.mul(angle, angle), f32x4.mul(angle, share)), Pole.decay(w));
    const isSlight = f32x4.le(f32x4.mul(error, f32x4.splat(THIRD_MOMENT * strength)), f32x4.splat(allowed));
    return i32x4.all_true(v128.and(isSlight, f32x4.lt(angle, f32x4.splat(WIDEST_ANGLE))));
  }

  @inline static term(k: u32, value: v128): void {
    v128.store(desk + at.DESK_BASIS + 16 * k, value);
  }
}

/** What each term of a multipole gives at points in the directions (x, y, z). */
function potentialBasis(x: v128, y: v128, z: v128, w: v128): void {
  const first = f32x4.mul(Pole.decay(w), w);
  const dipole = f32x4.mul(first, Pole.strength());
  const second = f32x4.mul(first, w);
  const twice = f32x4.add(second, second);
  Source.term(0, Pole.potential(w));
  Source.term(1, f32x4.mul(dipole, x));
  Source.term(2, f32x4.mul(dipole, y));
  Source.term(3, f32x4.mul(dipole, z));
  Source.term(4, f32x4.mul(second, f32x4.mul(x, x)));
  Source.term(5, f32x4.mul(second, f32x4.mul(y, y)));
  Source.term(6, f32x4.mul(second, f32x4.mul(z, z)));
  Source.term(7, f32x4.mul(twice, f32x4.mul(x, y)));
  Source.term(8, f32x4.mul(twice, f32x4.mul(y, z)));
  Source.term(9, f32x4.mul(twice, f32x4.mul(z, x)));
}

function fieldBasis(x: v128, y: v128, z: v128, w: v128, target: u32): void {
  const nx = v128.load32_splat(Address.moment(at.MOMENT_NORMAL, target));
  const ny = v128.load32_splat(Address.moment(at.MOMENT_NORMAL + 1, target));
  const nz = v128.load32_splat(Address.moment(at.MOMENT_NORMAL + 2, target));
  const cosine = Four.dot(x, y, z, nx, ny, nz);
  const charge = f32x4.mul(f32x4.mul(Pole.decay(w), w), Pole.strength());
  const dipole = f32x4.mul(charge, w);
  const steep = f32x4.mul(Pole.power(1), cosine);
  Source.term(0, f32x4.mul(charge, cosine));
  Source.term(1, f32x4.mul(dipole, f32x4.sub(f32x4.mul(steep, x), nx)));
  Source.term(2, f32x4.mul(dipole, f32x4.sub(f32x4.mul(steep, y), ny)));
  Source.term(3, f32x4.mul(dipole, f32x4.sub(f32x4.mul(steep, z), nz)));
  const second = f32x4.mul(f32x4.mul(Pole.decay(w), w), f32x4.mul(w, w));
  const steeper = f32x4.mul(Pole.power(2), cosine);
  const ax = f32x4.mul(second, f32x4.sub(f32x4.mul(steeper, x), f32x4.add(nx, nx)));
  const ay = f32x4.mul(second, f32x4.sub(f32x4.mul(steeper, y), f32x4.add(ny, ny)));
  const az = f32x4.mul(second, f32x4.sub(f32x4.mul(steeper, z), f32x4.add(nz, nz)));
  Source.term(4, f32x4.mul(ax, x));
  Source.term(5, f32x4.mul(ay, y));
  Source.term(6, f32x4.mul(az, z));
  Source.term(7, Four.plus(ax, y, f32x4.mul(ay, x)));
  Source.term(8, Four.plus(ay, z, f32x4.mul(az, y)));
  Source.term(9, Four.plus(az, x, f32x4.mul(ax, z)));
}

/** `out` has four rows of `line` bytes, one a point. */
function addTerms(out: usize, terms: usize, count: u32, line: u32): void {
  for (let j: u32 = 0; j < line; j += 16) {
    let s0 = v128.load(out + j);
    let s1 = v128.load(out + line + j);
    let s2 = v128.load(out + 2 * line + j);
    let s3 = v128.load(out + 3 * line + j);
    for (let k: u32 = 0, basis = desk + at.DESK_BASIS; k < count; k++, basis += 16) {
      const term = v128.load(terms + k * line + j);
      s0 = Four.plus(term, v128.load32_splat(basis), s0);
      s1 = Four.plus(term, v128.load32_splat(basis, 4), s1);
      s2 = Four.plus(term, v128.load32_splat(basis, 8), s2);
      s3 = Four.plus(term, v128.load32_splat(basis, 12), s3);
    }
    v128.store(out + j, s0);
    v128.store(out + line + j, s1);
    v128.store(out + 2 * line + j, s2);
    v128.store(out + 3 * line + j, s3);
  }
}

/** Leaves as the first term what the basis gives for an element's own moments. */
function collapse(index: u32): void {
  let sum = v128.load(desk + at.DESK_BASIS);
  for (let k: u32 = 0; k < 6; k++)
    sum = Four.plus(
      v128.load(desk + at.DESK_BASIS + 16 * (4 + k)),
      v128.load32_splat(Address.moment(at.MOMENT_QUADRUPOLE + k, index)),
      sum,
    );
  Source.term(0, sum);
}

/** Leaves an element's exact potentials as the first term, and its fields along a normal as the second. */
function exactlyInSingles(element: usize, normal: usize): void {
  const density = f32x4.splat(f32(1 / load<f64>(element, at.ELEMENT_AREA)));
  const x = Source.local(element, 0);
  const y = Source.local(element, 1);
  Source.term(0, f32x4.mul(density, potentialOfFour(element, x, y, Source.local(element, 2), false)));
  const nx = Source.cosine(element, 0, normal);
  const ny = Source.cosine(element, 1, normal);
  const nz = Source.cosine(element, 2, normal);
  Source.term(1, f32x4.mul(density, Four.dot(fieldsX, fieldsY, fieldsZ, nx, ny, nz)));
}

function exactlyInDoubles(element: usize, normal: usize): void {
  const axes = element + at.ELEMENT_AXES;
  const nx = v128.load64_splat(normal);
  const ny = v128.load64_splat(normal, 8);
  const nz = v128.load64_splat(normal, 16);
  const density = f64x2.splat(1 / load<f64>(element, at.ELEMENT_AREA));
  for (let half: u32 = 0; half < 2; half++) {
    const x = Source.localPair(element, 0, half);
    const y = Source.localPair(element, 1, half);
    const value = potential(element, x, y, Source.localPair(element, 2, half));
    const across = f64x2.mul(fieldZ, Two.along(axes + 48, nx, ny, nz));
    const field = Two.dot(
      fieldX,
      fieldY,
      Two.along(axes, nx, ny, nz),
      Two.along(axes + 24, nx, ny, nz),
      across,
    );
    v128.store64_lane(desk + at.DESK_BASIS + 8 * half, f32x4.demote_f64x2_zero(f64x2.mul(density, value)), 0);
    v128.store64_lane(
      desk + at.DESK_BASIS + 16 + 8 * half,
      f32x4.demote_f64x2_zero(f64x2.mul(density, field)),
      0,
    );
  }
}

/** The points are on the desk, `span` apart on element `target`. `fields` may be nil. */
export function probe(
  first: usize,
  end: usize,
  charges: usize,
  strengths: usize,
  line: u32,
  target: u32,
  span: f32,
  allowed: f32,
  potentials: usize,
  fields: usize,
): void {
  for (let node = first, index: u32 = 0, last: u32 = 0; node < end || index < last;) {
    // The elements of a leaf that was too close come before the next node.
    const isElement = index < last;
    let x = Source.offsets(0, isElement ? Source.centre(index, 0) : load<f64>(node, at.NODE_CENTRE));
    let y = Source.offsets(1, isElement ? Source.centre(index, 1) : load<f64>(node, at.NODE_CENTRE + 8));
    let z = Source.offsets(2, isElement ? Source.centre(index, 2) : load<f64>(node, at.NODE_CENTRE + 16));
    const w = Four.inverseRoot(Four.dot(x, y, z, x, y, z));
    const radius = isElement
      ? load<f32>(Address.element(index), at.ELEMENT_RADIUS)
      : load<f32>(node, at.NODE_RADIUS);
    const strength = isElement ? load<f32>(strengths + 4 * index) : load<f32>(node, at.NODE_STRENGTH);
    const isFar = Source.isFar(w, radius, strength, span, allowed);
    const terms = isElement ? charges + index * line : load<usize>(node, at.NODE_MULTIPOLE);
    if (isFar) {
      x = f32x4.mul(x, w);
      y = f32x4.mul(y, w);
      z = f32x4.mul(z, w);
      for (let out = potentials; out != 0; out = out == fields ? 0 : fields) {
        if (out == potentials) potentialBasis(x, y, z, w);
        else fieldBasis(x, y, z, w, target);
        if (isElement) collapse(index);
        addTerms(out, terms, isElement ? 1 : at.MULTIPOLE_TERMS, line);
      }
    } else if (isElement) {
      const element = Address.element(index);
      const normal = Address.element(target) + at.ELEMENT_NORMAL;
      const noise = NOISE * f64(strength * (radius + span + 1 / f32x4.extract_lane(w, 0)));
      if (suitsSingles(element) && noise < f64(allowed) * load<f64>(element, at.ELEMENT_AREA))
        exactlyInSingles(element, normal);
      else exactlyInDoubles(element, normal);
      addTerms(potentials, terms, 1, line);
      Source.term(0, v128.load(desk + at.DESK_BASIS + 16));
      if (fields != 0 && index != target) addTerms(fields, terms, 1, line);
    }
    if (isElement) index++;
    else if (isFar) node = load<usize>(node, at.NODE_END);
    else {
      if (load<usize>(node, at.NODE_END) == node + at.NODE_BYTES) {
        index = load<u32>(node, at.NODE_FIRST);
        last = index + load<u32>(node, at.NODE_COUNT);
      }
      node += at.NODE_BYTES;
    }
  }
}
