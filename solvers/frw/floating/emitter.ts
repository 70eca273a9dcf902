// Where a walk goes on after it meets a floating conductor.
//
// On a flat part of the conductor, a half cube of size r gives the charge density as
// (eps K / r) (V - mean of phi over its exits). No net charge then makes V the mean of phi over the exits of
// half cubes drawn with density eps / r, and the walk goes on from one of those. This holds for any choice of r.
import type { Arena } from '../../runtime/arena.js';
import { InputError } from '../../structure/errors.js';
import { area } from '../../structure/polygon.js';
import { writeAliasTable } from '../alias.js';
import * as at from '../kernels/layout.js';
import type { Scene } from '../scene.js';
import { pointOf } from './body.js';
import { surroundingsOf } from './surroundings.js';
import { type Tile, tilesOf } from './tiling.js';

interface Triangles {
  readonly address: number;
  readonly weight: number;
}

function writeTriangles(arena: Arena, tiles: readonly Tile[]): Triangles {
  const triangles = tiles.flatMap((tile) =>
    tile.polygon.slice(2).map((last, i) => ({ tile, corners: [tile.polygon[0], tile.polygon[i + 1], last] })),
  );
  const weights = triangles.map(({ tile, corners }) => (area(corners) * tile.permittivity) / tile.radius);
  const address = writeAliasTable(arena, weights, at.TRIANGLE_BYTES);
  const { ints, floats } = arena;
  triangles.forEach(({ tile, corners }, i) => {
    const word = (address + at.TABLE_ENTRIES + i * at.TRIANGLE_BYTES) >> 2;
    const [origin, first, second] = corners.map((corner) => pointOf(tile.facet, corner, 0));
    for (let a = 0; a < 3; a++) {
      floats[word + at.TRIANGLE_FIRST / 4 + a] = first[a] - origin[a];
      floats[word + at.TRIANGLE_SECOND / 4 + a] = second[a] - origin[a];
      ints[word + at.TRIANGLE_CORNER / 4 + a] = Math.round(origin[a]);
      floats[word + at.TRIANGLE_NORMAL / 4 + a] = tile.facet.n[a];
    }
    floats[word + at.TRIANGLE_RADIUS / 4] = tile.radius;
  });
  return { address, weight: weights.reduce((sum, weight) => sum + weight, 0) };
}

export class Emitters {
  /** By the text of their surroundings. */
  private readonly known = new Map<string, Triangles>();

  constructor(
    private readonly arena: Arena,
    private readonly scene: Scene,
  ) {}

  /** An alias table over a conductor's solids, each with one over its triangles. */
  write(conductor: number): number {
    const { arena, scene } = this;
    const { start } = scene.geometry.conductors;
    const solids = Array.from(
      { length: start[conductor + 1] - start[conductor] },
      (_, i) => start[conductor] + i,
    );
    const parts = solids.map((solid) => this.trianglesOf(solid));
    if (parts.every(({ weight }) => weight === 0)) {
      throw new InputError(
        `conductor number ${conductor + 1} floats, and is too small beside the whole structure to be resolved`,
      );
    }
    const emitter = writeAliasTable(
      arena,
      parts.map(({ weight }) => weight),
      at.PART_BYTES,
    );
    solids.forEach((solid, i) => {
      const part = emitter + at.TABLE_ENTRIES + i * at.PART_BYTES;
      arena.ints.set(scene.bounds.subarray(6 * solid, 6 * solid + 3), (part + at.PART_ORIGIN) >> 2);
      arena.ints[(part + at.PART_TRIANGLES) >> 2] = parts[i].address;
    });
    return emitter;
  }

  private trianglesOf(solid: number): Triangles {
    const around = surroundingsOf(this.scene, solid);
    const key = JSON.stringify(around);
    const triangles = this.known.get(key) ?? writeTriangles(this.arena, tilesOf(around));
    this.known.set(key, triangles);
    return triangles;
  }
}
