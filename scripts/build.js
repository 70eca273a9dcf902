// Compiles each solver's kernels to WASM and bundles the library, the command line and the workers.
import { existsSync, readdirSync } from 'node:fs';
import asc from 'assemblyscript/asc';
import { build } from 'rolldown';

const KERNEL_FLAGS = [
  ...['-O3', '--noAssert', '--runtime', 'stub', '--enable', 'simd,threads', '--use', 'abort='],
  ...['--importMemory', '--sharedMemory', '--initialMemory', '1', '--maximumMemory', '65536'],
];

/** @type {Record<string, string>} */
const input = { index: 'src/index.ts', cli: 'src/cli/main.ts' };
for (const solver of readdirSync('solvers')) {
  const kernels = `solvers/${solver}/kernels/index.ts`;
  if (existsSync(kernels)) {
    const { error } = await asc.main([kernels, '-o', `dist/${solver}.wasm`, ...KERNEL_FLAGS], {
      stderr: process.stderr,
    });
    if (error) throw error;
  }
  const worker = `solvers/${solver}/worker.ts`;
  if (existsSync(worker)) input[`${solver}-worker`] = worker;
}
await build({ input, platform: 'node', external: ['piscina'], output: { dir: 'dist', format: 'esm' } });
