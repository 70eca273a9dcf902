// A wave of walks, advanced together until each has ended. A walker is its position and, in the last lane, its sign.
import { scene, work } from './context';
import { emit } from './floating';
import { Hop } from './hop';
import { Lanes } from './lanes';
import * as at from './layout';
import { NO_ENDING, Survey } from './survey';
import { Wedge } from './wedge';

function tally(ending: i32, sign: i32): void {
  const entry = work + at.WORK_TALLY + ending * at.TALLY_BYTES;
  store<i32>(entry, load<i32>(entry) + sign);
  if (load<i32>(entry, at.TALLY_SEEN) != 0) return;
  store<i32>(entry, 1, at.TALLY_SEEN);
  const touched = load<i32>(work, at.WORK_TOUCHED);
  store<i32>(work + at.WORK_TALLY + touched * at.TALLY_BYTES, ending, at.TALLY_LIST);
  store<i32>(work, touched + 1, at.WORK_TOUCHED);
}

function countHops(hops: u32): void {
  store<f64>(work, load<f64>(work, at.WORK_HOPS) + f64(hops), at.WORK_HOPS);
}

/** Where the last walk in the far world came back. */
let reentry = i32x4(0, 0, 0, 0);

/** Follows a walk on the coarse lattice until it ends or comes near again. */
function walkFar(start: v128): i32 {
  const world = scene + at.SCENE_FAR;
  const leaf = load<usize>(world, at.WORLD_LEAF);
  let p = i32x4.shr_s(i32x4.add(start, i32x4.splat(1 << (at.FAR_SHIFT - 1))), at.FAR_SHIFT);
  while (Lanes.any(i32x4.gt_s(i32x4.abs(p), i32x4.splat(at.NEAR_RADIUS >> (at.FAR_SHIFT + 1))))) {
    const ending = Survey.measure(world, leaf, p, at.LONGEST_HOP);
    if (ending != NO_ENDING) return ending;
    p = Hop.folded(world, i32x4.add(p, Hop.move(world, leaf, p)));
    countHops(1);
  }
  reentry = Hop.folded(scene + at.SCENE_NEAR, i32x4.shl(p, at.FAR_SHIFT));
  return NO_ENDING;
}

export function walkWave(count: u32): void {
  const world = scene + at.SCENE_NEAR;
  const walkers = work + at.WORK_WALKERS;
  const leaves = work + at.WORK_LEAVES;
  const outerLeaf = load<usize>(world, at.WORLD_LEAF);
  const firstFloating = load<i32>(scene, at.SCENE_FIRST_FLOATING);
  store<f64>(work, load<f64>(work, at.WORK_WALKS) + f64(count), at.WORK_WALKS);
  while (count > 0) {
    countHops(count);
    // Finding every leaf first lets their cache misses overlap.
    for (let i: u32 = 0; i < count; i++) {
      const leaf = Survey.leaf(v128.load(walkers + 16 * i));
      store<usize>(leaves + 8 * i, leaf);
      store<i32>(leaves + 8 * i, load<i32>(leaf, at.LEAF_REACH), 4);
    }
    let alive: u32 = 0;
    for (let i: u32 = 0; i < count; i++) {
      const p = v128.load(walkers + 16 * i);
      const sign = i32x4.extract_lane(p, 3);
      const leaf = load<usize>(leaves + 8 * i);
      let next = p;
      let ending: i32;
      if (leaf == outerLeaf && Lanes.any(i32x4.gt_s(i32x4.abs(p), i32x4.splat(at.NEAR_RADIUS)))) {
        ending = walkFar(p);
        next = reentry;
      } else {
        ending = Survey.measure(world, leaf, p, load<i32>(leaves + 8 * i, 4));
        if (ending == NO_ENDING) {
          if (load<i32>(leaf, at.LEAF_WEDGES) == 0) next = i32x4.add(p, Hop.move(world, leaf, p));
          else if ((ending = Wedge.measure(leaf, p, 0)) == NO_ENDING)
            next = i32x4.add(p, Hop.moveAmongWedges(leaf, p));
          next = Hop.folded(world, next);
        }
      }
      if (ending >= firstFloating) next = emit(ending - firstFloating);
      else if (ending != NO_ENDING) {
        tally(ending, sign);
        continue;
      }
      v128.store(walkers + 16 * alive++, i32x4.replace_lane(next, 3, sign));
    }
    count = alive;
  }
}
