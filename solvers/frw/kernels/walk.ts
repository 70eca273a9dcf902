// A wave of walks, advanced together until each has ended.
//
// Each step of a hop runs as a loop of its own over the walkers that need it, and sorts them into lists
// for the next without a branch. The processor can then overlap many walkers' cache misses and long chains.
import { scene, work } from './context';
import { emit } from './floating';
import { Hop } from './hop';
import { giveUp } from './host';
import { Lanes } from './lanes';
import * as at from './layout';
import { Locate } from './space/locate';
import { Mirrors } from './mirrors';
import { Slanted } from './slanted';
import { NO_ENDING, Survey } from './survey';
import { Walker } from './walker';
import { Wedge } from './wedge';

/** What a walker waits for. */
const enum Step {
  /** It has hopped, and may have left its leaf. */
  Check,
  Locate,
  Descend,
  Survey,
  Seat,
  Straddle,
  Wedges,
  End,
  Octants,
  Leave,
}

class Queue {
  /** Each step's list starts with its length. */
  @inline static of(step: i32): usize {
    return work + at.WORK_QUEUES + step * at.QUEUE_BYTES;
  }

  /** Empties a list and returns the address past its last entry. The entries stay until something is pushed. */
  @inline static take(step: Step): usize {
    const end = Queue.of(step) + 4 + load<usize>(Queue.of(step));
    store<usize>(Queue.of(step), 0);
    return end;
  }

  @inline static push(step: i32, w: Walker): void {
    const length = load<usize>(Queue.of(step)) + 4;
    store<usize>(Queue.of(step), length);
    store<usize>(Queue.of(step) + length, changetype<usize>(w));
  }

  @inline static walker(entry: usize): Walker {
    return changetype<Walker>(load<usize>(entry));
  }
}

function tally(ending: i32, sign: i32): void {
  const entry = work + at.WORK_TALLY + ending * at.TALLY_BYTES;
  store<i32>(entry, load<i32>(entry) + sign);
  if (load<i32>(entry, at.TALLY_SEEN) != 0) return;
  store<i32>(entry, 1, at.TALLY_SEEN);
  const touched = load<i32>(work, at.WORK_TOUCHED);
  store<i32>(work + at.WORK_TALLY + touched * at.TALLY_BYTES, ending, at.TALLY_LIST);
  store<i32>(work, touched + 1, at.WORK_TOUCHED);
}

function check(): void {
  for (let entry = Queue.of(Step.Check) + 4, end = Queue.take(Step.Check); entry < end; entry += 4) {
    const w = Queue.walker(entry);
    Queue.push(Step.Survey + (Step.Locate - Step.Survey) * i32(Locate.hasLeft(w.leaf, w.p)), w);
  }
}

/** Moves a walker between the near world and the far one, whose coordinates are coarser. */
function chooseWorld(w: Walker): void {
  const near = scene + at.SCENE_NEAR;
  if (w.world == near) {
    w.world = scene + at.SCENE_FAR;
    w.p = i32x4.shr_s(i32x4.add(w.p, i32x4.splat(1 << (at.FAR_SHIFT - 1))), at.FAR_SHIFT);
  } else if (!Lanes.any(i32x4.gt_s(i32x4.abs(w.p), i32x4.splat(at.NEAR_RADIUS >> (at.FAR_SHIFT + 1))))) {
    w.world = near;
    w.p = Mirrors.fold(near, i32x4.shl(w.p, at.FAR_SHIFT));
  }
}

function locate(): void {
  const near = scene + at.SCENE_NEAR;
  for (let entry = Queue.of(Step.Locate) + 4, end = Queue.take(Step.Locate); entry < end; entry += 4) {
    const w = Queue.walker(entry);
    if (w.world != near || Lanes.any(i32x4.gt_s(i32x4.abs(w.p), i32x4.splat(at.NEAR_RADIUS)))) chooseWorld(w);
    const node = w.world == near ? Locate.root(w.p) : load<usize>(w.world, at.WORLD_LEAF) + at.IS_LEAF;
    w.leaf = node & ~at.IS_LEAF;
    Queue.push(Step.Descend + i32(node & at.IS_LEAF), w);
  }
  while (load<usize>(Queue.of(Step.Descend)) != 0) {
    for (let entry = Queue.of(Step.Descend) + 4, end = Queue.take(Step.Descend); entry < end; entry += 4) {
      const w = Queue.walker(entry);
      const node = Locate.child(w.leaf, w.p);
      w.leaf = node & ~at.IS_LEAF;
      Queue.push(Step.Descend + i32(node & at.IS_LEAF), w);
    }
  }
}

/** Returns how many walkers there were. */
function survey(): u32 {
  const first = Queue.of(Step.Survey) + 4;
  const end = Queue.take(Step.Survey);
  for (let entry = first; entry < end; entry += 4) Survey.measure(Queue.walker(entry));
  for (let entry = first; entry < end; entry += 4) {
    const w = Queue.walker(entry);
    const step = max(
      max(i32(Survey.onFace(w)), 2 * i32(Survey.hasWedges(w))),
      3 * i32(w.ending != NO_ENDING),
    );
    Queue.push(Step.Seat + step, w);
  }
  return u32(end - first) >> 2;
}

function chooseBoxes(): void {
  for (let entry = Queue.of(Step.Seat) + 4, end = Queue.take(Step.Seat); entry < end; entry += 4) {
    Hop.seat(Queue.walker(entry), at.POTENTIAL, 0);
    Queue.push(Step.Leave, Queue.walker(entry));
  }
  for (let entry = Queue.of(Step.Straddle) + 4, end = Queue.take(Step.Straddle); entry < end; entry += 4) {
    Queue.push(Step.Octants + i32(Hop.straddle(Queue.walker(entry))), Queue.walker(entry));
  }
}

function move(): void {
  for (let entry = Queue.of(Step.Leave) + 4, end = Queue.take(Step.Leave); entry < end; entry += 4) {
    Hop.leave(Queue.walker(entry));
    Queue.push(Step.Check, Queue.walker(entry));
  }
  for (let entry = Queue.of(Step.Octants) + 4, end = Queue.take(Step.Octants); entry < end; entry += 4) {
    Hop.overOctants(Queue.walker(entry));
    Queue.push(Step.Check, Queue.walker(entry));
  }
  for (let entry = Queue.of(Step.Wedges) + 4, end = Queue.take(Step.Wedges); entry < end; entry += 4) {
    const w = Queue.walker(entry);
    Wedge.measure(w, 0);
    if (w.ending == NO_ENDING) Slanted.take(w);
    Queue.push(w.ending == NO_ENDING ? Step.Check : Step.End, w);
  }
}

/** A start is a position with, in its last lane, the leaf of its first box plus 1 if the walk counts as minus. */
function begin(w: Walker, start: usize): void {
  const tag = load<usize>(start, 12);
  w.p = v128.load(start);
  w.world = scene + at.SCENE_NEAR;
  w.start = start;
  w.leaf = tag & ~1;
  w.sign = 1 - 2 * i32(tag & 1);
  Queue.push(Step.Check, w);
}

/** Walks from each of the starts in the workspace, and tallies or traces where they end. */
export function walkFromStarts(count: u32): void {
  const firstFloating = load<i32>(scene, at.SCENE_FIRST_FLOATING);
  const isTracing = load<i32>(work, at.WORK_TRACING) != 0;
  const last = work + at.WORK_STARTS + 16 * count;
  let start = work + at.WORK_STARTS;
  for (let slot = 0; slot < at.WAVE && start < last; slot++, start += 16) begin(Walker.at(slot), start);
  let hops: f64 = 0;
  while (load<usize>(Queue.of(Step.Check)) != 0) {
    check();
    locate();
    hops += f64(survey());
    if (hops > f64(at.MOST_HOPS) * f64(max(count, 2 * at.BATCH))) giveUp();
    chooseBoxes();
    move();
    for (let entry = Queue.of(Step.End) + 4, end = Queue.take(Step.End); entry < end; entry += 4) {
      const w = Queue.walker(entry);
      if (w.ending >= firstFloating) {
        w.p = emit(w.ending - firstFloating);
        Queue.push(Step.Check, w);
        continue;
      }
      if (isTracing) v128.store(w.start, i32x4.replace_lane(w.p, 3, w.ending));
      else tally(w.ending, w.sign);
      if (start < last) begin(w, start);
      start += 16;
    }
  }
  store<f64>(work, load<f64>(work, at.WORK_WALKS) + f64(count), at.WORK_WALKS);
  store<f64>(work, load<f64>(work, at.WORK_HOPS) + hops, at.WORK_HOPS);
}
