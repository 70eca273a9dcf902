// A walk that meets a floating conductor leaves it again through a half cube standing on its surface.
import { scene } from './context';
import { buildEmitter } from './host';
import { Lanes } from './lanes';
import * as at from './layout';
import { Random } from './random';
import { Table } from './table';
import { Wedge } from './wedge';

export function emit(floating: i32): v128 {
  const address = load<usize>(scene, at.SCENE_EMITTERS) + 4 * floating;
  let emitter = atomic.load<usize>(address);
  if (emitter == 0) emitter = buildEmitter(floating);
  const part = Table.entry(emitter, at.PART_BYTES, Random.bits());
  const choice = Random.bits();
  const triangle = Table.entry(load<usize>(part, at.PART_TRIANGLES), at.TRIANGLE_BYTES, choice);

  // The gaps that two sorted uniform numbers leave are uniform barycentric coordinates.
  const u = Random.fractions(choice);
  const lesser = f32x4.pmin(Lanes.x(u), Lanes.y(u));
  const between = f32x4.sub(f32x4.pmax(Lanes.x(u), Lanes.y(u)), lesser);
  const base = f32x4.add(
    f32x4.mul(lesser, v128.load(triangle, at.TRIANGLE_FIRST)),
    f32x4.mul(between, v128.load(triangle, at.TRIANGLE_SECOND)),
  );

  const bits = Random.bits();
  const unit = Table.scattered(Table.point(Table.uniform(at.AXIAL_FLUX, 0, 0), bits), bits);
  const point = f32x4.mul(unit, v128.load32_splat(triangle, at.TRIANGLE_RADIUS));
  const normal = v128.load(triangle, at.TRIANGLE_NORMAL);
  const move =
    f32x4.extract_lane(normal, 2) != 0
      ? f32x4.mul(point, Lanes.z(normal))
      : Wedge.turned(Table.turned(point, 0, 0), f32x4.extract_lane(normal, 0), f32x4.extract_lane(normal, 1));
  const corner = i32x4.add(v128.load(part, at.PART_ORIGIN), v128.load(triangle, at.TRIANGLE_CORNER));
  return i32x4.add(corner, i32x4.add(Lanes.rounded(base), Lanes.rounded(move)));
}
