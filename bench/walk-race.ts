// Whole runs of the command line beside native-walk.cpp, a plain C++ statement of the book's walk.
import { basename, join } from 'node:path';
import {
  cap3dFiles,
  capacitance,
  median,
  percent,
  save,
  scratch,
  signedPercent,
  table,
  timed,
  total,
} from './harness.js';

/** The book's 1000 x 1000 crossover in micrometres: the grounded outer box, and the wires with the master first. */
function crossover(): { outer: number[]; wires: number[][]; file: string } {
  const edges = Array.from({ length: 1000 }, (_, i) => [(28 * i) / 1000, (28 * i + 14) / 1000]);
  const wires = [
    ...edges.map(([a, b]) => [a, 0, 0.1, b, 28, 0.114]),
    ...edges.map(([a, b]) => [0, a, 0, 28, b, 0.014]),
  ];
  wires.unshift(...wires.splice(500, 1));
  const outer = [-100, -100, -100, 128, 128, 100];
  const conductors = wires.map((box, i) => ({ name: `w${i}`, boxes: [box] }));
  const structure = {
    format: 1,
    units: 'um',
    domain: { box: outer, boundary: 'ground' },
    masters: ['w0'],
    conductors,
  };
  return { outer, wires, file: save('crossover.json', JSON.stringify(structure)) };
}

export function walkRace(): void {
  const { outer, wires, file } = crossover();
  const program = join(scratch, 'native-walk');
  timed(['g++', '-O3', '-march=native', '-std=c++17', '-o', program, 'bench/native-walk.cpp']);
  const input = [[0.001], outer, ...wires].map((line) => line.join(' ')).join('\n');
  const native = median(
    () => timed([program], { input }),
    ({ cpu }) => cpu,
  );
  const peer = JSON.parse(native.output) as { capacitance: number; walks: number; hops: number };

  const jobs = [[file, '0.001'], ...cap3dFiles().map((real) => [real, '0.01'])];
  const row = table(
    'One thread',
    'Sigma',
    'Total, F',
    'Walks',
    'Hops a walk',
    'CPU s',
    "Native crossover's time over this",
  );
  row(
    'crossover, native',
    '0.1 %',
    peer.capacitance.toPrecision(4),
    peer.walks,
    (peer.hops / peer.walks).toFixed(1),
    native.cpu.toFixed(2),
    1,
  );
  for (const [job, accuracy] of jobs) {
    const { result, cpu } = median(
      () => capacitance(job, '--solver', 'frw', '--accuracy', accuracy, '--threads', '1'),
      (run) => run.cpu,
    );
    const { walks = 0, hops = 0 } = result.stats;
    const ratio = (native.cpu / cpu).toFixed(1);
    row(
      basename(job),
      `${100 * Number(accuracy)} %`,
      total(result).toPrecision(4),
      walks,
      (hops / walks).toFixed(1),
      cpu.toFixed(2),
      ratio,
    );
  }
}

/** Two separate one-thread runs at once show what the machine's second core is worth. */
export function threads(): void {
  const jobs = [
    [crossover().file, '0.00018'],
    ['golden/conformal.json', '0.0016'],
  ];
  const row = table(
    'Structure',
    'One thread, s',
    'Two threads, s',
    'Ratio',
    'Ratio for two processes',
    'Same bits',
  );
  for (const [job, accuracy] of jobs) {
    const options = ['--solver', 'frw', '--accuracy', accuracy, '--threads'];
    const [one, two] = ['1', '2'].map((n) => capacitance(job, ...options, n));
    const alone = [process.execPath, 'dist/cli.js', 'capacitance', job, '--quiet', ...options, '1'];
    const pair = timed(['sh', '-c', '"$@" & "$@"; wait', 'sh', ...alone]);
    row(
      basename(job),
      one.wall.toFixed(1),
      two.wall.toFixed(1),
      (one.wall / two.wall).toFixed(2),
      ((2 * one.wall) / pair.wall).toFixed(2),
      String(one.output === two.output),
    );
  }
}

/** On whatever adapter there is. Hops a second are over the whole command, with the shader's compilation. */
export function gpu(): void {
  const { gpu: adapter } = JSON.parse(
    timed([process.execPath, 'dist/cli.js', 'devices', '--format', 'json']).output,
  ) as { gpu: { name?: string; missing?: string } };
  if (adapter.missing !== undefined) return console.log(`Skipped: ${adapter.missing}.`);
  console.log(`The adapter is ${adapter.name}.\n`);
  const row = table(
    'Structure',
    'Hops',
    'Million hops a second',
    'On the CPU',
    'Busy lanes',
    'Occupancy',
    'Total against the CPU',
    'Sigma of that',
  );
  const jobs = [
    [crossover().file, '0.001'],
    ...cap3dFiles()
      .slice(0, 2)
      .map((real) => [real, '0.007']),
  ];
  for (const [job, accuracy] of jobs) {
    const [there, here] = ['gpu', 'cpu'].map((device) =>
      capacitance(job, '--device', device, '--seed', device, '--accuracy', accuracy),
    );
    const { hops = 0, busyLanes = 0, occupancy = 0 } = there.result.stats;
    row(
      basename(job),
      hops,
      ...[there, here].map(({ result, wall }) => ((result.stats.hops ?? 0) / wall / 1e6).toFixed(2)),
      ...[busyLanes, occupancy].map((share) => `${(100 * share).toFixed(1)} %`),
      signedPercent(total(there.result) / total(here.result) - 1),
      percent(Math.hypot(there.result.error[0], here.result.error[0])),
    );
  }
}
