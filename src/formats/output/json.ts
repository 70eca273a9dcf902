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
    if (Array.isArray(value) && (Array.isArray(value[0]) || (key === listed && value.length > 0))) {
      for (const [i, row] of value.entries()) yield `${i === 0 ? '[' : ','}\n    ${stringify(row)}`;
      yield '\n  ]';
    } else yield stringify(value);
  }
  yield '\n}\n';
}
