// Hops among wedges. A box is turned about z to face a slanted side, so that a walk can land on it.
import { Hop } from './hop';
import { Lanes } from './lanes';
import * as at from './layout';
import { Media } from './media';
import { Mirrors } from './mirrors';
import { Random } from './random';
import { Survey } from './survey';
import { Table } from './table';
import { Walker } from './walker';
import { nearestSlant, ON_SLANT, Wedge, wedgeDistance } from './wedge';

/** A displacement from a table's frame, with z along a side's normal. */
function facing(slant: usize, point: v128, scale: f64): v128 {
  const scaled = f32x4.mul(point, f32x4.splat(f32(scale)));
  return Lanes.rounded(Wedge.turned(scaled, f32(load<f64>(slant)), f32(load<f64>(slant, 8))));
}

/** +1 or -1: a side of a slanted dielectric face, drawn in proportion to its permittivity. */
function drawSide(w: Walker, slant: usize): f64 {
  const probe = facing(slant, f32x4(0, 0, 1, 0), 3 * ON_SLANT);
  const outer = Media.paintOctants(w, i32x4.add(w.p, probe));
  const inner = Media.paintOctants(w, i32x4.sub(w.p, probe));
  return Random.fraction() * (outer + inner) < outer ? 1 : -1;
}

/** Leaves by a turned box, if one fits. */
function turnedHop(w: Walker, slant: usize): bool {
  Wedge.measure(w, slant);
  const height = Wedge.height(slant, w.p);
  // Behind a mirror lies the side's own image.
  const upright = Survey.onFace(w)
    ? 0
    : min(Lanes.first(Survey.uniformRadius(w)), Mirrors.nearestUpright(w.world, w.p));
  const room = min(wedgeDistance, f64(upright)) / Wedge.spread(slant);
  const isOn = abs(height) <= ON_SLANT;
  if (!isOn && room < abs(height)) return false;
  const rung =
    isOn || Hop.octantsOnly()
      ? 0
      : min(at.TOP_RUNG, Lanes.first(Hop.rungs(f32x4.splat(f32(room / abs(height))))));
  const bits = Random.bits();
  const point = Table.point(Table.uniform(at.POTENTIAL, rung, rung), bits);
  const move = isOn
    ? facing(slant, Table.scattered(f32x4.abs(point), bits), drawSide(w, slant) * max(room, 4 * ON_SLANT))
    : facing(slant, Table.scattered(point, bits), height);
  w.p = Mirrors.fold(w.world, i32x4.add(w.p, move));
  return true;
}

/** A whole hop from a surveyed point whose wedges have just been measured. */
export function hopAmongWedges(w: Walker): void {
  const radius = max(1, i32(wedgeDistance));
  if (nearestSlant != 0 && turnedHop(w, nearestSlant)) return;
  Survey.confine(w, radius);
  Hop.take(w);
}
