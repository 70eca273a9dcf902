// A Galerkin entry between elements too close for their moments: by Gauss rules on both where a gap allows, else by cubature.
import { Address, desk, Four, isPlane, job } from './context';
import { meanOver } from './cubature';
import * as at from './layout';

/** Pairs of points that cost as much as the least cubature. */
const MOST_PAIRS: u32 = 1000;
const POINTS_BYTES = 64;

class Frame {
  @inline static turned(element: usize, v: v128): v128 {
    return Four.dot(
      v128.load(element, at.ELEMENT_ROTATION),
      v128.load(element, at.ELEMENT_ROTATION + 16),
      v128.load(element, at.ELEMENT_ROTATION + 32),
      v128.shuffle<f32>(v, v, 0, 0, 0, 0),
      v128.shuffle<f32>(v, v, 1, 1, 1, 1),
      v128.shuffle<f32>(v, v, 2, 2, 2, 2),
    );
  }

  /** The squared distance between the boxes round two elements, along the axes of the first. */
  @inline static gap(element: usize, other: usize, offset: v128): f32 {
    let apart = f32x4.sub(f32x4.abs(Frame.turned(element, offset)), v128.load(element, at.ELEMENT_EXTENT));
    apart = f32x4.sub(apart, f32x4.abs(Frame.turned(element, v128.load(other, at.ELEMENT_SHAPE))));
    apart = f32x4.sub(apart, f32x4.abs(Frame.turned(element, v128.load(other, at.ELEMENT_SHAPE + 16))));
    apart = f32x4.sub(apart, f32x4.abs(Frame.turned(element, v128.load(other, at.ELEMENT_SHAPE + 32))));
    apart = f32x4.pmax(apart, f32x4.splat(0));
    return Four.sum(f32x4.mul(apart, apart));
  }

  /** Past MOST_ORDER if no rule will do. */
  @inline static order(gap: f32, half: f32): u32 {
    const ratio = f32x4.splat(gap / half);
    const low = i32x4.bitmask(f32x4.lt(ratio, v128.load(job, at.JOB_GAPS)));
    return 1 + popcnt(low) + popcnt(i32x4.bitmask(f32x4.lt(ratio, v128.load(job, at.JOB_GAPS + 16))));
  }

  @inline static coordinate(shape: usize, s: v128, t: v128, middle: f32): v128 {
    const alongS = Four.plus(t, v128.load32_splat(shape, 32), v128.load32_splat(shape));
    return Four.plus(s, alongS, Four.plus(t, v128.load32_splat(shape, 16), f32x4.splat(middle)));
  }
}

/** Writes x, y, z and weight for four points at a time, and returns where they end. */
function scatter(element: usize, m: u32, n: u32, middle: v128, points: usize): usize {
  const end = points + POINTS_BYTES * ((m * n + 3) >> 2);
  const shape = element + at.ELEMENT_SHAPE;
  const alongS = f32x4.splat(f32(load<f64>(element, at.ELEMENT_SLOPES)));
  const alongT = f32x4.splat(f32(load<f64>(element, at.ELEMENT_SLOPES + 8)));
  let rule = load<usize>(job + 4 * ((at.MOST_ORDER + 1) * m + n), at.JOB_RULES);
  for (; points < end; points += POINTS_BYTES, rule += 48) {
    const s = v128.load(rule);
    const t = v128.load(rule, 16);
    v128.store(points, Frame.coordinate(shape, s, t, f32x4.extract_lane(middle, 0)));
    v128.store(points, Frame.coordinate(shape + 4, s, t, f32x4.extract_lane(middle, 1)), 16);
    v128.store(points, Frame.coordinate(shape + 8, s, t, f32x4.extract_lane(middle, 2)), 32);
    v128.store(
      points,
      f32x4.mul(v128.load(rule, 32), Four.plus(s, alongS, Four.plus(t, alongT, f32x4.splat(1)))),
      48,
    );
  }
  return end;
}

function sumOverPoints(test: usize, count: u32, sources: usize, end: usize, isFlux: bool): f32 {
  const nx = v128.load32_splat(test, at.ELEMENT_ROTATION + 8);
  const ny = v128.load32_splat(test, at.ELEMENT_ROTATION + 24);
  const nz = v128.load32_splat(test, at.ELEMENT_ROTATION + 40);
  let total = f32x4.splat(0);
  for (let i: u32 = 0; i < count; i++) {
    const point = desk + at.DESK_POINTS + POINTS_BYTES * (i >> 2) + 4 * (i & 3);
    let sum = f32x4.splat(0);
    for (let source = sources; source < end; source += POINTS_BYTES) {
      const x = f32x4.sub(v128.load32_splat(point), v128.load(source));
      const y = f32x4.sub(v128.load32_splat(point, 16), v128.load(source, 16));
      const z = f32x4.sub(v128.load32_splat(point, 32), v128.load(source, 32));
      const square = Four.dot(x, y, z, x, y, z);
      const weight = v128.load(source, 48);
      const term = isFlux
        ? f32x4.div(f32x4.mul(weight, Four.dot(x, y, z, nx, ny, nz)), f32x4.mul(square, f32x4.sqrt(square)))
        : f32x4.div(weight, f32x4.sqrt(square));
      sum = f32x4.add(sum, term);
    }
    total = Four.plus(sum, v128.load32_splat(point, 48), total);
  }
  return Four.sum(total);
}

/** The mean potential or normal field on element i of a unit charge on element j. */
export function nearEntry(i: u32, j: u32, isFlux: bool): f32 {
  if (isFlux && i == j) return 0;
  const test = Address.element(i);
  const source = Address.element(j);
  const offset = Four.ofPairs(
    f64x2.sub(v128.load(source), v128.load(test)),
    f64x2.sub(v128.load64_zero(source, 16), v128.load64_zero(test, 16)),
  );
  const gap: f32 = isPlane ? 0 : sqrt(max(Frame.gap(test, source, offset), Frame.gap(source, test, offset)));
  if (gap > 0) {
    const a = Frame.order(gap, load<f32>(test, at.ELEMENT_HALVES));
    const b = Frame.order(gap, load<f32>(test, at.ELEMENT_HALVES + 4));
    const c = Frame.order(gap, load<f32>(source, at.ELEMENT_HALVES));
    const d = Frame.order(gap, load<f32>(source, at.ELEMENT_HALVES + 4));
    if (max(max(a, b), max(c, d)) <= u32(at.MOST_ORDER) && a * b * c * d <= MOST_PAIRS) {
      const sources = scatter(test, a, b, f32x4.splat(0), desk + at.DESK_POINTS);
      return sumOverPoints(test, a * b, sources, scatter(source, c, d, offset, sources), isFlux);
    }
  }
  // The flux through one element is the solid angle that it fills, seen from the other. That is bounded, unlike the field.
  if (isFlux) return -f32(meanOver(source, test, true));
  const isSmaller = load<f64>(test, at.ELEMENT_AREA) <= load<f64>(source, at.ELEMENT_AREA);
  return f32(meanOver(isSmaller ? test : source, isSmaller ? source : test, false));
}
