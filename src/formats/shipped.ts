// The process files and layer maps that come with Greenwalk, by their short names.
import { existsSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { assetPath } from '../../solvers/runtime/assets.js';

export function shipped(file: string): string {
  return join(dirname(assetPath('cli.js')), '..', 'structures', file);
}

/** A file of the user's that has the name comes first. A folder does not. */
export function shippedOr(name: string, extension: string): string {
  const isShipped = /^\w{1,40}$/.test(name) && existsSync(shipped(name + extension));
  return isShipped && !statSync(name, { throwIfNoEntry: false })?.isFile() ? shipped(name + extension) : name;
}
