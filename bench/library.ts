// What a pattern library costs: beside FasterCap, whole, and with corners.
import { cpSync, existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Team } from '../solvers/bem/team.js';
import { readProcess } from '../src/formats/itf/read.js';
import { spacingsOf, variationsAt, widthsOf } from '../src/library/grids.js';
import { solveWires, tabulate } from '../src/library/sections.js';
import { clocked, greenwalk, percent, type Run, scratch, table, timed } from './harness.js';

interface Summary {
  readonly patterns: number;
  readonly patterns3d: number;
  readonly layers: readonly { error: number; interpolationError: { total: number; coupling: number } }[];
}

const ACCURACY = 0.002;

function built(tech: string, ...options: string[]): Run<Summary> {
  return greenwalk('library', 'build', tech, '--output', join(scratch, 'library.json'), ...options);
}

/** FasterCap is handed a ready-made cross-section: three wires in a stack of slabs. */
export function libraryRace(): void {
  const [program, panels] = [
    process.env.FASTERCAP,
    process.env.FASTERCAP_SECTION ?? '../shared/panels/slabs-2d',
  ];
  if (!program || !existsSync(panels)) {
    console.log(
      'Skipped: set FASTERCAP to a build of FasterCap, and FASTERCAP_SECTION to the folder of a 2-D input.lst.',
    );
    return;
  }
  const cwd = join(scratch, 'section');
  cpSync(panels, cwd, { recursive: true });
  const peer = timed([resolve(program), '-b', `-a${ACCURACY}`, '-ap', '-d0.5', 'input.lst'], { cwd });
  const { cpu, result } = built('sky130', '--layers', 'met1', '--only', '2d', '--threads', '1');
  const each = cpu / result.patterns;
  const row = table('At 0.2 %', 'Patterns', 'CPU ms a pattern', 'FasterCap, CPU ms', 'Speed ratio');
  row(
    'sky130 met1',
    result.patterns,
    (1000 * each).toFixed(1),
    (1000 * peer.cpu).toFixed(0),
    (peer.cpu / each).toFixed(0),
  );
}

export function libraries(): void {
  const row = table(
    'On every core',
    '2-D',
    '3-D',
    'Wall s',
    'MB',
    'Solver',
    'Total off the grid',
    'Coupling off the grid',
  );
  for (const [tech, ...options] of [
    ['generic180', '--only', '2d'],
    ['sky130', '--only', '2d'],
    ['generic180'],
    ['sky130'],
    ['sg13g2'],
  ]) {
    const { result, wall, megabytes } = built(tech, ...options);
    const errors = result.layers.map(({ error, interpolationError: { total, coupling } }) => [
      error,
      total,
      coupling,
    ]);
    const worst = errors[0].map((_, k) => percent(Math.max(...errors.map((own) => own[k]))));
    row(
      [tech, ...options].join(' '),
      result.patterns,
      result.patterns3d,
      wall.toFixed(0),
      megabytes.toFixed(0),
      ...worst,
    );
  }
}

/** The 27 corners of one table, on one thread. Every tenth of their patterns is also solved by itself. */
export async function corners(): Promise<void> {
  const row = table('Corners', 'Patterns', 'Together, ms each', 'Afresh, ms each', 'Share');
  const team = new Team(1);
  for (const tech of ['generic180', 'sky130']) {
    const process = await readProcess(tech, { onWarning: console.warn });
    const [below, metal, above] = process.conductors.slice(1);
    const setting = { process, metal, below, above };
    const families = [0, -0.1, 0.1].map((thickness) => variationsAt(thickness, 0.1));
    const points = families
      .flat()
      .flatMap((variation) =>
        widthsOf(metal).flatMap((width) =>
          [...spacingsOf(process, metal), Infinity].map((spacing) => ({ width, spacing, variation })),
        ),
      );
    const sample = points.filter((_, i) => i % 10 === 0);
    const [, together] = await clocked(async () => {
      for (const family of families) await tabulate(team, setting, family, ACCURACY);
    });
    const [, afresh] = await clocked(async () => {
      for (const point of sample) await solveWires(team, setting, [point], ACCURACY);
    });
    const each = [together / points.length, afresh / sample.length];
    row(
      `${tech} ${metal.name}`,
      points.length,
      ...each.map((seconds) => (1000 * seconds).toFixed(2)),
      (each[0] / each[1]).toFixed(2),
    );
  }
}
