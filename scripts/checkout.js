// Brings a checkout up to date, doing only what is needed. Uses nothing but Node, as it runs before any
// package is installed. All it says goes to standard error.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

const BUILD_INPUTS = ['solvers', 'src', 'scripts', 'package.json', 'tsconfig.json', 'tsconfig.types.json'];

/** @typedef {{ version?: string, optional?: boolean }} Package */

/**
 * @param {string} lockfile
 * @returns {Record<string, Package | undefined>} By folder; empty if there is no such file.
 */
function packagesIn(lockfile) {
  if (!existsSync(join(ROOT, lockfile))) return {};
  /** @type {unknown} */
  const lock = JSON.parse(readFileSync(join(ROOT, lockfile), 'utf8'));
  return /** @type {{ packages: Record<string, Package> }} */ (lock).packages;
}

/**
 * Ends this process if the other one fails.
 * @param {string} program
 * @param {readonly string[]} args
 * @param {boolean} [shell]
 * @returns {void}
 */
function run(program, args, shell = false) {
  const { status, error } = spawnSync(program, args, { cwd: ROOT, stdio: ['ignore', 2, 2], shell });
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}

/** @returns {void} */
function ensureInstalled() {
  const installed = packagesIn('node_modules/.package-lock.json');
  const current = Object.entries(packagesIn('package-lock.json')).every(
    ([folder, wanted]) => folder === '' || wanted?.optional || installed[folder]?.version === wanted?.version,
  );
  if (current) return;
  console.error('Installing packages...');
  const flags = ['--no-save', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'];
  // Settings of the npm that started us, such as `--global` or `--dry-run`, come down in the environment.
  run('npm', ['install', ...flags, '--global=false', '--dry-run=false'], process.platform === 'win32');
}

/**
 * A digest of the names and contents of files and folders, those that exist.
 * @param {readonly string[]} paths
 * @returns {string}
 */
function digestOf(paths) {
  const hash = createHash('sha256');
  /** @type {(path: string) => void} */
  const add = (path) => {
    const stats = statSync(join(ROOT, path), { throwIfNoEntry: false });
    if (stats?.isDirectory()) for (const name of readdirSync(join(ROOT, path)).sort()) add(path + sep + name);
    else if (stats) hash.update(`${path}\0`).update(readFileSync(join(ROOT, path)));
  };
  paths.forEach(add);
  return hash.digest('hex');
}

/**
 * Builds dist/, unless neither it nor the sources have changed since the last build.
 * @param {{ force?: boolean }} [options]
 * @returns {void}
 */
export function ensureBuilt({ force = false } = {}) {
  ensureInstalled();
  const stamp = join(ROOT, 'build', 'stamp');
  const sources = digestOf([...BUILD_INPUTS, 'package-lock.json']);
  if (!force && existsSync(stamp) && readFileSync(stamp, 'utf8') === sources + digestOf(['dist'])) return;
  console.error('Building...');
  run(process.execPath, ['scripts/build.js']);
  run(process.execPath, ['node_modules/typescript/bin/tsc', '--project', 'tsconfig.types.json']);
  mkdirSync(join(ROOT, 'build'), { recursive: true });
  writeFileSync(stamp, sources + digestOf(['dist']));
}
