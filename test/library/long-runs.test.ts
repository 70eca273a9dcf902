// However a build is broken off or divided, it writes the same library.
import { spawnSync } from 'node:child_process';
import { appendFileSync, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { edit, save, scratch } from '../formats/fixtures.js';
import { CLI, run, start, succeed, TWO_METALS } from '../support/process.js';

const OPTIONS = ['--layers', 'M1', '--accuracy', '0.02'];
const building = (output, ...more) => [
  'library',
  'build',
  'two.itf',
  ...OPTIONS,
  '--output',
  output,
  ...more,
];
const textOf = (file) => readFileSync(join(scratch, file), 'utf8');
const until = (holds) => vi.waitUntil(holds, { timeout: 60_000, interval: 10 });
let whole;

beforeAll(() => {
  save('two.itf', TWO_METALS);
  succeed(...building('whole.json', '--threads', '2'));
  whole = textOf('whole.json');
});

async function brokenOff(output, signal) {
  const { child, ended } = start(building(output, '--threads', '1'));
  await until(
    () =>
      existsSync(join(scratch, `${output}.journal`)) && textOf(`${output}.journal`).split('\n').length > 3,
  );
  child.kill(signal);
  const outcome = await ended;
  expect(existsSync(join(scratch, output))).toBe(false);
  return outcome;
}

function expectResumed(output) {
  expect(succeed(...building(output)).stderr).toMatch(/resuming, with [1-9]\d* of \d+ tasks done/);
  expect(textOf(output)).toBe(whole);
}

it('resumes after kill -9, even from a line half written', async () => {
  await brokenOff('killed.json', 'SIGKILL');
  appendFileSync(join(scratch, 'killed.json.journal'), '0123 ["[\\"M1\\",');
  expectResumed('killed.json');
});

it('says so and resumes after Ctrl-C', async () => {
  expect(await brokenOff('stopped.json', 'SIGINT')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/interrupted/),
  });
  expectResumed('stopped.json');
});

it.skipIf(process.platform === 'win32')('resumes after running out of room', () => {
  const limited = ['-c', 'ulimit -f 20 && exec "$@"', 'sh', process.execPath, CLI, ...building('full.json')];
  const { status, stderr } = spawnSync('sh', limited, { cwd: scratch, encoding: 'utf8' });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/full.json.journal: cannot keep the journal/)]);
  expectResumed('full.json');
});

it('reuses nothing once the process has changed', async () => {
  save('two.itf', edit(TWO_METALS, 'ER=4 ', 'ER=8 '));
  await brokenOff('stale.json', 'SIGKILL').finally(() => save('two.itf', TWO_METALS));
  expect(succeed(...building('stale.json')).stderr).toMatch(/starts afresh/);
  expect(textOf('stale.json')).toBe(whole);
});

describe('shards', () => {
  beforeAll(() => {
    for (const i of [1, 2, 3]) succeed(...building(`${i}.json`, '--shard', `${i}/3`));
    succeed(...building('of-40.json', '--shard', '30/40'));
    succeed(...building('hot.json', '--shard', '30/40', '--temperature', '99'));
    save('edited.json', edit(textOf('2.json'), '"error":0.', '"error":1.'));
  });

  it('merge in any order', () => {
    succeed('library', 'merge', '3.json', '1.json', '2.json', '--output', 'merged.json');
    expect(textOf('merged.json')).toBe(whole);
  });

  it.each([
    ['1.json 3.json', /these are missing: 2/],
    ['1.json 2.json 2.json 3.json', /both shard 2\/3/],
    ['1.json of-40.json', /one of 40 shards/],
    ['1.json hot.json', /different jobs/],
    ['1.json edited.json 3.json', /edited.json: not a shard/],
  ])('%s do not merge', (files, message) => {
    const { status, stderr } = run('library', 'merge', ...files.split(' '), '--output', 'no.json');
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  });
});

describe.skipIf(!process.env.TEST_SLURM_BIN && process.env.CI !== 'true')('Slurm', () => {
  const bin = process.env.TEST_SLURM_BIN;
  const onSlurm = (output, env, ...more) => {
    expect(bin, 'run the tests through .ci/slurm').toBeDefined();
    return start(building(output, '--slurm', '--shards', '2', ...more), {
      PATH: bin + delimiter + process.env.PATH,
      ...env,
    });
  };

  it('runs a failed shard again, and merges', async () => {
    mkdirSync(join(scratch, "it's here"));
    const once = JSON.stringify(join(scratch, 'died'));
    const fault = `const fs = require('fs');
      if (process.env.SLURM_ARRAY_TASK_ID === '2' && !fs.existsSync(${once})) { fs.writeFileSync(${once}, ''); process.exit(9); }`;
    const { status, stderr } = await onSlurm("it's here/out.json", {
      NODE_OPTIONS: `--require ${save('fault.cjs', fault)}`,
    }).ended;
    expect([status, stderr]).toEqual([
      0,
      expect.stringMatching(/submitted 2 shards[^]*shards 2 failed[^]*submitted 1 shards/),
    ]);
    expect(textOf("it's here/out.json")).toBe(whole);
    expect(existsSync(join(scratch, "it's here/out.json.shards"))).toBe(false);
  });

  it("passes on sbatch's refusal", async () => {
    const { status, stderr } = await onSlurm('refused.json', {}, '--sbatch=--partition=none').ended;
    expect([status, stderr]).toEqual([2, expect.stringMatching(/sbatch refused the job: .*partition/)]);
  });

  it('cancels its job at Ctrl-C', async () => {
    const { child, heard, ended } = onSlurm('held.json', {}, '--sbatch=--hold');
    await until(() => heard.stderr.includes('submitted'));
    child.kill('SIGINT');
    expect((await ended).status).toBe(1);
    expect(spawnSync(join(bin, 'squeue'), ['--noheader'], { encoding: 'utf8' }).stdout).toBe('');
  });
});
