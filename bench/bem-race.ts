// Boundary elements beside FastCap 2, which is handed ready-made graded meshes and is not timed for making them.
import { existsSync, mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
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

export const FASTCAP_CASES = ['bus8', 'slabs'] as const;

/** Nothing, and a note, if FastCap or its meshes are not there. */
export function fastCapOn(name: keyof typeof FLAGS): Timed | undefined {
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

export function bemRace(): void {
  const row = table(
    'At 0.2 %, one thread',
    'Row error',
    'Unknowns',
    'CPU s',
    'MB',
    'FastCap, CPU s',
    'FastCap, MB',
    'Speed ratio',
  );
  for (const name of FASTCAP_CASES) {
    const peer = fastCapOn(name);
    if (!peer) return;
    const expected = reference(`${name}-open`);
    const options = [
      '--solver',
      'bem',
      '--accuracy',
      '0.002',
      '--threads',
      '1',
      '--masters',
      expected.masters.join(),
    ];
    const { result, cpu, megabytes } = median(
      () => capacitance(`golden/${name}-open.json`, ...options),
      (run) => run.cpu,
    );
    const ours = [
      percent(rowError(result, expected)).slice(1),
      result.stats.unknowns ?? 0,
      cpu.toFixed(2),
      megabytes.toFixed(0),
    ];
    row(name, ...ours, peer.cpu.toFixed(1), peer.megabytes.toFixed(0), (peer.cpu / cpu).toFixed(1));
  }
}
