// Timing whole processes, and printing what was found.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { CapacitanceResult } from '../src/index.js';

export const scratch = mkdtempSync(join(tmpdir(), 'greenwalk-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

export function save(name: string, content: string): string {
  writeFileSync(join(scratch, name), content);
  return join(scratch, name);
}

export interface Timed {
  readonly output: string;
  /** Seconds, over all the process's threads. */
  readonly cpu: number;
  readonly wall: number;
  readonly megabytes: number;
}

export interface Run<Result = CapacitanceResult> extends Timed {
  readonly result: Result;
}

/** Needs GNU time. */
export function timed(command: readonly string[], { input = '', cwd = '.' } = {}): Timed {
  const { status, stdout, stderr, error } = spawnSync('/usr/bin/time', ['-f', '%U %S %e %M', ...command], {
    input,
    cwd,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    env: { ...process.env, LC_ALL: 'C' },
  });
  if (status !== 0) throw new Error(`${command.join(' ')} failed: ${error?.message ?? stderr}`);
  const [user, system, wall, kilobytes] = stderr.trim().split(/\s+/).slice(-4).map(Number);
  return { output: stdout, cpu: user + system, wall, megabytes: kilobytes / 1024 };
}

export function greenwalk<Result>(...words: string[]): Run<Result> {
  const run = timed([process.execPath, 'dist/cli.js', ...words, '--format', 'json', '--quiet']);
  return { ...run, result: JSON.parse(run.output) as Result };
}

export function capacitance(file: string, ...options: string[]): Run {
  return greenwalk('capacitance', file, ...options);
}

/** Within this process: what some work gives, and its seconds. */
export async function clocked<T>(work: () => T | Promise<T>): Promise<[T, number]> {
  const start = performance.now();
  return [await work(), (performance.now() - start) / 1000];
}

/** The middle one of three runs. */
export function median<T>(run: () => T, by: (outcome: T) => number): T {
  return [run(), run(), run()].sort((a, b) => by(a) - by(b))[1];
}

export function total({ matrix, conductors, masters }: CapacitanceResult, row = 0): number {
  return matrix[row][conductors.indexOf(masters[row])];
}

/** A golden case's reference values. */
export function reference(name: string): CapacitanceResult & { uncertainty: number } {
  return JSON.parse(readFileSync(`golden/${name}.expected.json`, 'utf8')) as ReturnType<typeof reference>;
}

export function goldenCases(kind: string): string[] {
  const names = readdirSync('golden').flatMap((file) => /^(.*)\.expected\.json$/.exec(file)?.[1] ?? []);
  return names.filter((name) => reference(name).kind === kind);
}

/** The largest 2-norm of a row's difference over the row's own. */
export function rowError(
  { matrix }: Pick<CapacitanceResult, 'matrix'>,
  expected: Pick<CapacitanceResult, 'matrix'>,
): number {
  return Math.max(
    ...expected.matrix.map(
      (row, i) => Math.hypot(...row.map((value, j) => matrix[i][j] - value)) / Math.hypot(...row),
    ),
  );
}

/** RWCap's input files are other people's, so they are looked for in the folder that CAP3D names. */
export function cap3dFiles(): string[] {
  const folder = process.env.CAP3D ?? '../shared/public/cap3d';
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith('.cap3d')) : [];
  if (names.length === 0) console.log('Real stacks skipped: set CAP3D to a folder of .cap3d files.\n');
  return names.sort().map((name) => join(folder, name));
}

/** A folder's technology LEF files, then those of its cells. */
export function lefsIn(folder: string): string[] {
  const names = readdirSync(folder);
  return ['.tlef', '.lef']
    .flatMap((end) => names.filter((name) => name.endsWith(end)))
    .map((name) => join(folder, name));
}

export function percent(fraction: number): string {
  return `${(100 * fraction).toFixed(3)} %`;
}

export function signedPercent(fraction: number): string {
  return `${fraction < 0 ? '' : '+'}${percent(fraction)}`;
}

/** Prints the head of a Markdown table, and returns what prints a row. */
export function table(...columns: string[]): (...cells: (string | number)[]) => void {
  const row = (...cells: (string | number)[]): void => console.log(`| ${cells.join(' | ')} |`);
  row(...columns);
  row(...columns.map(() => '---'));
  return row;
}
