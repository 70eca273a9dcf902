// The built files that solvers load at run time, found through the package's own import map.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { setFlagsFromString } from 'node:v8';

const compiled = new Map<string, WebAssembly.Module>();

export function assetPath(name: string): string {
  return createRequire(import.meta.url).resolve(`#dist/${name}`);
}

export function compileKernels(solver: string): WebAssembly.Module {
  let module = compiled.get(solver);
  if (!module) {
    // Left to itself V8 runs the first long call in its baseline tier, at half the speed.
    setFlagsFromString('--no-liftoff');
    module = new WebAssembly.Module(readFileSync(assetPath(`${solver}.wasm`)));
    compiled.set(solver, module);
  }
  return module;
}
