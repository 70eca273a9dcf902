// Both mesh solvers beside FastCap 2, which is handed ready-made graded meshes and is not timed for making them.
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { CapacitanceResult } from '../src/index.js';
import {
  capacitance,
  median,
  percent,
  reference,
  rowError,
  scratch,
  table,
  type Timed,
  timed,
} from './harness.js';

/** Expansion order, GMRES tolerance and tree depth, chosen to favour FastCap at 0.2 %. */
const FLAGS = { bus8: ['-o3', '-t0.001'], slabs: ['-o3', '-t0.001', '-d6'] };

const CASES = ['bus8', 'slabs'] as const;
const SETTINGS = ['--accuracy', '0.002', '--threads', '1'];

/** Nothing, and a note, if FastCap or its meshes are not there. */
function fastCapOn(name: keyof typeof FLAGS): Timed | undefined {
  const program = process.env.FASTCAP;
  const meshes = resolve(process.env.FASTCAP_MESHES ?? '../shared/race/fastcap-meshes');
  if (!program || !existsSync(meshes))
    return void console.log(
      'Skipped: set FASTCAP to a build of FastCap 2, and FASTCAP_MESHES to the folder of its meshes.',
    );
  const cwd = join(scratch, name);
  mkdirSync(cwd, { recursive: true });
  timed(['tar', '-xf', join(meshes, `${name}.tar.xz`)], { cwd });
  return timed([resolve(program), ...FLAGS[name], '-linput.lst'], { cwd });
}

/** `jobFor` gives a case's file and options, and its right answer. */
function race(
  jobFor: (name: string) => { file: string; options: string[]; expected: CapacitanceResult },
): void {
  const row = table(
    'At 0.2 %, one thread',
    'Row error',
    'Stated',
    'Unknowns',
    'CPU s',
    'MB',
    'FastCap, CPU s',
    'FastCap, MB',
    'Speed ratio',
  );
  for (const name of CASES) {
    const peer = fastCapOn(name);
    if (!peer) return;
    const { file, options, expected } = jobFor(name);
    const { result, cpu, megabytes } = median(
      () => capacitance(file, ...options, ...SETTINGS),
      (run) => run.cpu,
    );
    row(
      name,
      percent(rowError(result, expected)),
      percent(Math.max(...result.error)),
      result.stats.unknowns ?? 0,
      cpu.toFixed(2),
      megabytes.toFixed(0),
      peer.cpu.toFixed(1),
      peer.megabytes.toFixed(0),
      (peer.cpu / cpu).toFixed(1),
    );
  }
}

/** From structure files. */
export function bemRace(): void {
  race((name) => {
    const expected = reference(`${name}-open`);
    return {
      file: `golden/${name}-open.json`,
      options: ['--solver', 'bem', '--masters', expected.masters.join()],
      expected,
    };
  });
}

/** From coarse panels. */
export function panelRace(): void {
  const folder = process.env.PANELS ?? '../shared/panels';
  race((name) => ({
    file: join(folder, name, 'input.lst'),
    options: ['--units', 'um'],
    expected: JSON.parse(readFileSync(join(folder, `${name}.expected.json`), 'utf8')) as CapacitanceResult,
  }));
}
