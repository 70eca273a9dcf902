import { printable } from '../plain-text.js';

const FORMAT = 1;

/** JSON.stringify leaves C1 controls and direction marks as they are. Escaped, they read back the same. */
function stringify(value: unknown): string {
  return printable(JSON.stringify(value));
}

/** The whole result in SI units, a line for each key and for each row of a matrix, or each matrix of a sweep, or each entry under `listed`. */
export function* toJson(result: object, listed?: string): Generator<string> {
  yield `{\n  "format": ${FORMAT}`;
  for (const [key, value] of Object.entries<unknown>({ ...result })) {
    if (value === undefined) continue;
    yield `,\n  "${key}": `;
    if (key === listed || (Array.isArray(value) && Array.isArray(value[0]))) {
      let opening = '[';
      for (const row of value as Iterable<unknown>) {
        yield `${opening}\n    ${stringify(row)}`;
        opening = ',';
      }
      yield opening === '[' ? '[]' : '\n  ]';
    } else yield stringify(value);
  }
  yield '\n}\n';
}
