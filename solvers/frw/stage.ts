// A scene laid out in shared memory, with everything that a thread needs to walk in it.
import { Arena } from '../runtime/arena.js';
import { compileKernels } from '../runtime/assets.js';
import { type CandidateStore, writeCandidates, writeOuterCandidates } from './candidates.js';
import { planGrid } from './grid.js';
import * as at from './kernels/layout.js';
import type { Scene, World } from './scene.js';

/** Survives the structured clone that takes it to a worker, with nothing large copied. */
export interface Stage {
  readonly kernels: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly scene: Scene;
  readonly store: CandidateStore;
  readonly address: number;
}

function writeWorld(arena: Arena, address: number, world: World): void {
  const count = world.planes.length;
  const planes = arena.allocate(4 * (count + 5));
  const permittivity = arena.allocate(4 * (count + 1));
  const candidates = writeOuterCandidates(arena, world);
  const { ints, floats } = arena;
  ints.fill(at.BEYOND, planes >> 2, (planes >> 2) + count + 5);
  ints.set([-at.BEYOND, ...world.planes], planes >> 2);
  floats.set(world.permittivity, permittivity >> 2);
  ints.set([...world.mirrors.slice(0, 3), -at.BEYOND], (address + at.WORLD_MIRROR_LOW) >> 2);
  ints.set([...world.mirrors.slice(3), at.BEYOND], (address + at.WORLD_MIRROR_HIGH) >> 2);
  ints[(address + at.WORLD_MIRRORED) >> 2] = world.mirrors.some((x) => Math.abs(x) < at.BEYOND) ? 1 : 0;
  ints[(address + at.WORLD_CANDIDATES) >> 2] = candidates;
  ints[(address + at.WORLD_PLANES) >> 2] = planes;
  ints[(address + at.WORLD_PLANE_COUNT) >> 2] = count;
  ints[(address + at.WORLD_PERMITTIVITY) >> 2] = permittivity;
}

/** The byte shuffle that sends a table's z to `axis` and clears the last lane. */
function frame(axis: number, swapped: number): number[] {
  const lanes = [0, 0, 0, -1];
  [(axis + 1 + swapped) % 3, (axis + 2 - swapped) % 3, axis].forEach((to, from) => {
    lanes[to] = 0x03020100 + from * 0x04040404;
  });
  return lanes;
}

export function buildStage(scene: Scene, octantsOnly: boolean): Stage {
  const arena = new Arena();
  const grid = planGrid(scene);
  const address = arena.allocate(at.SCENE_BYTES);
  writeWorld(arena, address + at.SCENE_NEAR, scene.near);
  writeWorld(arena, address + at.SCENE_FAR, scene.far);
  const fields: [offset: number, words: readonly number[]][] = [
    [at.SCENE_GRID_LOW, grid.low],
    [at.SCENE_GRID_CELLS, grid.cells],
    [at.SCENE_GRID_SHIFT, [grid.shift]],
    [at.SCENE_GRID, [arena.allocate(4 * grid.cells[0] * grid.cells[1] * grid.cells[2])]],
    [at.SCENE_UNIFORM, [arena.allocate(4 * (at.AXIAL_FLUX + 1) * 64)]],
    [at.SCENE_CHAINS, [arena.allocate(4 * at.CHAIN_COUNT)]],
    [at.SCENE_EMITTERS, [arena.allocate(4 * scene.floating.length)]],
    [at.SCENE_FIRST_FLOATING, [scene.infinity + 1]],
    [at.SCENE_OCTANTS_ONLY, [Number(octantsOnly)]],
    [at.SCENE_FRAMES, [0, 1, 2].flatMap((axis) => [...frame(axis, 0), ...frame(axis, 1)])],
  ];
  for (const [offset, words] of fields) arena.ints.set(words, (address + offset) >> 2);
  const store = writeCandidates(arena, scene);
  return { kernels: compileKernels('frw'), memory: arena.memory, scene, store, address };
}
