// The cost of size: the same wires in the middle of ten thousand boxes and of a million.
import { buildScene } from '../solvers/frw/scene.js';
import { buildStage } from '../solvers/frw/stage.js';
import { checkStructure } from '../solvers/structure/check.js';
import { extractCapacitance, readStructure } from '../src/index.js';
import { clocked, median, save, table, timed } from './harness.js';

const LEVELS = 4;
/** In nanometres. A tile holds five tracks on each level, with one wire on each track. */
const [PITCH, WIDTH, TILE, THICKNESS, RISE] = [400, 160, 2000, 300, 600];

/** A number in [0, 1) that depends on a wire's place alone. */
function scatter(...place: number[]): number {
  const hash = place.reduce((h, x) => Math.imul(h ^ (h >>> 15) ^ x, 0x2c1b3c6d) + 0x297a2d39, 1);
  return ((hash ^ (hash >>> 13)) >>> 0) / 2 ** 32;
}

/** Wires of uneven length in alternating directions. Each box is a conductor, the dearest case for memory. */
function routedBlock(boxes: number): string {
  const half = Math.ceil(Math.sqrt(boxes / (5 * LEVELS)) / 2);
  const conductors: string[] = [];
  for (let level = 0; level < LEVELS; level++) {
    const z = RISE * (level + 1);
    for (let track = -5 * half; track < 5 * half; track++) {
      for (let tile = -half; tile < half; tile++) {
        const [from, to] = [0, 1].map(
          (end) =>
            TILE * (tile + end) + (1 - 2 * end) * Math.round(100 + 500 * scatter(level, track, tile, end)),
        );
        const [near, far] = [PITCH * track, PITCH * track + WIDTH];
        const box =
          level % 2 ? [near, from, z, far, to, z + THICKNESS] : [from, near, z, to, far, z + THICKNESS];
        conductors.push(JSON.stringify({ name: `m${level}_${track}_${tile}`, boxes: [box] }));
      }
    }
  }
  const layers = Array.from({ length: 2 * LEVELS + 2 }, (_, i) => ({
    name: `d${i}`,
    top: RISE * ((i >> 1) + 1) - (i % 2 ? 0 : 50),
    permittivity: i % 2 ? 7 : 3.9,
  }));
  const side = TILE * (half + 1);
  const domain = {
    box: [-side, -side, 0, side, side, 10 * RISE],
    boundary: { default: 'open', zmin: 'ground' },
  };
  const head = JSON.stringify({ format: 1, units: 'nm', domain, layers });
  return `${head.slice(0, -1)},"conductors":[\n${conductors.join(',\n')}\n]}`;
}

interface Trial {
  readonly boxes: number;
  readonly readSeconds: number;
  readonly buildSeconds: number;
  readonly microsecondsAWalk: number;
  readonly megabytes: number;
}

/** Runs in a process of its own, so that the peak memory is this file's. */
export async function scaleTrial(file: string): Promise<void> {
  const [structure, reading] = await clocked(() => readStructure(file));
  const solve = (accuracy: number): Promise<[number, number]> =>
    clocked(
      async () =>
        (await extractCapacitance(structure, { solver: 'frw', masters: ['m1_2_0'], accuracy, threads: 1 }))
          .stats.walks ?? 0,
    );
  // The difference of two runs leaves out the set-up, and keeps the cells that walks build as they go.
  const [few, short] = await solve(0.05);
  const [many, long] = await solve(0.001);
  const megabytes = process.resourceUsage().maxRSS / 1024;
  // Reading ends with the geometric checks, which build the box tree. A copy has them done again.
  const copy = { ...structure };
  const [geometry, checking] = await clocked(() => checkStructure(copy));
  const [, staging] = await clocked(() => buildStage(buildScene(copy, geometry), false));
  const trial: Trial = {
    boxes: geometry.conductors.owner.length,
    readSeconds: reading - checking,
    buildSeconds: checking + staging,
    microsecondsAWalk: (1e6 * (long - short)) / (many - few),
    megabytes,
  };
  console.log(JSON.stringify(trial));
}

export function scale(): void {
  const row = table('Boxes', 'Reading, s', 'Checks and space management, s', 'A walk, us', 'Peak memory, MB');
  for (const boxes of [1e4, 1e6]) {
    const file = save('block.json', routedBlock(boxes));
    const run = (): Trial =>
      JSON.parse(timed([process.execPath, process.argv[1], '--scale-trial', file]).output) as Trial;
    const trial = median(run, ({ microsecondsAWalk }) => microsecondsAWalk);
    row(
      trial.boxes,
      trial.readSeconds.toFixed(2),
      trial.buildSeconds.toFixed(2),
      trial.microsecondsAWalk.toFixed(2),
      trial.megabytes.toFixed(0),
    );
  }
}
