// Bias, looked for with sigmas far below what tests can afford.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename } from 'node:path';
import type { Entry } from '../solvers/frw/estimator.js';
import { solveByWalks } from '../solvers/frw/solve.js';
import { type CapacitanceResult, extractCapacitance, readStructure, type Structure } from '../src/index.js';
import { cap3dFiles, percent, table, total } from './harness.js';

const GOLDEN_SIGMA = 0.00025;
const EXACT_SIGMA = 0.002;

/** The first master's total on each golden case. */
export async function bias(): Promise<void> {
  const row = table('Case', 'Difference', 'Our sigma', "Reference's uncertainty");
  for (const file of readdirSync('golden').filter((name) => name.endsWith('.expected.json'))) {
    const name = basename(file, '.expected.json');
    const expected = JSON.parse(readFileSync(`golden/${file}`, 'utf8')) as CapacitanceResult & {
      uncertainty: number;
    };
    const masters = expected.masters.slice(0, 1);
    const result = await extractCapacitance(await readStructure(`golden/${name}.json`), {
      masters,
      accuracy: GOLDEN_SIGMA,
    });
    row(
      name,
      percent(total(result) / total(expected) - 1),
      ...[result.error[0], expected.uncertainty].map((x) => percent(x).slice(1)),
    );
  }
}

async function totalByWalks(structure: Structure, octantsOnly: boolean): Promise<Entry & { hops: number }> {
  const master = structure.conductors.findIndex(({ name }) => name === structure.masters?.[0]);
  const { rows, walks, hops } = await solveByWalks(structure, {
    masters: [master],
    accuracy: octantsOnly ? EXACT_SIGMA : EXACT_SIGMA / 2,
    seed: String(octantsOnly),
    threads: availableParallelism(),
    octantsOnly,
  });
  return { value: NaN, variance: NaN, ...rows[0].entries.get(rows[0].column), hops: hops / walks };
}

function publishedTotal(file: string, net: string): number {
  const dspf = file.replace(/\.cap3d$/, '.dspf');
  const lines = existsSync(dspf) ? readFileSync(dspf, 'utf8').split('\n') : [];
  return Number(
    lines.map((line) => line.split(/\s+/)).find(([key, name]) => key === '*|NET' && name === net)?.[2],
  );
}

/** Real stacks by the default walk and by cubes of uniform octants, which need no layered table. */
export async function exactWalk(): Promise<void> {
  const files = cap3dFiles();
  const row = table(
    'File',
    'Total, F',
    'From the octant walk',
    'Sigma of that',
    'Hops a walk, each way',
    'From the published total',
  );
  for (const file of files) {
    const structure = await readStructure(file);
    const fast = await totalByWalks(structure, false);
    const exact = await totalByWalks(structure, true);
    row(
      basename(file),
      fast.value.toPrecision(4),
      percent(fast.value / exact.value - 1),
      percent(Math.sqrt(fast.variance + exact.variance) / exact.value).slice(1),
      `${fast.hops.toFixed(0)}, ${exact.hops.toFixed(0)}`,
      percent(fast.value / publishedTotal(file, structure.masters?.[0] ?? '') - 1),
    );
  }
}
