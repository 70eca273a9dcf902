// Compiles each solver's kernels to WASM and bundles the library, the command line and the workers.
import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, resolve, sep } from 'node:path';
import asc from 'assemblyscript/asc';
import { build } from 'rolldown';
import { licenceNotices } from './licences.js';

const GPU = 'solvers/frw/gpu';
const PAGE = 'src/report/page';
const KERNEL_FLAGS = [
  ...['-O3', '--noAssert', '--runtime', 'stub', '--enable', 'simd,threads', '--use', 'abort='],
  // Vectors pass only between kernels, never to JavaScript.
  ...['--disableWarning', '112'],
  ...['--importMemory', '--sharedMemory', '--initialMemory', '1', '--maximumMemory', '65536'],
];

/**
 * Bundles an entry to dist/NAME.js, and what it loads on demand to dist/NAME/.
 * @param {string} name
 * @param {string} entry
 * @param {{ external: (string | RegExp)[], minify: boolean }} options
 * @returns {Promise<string[]>} The files that went into it.
 */
async function bundle(name, entry, { external, minify }) {
  const { output } = await build({
    input: { [name]: entry },
    platform: 'node',
    external,
    resolve: { alias: { 'string-width': resolve('src/cli/help-width.ts') } },
    transform: { target: 'node20' },
    output: { dir: 'dist', format: 'esm', chunkFileNames: `${name}/[name].js`, minify },
  });
  return output.flatMap((file) => (file.type === 'chunk' ? file.moduleIds : []));
}

// Programs take in their packages, which start much faster so; piscina needs its own files at run time.
const PROGRAM = { external: ['piscina'], minify: true };
const LIBRARY = { external: [/^[a-z@][^:]*$/], minify: false };

await bundle('index', './src/index.ts', LIBRARY);
/** @type {string[]} */
const bundled = [];
for (const [name, entry] of Object.entries({
  cli: 'main',
  fastcap: 'drop-in/fastcap',
  fastercap: 'drop-in/fastercap',
})) {
  bundled.push(...(await bundle(name, `./src/cli/${entry}.ts`, PROGRAM)));
  chmodSync(`dist/${name}.js`, 0o755);
}
writeFileSync('dist/structure.schema.json', execFileSync(process.execPath, ['dist/cli.js', 'schema']));

for (const solver of readdirSync('solvers')) {
  const kernels = `solvers/${solver}/kernels/index.ts`;
  if (existsSync(kernels)) {
    const { error } = await asc.main([kernels, '-o', `dist/${solver}.wasm`, ...KERNEL_FLAGS], {
      stderr: process.stderr,
    });
    if (error) throw error;
  }
}
// WGSL has no imports, and needs no order.
const shaders = readdirSync(`${GPU}/shader`)
  .sort()
  .map((name) => readFileSync(`${GPU}/shader/${name}`, 'utf8'));
writeFileSync('dist/frw-walk.wgsl', shaders.join('\n'));
copyFileSync(`${GPU}/prelude.wgsl`, 'dist/frw-prelude.wgsl');

// solvers/bem/wires/worker.ts becomes dist/bem-wires-worker.js.
for (const root of ['solvers', 'src']) {
  for (const file of readdirSync(root, { recursive: true, encoding: 'utf8' })) {
    if (basename(file) !== 'worker.ts') continue;
    const name = file.slice(0, -'.ts'.length).replaceAll(sep, '-');
    bundled.push(...(await bundle(name, resolve(root, file), PROGRAM)));
  }
}

// The script of the HTML pages. Each page holds a copy, and so the licences too.
const { output } = await build({
  input: `${PAGE}/main.ts`,
  platform: 'browser',
  transform: { target: 'es2022' },
  output: { file: 'dist/page.js', format: 'iife', minify: true },
});
if (/<\/script|<!--/i.test(output[0].code))
  throw new Error('dist/page.js cannot stand inside a script element');
copyFileSync(`${PAGE}/style.css`, 'dist/page.css');
writeFileSync('dist/page-licences.txt', licenceNotices(output[0].moduleIds));
writeFileSync('dist/THIRD-PARTY-LICENCES.txt', licenceNotices([...bundled, ...output[0].moduleIds]));
