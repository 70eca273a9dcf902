// The experiments of Yu and Wang's chapter 4, repeated with this solver on one thread.
import { readFileSync } from 'node:fs';
import { meshFor } from '../src/analysis/by-elements.js';
import { walkSeconds } from '../src/analysis/costs.js';
import { PRECONDITIONERS, requestOf } from '../src/analysis/request.js';
import {
  type CapacitanceOptions,
  type CapacitanceResult,
  extractCapacitance,
  readStructure,
  type Structure,
} from '../src/index.js';
import { capacitance, percent, reference, rowError, save, table } from './harness.js';

const ONE_MASTER = ['--solver', 'bem', '--accuracy', '0.01', '--threads', '1', '--masters', 'w1'];

/** The book's k x k bus crossing over a ground plane, between mirrors. */
function bus(k: number): string {
  const side = 2 * k + 5;
  const lower = Array.from({ length: k }, (_, i) => [3 + 2 * i, 0, 1, 4 + 2 * i, side, 2]);
  const boxes = [...lower, ...lower.map(([from, , , to]) => [0, from, 3, side, to, 4])];
  const domain = { box: [0, 0, 0, side, side, 5], boundary: { zmin: 'ground' } };
  const conductors = boxes.map((box, i) => ({ name: `w${i + 1}`, boxes: [box] }));
  return save(
    `bus${k}.json`,
    JSON.stringify({ format: 1, units: 'um', domain, background: { permittivity: 3.9 }, conductors }),
  );
}

function millions({ stats }: CapacitanceResult): string {
  return ((stats.entries ?? 0) / 1e6).toFixed(1);
}

export function cutting(): void {
  const row = table(
    'Bus',
    'Cut',
    'Unknowns',
    'Entries, millions',
    'Iterations',
    'CPU s',
    'MB',
    'Row against uncut',
  );
  for (const k of [8, 12]) {
    const runs = [['--cut', '1x1'], []].map((cut) => capacitance(bus(k), ...ONE_MASTER, ...cut));
    for (const { result, cpu, megabytes } of runs) {
      const { cut = '', unknowns = 0, iterations = 0 } = result.stats;
      row(
        `${k} x ${k}`,
        cut,
        unknowns,
        millions(result),
        iterations,
        cpu.toFixed(1),
        megabytes.toFixed(0),
        percent(rowError(result, runs[0].result)).slice(1),
      );
    }
  }
}

export function preconditioners(): void {
  const row = table('4 x 4 bus, cut 3x3', 'Iterations', 'CPU s');
  for (const name of PRECONDITIONERS) {
    const { result, cpu } = capacitance(bus(4), ...ONE_MASTER, '--cut', '3x3', '--preconditioner', name);
    row(name, result.stats.iterations ?? 0, cpu.toFixed(2));
  }
}

/** Eliminates the chosen rows and columns of a whole Maxwell matrix, whose conductors then carry no charge. */
function reduced(matrix: readonly (readonly number[])[], floats: readonly boolean[]): number[][] {
  const rows = matrix.map((row) => [...row]);
  rows.forEach((pivot, f) => {
    for (const row of floats[f] ? rows.filter((other) => other !== pivot) : []) {
      const factor = row[f] / pivot[f];
      pivot.forEach((value, j) => (row[j] -= factor * value));
    }
  });
  return rows.filter((_, i) => !floats[i]).map((row) => row.filter((_, j) => !floats[j]));
}

export function fill(): void {
  const text = readFileSync('golden/fill24.json', 'utf8');
  const floats = (JSON.parse(text) as { conductors: { floating?: boolean }[] }).conductors.map(
    ({ floating }) => floating ?? false,
  );
  const options = ['--solver', 'bem', '--accuracy', '0.01', '--threads', '1'];
  const direct = capacitance('golden/fill24.json', ...options);
  const whole = capacitance(
    save('driven.json', text.replaceAll('"floating": true', '"floating": false')),
    ...options,
  );
  const row = table('Two wires and 24 fills', 'Solves', 'CPU s', 'Row error');
  const results = [direct.result, { ...whole.result, matrix: reduced(whole.result.matrix, floats) }];
  [direct, whole].forEach(({ result, cpu }, i) => {
    row(
      i === 0 ? 'No net charge' : 'Whole matrix, reduced',
      result.masters.length,
      cpu.toFixed(1),
      percent(rowError(results[i], reference('fill24'))).slice(1),
    );
  });
}

export function buses(): void {
  const row = table(
    'k',
    'Cut',
    'Unknowns',
    'Entries, millions',
    'Iterations',
    'CPU s',
    'MB',
    'CPU us an unknown',
  );
  for (const k of [2, 4, 8, 12, 16, 20]) {
    const { result, cpu, megabytes } = capacitance(bus(k), ...ONE_MASTER);
    const { cut = '', unknowns = 0, iterations = 0 } = result.stats;
    row(
      k,
      cut,
      unknowns,
      millions(result),
      iterations,
      cpu.toFixed(1),
      megabytes.toFixed(0),
      ((1e6 * cpu) / unknowns).toFixed(0),
    );
  }
}

async function clocked(
  structure: Structure,
  options: CapacitanceOptions,
): Promise<{ result: CapacitanceResult; seconds: number }> {
  const start = performance.now();
  const result = await extractCapacitance({ ...structure }, { threads: 1, ...options });
  return { result, seconds: (performance.now() - start) / 1000 };
}

/** Within one process, as a library build would run it. */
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
  for (let i = 0; i < 21; i++) runs.push(await clocked(structure, { solver: 'bem', accuracy: 0.002 }));
  const { result } = runs[0];
  const fine = await clocked(structure, { solver: 'bem', accuracy: 0.00005 });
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
    ...[Math.max(...result.error), rowError(result, fine.result)].map((x) => percent(x).slice(1)),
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
      await clocked(structure, { ...options, solver: 'frw' }),
      await clocked(structure, { ...options, solver: 'bem' }),
    ];
    row(
      name,
      ...[walkSeconds(request), walks.seconds, meshFor(request).likelySeconds(), elements.seconds].map(
        (seconds) => seconds.toFixed(2),
      ),
    );
  }
}
