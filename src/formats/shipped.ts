// The process files and layer maps that come with Greenwalk, by their short names.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { assetPath } from '../../solvers/runtime/assets.js';

/** A file of the user's that has the name comes first. */
export function shippedOr(name: string, extension: string): string {
  if (!/^\w+$/.test(name) || existsSync(name)) return name;
  const shipped = join(dirname(assetPath('cli.js')), '..', 'structures', name + extension);
  return existsSync(shipped) ? shipped : name;
}
