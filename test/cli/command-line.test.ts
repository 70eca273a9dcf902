// The built command line, run as a user runs it.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, lstatSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { save, scratch, WIRES } from '../formats/fixtures.js';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const CLI = resolve(manifest.bin.greenwalk);
const QUICK = ['capacitance', 'wires.yaml', '--accuracy', '0.05'];
const ENDLESS = [
  'capacitance',
  'wires.yaml',
  '--solver',
  'frw',
  '--accuracy',
  '1e-6',
  '--masters',
  'east',
  '--format',
  'json',
];
save('wires.yaml', WIRES);
save('cube.json', readFileSync('structures/cube.json'));

const run = (...args) => spawnSync(process.execPath, [CLI, ...args], { cwd: scratch, encoding: 'utf8' });

function start(...args) {
  const child = spawn(process.execPath, [CLI, ...args], { cwd: scratch });
  const seen = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (data) => (seen[name] += data));
  return { child, done: once(child, 'close').then(([status]) => ({ ...seen, status })) };
}

function solve(...args) {
  const { status, stdout, stderr } = run(...args, '--format', 'json', '--quiet');
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return JSON.parse(stdout);
}

test('prints a table by default', () => {
  expect(run(...QUICK)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/Master west[^]*± .*\(total\)[^]*Master east/),
  });
});

test('gives the known capacitance of a cube, in farads', () => {
  const { matrix, sigma, ...rest } = solve('capacitance', 'cube.json', '--solver', 'FRW', '--device', 'cpu');
  expect(rest).toMatchObject({ format: 1, kind: 'capacitance', unit: 'F', conductors: ['cube'] });
  // 0.660678 times 4 pi eps0 times the side.
  expect(Math.abs(matrix[0][0] - 73.51e-18)).toBeLessThan(4 * sigma[0][0]);
});

test('cuts and preconditions as told, and cross-checks', () => {
  const { status, stdout, stderr } = run(
    ...QUICK,
    '--cut',
    '2X1',
    '--preconditioner',
    'EJ',
    '--cross-check',
    '--format',
    'json',
  );
  expect({ status, stderr }).toEqual({ status: 0, stderr: expect.stringContaining('random walks agree') });
  expect(JSON.parse(stdout)).toMatchObject({
    solver: 'bem',
    stats: { cut: '2x1', method: 'ej' },
    crossCheck: { agrees: true },
  });
});

test('passes on the masters, the seed as typed, and both accuracies', () => {
  const result = solve(
    ...QUICK,
    '--masters',
    'east',
    '--seed',
    '007',
    '--coupling-accuracy',
    '0.02',
    '--threads',
    '1',
  );
  expect(result).toMatchObject({ conductors: ['west', 'east', 'ground'], masters: ['east'], seed: '007' });
  expect(result.sigma[0][0] / -result.matrix[0][0]).toBeLessThanOrEqual(0.02);
});

test('takes masters with commas and spaces in their names', () => {
  save('odd.yaml', WIRES.replace('west', '"m[0,1]"').replace('east', 'a b'));
  expect(solve('capacitance', 'odd.yaml', '--accuracy', '0.05', '--masters', 'a b, m[0,1]').masters).toEqual([
    'a b',
    'm[0,1]',
  ]);
});

test.each(readdirSync('structures').filter((name) => /\.(yaml|json|cap3d)$/.test(name)))(
  'solves the example %s',
  (name) => {
    const { error } = solve('capacitance', resolve('structures', name), '--accuracy', '0.05');
    expect(Math.max(...error)).toBeLessThanOrEqual(0.05);
  },
);

test('reads a pipe', () => {
  const pipeline = `cat cube.json | "${process.execPath}" "${CLI}" capacitance /dev/stdin --accuracy 0.05 --quiet`;
  const { status, stdout, stderr } = spawnSync('sh', ['-c', pipeline], { cwd: scratch, encoding: 'utf8' });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(stdout).toContain('Master cube');
});

test('answers --version and --help', () => {
  expect(run('--version')).toMatchObject({ status: 0, stdout: `${manifest.version}\n` });
  expect(run('--help')).toMatchObject({ status: 0, stdout: expect.stringContaining('capacitance <file>') });
  const help = run('capacitance', '--help').stdout;
  expect(help).toContain('Examples:');
  const manual = readFileSync('docs/capacitance.md', 'utf8');
  for (const [option] of help.matchAll(/--[a-z-]+/g)) expect(manual).toContain(option);
});

test.each([
  ['', 'give a command'],
  ['capacitence x', 'did you mean "capacitance"?'],
  ['capacitance', '<file>: an argument is missing'],
  ['capacitance -', 'use /dev/stdin'],
  ['capacitance absent.yaml', 'absent.yaml: cannot read the file'],
  ['capacitance wires.yaml extra', 'unknown argument: extra'],
  ['capacitance wires.yaml -- extra', 'unknown argument: extra'],
  ['capacitance wires.yaml --file cube.json', 'unknown argument: --file'],
  ['capacitance wires.yaml --acuracy 0.1', 'did you mean --accuracy?'],
  ['capacitance wires.yaml --units um', '--units would have no effect'],
  ['capacitance wires.yaml --accuracy 0', '--accuracy takes a fraction'],
  ['capacitance wires.yaml --accuracy 1%', 'not "1%"'],
  ['capacitance wires.yaml --threads 1.5', 'a whole number'],
  ['capacitance wires.yaml --time-limit -1', 'seconds above 0'],
  ['capacitance wires.yaml --seed', '--seed needs a value'],
  ['capacitance wires.yaml --seed 1 --seed 2', '--seed is given 2 times'],
  ['capacitance wires.yaml --format jsno', 'did you mean "json"?'],
  ['capacitance wires.yaml --solver bem --seed 3', 'no effect on boundary elements'],
  ['capacitance wires.yaml --cut 3', '--cut must be two whole numbers'],
  ['capacitance wires.yaml --preconditioner ilu', 'ilu'],
  ['capacitance wires.yaml --device tpu', 'cpu'],
  [
    'capacitance wires.yaml --masters wets',
    'wires.yaml: --masters: no conductor is named "wets"; did you mean "west"?',
  ],
  ['capacitance wires.yaml --masters ,', 'names no conductor'],
  ['capacitance cube.json --coupling-accuracy 0.1', 'would have no effect'],
  // These would not end if the path were tried only after solving.
  [
    'capacitance wires.yaml --accuracy 1e-6 --output absent/out.json',
    'absent/out.json: cannot write the file',
  ],
  ['capacitance wires.yaml --accuracy 1e-6 --output .', 'it is a folder'],
  ['capacitance wires.yaml --accuracy 1e-6 --output ./wires.yaml', 'it is the input file'],
])('refuses "%s" in one line', async (line, cause) => {
  const { status, stdout, stderr } = await start(...line.split(' ').filter(Boolean)).done;
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toMatch(/^greenwalk: .*\n$/);
  expect(stderr).toContain(cause);
});

describe('--output', () => {
  test('takes its format from the extension, follows a link, and leaves nothing else behind', () => {
    symlinkSync(save('target', 'old'), join(scratch, 'link.sp'));
    const before = readdirSync(scratch);
    expect(run(...QUICK, '--output', 'link.sp')).toMatchObject({ status: 0, stdout: '' });
    expect(readFileSync(join(scratch, 'target'), 'utf8')).toContain('.subckt wires west east');
    expect(lstatSync(join(scratch, 'link.sp')).isSymbolicLink()).toBe(true);
    expect(readdirSync(scratch)).toEqual(before);
  });

  test('keeps the old file when the input is wrong', () => {
    const path = save('kept.json', 'old');
    expect(run(...QUICK, '--masters', 'north', '--output', path).status).toBe(2);
    expect(readFileSync(path, 'utf8')).toBe('old');
  });

  test.skipIf(!existsSync('/dev/full'))('falls back on standard output when the disk is full', () => {
    const { status, stdout, stderr } = run(...QUICK, '--output', '/dev/full');
    expect(status).toBe(2);
    expect(stdout).toContain('Master west');
    expect(stderr).toContain('no space left');
  });
});

describe('a run that is stopped gives the estimate so far', () => {
  function expectEstimate({ status, stdout, stderr }, cause) {
    expect(status).toBe(1);
    expect(stderr).toContain(`${cause}; the result is the estimate so far`);
    const { converged, matrix } = JSON.parse(stdout);
    expect(converged).toBe(false);
    expect(matrix[0][1]).toBeGreaterThan(0);
  }

  test('at the time limit', () => {
    expectEstimate(run(...ENDLESS, '--time-limit', '1'), 'time limit of 1 s');
  });

  test.each(['1', '2'])('on Ctrl-C, with %s threads', async (threads) => {
    const { child, done } = start(...ENDLESS, '--threads', threads);
    expect(String(await once(child.stderr, 'data'))).toMatch(/error [\d.]+ %, .* left/);
    child.kill('SIGINT');
    expectEstimate(await done, 'interrupted');
  });
});

test('ends quietly when its reader has gone', async () => {
  const { child, done } = start(...QUICK, '--quiet');
  child.stdout.destroy();
  expect(await done).toMatchObject({ status: 0, stderr: '' });
});
