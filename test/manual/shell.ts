// Runs commands as a reader would: in bash, in a folder of their own, with Greenwalk on the path.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';
import { expect } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { scratch } from '../formats/fixtures.js';
import { lacks } from '../support/process.js';

export const withoutBash = lacks('bash');

const bin = join(scratch, 'bin');
mkdirSync(bin);
for (const [name, file] of Object.entries(manifest.bin)) symlinkSync(resolve(file), join(bin, name));
// No example may reach a real cluster.
writeFileSync(join(bin, 'sbatch'), '#!/bin/sh\nexit 1\n', { mode: 0o755 });

export const emptyFolder = () => mkdtempSync(join(scratch, 'folder-'));

/** A project that has installed Greenwalk, and copied its examples. */
export function readersFolder() {
  const folder = emptyFolder();
  cpSync('structures', join(folder, 'structures'), { recursive: true });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(resolve('.'), join(folder, 'node_modules/greenwalk'));
  return folder;
}

/** `npm start` is the checkout's, with paths taken from `cwd`. */
export function bash(script, cwd) {
  const PATH = [bin, dirname(process.execPath), process.env.PATH].join(delimiter);
  const npm = 'npm() { command npm --prefix "$CHECKOUT" --silent "$@"; }';
  return spawnSync('bash', ['--norc', '-o', 'pipefail', '-c', `${npm}\n${script}`], {
    cwd,
    env: { ...process.env, PATH, CHECKOUT: resolve('.'), npm_config_update_notifier: 'false' },
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'pipe'],
    timeout: 110_000,
  });
}

/** Without the reader's files or GPU, a command must get past its options and stop at what is missing. */
export function expectToStart(command) {
  const { status, stdout, stderr } = bash(command, emptyFolder());
  if (status !== 0) expect(stdout + stderr, command).toMatch(/no such file|there is no file|WebGPU|webgpu/);
}
