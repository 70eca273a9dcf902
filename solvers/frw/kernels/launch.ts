// The first hop: pairs of walks whose difference is the flux density at a point of the Gaussian surface.
//
// The derivative of a box's Green's function has a positive and a negative part of equal mass, and one
// walk of the pair leaves by each. The mass falls as 1 / size, so the box must be large even among thin
// films. Faces normal to the flux make a layered box. Faces along it leave the medium unchanged in that
// direction, so the derivative is itself a potential: it is carried by ordinary hops to a point with more room.
import { surveyAfresh } from './clearance';
import { scene } from './context';
import { Hop } from './hop';
import { Lanes } from './lanes';
import * as at from './layout';
import { Media } from './media';
import { Random } from './random';
import { Survey } from './survey';
import { Table } from './table';
import { Walker } from './walker';

/** The derivative is carried until its box is at least the unchanging room over this. */
const PATIENCE = 4;

/** Whether the prepared box is layered, rather than uniform in each octant. */
let isLayered = false;

function mass(w: Walker): f32 {
  return load<f32>(w.table, at.TABLE_MASS) / abs(w.scale);
}

/** A box of uniform octants, which sits on the nearest face if that is normal to the flux. */
function uniformBox(w: Walker, axis: i32): f32 {
  isLayered = false;
  Hop.seat(w, at.AXIAL_FLUX, 0);
  if (w.axis != axis) {
    w.table = Table.uniform(at.AXIAL_FLUX, 0, 0);
    w.axis = axis;
  }
  return mass(w);
}

/** Chooses the first box for the flux along `axis` at a point, and returns the mass of eps dP/dn's positive part. */
export function prepareLaunch(w: Walker, p: v128, axis: i32): f32 {
  w.world = scene + at.SCENE_NEAR;
  w.p = p;
  let permittivity: f32 = 0;
  for (let isFirst = true; surveyAfresh(w); isFirst = false) {
    if (isFirst) permittivity = Media.paintOctants(w, p);
    const open = min(Lanes.first(Lanes.least(i32x4.min_u(w.openLow, w.openHigh))), Survey.horizon(w));
    const uniform = Lanes.first(Survey.uniformRadius(w));
    if (uniform == open && !Survey.onFace(w)) return permittivity * uniformBox(w, axis);

    isLayered = true;
    const invariant = min(open, Lanes.along(w.faces, axis));
    const along = isFirst && (invariant == 0 || !Hop.octantsOnly()) ? Media.layeredRadius(w, axis) : 0;
    if (along > invariant && Hop.layered(w, axis, along, at.AXIAL_FLUX)) return mass(w);
    if (invariant == 0) break;

    const normal = Media.nearestAxis(w);
    const across = Survey.onFace(w) && !Hop.octantsOnly() ? Media.layeredRadius(w, normal) : 0;
    const wanted = max(1, invariant / PATIENCE);
    if (across > uniform && across >= wanted && Hop.layered(w, normal, across, at.LATERAL_SLOPE))
      return permittivity * mass(w);
    if (uniform >= wanted) return permittivity * uniformBox(w, axis);
    Survey.confine(w, wanted);
    Hop.take(w);
  }
  return 0;
}

/** Where a walk leaves the prepared box: by the part toward higher coordinates if `side` is 1, lower if -1. */
export function launch(w: Walker, axis: i32, side: i32, bits: v128): v128 {
  if (w.axis != axis) {
    const point = Table.mirrored(Table.point(w.table, bits), i32x4.replace_lane(bits, 0, i32(side < 0)));
    return Hop.arrival(w, Lanes.rounded(Table.turned(point, w.axis, i32(axis != (w.axis + 1) % 3))));
  }
  const part = select<usize>(w.table, load<usize>(w.table, at.TABLE_NEGATIVE), f32(side) * w.scale > 0);
  const move = Table.draw(part, axis, w.scale, bits);
  return Hop.arrival(w, isLayered || !Survey.onFace(w) ? move : Media.intoOctant(w, move, Random.fraction()));
}
