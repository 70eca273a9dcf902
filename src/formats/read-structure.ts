import type { Structure } from '../../solvers/structure/structure.js';
import { faultAt, type Source } from './input/source.js';
import { readSource } from './input/text.js';

export interface ReadOptions {
  /** Hears of what is odd in the file but not wrong. Default: `process.emitWarning`. */
  readonly onWarning?: (message: string) => void;
}

/** By name, or by a tag where a structure file would have a key. */
function isCap3d({ file, text }: Source): boolean {
  return /\.cap3d(\.gz)?$/i.test(file) || /^[ \t]*<cap3d>/im.test(text.slice(0, 4096));
}

/** Whether it is one of FastCap's or FasterCap's: by name, or by a first statement where a structure file would have a key. */
export function isPanelFile({ file, text }: Source): boolean {
  if (/\.(lst|qui|ya?ml|json|cap3d)(\.gz)?$/i.test(file)) return /\.(lst|qui)(\.gz)?$/i.test(file);
  const head = text.slice(0, 2 ** 16);
  return (
    /^[ \t]*[bcdqst][ \t]+\S+[ \t]+[-+]?\.?\d\S*[ \t]+\S/im.test(head) &&
    !/^["']?(units|conductors)["']?\s*:|<cap3d>/im.test(head)
  );
}

export async function structureIn(source: Source): Promise<Structure> {
  if (isPanelFile(source))
    throw faultAt(
      source.file,
      undefined,
      'this is a FastCap or FasterCap file, which has surfaces and no solids; only `capacitance` solves those',
    );
  // Each reader is loaded only for its own files, to keep start-up short.
  if (isCap3d(source)) return (await import('./cap3d/read.js')).readCap3d(source);
  return (await import('./structure/read.js')).readStructureFile(source);
}

/**
 * Reads a structure file (YAML or JSON) or an RWCap .cap3d file, and checks its geometry.
 * Rejects with an InputError that gives `file:line` and the cause.
 */
export async function readStructure(file: string, options: ReadOptions = {}): Promise<Structure> {
  const { onWarning = (message: string): void => process.emitWarning(message) } = options;
  return structureIn(await readSource(file, onWarning));
}
