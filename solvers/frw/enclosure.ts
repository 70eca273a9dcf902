// Boxes whose union encloses one conductor and keeps clear of all others.
//
// Each solid is inflated on each side by half the gap to the nearest neighbour on that side. The variance
// of a walk grows with the sum of area over offset, so a solid is cut where its parts can then be
// inflated further. Slanted sides are followed by a staircase.
import { search, windowGap } from '../structure/box-tree.js';
import { LATTICE_RADIUS } from '../structure/lattice.js';
import { clip, extent, type HalfPlane, rectangle } from '../structure/polygon.js';
import { boundsOf, slantsOf } from '../structure/solids.js';
import { obstacleSlants, type Scene } from './scene.js';

interface Envelope {
  readonly box: readonly number[];
  /** By face, in the order of a box's numbers. */
  readonly offsets: readonly number[];
}

/** A staircase is not refined below this many lattice steps. */
const FINEST_STEP = 16;
/** No solid is inflated by more than this many of its own widths. */
const WIDTHS = 8;
const MOST_HALVINGS = 6;
/** A cut adds ledges that the cost does not count, so it must save a clear share. */
const WORTH_CUTTING = 0.8;

function sizeOf(box: readonly number[]): number[] {
  return [0, 1, 2].map((a) => box[a + 3] - box[a]);
}

function middleSize(box: readonly number[]): number {
  return Math.max(1, sizeOf(box).sort((a, b) => a - b)[1]);
}

export function inflate(box: readonly number[], offsets: readonly number[], times = 1): number[] {
  return box.map((x, face) => x + (face < 3 ? -times : times) * offsets[face]);
}

/** Offsets that no neighbour dictates are rounded down to two binary digits, so that nets share first boxes. */
function rounded(length: number): number {
  const unit = 2 ** Math.max(0, Math.floor(Math.log2(length)) - 1);
  return Math.floor(length / unit) * unit;
}

/** The separation of a box from a half-plane in the max norm; `corner` 3 takes its furthest point instead. */
function pastSlant(box: readonly number[], [nx, ny, offset]: HalfPlane, corner: number): number {
  const height =
    nx * box[nx > 0 ? corner : 3 - corner] + ny * box[1 + (ny > 0 ? corner : 3 - corner)] - offset;
  return height / (Math.abs(nx) + Math.abs(ny));
}

/** An obstacle's distance from a box, and the faces of the box that it lies beyond. */
function bearing(
  scene: Scene,
  box: readonly number[],
  obstacle: number,
): { distance: number; faces: number[] } {
  let nearest = { distance: -Infinity, faces: [0] };
  for (let face = 0; face < 6; face++) {
    const distance = (face < 3 ? 1 : -1) * (box[face] - scene.bounds[6 * obstacle + ((face + 3) % 6)]);
    if (distance > nearest.distance) nearest = { distance, faces: [face] };
  }
  for (const slant of obstacleSlants(scene, obstacle)) {
    const distance = pastSlant(box, slant, 0);
    if (distance > nearest.distance)
      nearest = { distance, faces: [slant[0] > 0 ? 0 : 3, slant[1] > 0 ? 1 : 4] };
  }
  return nearest;
}

function offsetsOf(scene: Scene, master: number, box: readonly number[], most: number): number[] {
  const { conductors } = scene.geometry;
  const offsets = [most, most, most, most, most, most];
  const window = inflate(box, offsets, 2);
  const met: (ReturnType<typeof bearing> & { obstacle: number })[] = [];
  const yieldTo = ({ distance, faces }: ReturnType<typeof bearing>): void => {
    for (const face of faces) {
      offsets[face] = Math.min(offsets[face], Math.max(0, Math.floor(distance / 2)));
      window[face] = box[face] + (face < 3 ? -2 : 2) * offsets[face];
    }
  };
  const meet = (obstacle: number): void => {
    met.push({ ...bearing(scene, box, obstacle), obstacle });
    yieldTo(met[met.length - 1]);
  };
  for (let wall = conductors.owner.length; wall < scene.firstRegion; wall++) meet(wall);
  search(conductors, window, (solid) => conductors.owner[solid] !== master && meet(solid));

  // The search may have yielded to something that a nearer neighbour puts out of the way. Go again, nearest first.
  const cautious = [...offsets];
  offsets.fill(most);
  inflate(box, offsets, 2).forEach((x, face) => (window[face] = x));
  for (const one of met.sort((a, b) => a.distance - b.distance)) {
    if (windowGap(scene.bounds, 6 * one.obstacle, window) < 0) yieldTo(one);
  }
  if (offsets.some((offset, face) => offset > cautious[face])) {
    search(conductors, window, (solid) => conductors.owner[solid] !== master && meet(solid));
  }

  // Far out from a narrow face, the two flanks would only add noise that cancels.
  const size = sizeOf(inflate(box, offsets));
  return offsets.map((offset, face) =>
    Math.min(offset, rounded(Math.max(1, Math.min(size[(face + 1) % 3], size[(face + 2) % 3])))),
  );
}

/** Multiples of an offset that are tried when dielectric edges are near. */
const NUDGES = [1, 0.88, 1.12, 0.76, 1.24, 0.64];

/** Moves each face away from the levels of dielectric edges. At a distance d from one, its weight grows as ln(1 / d). */
function nudged(scene: Scene, { box, offsets }: Envelope): Envelope {
  const { regions } = scene.geometry;
  const outer = inflate(box, offsets, 2);
  const moved = offsets.map((offset, face) => {
    const [axis, side] = [face % 3, face < 3 ? -1 : 1];
    const levels: number[] = [];
    search(regions, outer.with((face + 3) % 6, box[face]), (solid) => {
      levels.push(
        scene.bounds[6 * (scene.firstRegion + solid) + axis],
        scene.bounds[6 * (scene.firstRegion + solid) + axis + 3],
      );
    });
    if (levels.length === 0) return offset;
    if (axis === 2) levels.push(...scene.near.planes);
    const trials = NUDGES.map((factor) => {
      const trial = Math.round(factor * offset);
      const room = Math.min(trial, 2 * offset - trial);
      const clear = levels.reduce(
        (least, level) => Math.min(least, Math.abs(box[face] + side * trial - level) + 1),
        room,
      );
      return { trial, weight: (1 + 0.3 * Math.log(room / clear)) / room };
    });
    return trials.reduce((best, one) => (one.weight < best.weight ? one : best)).trial;
  });
  return { box, offsets: moved };
}

function cost(envelopes: readonly Envelope[]): number {
  let sum = 0;
  for (const { box, offsets } of envelopes) {
    const size = sizeOf(box).map((length, a) => length + Math.min(offsets[a], offsets[a + 3]));
    offsets.forEach((offset, face) => (sum += (size[(face + 1) % 3] * size[(face + 2) % 3]) / offset));
  }
  return sum;
}

function halves(box: readonly number[], axis: number): number[][] {
  const middle = Math.round((box[axis] + box[axis + 3]) / 2);
  return [box.with(axis + 3, middle), box.with(axis, middle)];
}

/** The offset of a conductor with no neighbour: twice the middle one of its own three dimensions. */
function freeOffset({ geometry: { conductors } }: Scene, master: number): number {
  const hull = boundsOf(conductors, conductors.start[master]);
  for (let k = 6 * conductors.start[master]; k < 6 * conductors.start[master + 1]; k++) {
    hull[k % 6] = (k % 6 < 3 ? Math.min : Math.max)(hull[k % 6], conductors.bounds[k]);
  }
  return Math.min(2 * middleSize(hull), LATTICE_RADIUS);
}

export function enclose(scene: Scene, master: number, widest: number): Envelope[] {
  const { conductors } = scene.geometry;
  const free = Math.min(widest, freeOffset(scene, master));
  // The envelopes of a large net's small solids would all overlap, and their union would take for ever.
  const offsetsFor = (box: readonly number[]): number[] =>
    offsetsOf(scene, master, box, rounded(Math.min(free, WIDTHS * middleSize(box))));

  const wrap = (box: readonly number[], halvings: number): Envelope[] => {
    const offsets = offsetsFor(box);
    const size = sizeOf(box);
    const [, width, length] = size.toSorted((a, b) => a - b);
    const least = Math.min(...offsets);
    if (halvings === 0 || length < 16 * least || (length < 4 * width && width < 16 * least))
      return [{ box, offsets }];
    const parts = halves(box, size.indexOf(length)).flatMap((half) => wrap(half, halvings - 1));
    return cost(parts) < WORTH_CUTTING * cost([{ box, offsets }]) ? parts : [{ box, offsets }];
  };

  const staircase = (cell: readonly number[], slants: readonly HalfPlane[]): Envelope[] => {
    const part = clip(rectangle(cell[0], cell[1], cell[3], cell[4]), slants);
    if (part.length === 0) return [];
    const [x0, y0, x1, y1] = extent(part);
    const box = [Math.floor(x0), Math.floor(y0), cell[2], Math.ceil(x1), Math.ceil(y1), cell[5]];
    const offsets = offsetsFor(box);
    const slack = Math.max(...slants.map((slant) => pastSlant(box, slant, 3)));
    const room = Math.min(offsets[0], offsets[1], offsets[3], offsets[4]);
    const [dx, dy] = sizeOf(box);
    const isClear = Math.min(...offsets) > 0;
    if ((isClear && slack <= room) || Math.max(dx, dy) <= FINEST_STEP) return [{ box, offsets }];
    return halves(box, dx > dy ? 0 : 1).flatMap((half) => staircase(half, slants));
  };

  const envelopes: Envelope[] = [];
  for (let solid = conductors.start[master]; solid < conductors.start[master + 1]; solid++) {
    const [box, slants] = [boundsOf(conductors, solid), slantsOf(conductors, solid)];
    for (const part of slants.length > 0 ? staircase(box, slants) : wrap(box, MOST_HALVINGS))
      envelopes.push(nudged(scene, part));
  }
  return envelopes;
}
