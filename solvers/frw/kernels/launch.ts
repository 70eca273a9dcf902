// The first hop: pairs of walks whose difference is the flux density at a point of the Gaussian surface.
//
// The derivative of a box's Green's function has a positive and a negative part of equal mass, and one
// walk of the pair leaves by each. The mass falls as 1 / size, so the box must be large even among thin
// films. Faces normal to the flux make a layered box. Faces along it leave the medium unchanged in that
// direction, so the derivative is itself a potential: it is carried by ordinary hops to a point with more room.
import { scene } from './context';
import { Hop, seatAxis, seatScale } from './hop';
import { Lanes } from './lanes';
import * as at from './layout';
import { faceDistance, Media, octantRadius } from './media';
import { NO_ENDING, openHigh, openLow, Survey } from './survey';
import { Table } from './table';
import { Wedge, wedgeDistance } from './wedge';

const MOST_CARRYING_HOPS = 12;

const enum Shape {
  /** Uniform or layered along the flux, with a table for each part. */
  Axial,
  /** Layered across the flux, so that the parts are mirror images. */
  Lateral,
  /** A cube of four uniform quadrants round the flux. */
  Quadrants,
}

// The box that `Launch.prepare` chose.
let shape = Shape.Axial;
let table: usize = 0;
let tableAxis: i32 = 0;
let scale: f32 = 0;
let centre = i32x4(0, 0, 0, 0);

export class Launch {
  /** Surveys a point, wedges included. False if it has no room at all, which happens on a set of no area. */
  static survey(leaf: usize, p: v128): bool {
    let reach = load<i32>(leaf, at.LEAF_REACH);
    if (load<i32>(leaf, at.LEAF_WEDGES) != 0) {
      if (Wedge.measure(leaf, p, 0) != NO_ENDING) return false;
      reach = i32(wedgeDistance);
    }
    return reach > 0 && Survey.measure(scene + at.SCENE_NEAR, leaf, p, reach) == NO_ENDING;
  }

  /** Chooses the first box for the flux along `axis` at a point, and returns the mass of eps dP/dn's positive part. */
  static prepare(p: v128, axis: i32): f32 {
    const world = scene + at.SCENE_NEAR;
    let permittivity: f32 = 0;
    for (let hops = 0; hops <= MOST_CARRYING_HOPS; hops++) {
      const leaf = Survey.leaf(p);
      if (!Launch.survey(leaf, p)) return 0;
      centre = p;
      if (hops == 0) permittivity = Media.paintOctants(world, leaf, p);
      const uniform = Lanes.first(Survey.uniformRadius());
      const open = Lanes.first(Lanes.least(i32x4.min_u(openLow, openHigh)));
      if (uniform == open) return permittivity * Launch.uniform(axis);

      Media.measure(world, leaf, p);
      const invariant = min(open, Lanes.along(faceDistance, axis));
      const layered =
        hops == 0 && (invariant == 0 || !Hop.octantsOnly()) ? Media.layeredRadius(world, axis) : 0;
      if (layered > invariant) {
        shape = Shape.Axial;
        table = Media.layeredTable(world, leaf, p, axis, layered, at.AXIAL_FLUX);
        return Launch.settle(axis, 1);
      }
      if (invariant == 0) return 0;

      const across = uniform == 0 && !Hop.octantsOnly() ? Media.layeredRadius(world, Hop.faceAxis()) : 0;
      if (3 * max(across, octantRadius) >= invariant || hops == MOST_CARRYING_HOPS) {
        if (uniform > 0) return permittivity * Launch.uniform(axis);
        if (across > octantRadius) {
          shape = Shape.Lateral;
          table = Media.layeredTable(world, leaf, p, Hop.faceAxis(), across, at.LATERAL_SLOPE);
          return permittivity * Launch.settle(Hop.faceAxis(), 1);
        }
        Media.paintOctants(world, leaf, p);
        shape = Shape.Quadrants;
        table = Table.uniform(at.AXIAL_FLUX, 0, 0);
        return permittivity * Launch.settle(axis, f32(octantRadius));
      }
      Survey.confine(max(1, invariant / 3));
      p = Hop.folded(world, i32x4.add(p, Hop.move(world, leaf, p)));
    }
    return unreachable();
  }

  /** A box of one medium, which sits on the nearest face if that is normal to the flux. */
  static uniform(axis: i32): f32 {
    const nearest = Survey.uniformRadius();
    shape = Shape.Axial;
    table = Hop.seat(nearest, at.AXIAL_FLUX);
    if (seatAxis == axis) return Launch.settle(axis, seatScale);
    table = Table.uniform(at.AXIAL_FLUX, 0, 0);
    return Launch.settle(axis, abs(seatScale));
  }

  @inline static settle(axis: i32, size: f32): f32 {
    tableAxis = axis;
    scale = size;
    return load<f32>(table, at.TABLE_MASS) / abs(size);
  }

  /** Restores what other walks have overwritten of the prepared box. */
  static resume(): void {
    const leaf = Survey.leaf(centre);
    Launch.survey(leaf, centre);
    Media.measure(scene + at.SCENE_NEAR, leaf, centre);
    Media.paintOctants(scene + at.SCENE_NEAR, leaf, centre);
  }

  /** Where a walk leaves the prepared box: by the part toward higher coordinates if `side` is 1, lower if -1. */
  static exit(axis: i32, side: i32, bits: v128): v128 {
    let move: v128;
    if (shape == Shape.Lateral) {
      const point = Table.mirrored(Table.point(table, bits), i32x4.replace_lane(bits, 0, i32(side < 0)));
      move = Lanes.rounded(Table.turned(point, tableAxis, i32(axis != (tableAxis + 1) % 3)));
    } else {
      const part = side < 0 == scale < 0 ? table : load<usize>(table, at.TABLE_NEGATIVE);
      move = Table.draw(part, tableAxis, scale, bits);
    }
    if (shape == Shape.Quadrants) {
      const isAlong = i32x4.eq(i32x4(0, 1, 2, 3), i32x4.splat(axis));
      move = v128.bitselect(move, Hop.overOctants(move), isAlong);
    }
    return Hop.folded(scene + at.SCENE_NEAR, i32x4.add(centre, Hop.within(move, openLow, openHigh)));
  }
}
