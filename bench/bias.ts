// Bias, looked for with sigmas far below what tests can afford.
import { existsSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename } from 'node:path';
import type { Entry } from '../solvers/frw/estimator.js';
import { solveByWalks } from '../solvers/frw/solve.js';
import type { Box, Domain, Shapes } from '../solvers/structure/structure.js';
import { extractCapacitance, readStructure, type Structure } from '../src/index.js';
import { cap3dFiles, goldenCases, percent, reference, signedPercent, table, total } from './harness.js';

const GOLDEN_SIGMA = 0.00025;
const EXACT_SIGMA = 0.005;
const SECTION_SIGMA = 0.001;

/** The first master's total on each golden case. */
export async function bias(): Promise<void> {
  const row = table('Case', 'Difference', 'Our sigma', "Reference's uncertainty");
  for (const name of goldenCases('capacitance')) {
    const expected = reference(name);
    const masters = expected.masters.slice(0, 1);
    const result = await extractCapacitance(await readStructure(`golden/${name}.json`), {
      masters,
      solver: 'frw',
      accuracy: GOLDEN_SIGMA,
    });
    row(
      name,
      signedPercent(total(result) / total(expected) - 1),
      ...[result.error[0], expected.uncertainty].map(percent),
    );
  }
}

async function totalByWalks(structure: Structure, octantsOnly: boolean): Promise<Entry & { hops: number }> {
  const master = structure.conductors.findIndex(({ name }) => name === structure.masters?.[0]);
  const { rows, walks, hops } = await solveByWalks(structure, {
    masters: [master],
    accuracy: octantsOnly ? EXACT_SIGMA : EXACT_SIGMA / 3,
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

/** Real stacks by the default walk and by cubes of uniform octants, which need no layered table after the first hop. */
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
      signedPercent(fast.value / exact.value - 1),
      percent(Math.sqrt(fast.variance + exact.variance) / exact.value),
      `${fast.hops.toFixed(0)}, ${exact.hops.toFixed(0)}`,
      signedPercent(fast.value / publishedTotal(file, structure.masters?.[0] ?? '') - 1),
    );
  }
}

/** The cut across x and z through a master's largest box, between mirrors some of its widths away. */
function sectionOf(structure: Structure): Structure {
  const { boxes } = structure.conductors.filter(({ name }) => name === structure.masters?.[0])[0];
  const volume = (box: Box): number => (box[3] - box[0]) * (box[4] - box[1]) * (box[5] - box[2]);
  const [x0, y0, , x1, y1] = boxes.reduce((best, box) => (volume(box) > volume(best) ? box : best));
  const [y, left, right] = [y0 + 0.47 * (y1 - y0), x0 - 4.3 * (x1 - x0), x1 + 4.3 * (x1 - x0)];
  const cut = <T extends Shapes>(all: readonly T[]): T[] =>
    all
      .map((one) => ({
        ...one,
        boxes: one.boxes
          .filter((b) => b[1] < y && y < b[4] && b[0] < right && b[3] > left)
          .map((b): Box => [b[0], 0, b[2], b[3], x1 - x0, b[5]]),
      }))
      .filter((one) => one.boxes.length > 0);
  const [, , floor, , , ceiling] = structure.domain?.box ?? boxes[0];
  const domain: Domain = {
    box: [left, 0, floor, right, x1 - x0, ceiling],
    boundary: ['neumann', 'neumann', 'neumann', 'neumann', 'neumann', 'neumann'],
  };
  return {
    ...structure,
    dimensions: 2,
    domain,
    regions: cut(structure.regions),
    conductors: cut(structure.conductors),
  };
}

/** Cross-sections of the real stacks, with all their films, where boundary elements are a far sharper judge. */
export async function realSections(): Promise<void> {
  const files = cap3dFiles();
  const row = table(
    'Cross-section of',
    'Layers',
    'Regions',
    'Walks from elements',
    "Walks' sigma",
    "Elements' error",
  );
  for (const file of files) {
    const section = sectionOf(await readStructure(file));
    const meshed = await extractCapacitance(section, { solver: 'bem', accuracy: SECTION_SIGMA / 2 });
    const walked = await extractCapacitance(section, { solver: 'frw', accuracy: SECTION_SIGMA });
    const errors = [walked, meshed].map(({ error }) => percent(error[0]));
    row(
      basename(file),
      section.layers.length,
      section.regions.length,
      signedPercent(total(walked) / total(meshed) - 1),
      ...errors,
    );
  }
}
