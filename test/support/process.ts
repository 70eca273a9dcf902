import { spawn, spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { expect } from 'vitest';
import { readProcess } from '../../src/formats/itf/read.js';
import { save, scratch } from '../formats/fixtures.js';

export const TWO_METALS = `TECHNOLOGY = two
DIELECTRIC cap { THICKNESS=1.5 ER=7 }
CONDUCTOR M2 { THICKNESS=0.5 WMIN=0.4 SMIN=0.4 RPSQ=0.05 }
DIELECTRIC ild { THICKNESS=1 ER=4 }
CONDUCTOR M1 { THICKNESS=0.4 WMIN=0.2 SMIN=0.25 RPSQ=0.1 }
DIELECTRIC fox { THICKNESS=0.8 ER=3.9 }
VIA V1 { FROM=M2 TO=M1 AREA=0.04 RPV=5 }
`;

export const processOf = (text, options) =>
  readProcess(save('tech.itf', text), { onWarning: expect.unreachable, ...options });

/** In CI nothing skips: a missing program fails there. */
export const lacks = (program) =>
  spawnSync(program, ['-version']).error !== undefined && process.env.CI !== 'true';

export const CLI = resolve('dist/cli.js');

export const run = (...args) =>
  spawnSync(process.execPath, [CLI, ...args], { cwd: scratch, encoding: 'utf8' });

export function succeed(...args) {
  const outcome = run(...args);
  expect(outcome.status, outcome.stderr).toBe(0);
  return outcome;
}

export const json = (...args) => JSON.parse(succeed(...args, '--format', 'json').stdout);

/** `ended` resolves to the exit code and standard error. */
export function start(args, env) {
  const child = spawn(process.execPath, [CLI, ...args], { cwd: scratch, env: { ...process.env, ...env } });
  const heard = { stderr: '' };
  child.stderr.on('data', (data) => (heard.stderr += data));
  return {
    child,
    heard,
    ended: new Promise((settle) => child.on('close', (status) => settle({ status, ...heard }))),
  };
}
