// Resistance beside an independent finite-volume solver, and how resistance and substrate jobs scale.
import { existsSync } from 'node:fs';
import type { AdmittanceResult, ConductanceResult } from '../src/index.js';
import {
  goldenCases,
  greenwalk,
  median,
  percent,
  reference,
  rowError,
  type Run,
  save,
  table,
  timed,
} from './harness.js';
import { powerMesh, PROFILES, scatteredContacts } from './made-conductors.js';

function middle<Result = ConductanceResult>(...words: string[]): Run<Result> {
  return median(
    () => greenwalk<Result>(...words),
    ({ wall }) => wall,
  );
}

function stated({ error }: { error: readonly number[] }): string {
  return percent(Math.max(...error));
}

/** Whole processes are timed, so each side's start-up is measured too, and shown. */
export function resistanceRace(): void {
  const program = process.env.REFSOLVE ?? '../shared/refsolve/refsolve';
  if (!existsSync(program)) {
    console.log('Skipped: set REFSOLVE to the finite-volume reference solver.');
    return;
  }
  // Its first run compiles it.
  timed([program, 'conductance', 'golden/bar.json', '--effort', '0.01']);
  const [ours, theirs] = [
    [process.execPath, 'dist/cli.js', '--version'],
    [program, '--help'],
  ].map(
    (command) =>
      median(
        () => timed(command),
        ({ cpu }) => cpu,
      ).cpu,
  );
  console.log(
    `Start-up: ${ours.toFixed(2)} CPU s, and ${theirs.toFixed(2)} for refsolve. The ratio leaves both out.\n`,
  );
  const row = table(
    'At 0.2 %, one thread',
    'Row error',
    'Stated',
    'Unknowns',
    'CPU s',
    'refsolve, CPU s',
    'Speed ratio',
  );
  for (const name of goldenCases('conductance')) {
    const [expected, file] = [reference(name), `golden/${name}.json`];
    const masters = ['--masters', expected.masters.join()];
    const peer = timed([program, 'conductance', file, ...masters]);
    const command = name.startsWith('substrate') ? 'substrate' : 'resistance';
    const { result, cpu } = middle(command, file, ...masters, '--accuracy', '0.002', '--threads', '1');
    const ratio = (peer.cpu - theirs) / (cpu - ours);
    row(
      name,
      percent(rowError(result, expected)),
      stated(result),
      result.stats.unknowns,
      cpu.toFixed(2),
      peer.cpu.toFixed(1),
      ratio.toFixed(0),
    );
  }
}

export function powerMeshes(): void {
  const startUp = middle('resistance', 'golden/bar.json').wall;
  console.log(`A plain bar takes ${startUp.toFixed(2)} s. The ratio is of the times beyond that.\n`);
  const row = table(
    'Vias',
    'Junctions',
    'Distinct',
    'Runs',
    'Stated error',
    'Wall s',
    'MB',
    'Over the row above',
  );
  for (const [varies, sizes] of [
    [false, [10, 32, 100]],
    [true, [10, 32]],
  ] as const) {
    let last = NaN;
    for (const n of sizes) {
      const { result, wall, megabytes } = middle('resistance', save('mesh.json', powerMesh(n, varies)));
      const { junctions = 0, distinctJunctions = 0, runs = 0 } = result.stats;
      const ratio = (wall - startUp) / last;
      row(
        varies ? 'all unlike' : 'alike',
        junctions,
        distinctJunctions,
        runs,
        stated(result),
        wall.toFixed(2),
        megabytes.toFixed(0),
        ratio ? ratio.toFixed(1) : '',
      );
      last = wall - startUp;
    }
  }
}

export function substrates(): void {
  const row = table('52 contacts at 1 %', 'Unknowns', 'Stated error', 'From a 0.1 % run', 'Wall s', 'MB');
  for (const profile of Object.keys(PROFILES)) {
    const file = save('die.json', scatteredContacts(52, profile));
    const { result, wall, megabytes } = middle('substrate', file, '--accuracy', '0.01');
    const finer = greenwalk<ConductanceResult>('substrate', file, '--accuracy', '0.001').result;
    row(
      profile,
      result.stats.unknowns,
      stated(result),
      percent(rowError(result, finer)),
      wall.toFixed(1),
      megabytes.toFixed(0),
    );
  }
}

export function sweeps(): void {
  const row = table(
    'Case',
    'Unknowns',
    '1 GHz, wall s',
    '20 from 0.1 to 10 GHz, wall s',
    'Update steps',
    'MB',
    'Ratio',
  );
  const cases = [
    ['substrate-two-contacts-ac at 0.2 %', 'golden/substrate-two-contacts-ac.json', '0.002'],
    ['guard-ring at 0.5 %', 'structures/guard-ring.yaml', '0.005'],
    ['52 contacts on a light bulk at 1 %', save('die.json', scatteredContacts(52, 'light bulk')), '0.01'],
  ];
  for (const [name, file, accuracy] of cases) {
    const [one, many] = ['1e9', '1e8:1e10:20'].map((list) =>
      middle<AdmittanceResult>('substrate', file, '--accuracy', accuracy, '--frequencies', list),
    );
    const steps = [one, many].map(({ result }) => result.stats.updateSteps ?? 0).join(' and ');
    row(
      name,
      many.result.stats.unknowns,
      one.wall.toFixed(2),
      many.wall.toFixed(2),
      steps,
      many.megabytes.toFixed(0),
      (many.wall / one.wall).toFixed(2),
    );
  }
}
