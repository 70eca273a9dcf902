// Where in its file each structure came from, so that a fault that only an analysis finds still gets its line.
import { checkStructure } from '../../../solvers/structure/check.js';
import { GeometryError, InputError } from '../../../solvers/structure/errors.js';
import type { Structure } from '../../../solvers/structure/structure.js';
import { faultAt } from './source.js';

type Locator = (error: GeometryError) => Promise<InputError>;

const locators = new WeakMap<Structure, Locator>();

/** Checks a structure's geometry, and remembers how to find its entries in the file. */
export async function checkedAt(structure: Structure, locate: Locator): Promise<Structure> {
  locators.set(structure, locate);
  try {
    checkStructure(structure);
  } catch (error) {
    throw error instanceof GeometryError ? await locate(error) : error;
  }
  return structure;
}

/** An analysis's error as the user should see it: with the file, and the line if there is one. */
export async function inFile(error: unknown, structure: Structure, file: string): Promise<unknown> {
  if (!(error instanceof InputError)) return error;
  const located = error instanceof GeometryError ? await locators.get(structure)?.(error) : undefined;
  return located ?? faultAt(file, undefined, error.message);
}
