// The candidates of the cell being built: gathered from its parent's, thinned, and chosen for a leaf.
// An entry is a candidate and its distance from the cell.
import { work } from '../context';
import { allocate } from '../host';
import { Lanes } from '../lanes';
import * as at from '../layout';
import { Candidate, Cell, cellHigh, cellLow } from './cell';

export const ENTRY_BYTES = 8;

export let first: usize = 0;
export let end: usize = 0;
let capacity: u32 = 0;

/** The box round the cell that holds no candidate but those chosen. */
export let horizonLow = i32x4(0, 0, 0, 0);
export let horizonHigh = i32x4(0, 0, 0, 0);

/** How many a leaf should hold of a kind: faces normal to one axis, conductors, regions. */
function room(kind: i32): i32 {
  return kind < at.CONDUCTOR ? 6 : kind == at.CONDUCTOR ? 8 : 32;
}

function gapOf(entry: usize): i32 {
  return load<i32>(entry, 4);
}

function kindOf(entry: usize): i32 {
  return Candidate.kind(load<usize>(entry));
}

/** Scratch for a kind: its smallest distances in ascending order. */
function ranks(kind: i32): usize {
  return work + at.WORK_RANKS + at.RANKS_BYTES * kind;
}

export class Shortlist {
  @inline static count(): u32 {
    return u32(end - first) / ENTRY_BYTES;
  }

  static clear(most: u32): void {
    if (most > capacity) {
      capacity = 2 * most + 256;
      first = allocate(capacity * ENTRY_BYTES);
    }
    end = first;
  }

  @inline static add(candidate: usize, gap: i32): void {
    store<usize>(end, candidate);
    store<i32>(end, gap, 4);
    end += ENTRY_BYTES;
  }

  /** Takes those of a list that lie within `reach` of the cell. */
  static gather(list: usize, count: u32, reach: i32): void {
    Shortlist.clear(count);
    for (let entry = list; entry < list + 4 * count; entry += 4) {
      const candidate = load<usize>(entry);
      const gap = Cell.distance(candidate);
      if (gap >= reach) continue;
      // A region's medium matters only in line with the cell; slanted sides, if it has them, matter anywhere.
      if (load<i32>(candidate, at.CANDIDATE_KIND) != at.REGION || Cell.isInLine(candidate))
        Shortlist.add(candidate, gap);
    }
  }

  static trim(reach: i32): void {
    const last = end;
    end = first;
    for (let entry = first; entry < last; entry += ENTRY_BYTES) {
      if (gapOf(entry) < reach) Shortlist.add(load<usize>(entry), gapOf(entry));
    }
  }

  /** How many times over a leaf's room the candidates within a distance are. */
  static crowding(distance: i32): f32 {
    let counts = i32x4.splat(0);
    let regions = 0;
    for (let entry = first; entry < end; entry += ENTRY_BYTES) {
      if (gapOf(entry) >= distance) continue;
      counts = i32x4.sub(counts, i32x4.eq(i32x4.splat(kindOf(entry)), i32x4(0, 1, 2, at.CONDUCTOR)));
      regions += i32(kindOf(entry) == at.REGION);
    }
    const solids = max(
      f32(i32x4.extract_lane(counts, 3)) / f32(room(at.CONDUCTOR)),
      f32(regions) / f32(room(at.REGION)),
    );
    return max(f32(Lanes.most(counts)) / f32(room(0)), solids);
  }

  /** Drops each candidate that, within reach of the cell, lies inside a conductor nearer than `needed`. */
  static dropBuried(needed: i32, reach: i32): void {
    for (let outer = first; outer < end; outer += ENTRY_BYTES) {
      if (gapOf(outer) >= needed || load<i32>(load<usize>(outer), at.CANDIDATE_KIND) != at.CONDUCTOR)
        continue;
      for (let inner = first; inner < end; inner += ENTRY_BYTES) {
        if (inner != outer && Cell.holds(load<usize>(outer), load<usize>(inner), reach))
          store<i32>(inner, reach, 4);
      }
    }
    Shortlist.trim(reach);
  }

  static setHorizon(low: v128, high: v128): void {
    horizonLow = low;
    horizonHigh = high;
  }

  /**
   * Keeps all within `needed`, and more from the nearest outward while the leaf has room. The nearest of the
   * rest cuts the horizon on the side where it lies, and so on until the horizon holds none of them.
   */
  static choose(needed: i32, reach: i32): void {
    Shortlist.setHorizon(i32x4.sub(cellLow, i32x4.splat(reach)), i32x4.add(cellHigh, i32x4.splat(reach)));
    const cutoffs = i32x4.max_s(Shortlist.overflows(), i32x4.splat(needed));
    for (let spare = Shortlist.nearestFrom(cutoffs); spare != 0; spare = Shortlist.nearestFrom(cutoffs)) {
      Shortlist.exclude(load<usize>(spare), gapOf(spare));
      const last = end;
      end = first;
      for (let entry = first; entry < last; entry += ENTRY_BYTES) {
        const isInside = Lanes.most(Candidate.apart(load<usize>(entry), horizonLow, horizonHigh)) < 0;
        if (isInside && entry != spare) Shortlist.add(load<usize>(entry), gapOf(entry));
      }
    }
    Shortlist.sortConductors();
  }

  /** For each kind of face and for conductors, the distance from which there are more than a leaf has room for. */
  static overflows(): v128 {
    for (let word = ranks(0); word < ranks(at.REGION); word += 16) v128.store(word, i32x4.splat(at.BEYOND));
    for (let entry = first; entry < end; entry += ENTRY_BYTES) {
      const kind = kindOf(entry);
      if (kind == at.REGION) continue;
      let rank = ranks(kind) + 4 * room(kind);
      if (gapOf(entry) >= load<i32>(rank)) continue;
      for (; rank > ranks(kind) && load<i32>(rank - 4) > gapOf(entry); rank -= 4)
        store<i32>(rank, load<i32>(rank - 4));
      store<i32>(rank, gapOf(entry));
    }
    const faces = 4 * room(0);
    const conductors = load<i32>(ranks(at.CONDUCTOR) + 4 * room(at.CONDUCTOR));
    return i32x4(
      load<i32>(ranks(0) + faces),
      load<i32>(ranks(1) + faces),
      load<i32>(ranks(2) + faces),
      conductors,
    );
  }

  /** The nearest entry at or past its kind's cutoff, or 0. */
  static nearestFrom(cutoffs: v128): usize {
    let nearest: usize = 0;
    for (let entry = first, least = at.BEYOND; entry < end; entry += ENTRY_BYTES) {
      if (
        gapOf(entry) >= least ||
        kindOf(entry) == at.REGION ||
        gapOf(entry) < Lanes.along(cutoffs, kindOf(entry))
      )
        continue;
      nearest = entry;
      least = gapOf(entry);
    }
    return nearest;
  }

  /** Cuts the horizon along the axis on which a candidate is furthest, or along x and y if a slanted side is. */
  static exclude(candidate: usize, gap: i32): void {
    const distance = i32x4.splat(gap);
    const below = i32x4.bitmask(i32x4.eq(i32x4.sub(cellLow, Candidate.high(candidate)), distance)) & 7;
    const above = i32x4.bitmask(i32x4.eq(i32x4.sub(Candidate.low(candidate), cellHigh), distance)) & 7;
    const sides = below | (above << 4);
    const cut = i32x4.splat(sides == 0 ? 0x33 : sides & -sides);
    const zero = i32x4.splat(0);
    const low = i32x4.max_s(horizonLow, i32x4.sub(cellLow, distance));
    const high = i32x4.min_s(horizonHigh, i32x4.add(cellHigh, distance));
    horizonLow = v128.bitselect(horizonLow, low, i32x4.eq(v128.and(cut, i32x4(1, 2, 4, 0)), zero));
    horizonHigh = v128.bitselect(horizonHigh, high, i32x4.eq(v128.and(cut, i32x4(16, 32, 64, 0)), zero));
  }

  /** Puts the conductors first, nearest first. The rest keep their order, which for regions is their precedence. */
  static sortConductors(): void {
    for (let entry = first + ENTRY_BYTES; entry < end; entry += ENTRY_BYTES) {
      if (kindOf(entry) != at.CONDUCTOR) continue;
      const moved = load<u64>(entry);
      const gap = gapOf(entry);
      let place = entry;
      for (
        ;
        place > first && (gapOf(place - ENTRY_BYTES) > gap || kindOf(place - ENTRY_BYTES) != at.CONDUCTOR);
        place -= ENTRY_BYTES
      ) {
        store<u64>(place, load<u64>(place - ENTRY_BYTES));
      }
      store<u64>(place, moved);
    }
  }
}
