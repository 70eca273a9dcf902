import { createRequire } from 'node:module';
import type { MathJsInstance } from 'mathjs';

let loaded: MathJsInstance | undefined;

/** mathjs on first use, from its prebuilt bundle, which loads ten times faster than its modules. */
export function mathjs(): MathJsInstance {
  return (loaded ??= createRequire(import.meta.url)('mathjs/lib/browser/math.js') as MathJsInstance);
}
