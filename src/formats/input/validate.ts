// Checks a value against a zod schema, and words the first fault for the file's author.
import type * as z from 'zod/mini';
import { quote } from '../plain-text.js';
import { suggest } from '../suggest.js';
import { FieldError, isList, isMapping, type Path } from './tree.js';

type Issue = z.core.$ZodRawIssue;

const KINDS: Readonly<Record<string, string>> = {
  array: 'a list',
  boolean: 'true or false',
  object: 'a mapping of keys to values',
  record: 'a mapping of names to values',
  string: 'text',
};

function describe(value: unknown): string {
  if (isList(value)) return 'a list';
  if (isMapping(value)) return 'a mapping';
  if (typeof value === 'string') return quote(value);
  return typeof value === 'number' || typeof value === 'boolean' ? String(value) : 'a blank';
}

/** Words a fault of type, for a schema that takes `expected`. */
export function expecting(expected: string): { error: (issue: { input?: unknown }) => string } {
  return {
    error: ({ input }) =>
      input === undefined ? `missing; give ${expected}` : `expected ${expected}, not ${describe(input)}`,
  };
}

function unknownKey(key: string, schema: unknown): string {
  if (/^\d+$/.test(key)) return `stray ${quote(key)}; write decimals with a point, not a comma`;
  if (/:\S/.test(key)) return `unknown key ${quote(key)}; put a space after the colon`;
  const known = isMapping(schema) && isMapping(schema.shape) ? Object.keys(schema.shape) : [];
  // `$schema` is for editors, and is no part of a structure.
  return `unknown key ${quote(key)}; ${suggest(
    key,
    known.filter((name) => name !== '$schema'),
  )}`;
}

function word(issue: Issue): string | undefined {
  switch (issue.code) {
    case 'unrecognized_keys':
      return unknownKey(issue.keys[0], issue.inst);
    case 'invalid_type':
      return expecting(KINDS[issue.expected] ?? issue.expected).error(issue);
    case 'invalid_value': {
      const choices = issue.values.map(String);
      if (typeof issue.input !== 'string') return expecting(`one of ${choices.join(', ')}`).error(issue);
      return `${quote(issue.input)} is not known; ${suggest(issue.input, choices)}`;
    }
    default:
      return undefined;
  }
}

/** `path` is where `value` lies in its document. */
export function validate<S extends z.ZodMiniType>(schema: S, value: unknown, path: Path): z.output<S> {
  const result = schema.safeParse(value, { error: word });
  if (result.success) return result.data;
  // A misspelt key also shows as a missing one; the misspelling is the cause.
  const { issues } = result.error;
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  const inner = issue.path.map((step) => (typeof step === 'number' ? step : String(step)));
  const key = issue.code === 'unrecognized_keys' ? issue.keys[0] : undefined;
  throw new FieldError([...path, ...inner], issue.message, key);
}
