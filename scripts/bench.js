// `npm run bench`: bundles bench/main.ts into build/ and runs it with the same arguments.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { ensureBuilt, ROOT } from './checkout.js';

ensureBuilt();
const { build } = await import('rolldown');
await build({
  cwd: ROOT,
  input: { bench: './bench/main.ts' },
  platform: 'node',
  external: ['piscina'],
  output: { dir: 'build', format: 'esm', chunkFileNames: 'bench/[name].js' },
});
const args = [join(ROOT, 'build', 'bench.js'), ...process.argv.slice(2)];
process.exitCode = spawnSync(process.execPath, args, { cwd: ROOT, stdio: 'inherit' }).status ?? 1;
