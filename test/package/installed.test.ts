// The packed tarball, installed outside the checkout without its optional package.
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { save, scratch } from '../formats/fixtures.js';

const run = (program, args, cwd = scratch) =>
  execFileSync(program, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
const EXAMPLE = 'node_modules/greenwalk/structures/sky130-crossing.yaml';

beforeAll(() => {
  const [{ filename }] = JSON.parse(
    run('npm', ['pack', '--json', '--ignore-scripts', '--pack-destination', scratch], '.'),
  );
  save('package.json', '{ "private": true, "type": "module" }');
  run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', '--omit=optional', `./${filename}`]);
});

test.each(['bem', 'frw'])('%s solves on worker threads as it does on one', (solver) => {
  const [one, two] = ['1', '2'].map((threads) => {
    const options = [
      '--solver',
      solver,
      '--masters',
      'victim',
      '--accuracy',
      '0.003',
      '--format',
      'json',
      '--threads',
      threads,
    ];
    return JSON.parse(
      run(join(scratch, 'node_modules/.bin/greenwalk'), ['capacitance', EXAMPLE, ...options]),
    );
  });
  expect(one.converged).toBe(true);
  expect(two.matrix).toEqual(one.matrix);
});

test('a GPU is refused, with the package to install', () => {
  const { status, stderr } = spawnSync(
    join(scratch, 'node_modules/.bin/greenwalk'),
    ['capacitance', EXAMPLE, '--device', 'gpu'],
    { cwd: scratch, encoding: 'utf8' },
  );
  expect(status).toBe(2);
  expect(stderr).toContain('npm install webgpu');
});

test('the library exports what the manual lists, and no more', () => {
  const script = "console.log(Object.keys(await import('greenwalk')).join())";
  expect(run(process.execPath, ['--input-type=module', '-e', script])).toBe(
    'InputError,extractAdmittance,extractCapacitance,extractConductance,lookUp,readLibrary,readStructure\n',
  );
});

test("the manual's example compiles against the shipped types, and runs", () => {
  const [, example] = /```ts\n([^]*?)```/.exec(readFileSync('docs/api.md', 'utf8'));
  save('example.ts', example.replace('structures/sky130-crossing.yaml', EXAMPLE));
  run(process.execPath, [
    resolve('node_modules/typescript/bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    'example.ts',
  ]);
  expect(run(process.execPath, ['example.js'])).toMatch(/^victim to left: -5\.\d+e-16 F\n/);
});

test('the bundled packages keep their licences', () => {
  const notices = readFileSync(join(scratch, 'node_modules/greenwalk/dist/THIRD-PARTY-LICENCES.txt'), 'utf8');
  for (const name of ['yargs', 'zod', 'js-yaml']) expect(notices).toContain(`==== ${name}\n`);
});
