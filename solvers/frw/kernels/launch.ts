// The first hop: pairs of walks whose difference is the flux density at a point of the Gaussian surface.
//
// The derivative of a box's Green's function has a positive and a negative part of equal mass, and one
// walk of the pair leaves by each. The mass falls as 1 / size, so the box must be large even among thin
// films. Faces normal to the flux make a layered box. Faces along it leave the medium unchanged in that
// direction, so the derivative is itself a potential: it is carried by ordinary hops to a point with more room.
// Near a slanted face it is carried, within one medium, onto the face, and split along and across that.
import { surveyAfresh } from './clearance';
import { scene } from './context';
import { Hop } from './hop';
import { Lanes } from './lanes';
import * as at from './layout';
import { Media } from './media';
import { Mirrors } from './mirrors';
import { Random } from './random';
import { Slanted } from './slanted';
import { Survey } from './survey';
import { Table } from './table';
import { Walker } from './walker';
import { nearestSlant, ON_SLANT, Wedge, wedgeDistance } from './wedge';

/** The derivative is carried until its box is at least the unchanging room over this. */
const PATIENCE = 4;

/** Whether the prepared box is layered, rather than uniform in each octant. */
let isLayered = false;
/** For a cube on a slanted face, the signed weights of the derivative across and along that. */
let acrossWeight: f32 = 0;
let alongWeight: f32 = 0;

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

/** A cube on a slanted face, for the derivative on one side of it. The flux across takes the harmonic mean permittivity. */
function slantedBox(w: Walker, axis: i32, isOutside: bool): f32 {
  Media.paint(w);
  const beyond = Media.octant(i32(!isOutside));
  const transmitted = (beyond + beyond) / (Media.octant(0) + Media.octant(1));
  const nx = f32(load<f64>(w.frame));
  const ny = f32(load<f64>(w.frame, 8));
  acrossWeight = axis == 2 ? 0 : transmitted * (axis == 0 ? nx : ny);
  alongWeight = axis == 2 ? 1 : axis == 0 ? -ny : nx;
  w.table = Table.uniform(at.AXIAL_FLUX, 0, 0);
  w.scale = f32(Lanes.first(Survey.uniformRadius(w)));
  return mass(w) * (abs(acrossWeight) + abs(alongWeight));
}

function leaveSlantedBox(w: Walker, axis: i32, side: i32, bits: v128): v128 {
  const isAcross = Random.fraction() * (abs(acrossWeight) + abs(alongWeight)) < abs(acrossWeight);
  const scale = copysign<f32>(w.scale, f32(side) * (isAcross ? acrossWeight : alongWeight));
  const move = Table.draw(w.table, isAcross ? 0 : max(axis, 1), scale, bits);
  Media.paint(w);
  return Mirrors.fold(
    w.world,
    Wedge.displaced(w, isAcross ? move : Media.intoOctant(w, move, Random.fraction())),
  );
}

/** Chooses the first box for the flux along `axis` at a point, and returns the mass of eps dP/dn's positive part. */
export function prepareLaunch(w: Walker, p: v128, axis: i32): f32 {
  w.world = scene + at.SCENE_NEAR;
  w.p = p;
  w.frame = 0;
  let permittivity: f32 = 0;
  let carried = p;
  for (let isFirst = true; surveyAfresh(w); isFirst = false) {
    if (isFirst) permittivity = Media.paintOctants(w, p);
    if (Survey.hasWedges(w)) {
      const radius = i32(wedgeDistance);
      const slant = nearestSlant;
      const room =
        slant != 0 && !Survey.onFace(w)
          ? min(Slanted.room(w, slant), Lanes.first(Survey.uniformRadius(w)))
          : 0;
      const height = slant != 0 ? abs(Wedge.height(slant, w.p)) : Infinity;
      if (room > 0 && PATIENCE * height < f64(room)) {
        Survey.confine(w, height <= ON_SLANT ? room : room / 2);
        if (!Slanted.turn(w, slant)) break;
        if (height <= ON_SLANT) return permittivity * slantedBox(w, axis, Wedge.height(slant, carried) > 0);
        carried = w.p;
        Hop.overOctants(w);
        w.frame = 0;
        continue;
      }
      carried = w.p;
      if (radius < 1) break;
      Survey.confine(w, radius);
    }
    const open = min(Lanes.first(Lanes.least(i32x4.min_u(w.openLow, w.openHigh))), Survey.horizon(w));
    const uniform = Lanes.first(Survey.uniformRadius(w));
    if (uniform == open && !Survey.onFace(w)) return permittivity * uniformBox(w, axis);

    isLayered = true;
    const invariant = min(open, Lanes.along(w.faces, axis));
    const along = isFirst ? Media.layeredRadius(w, axis) : 0;
    if (along > invariant && Hop.layered(w, axis, along, at.AXIAL_FLUX)) return mass(w);
    if (invariant == 0) break;

    const normal = Media.nearestAxis(w);
    const across = Survey.onFace(w) ? Media.layeredRadius(w, normal) : 0;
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
  if (w.frame != 0) return leaveSlantedBox(w, axis, side, bits);
  if (w.axis != axis) {
    const point = Table.mirrored(Table.point(w.table, bits), i32x4.replace_lane(bits, 0, i32(side < 0)));
    return Hop.arrival(w, Lanes.rounded(Table.turned(point, w.axis, i32(axis != (w.axis + 1) % 3))));
  }
  const part = select<usize>(w.table, load<usize>(w.table, at.TABLE_NEGATIVE), f32(side) * w.scale > 0);
  const move = Table.draw(part, axis, w.scale, bits);
  if (isLayered || !Survey.onFace(w)) return Hop.arrival(w, move);
  Media.paintOctants(w, w.p);
  return Hop.arrival(w, Media.intoOctant(w, move, Random.fraction()));
}
