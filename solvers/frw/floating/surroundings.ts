// All that half cubes on one solid can meet, measured from the solid's own corner.
// Fill is laid out in arrays, so most of its solids have the very same surroundings.
import type { HalfPlane } from '../../structure/polygon.js';
import { obstacleSlants, obstaclesIn, permittivityOf, type Scene } from '../scene.js';
import { type Body, bodyOf } from './body.js';

export interface Surroundings {
  readonly own: Body;
  /** Its conductor's other solids. Where two have faces in one plane, the earlier keeps the overlap. */
  readonly siblings: readonly { body: Body; isEarlier: boolean }[];
  /** Other conductors, and the space behind walls and mirrors. */
  readonly foreign: readonly Body[];
  /** Layers, then regions; the later prevails. */
  readonly media: readonly { body: Body; permittivity: number }[];
}

/** Half cubes are no larger than this share of their face's width. */
export const LARGEST_HALF_CUBE = 1 / 4;

export function surroundingsOf(scene: Scene, solid: number): Surroundings {
  const { bounds, firstRegion, near } = scene;
  const { owner } = scene.geometry.conductors;
  const boxOf = (obstacle: number): number[] => Array.from(bounds.subarray(6 * obstacle, 6 * obstacle + 6));
  const box = boxOf(solid);
  const [, width] = [0, 1, 2].map((a) => box[a + 3] - box[a]).sort((a, b) => a - b);
  // A slanted face may be wider than its box by root 2, and a turned cube reaches further by as much again.
  const margin = Math.ceil(2 * LARGEST_HALF_CUBE * width) + 4;
  const window = box.map((x, k) => x + (k < 3 ? -margin : margin));

  const local = (other: readonly number[], slants: readonly HalfPlane[] = []): Body[] => {
    const cut = other.map((x, k) => (k < 3 ? Math.max : Math.min)(x, window[k]) - box[k % 3]);
    if ([0, 1, 2].some((a) => cut[a] > cut[a + 3])) return [];
    const body = bodyOf(
      cut,
      slants.map(([nx, ny, c]) => [nx, ny, c - nx * box[0] - ny * box[1]]),
    );
    return body.outline.length > 0 ? [body] : [];
  };
  const bodies = (obstacle: number): Body[] => local(boxOf(obstacle), obstacleSlants(scene, obstacle));
  const found = obstaclesIn(scene, window).filter((obstacle) => obstacle !== solid);
  const conductors = found.filter((obstacle) => obstacle < firstRegion);
  const layer = (i: number): number[] =>
    window.with(2, near.planes[i - 1] ?? -Infinity).with(5, near.planes[i] ?? Infinity);
  return {
    own: bodies(solid)[0],
    siblings: conductors
      .filter((other) => owner[other] === owner[solid])
      .flatMap((other) => bodies(other).map((body) => ({ body, isEarlier: other < solid }))),
    foreign: [
      ...conductors.filter((other) => owner[other] !== owner[solid]).flatMap(bodies),
      ...near.walls.flatMap((wall) => local(wall.box)),
      ...near.mirrors.flatMap((level, face) => local(window.with((face + 3) % 6, level))),
    ],
    media: [
      ...near.permittivity.flatMap((permittivity, i) =>
        local(layer(i)).map((body) => ({ body, permittivity })),
      ),
      ...found
        .filter((obstacle) => obstacle >= firstRegion)
        .flatMap((region) =>
          bodies(region).map((body) => ({ body, permittivity: permittivityOf(scene, region) })),
        ),
    ],
  };
}
