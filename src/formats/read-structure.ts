import type { Structure } from '../../solvers/structure/structure.js';
import { readSource } from './input/text.js';

export interface ReadOptions {
  /** Hears of what is odd in the file but not wrong. Default: `process.emitWarning`. */
  readonly onWarning?: (message: string) => void;
}

/** By name, or by a tag where a structure file would have a key. */
function isCap3d(file: string, text: string): boolean {
  return /\.cap3d(\.gz)?$/i.test(file) || /^[ \t]*<cap3d>/im.test(text.slice(0, 4096));
}

/**
 * Reads a structure file (YAML or JSON) or an RWCap .cap3d file, and checks its geometry.
 * Rejects with an InputError that gives `file:line` and the cause.
 */
export async function readStructure(file: string, options: ReadOptions = {}): Promise<Structure> {
  const { onWarning = (message: string): void => process.emitWarning(message) } = options;
  const source = await readSource(file, onWarning);
  // Each reader is loaded only for its own files, to keep start-up short.
  if (isCap3d(file, source.text)) return (await import('./cap3d/read.js')).readCap3d(source);
  return (await import('./structure/read.js')).readStructureFile(source);
}
