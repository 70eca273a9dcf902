// Space management: a uniform grid whose cells are the roots of octrees (Yu and Wang, chapter 11).
//
// A leaf lists every obstacle within its `reach`, and no hop from it is longer than that. Cells are built
// when a walk first enters them, so the cost follows the nets asked for. What a cell holds depends on the
// geometry alone, never on which thread built it or when. A node splits only the axes along which its
// obstacles differ, so that the cells round a long wire stay long.
import type { Arena } from '../runtime/arena.js';
import { gap } from '../structure/box-tree.js';
import * as at from './kernels/layout.js';
import { LeafWriter } from './leaf.js';
import { isWedge, obstacleSlants, obstaclesIn, type Scene } from './scene.js';

const MOST_CONDUCTORS = 8;
const MOST_REGIONS = 12;
/** A leaf's reach is at least this share of the largest cube that any of its points could have. */
const SHARE = 0.75;
/** Boxes that sit on a face are wider than cubes, so lists look this many times further where they can. */
const FORESIGHT = 3;
/** The base-2 logarithm of the smallest cell. */
const FINEST = 6;
/** Lists up to this length are searched for obstacles that lie inside others. */
const PRUNED = 48;

export interface Grid {
  readonly low: readonly number[];
  readonly cells: readonly number[];
  /** The base-2 logarithm of a cell's side. */
  readonly shift: number;
}

/** Cubic cells over the hull and one cell beyond it, about one for every two obstacles. */
export function planGrid({ near: { hull }, bounds }: Scene): Grid {
  const most = Math.max(2 ** 15, bounds.length / 12);
  for (let shift = FINEST; ; shift++) {
    const first = [0, 1, 2].map((a) => (hull[a] >> shift) - 1);
    const cells = [0, 1, 2].map((a) => (hull[a + 3] >> shift) + 2 - first[a]);
    if (cells[0] * cells[1] * cells[2] <= most) return { low: first.map((i) => i << shift), cells, shift };
  }
}

export class Space {
  private readonly leaves: LeafWriter;
  private readonly hasWedges: boolean;
  /** The cell being built, as its first and last lattice point. */
  private readonly cell = new Int32Array(6);
  /** The base-2 logarithms of its sides. */
  private readonly sides = new Int32Array(3);

  constructor(
    private readonly arena: Arena,
    private readonly scene: Scene,
    private readonly grid: Grid,
    private readonly roots: number,
  ) {
    this.leaves = new LeafWriter(arena, scene);
    this.hasWedges = scene.geometry.conductors.slants.length + scene.geometry.regions.slants.length > 2;
  }

  /** The leaf that holds a point of the grid, building whatever is missing on the way to it. */
  leafAt(point: readonly number[]): number {
    const { arena, sides } = this;
    const { low, cells, shift } = this.grid;
    const index = (a: number): number => (point[a] - low[a]) >> shift;
    let slot = this.roots + 4 * (index(0) + cells[0] * (index(1) + cells[1] * index(2)));
    sides.fill(shift);
    for (let parent = 0; ;) {
      let node = arena.follow(slot);
      if (node === 0) {
        for (let a = 0; a < 3; a++) {
          this.cell[a] = (point[a] >> sides[a]) << sides[a];
          this.cell[a + 3] = this.cell[a] + (1 << sides[a]) - 1;
        }
        const built = parent === 0 ? this.buildRoot() : this.buildChild(parent);
        Atomics.compareExchange(arena.ints, slot >> 2, 0, built);
        node = arena.follow(slot);
      }
      if (node & at.IS_LEAF) return node - at.IS_LEAF;
      let child = 0;
      for (let a = 0; a < 3; a++) {
        const mask = (arena.ints[(node + at.NODE_MASKS) >> 2] >> (8 * a)) & 255;
        child |= (point[a] >> ((arena.ints[(node + at.NODE_SHIFTS) >> 2] >> (8 * a)) & 255)) & mask;
        for (let bits = mask; bits > 0; bits &= bits - 1) sides[a]--;
      }
      [parent, slot] = [node, node + at.NODE_CHILDREN + 4 * child];
    }
  }

  /** Widens the search round a grid cell until it has found what limits its cubes, or plenty. */
  private buildRoot(): number {
    const { scene, cell } = this;
    const walls = scene.near.walls.map((_, wall) => scene.geometry.conductors.owner.length + wall);
    for (let reach = 1 << this.grid.shift; ; reach *= 2) {
      const window = Array.from(cell, (x, k) => (k < 3 ? x - reach : x + reach));
      const found = [...walls, ...obstaclesIn(scene, window)];
      const enough = found.length > 2 * (MOST_CONDUCTORS + MOST_REGIONS) || reach >= this.largestCube(found);
      if (enough || 2 * reach > at.LONGEST_HOP) return this.build(found, reach);
    }
  }

  private buildChild(parent: number): number {
    const { ints } = this.arena;
    const list = ints[(parent + at.NODE_CANDIDATES) >> 2] >> 2;
    return this.build(ints.subarray(list + 1, list + 1 + ints[list]), ints[(parent + at.NODE_REACH) >> 2]);
  }

  /** Builds the cell from a list that is complete out to `known`. */
  private build(inherited: ArrayLike<number>, known: number): number {
    const cube = Math.min(this.largestCube(inherited), known);
    const reach = Math.min(known, Math.max(FORESIGHT * cube, 1 << FINEST));
    const needed = Math.max(1, SHARE * cube);
    let near: number[] = [];
    for (let i = 0; i < inherited.length; i++)
      if (this.distance(inherited[i]) < reach) near.push(inherited[i]);
    if (near.length > MOST_CONDUCTORS && near.length <= PRUNED) near = this.visible(near, reach);

    const essential = near.filter((obstacle) => this.distance(obstacle) < needed);
    let regions = 0;
    for (const obstacle of essential) if (obstacle >= this.scene.firstRegion) regions++;
    const crowding = Math.max((essential.length - regions) / MOST_CONDUCTORS, regions / MOST_REGIONS);
    const bits = crowding > 1 ? this.split(essential, crowding) : undefined;
    return bits ? this.writeNode(bits, near, reach) : this.writeLeaf(near, needed, reach) + at.IS_LEAF;
  }

  /** The least max-norm distance from the cell to an obstacle. */
  private distance(obstacle: number): number {
    const apart = gap(this.cell, 0, this.scene.bounds, 6 * obstacle);
    return this.hasWedges ? Math.max(apart, Math.floor(this.pastSlants(obstacle, 0))) : apart;
  }

  /** How far outside an obstacle's slanted sides the cell's nearest (0) or furthest (3) corner is. */
  private pastSlants(obstacle: number, corner: number): number {
    let most = -Infinity;
    for (const [nx, ny, offset] of obstacleSlants(this.scene, obstacle)) {
      const x = this.cell[nx > 0 ? corner : 3 - corner];
      const y = this.cell[1 + (ny > 0 ? corner : 3 - corner)];
      most = Math.max(most, (nx * x + ny * y - offset) / (Math.abs(nx) + Math.abs(ny)));
    }
    return most;
  }

  /**
   * The distance limit: a bound on the transition cubes of the cell's points. A cube holds no conductor,
   * and dielectric faces normal to one axis at most, so the second nearest kind of face bounds it too.
   */
  private largestCube(obstacles: ArrayLike<number>): number {
    const { cell } = this;
    const { bounds, firstRegion, near } = this.scene;
    let conductor = Infinity;
    const faces = [Infinity, Infinity, Infinity];
    const toPlane = (a: number, level: number): number => Math.max(level - cell[a], cell[a + 3] - level);
    for (let i = 0; i < obstacles.length; i++) {
      const b = 6 * obstacles[i];
      let furthest = 0;
      for (let a = 0; a < 3; a++)
        furthest = Math.max(furthest, bounds[b + a] - cell[a], cell[a + 3] - bounds[b + a + 3]);
      if (this.hasWedges) furthest = Math.max(furthest, Math.ceil(this.pastSlants(obstacles[i], 3)));
      if (obstacles[i] < firstRegion) conductor = Math.min(conductor, furthest);
      else {
        for (let a = 0; a < 3; a++) {
          const across = Math.min(toPlane(a, bounds[b + a]), toPlane(a, bounds[b + a + 3]));
          faces[a] = Math.min(faces[a], Math.max(furthest, across));
        }
      }
    }
    for (const level of near.planes) faces[2] = Math.min(faces[2], toPlane(2, level));
    const median = Math.max(Math.min(faces[0], faces[1]), Math.min(Math.max(faces[0], faces[1]), faces[2]));
    return Math.min(conductor, median);
  }

  /** Drops each obstacle that, within reach of the cell, lies inside one that prevails over it. */
  private visible(obstacles: number[], reach: number): number[] {
    const { cell, scene } = this;
    const { bounds, firstRegion } = scene;
    const holds = (outer: number, inner: number): boolean => {
      for (let a = 0; a < 3; a++) {
        if (bounds[6 * outer + a] > Math.max(bounds[6 * inner + a], cell[a] - reach)) return false;
        if (bounds[6 * outer + a + 3] < Math.min(bounds[6 * inner + a + 3], cell[a + 3] + reach))
          return false;
      }
      return !(this.hasWedges && isWedge(scene, outer));
    };
    const hides = (outer: number, inner: number): boolean => {
      if (outer >= firstRegion) return inner >= firstRegion && outer > inner && holds(outer, inner);
      return (
        outer !== inner &&
        holds(outer, inner) &&
        (inner >= firstRegion || outer < inner || !holds(inner, outer))
      );
    };
    return obstacles.filter((inner) => !obstacles.some((outer) => hides(outer, inner)));
  }

  /** How many times to halve each axis, or nothing if no cut would tell the obstacles apart. */
  private split(obstacles: readonly number[], crowding: number): number[] | undefined {
    const { cell, sides, scene } = this;
    const varies = (a: number): boolean =>
      sides[a] > FINEST &&
      obstacles.some(
        (o) =>
          scene.bounds[6 * o + a] > cell[a] ||
          scene.bounds[6 * o + a + 3] < cell[a + 3] ||
          (a < 2 && isWedge(scene, o)),
      );
    const sizes = [0, 1, 2].map((a) => (varies(a) ? sides[a] : 0));
    const longest = Math.max(...sizes);
    if (longest === 0) return undefined;
    const target = Math.max(FINEST, longest - (crowding > 2 ? 2 : 1));
    return sizes.map((size) => Math.max(0, size - target));
  }

  private writeNode(bits: readonly number[], obstacles: readonly number[], reach: number): number {
    const list = at.NODE_CHILDREN + (4 << (bits[0] + bits[1] + bits[2]));
    const node = this.arena.allocate(list + 4 + 4 * obstacles.length);
    const { ints } = this.arena;
    for (let a = 0, position = 0; a < 3; position += bits[a++]) {
      ints[(node + at.NODE_SHIFTS) >> 2] |= (this.sides[a] - bits[a] - position) << (8 * a);
      ints[(node + at.NODE_MASKS) >> 2] |= ((1 << bits[a]) - 1) << (position + 8 * a);
    }
    ints[(node + at.NODE_REACH) >> 2] = reach;
    ints[(node + at.NODE_CANDIDATES) >> 2] = node + list;
    ints[(node + list) >> 2] = obstacles.length;
    ints.set(obstacles, ((node + list) >> 2) + 1);
    return node;
  }

  /** Takes obstacles from the nearest outward: all within `needed`, then as many as the leaf has room for. */
  private writeLeaf(obstacles: readonly number[], needed: number, reach: number): number {
    const sorted = obstacles
      .map((obstacle) => ({ obstacle, gap: this.distance(obstacle) }))
      .sort((a, b) => a.gap - b.gap);
    const conductors: number[] = [];
    const gaps: number[] = [];
    const regions: number[] = [];
    const wedges: number[] = [];
    for (const { obstacle, gap } of sorted) {
      const isRegion = obstacle >= this.scene.firstRegion;
      const isFull = isRegion
        ? regions.length >= MOST_REGIONS
        : conductors.length + wedges.length >= MOST_CONDUCTORS;
      if (isFull && gap >= needed) {
        reach = gap;
        break;
      }
      if (isRegion) regions.push(obstacle);
      else if (isWedge(this.scene, obstacle)) wedges.push(obstacle);
      else gaps[conductors.push(obstacle) - 1] = gap;
    }
    return this.leaves.write({ conductors, gaps, regions: regions.sort((a, b) => a - b), wedges, reach });
  }
}
