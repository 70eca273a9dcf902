import type { Library } from '../library/library.js';
import { readSource } from './input/text.js';

/** Reads what `greenwalk library build` wrote. Rejects with an InputError that gives the file and the cause. */
export async function readLibrary(file: string): Promise<Library> {
  const source = await readSource(file, (message) => process.emitWarning(message));
  return (await import('./library/store.js')).parseLibrary(source);
}
