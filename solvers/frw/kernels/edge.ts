// The way out from a dielectric edge.
//
// Near an edge each box is only as large as the distance to it, and that distance takes a random walk of its
// own over many decades. But folded into one quadrant, the walk is plain reflected motion; only which quadrant
// it is in depends on the media. Once that is distributed as the permittivities are, it stays so, and the walk
// may ignore both faces. A hop from one face onto the other gives nearly that distribution, and rejection the rest.
import { surveyAfresh } from './clearance';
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
import { Wedge, wedgeDistance } from './wedge';

/** The cube round the edge must be this many times the distance from it to be worth a survey. */
const WORTHWHILE = 3;

export class Edge {
  @inline static lands(w: Walker, move: v128): bool {
    return Lanes.along(move, w.axis) == Lanes.along(w.scale > 0 ? i32x4.neg(w.low) : w.high, w.axis);
  }

  /**
   * Takes a walker on further if `move`, from the one face that it is on, lands on another close to where they
   * meet. Nothing that decides this may depend on the side of the first face that was drawn.
   */
  static escape(w: Walker, move: v128): bool {
    const faces = i32x4.bitmask(Survey.faceAxes(w)) & 7;
    const first = ctz(faces);
    const second = w.axis;
    if (faces != 1 << first || first == second || !Edge.lands(w, move)) return false;
    const offset = Lanes.along(move, first);
    const isFirst = Survey.faceAxes(w);
    const sideways = Lanes.along(Lanes.leastOfOthers(i32x4.min_u(w.low, w.high)), second);
    if (abs(offset) >= min(sideways, Lanes.along(i32x4.max_u(w.low, w.high), second)) / WORTHWHILE)
      return false;

    const edge = Walker.at(at.EDGE_SLOT);
    edge.p = Wedge.displaced(w, v128.andnot(move, isFirst));
    edge.frame = 0;
    edge.world = w.world;
    edge.leaf = w.leaf;
    if (Lanes.any(i32x4.ne(edge.p, Mirrors.fold(w.world, edge.p))) || !surveyAfresh(edge)) return false;
    if (w.frame == 0) Survey.confine(edge, i32(wedgeDistance));
    else if (!Slanted.turn(edge, w.frame)) return false;
    if ((i32x4.bitmask(Survey.faceAxes(edge)) & 7) != (faces | (1 << second))) return false;
    const room = Lanes.first(
      i32x4.min_u(Survey.uniformRadius(edge), Lanes.least(i32x4.min_u(w.openLow, w.openHigh))),
    );
    if (abs(offset) >= room / WORTHWHILE) return false;

    // The side was drawn by the quadrants that the walker came through; it should have been by all four.
    Media.paint(edge);
    const near = w.scale > 0 ? 1 << second : 0;
    const far = near ^ (1 << second);
    const below = Media.octant(far) / Media.octant(near) + 1;
    const above = Media.octant(far | faces) / Media.octant(near | faces) + 1;
    if (offset != 0 && Random.fraction() * max(below, above) >= (offset > 0 ? above : below)) return false;

    const onward = Table.draw(Table.uniform(at.POTENTIAL, 0, 0), 2, f32(room - abs(offset)), Random.bits());
    Hop.displace(
      edge,
      Hop.cut(edge, Media.intoOctant(edge, i32x4.add(v128.and(move, isFirst), onward), Random.fraction())),
    );
    w.p = edge.p;
    return true;
  }
}
