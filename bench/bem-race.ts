// Boundary elements beside FastCap 2, which is handed ready-made graded meshes and is not timed for making them.
import { existsSync, mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { capacitance, median, percent, reference, rowError, scratch, table, timed } from './harness.js';

/** Expansion order, GMRES tolerance and tree depth, chosen to favour FastCap at 0.2 %. */
const FLAGS = { bus8: ['-o3', '-t0.001'], slabs: ['-o3', '-t0.001', '-d6'] };

export function bemRace(): void {
  const program = process.env.FASTCAP;
  const meshes = resolve(process.env.FASTCAP_MESHES ?? '../shared/race/fastcap-meshes');
  if (!program || !existsSync(meshes)) {
    console.log(
      'Skipped: set FASTCAP to a build of FastCap 2, and FASTCAP_MESHES to the folder of its meshes.',
    );
    return;
  }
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
  for (const [name, flags] of Object.entries(FLAGS)) {
    const cwd = join(scratch, name);
    mkdirSync(cwd);
    timed(['tar', '-xf', join(meshes, `${name}.tar.xz`)], { cwd });
    const peer = timed([resolve(program), ...flags, '-linput.lst'], { cwd });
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
