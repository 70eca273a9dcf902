// The cell being built, and how a candidate lies to it. Distances are in the max norm.
import { scene } from '../context';
import { Lanes } from '../lanes';
import * as at from '../layout';
import { Wedge } from '../wedge';

/** Its first and last lattice point, and the base-2 logarithms of its sides. */
export let cellLow = i32x4(0, 0, 0, 0);
export let cellHigh = i32x4(0, 0, 0, 0);
export let cellSides = i32x4(0, 0, 0, 0);

export class Candidate {
  @inline static low(candidate: usize): v128 {
    return v128.load(candidate);
  }

  @inline static high(candidate: usize): v128 {
    return v128.load(candidate, at.CANDIDATE_HIGH);
  }

  @inline static kind(candidate: usize): i32 {
    return load<i32>(candidate, at.CANDIDATE_KIND) & at.KIND_MASK;
  }

  @inline static wedge(candidate: usize): usize {
    return load<usize>(candidate, at.CANDIDATE_KIND) & ~at.KIND_MASK;
  }

  /** Its separation from a box along each axis. */
  @inline static apart(candidate: usize, low: v128, high: v128): v128 {
    return i32x4.max_s(i32x4.sub(Candidate.low(candidate), high), i32x4.sub(low, Candidate.high(candidate)));
  }
}

/** How far outside a wedge's slanted sides the nearest point of a box is; with the corners swapped, the furthest. */
function pastSlants(wedge: usize, low: v128, high: v128): i32 {
  let most: f64 = -f64(at.BEYOND);
  for (let slant = wedge + at.WEDGE_SLANTS; slant < Wedge.pastLastSlant(wedge); slant += at.SLANT_BYTES) {
    const isRising = i32x4(-i32(load<f64>(slant) > 0), -i32(load<f64>(slant, 8) > 0), 0, 0);
    most = max(most, Wedge.height(slant, v128.bitselect(low, high, isRising)) / Wedge.spread(slant));
  }
  return i32(floor(most));
}

export class Cell {
  /** Becomes the cell of the given sides that holds a point. */
  static surround(p: v128, sides: v128): void {
    const last = i32x4(
      (1 << Lanes.along(sides, 0)) - 1,
      (1 << Lanes.along(sides, 1)) - 1,
      (1 << Lanes.along(sides, 2)) - 1,
      0,
    );
    cellSides = sides;
    cellLow = v128.andnot(p, last);
    cellHigh = v128.or(p, last);
  }

  @inline static distance(candidate: usize): i32 {
    const apart = Lanes.most(Candidate.apart(candidate, cellLow, cellHigh));
    return Candidate.wedge(candidate) == 0
      ? apart
      : max(apart, pastSlants(Candidate.wedge(candidate), cellLow, cellHigh));
  }

  /** Whether an axis through some point of the cell meets a candidate. */
  @inline static isInLine(candidate: usize): bool {
    return (
      popcnt(i32x4.bitmask(i32x4.gt_s(Candidate.apart(candidate, cellLow, cellHigh), i32x4.splat(0))) & 7) <=
      1
    );
  }

  /** How much of each of the cell's sides a candidate covers. A slanted one is taken to cover half of what its box does. */
  @inline static covered(candidate: usize): v128 {
    const overlap = i32x4.sub(
      i32x4.min_s(Candidate.high(candidate), cellHigh),
      i32x4.max_s(Candidate.low(candidate), cellLow),
    );
    const covered = i32x4.max_s(overlap, i32x4.splat(0));
    return Candidate.wedge(candidate) == 0
      ? covered
      : v128.shuffle<i64>(i32x4.shr_s(covered, 1), covered, 0, 3);
  }

  /** Whether, within `reach` of the cell, one candidate's box holds all of another's. */
  @inline static holds(outer: usize, inner: usize, reach: i32): bool {
    const low = i32x4.max_s(Candidate.low(inner), i32x4.sub(cellLow, i32x4.splat(reach)));
    const high = i32x4.min_s(Candidate.high(inner), i32x4.add(cellHigh, i32x4.splat(reach)));
    return !Lanes.any(
      v128.or(i32x4.gt_s(Candidate.low(outer), low), i32x4.gt_s(high, Candidate.high(outer))),
    );
  }

  /** The address of the planar interface at or below the whole cell. */
  static planeBelow(): usize {
    let plane = load<usize>(scene + at.SCENE_NEAR, at.WORLD_PLANES);
    while (load<i32>(plane, 4) <= i32x4.extract_lane(cellLow, 2)) plane += 4;
    return plane;
  }

  /**
   * The size of the transition cubes in the cell. A cube holds no conductor, and dielectric faces normal to
   * one axis at most, so the second nearest kind of face bounds it too. The bound over the whole cell is the
   * book's distance limit. For a wide cell among fine features it is far too high, so three points are probed.
   */
  static typicalCube(list: usize, count: u32): i32 {
    // Lane 0 is the whole cell; the others are points that no regular pitch lines up with.
    const size = f32x4.convert_i32x4_s(i32x4.sub(cellHigh, cellLow));
    const xLow = i32x4.add(
      Lanes.x(cellLow),
      Lanes.rounded(f32x4.mul(Lanes.x(size), f32x4(0, 0.17, 0.47, 0.79))),
    );
    const yLow = i32x4.add(
      Lanes.y(cellLow),
      Lanes.rounded(f32x4.mul(Lanes.y(size), f32x4(0, 0.53, 0.86, 0.19))),
    );
    const zLow = i32x4.add(
      Lanes.z(cellLow),
      Lanes.rounded(f32x4.mul(Lanes.z(size), f32x4(0, 0.81, 0.23, 0.56))),
    );
    const xHigh = v128.shuffle<i32>(xLow, cellHigh, 4, 1, 2, 3);
    const yHigh = v128.shuffle<i32>(yLow, cellHigh, 5, 1, 2, 3);
    const zHigh = v128.shuffle<i32>(zLow, cellHigh, 6, 1, 2, 3);
    let xFaces = i32x4.splat(at.BEYOND);
    let yFaces = xFaces;
    let zFaces = xFaces;
    let conductors = xFaces;
    for (let entry = list; entry < list + 4 * count; entry += 4) {
      const c = load<usize>(entry);
      const dx = i32x4.max_s(
        i32x4.sub(v128.load32_splat(c), xLow),
        i32x4.sub(xHigh, v128.load32_splat(c, 12)),
      );
      const dy = i32x4.max_s(
        i32x4.sub(v128.load32_splat(c, 4), yLow),
        i32x4.sub(yHigh, v128.load32_splat(c, 16)),
      );
      const dz = i32x4.max_s(
        i32x4.sub(v128.load32_splat(c, 8), zLow),
        i32x4.sub(zHigh, v128.load32_splat(c, 20)),
      );
      let d = i32x4.max_s(i32x4.max_s(dx, dy), dz);
      const kind = Candidate.kind(c);
      if (kind == at.CONDUCTOR) {
        if (Candidate.wedge(c) != 0) d = i32x4.max_s(d, pastSlantsOfEach(Candidate.wedge(c), xLow, yLow));
        conductors = i32x4.min_s(conductors, d);
      } else if (kind == 0) xFaces = i32x4.min_s(xFaces, d);
      else if (kind == 1) yFaces = i32x4.min_s(yFaces, d);
      else if (kind == 2) zFaces = i32x4.min_s(zFaces, d);
    }
    for (let plane = Cell.planeBelow(); load<i32>(plane) < at.BEYOND; plane += 4) {
      const level = v128.load32_splat(plane);
      zFaces = i32x4.min_s(zFaces, i32x4.max_s(i32x4.sub(level, zLow), i32x4.sub(zHigh, level)));
      if (load<i32>(plane) > Lanes.first(zHigh)) break;
    }
    const median = i32x4.max_s(i32x4.min_s(xFaces, yFaces), i32x4.min_s(i32x4.max_s(xFaces, yFaces), zFaces));
    const cubes = i32x4.min_s(conductors, median);
    const probed = Lanes.most(v128.shuffle<i32>(cubes, cubes, 1, 2, 3, 3));
    return max(0, min(Lanes.first(cubes), max(probed, 1 << (Lanes.first(Lanes.least(cellSides)) - 2))));
  }
}

/** `pastSlants` for the whole cell's furthest point, then for the points in lanes 1 to 3. */
function pastSlantsOfEach(wedge: usize, x: v128, y: v128): v128 {
  const first = v128.shuffle<i32>(x, y, 1, 5, 0, 0);
  const second = v128.shuffle<i32>(x, y, 2, 6, 0, 0);
  const third = v128.shuffle<i32>(x, y, 3, 7, 0, 0);
  return i32x4(
    pastSlants(wedge, cellHigh, cellLow),
    pastSlants(wedge, first, first),
    pastSlants(wedge, second, second),
    pastSlants(wedge, third, third),
  );
}
