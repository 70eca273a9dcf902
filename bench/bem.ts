// The experiments of Yu and Wang's chapter 4, repeated with this solver on one thread.
import { readFileSync } from 'node:fs';
import { PRECONDITIONERS } from '../src/analysis/request.js';
import { capacitance, percent, reference, rowError, type Run, save, table } from './harness.js';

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

const COSTS = ['Cut', 'Unknowns', 'Entries, millions', 'Iterations', 'CPU s', 'MB'];

function costsOf({ result, cpu, megabytes }: Run): (string | number)[] {
  const { cut = '', unknowns = 0, entries = 0, iterations = 0 } = result.stats;
  return [cut, unknowns, (entries / 1e6).toFixed(1), iterations, cpu.toFixed(1), megabytes.toFixed(0)];
}

export function cutting(): void {
  const row = table('Bus', ...COSTS, 'Row against uncut');
  for (const k of [8, 12]) {
    const runs = [['--cut', '1x1'], []].map((cut) => capacitance(bus(k), ...ONE_MASTER, ...cut));
    for (const run of runs)
      row(`${k} x ${k}`, ...costsOf(run), percent(rowError(run.result, runs[0].result)));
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
      percent(rowError(results[i], reference('fill24'))),
    );
  });
}

export function buses(): void {
  const row = table('k', ...COSTS, 'CPU us an unknown');
  for (const k of [2, 4, 8, 12, 16, 20]) {
    const run = capacitance(bus(k), ...ONE_MASTER);
    row(k, ...costsOf(run), ((1e6 * run.cpu) / (run.result.stats.unknowns ?? 0)).toFixed(0));
  }
}
