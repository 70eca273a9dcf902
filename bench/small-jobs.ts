// Start-up, and jobs short enough that it would hide them, which are timed within this process.
import { execFileSync } from 'node:child_process';
import { meshFor } from '../src/analysis/by-elements.js';
import { walkSeconds } from '../src/analysis/costs.js';
import { requestOf } from '../src/analysis/request.js';
import {
  type CapacitanceOptions,
  type CapacitanceResult,
  extractCapacitance,
  readStructure,
  type Structure,
} from '../src/index.js';
import { clocked, percent, reference, rowError, save, table } from './harness.js';

async function solved(
  structure: Structure,
  options: CapacitanceOptions,
): Promise<{ result: CapacitanceResult; seconds: number }> {
  const [result, seconds] = await clocked(() =>
    extractCapacitance({ ...structure }, { threads: 1, ...options }),
  );
  return { result, seconds };
}

/** Over and over, as a library build would run it. */
export async function crossSection(): Promise<void> {
  const media = [3.9, 7.3, 4.05, 4.5, 7, 4.2, 4.1, 7, 4, 7.5];
  const layers = [0.936, 1.011, 1.376, 2.006, 2.05, 2.786, 4.021, 4.1, 5.371, 6].map((top, i) => ({
    name: `d${i}`,
    top,
    permittivity: media[i],
  }));
  const conductors = [-0.35, -0.07, 0.21].map((x, i) => ({
    name: `w${i}`,
    boxes: [[x, 1.376, x + 0.14, 1.736]],
  }));
  const domain = { box: [-8, 0, 8, 8], boundary: { default: 'open', zmin: 'ground' } };
  const structure = await readStructure(
    save(
      'section.json',
      JSON.stringify({ format: 1, units: 'um', dimensions: 2, domain, layers, conductors }),
    ),
  );
  const runs = [];
  for (let i = 0; i < 21; i++) runs.push(await solved(structure, { solver: 'bem', accuracy: 0.002 }));
  const { result } = runs[0];
  const fine = await solved(structure, { solver: 'bem', accuracy: 0.00005 });
  const times = runs.map(({ seconds }) => 1000 * seconds);
  const row = table(
    'Unknowns',
    'Stated error',
    'Against a far finer mesh',
    'First solve, ms',
    'Median of 21, ms',
  );
  row(
    result.stats.unknowns ?? 0,
    ...[Math.max(...result.error), rowError(result, fine.result)].map(percent),
    times[0].toFixed(0),
    times.sort((a, b) => a - b)[10].toFixed(0),
  );
}

/** The cost model's guesses beside the clock. */
export async function solverChoice(): Promise<void> {
  const row = table('At 0.3 %', 'Walks, expected s', 'Measured', 'Elements, expected s', 'Measured');
  for (const name of [
    'cube',
    'bus4x4-book',
    'bus8-open',
    'wires3-sky130',
    'thin-layers',
    'conformal',
    'fill24',
  ]) {
    const structure = await readStructure(`golden/${name}.json`);
    const options = { masters: reference(name).masters, accuracy: 0.003 };
    const request = requestOf(structure, options);
    const [walks, elements] = [
      await solved(structure, { ...options, solver: 'frw' }),
      await solved(structure, { ...options, solver: 'bem' }),
    ];
    row(
      name,
      ...[walkSeconds(request), walks.seconds, meshFor(request).likelySeconds(), elements.seconds].map(
        (seconds) => seconds.toFixed(2),
      ),
    );
  }
}

/** Wall times, taken in turns so that the machine's drift falls on all alike. */
export async function startUp(): Promise<void> {
  const jobs = ['stack sky130', 'capacitance structures/cube.json', 'resistance golden/bar.json'];
  const commands = [['--eval', '0'], ...jobs.map((job) => ['dist/cli.js', ...job.split(' ')])];
  const times = commands.map((): number[] => []);
  for (let turn = 0; turn < 21; turn++)
    for (const [k, words] of commands.entries())
      times[k].push(1000 * (await clocked(() => execFileSync(process.execPath, words)))[1]);
  const [bare, ...medians] = times.map((each) => each.sort((a, b) => a - b)[10]);
  const row = table('Median of 21', 'ms', 'Over bare Node, ms');
  row('bare Node', bare.toFixed(0), '');
  jobs.forEach((job, k) => row(`\`${job}\``, medians[k].toFixed(0), (medians[k] - bare).toFixed(0)));
}
