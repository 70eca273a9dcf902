// Trees of plain values, as JSON and YAML give them.

/** Keys and list indices, from the root down. */
export type Path = readonly (string | number)[];

/** A fault in one value of a document. The reader turns the path into a line. */
export class FieldError extends Error {
  constructor(
    readonly path: Path,
    message: string,
    /** The key of the mapping at `path` that is at fault, if the message names it already. */
    readonly key?: string,
  ) {
    super(message);
  }
}

export function isList(value: unknown): value is unknown[] {
  return Array.isArray(value);
}

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function valueAt(root: unknown, path: Path): unknown {
  return path.reduce<unknown>((parent, step) => {
    if (isList(parent)) return parent[Number(step)];
    return isMapping(parent) && Object.hasOwn(parent, step) ? parent[step] : undefined;
  }, root);
}
