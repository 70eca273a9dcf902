// YAML through js-yaml 4, which builds values as it reads. Parsers that first make a list of events or
// a syntax tree need gigabytes for a million boxes.
import { FAILSAFE_SCHEMA, loadAll, type State, Type, YAMLException } from 'js-yaml';
import { quote } from '../plain-text.js';
import { MAX_NESTING, MAX_VALUES } from './limits.js';
import { isNumeral } from './numeral.js';
import { faultAt, lineAt, type Source } from './source.js';
import { isList, isMapping } from './tree.js';

/** Scalars stay text, so a net called `007` or `true` keeps its name. `<<` merges a mapping in. */
const SCHEMA = FAILSAFE_SCHEMA.extend({
  implicit: [new Type('tag:yaml.org,2002:merge', { kind: 'scalar', resolve: (text) => text === '<<' })],
  explicit: ['int', 'float', 'bool'].map((tag) => new Type(`tag:yaml.org,2002:${tag}`, { kind: 'scalar' })),
});

/** Lists this many nodes from the root, or fewer, may hold names. Numerals in deeper ones are numbers. */
const NAME_LIST_DEPTH = 3;

/** Told as the parser enters and leaves each node. */
interface NodeListener {
  open(state: State): void;
  close(state: State): void;
}

/** A list without the spare room it grew, and unboxed if all numbers: a quarter of the memory for a box. */
function packed(list: unknown[]): unknown[] {
  return list.every(isNumeral) ? list.map(Number) : list.slice();
}

/** Habits from other formats and from word processors, which the parser trips over only further on. */
const HABITS: readonly [RegExp, string][] = [
  [/\u00a0/, 'a no-break space; use a plain one'],
  [/^[ \t]*\/[/*]/m, 'a comment starts with "#" here'],
  [/^```/m, 'a Markdown fence; delete it'],
];

/** The offset of a syntax error, and its cause. */
function explain(text: string, { reason, mark }: YAMLException): [number, string] {
  const offset = Math.min(mark.position, text.trimEnd().length);
  if (reason === 'duplicated mapping key') {
    const key = /^\s*["']?([^"':\n]*)/.exec(text.slice(offset, offset + 100))?.[1] ?? '';
    return [offset, `the key ${quote(key.trim())} is given twice; keep one`];
  }
  if (reason.startsWith('nesting exceeded'))
    return [offset, `nesting is over the limit of ${MAX_NESTING} levels`];
  if (reason.startsWith('unexpected end'))
    return [offset, `${reason}; the file is cut off, or a bracket or quote is open`];
  const start = Math.max(0, text.lastIndexOf('\n', mark.position - mark.column - 2));
  const nearby = text.slice(start, offset + 3);
  for (const [habit, cause] of HABITS) {
    const at = nearby.search(habit);
    if (at >= 0) return [start + at, `not valid YAML or JSON: ${cause}`];
  }
  return [offset, `not valid YAML or JSON at column ${mark.column + 1}: ${reason}`];
}

/** The file's documents, with aliases still shared. */
export function loadYaml(source: Source, listener: NodeListener): unknown[] {
  let depth = 0;
  let lastPacked: unknown;
  const options = {
    schema: SCHEMA,
    maxDepth: MAX_NESTING,
    maxTotalMergeKeys: MAX_VALUES,
    listener(event: 'open' | 'close', state: State): void {
      if (event === 'open') {
        depth++;
        listener.open(state);
        return;
      }
      const value: unknown = state.result;
      if (depth-- > NAME_LIST_DEPTH && state.kind === 'sequence' && isList(value) && value !== lastPacked) {
        state.result = lastPacked = packed(value);
      }
      listener.close(state);
    },
  };
  try {
    return loadAll(source.text, null, options);
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const [offset, cause] = explain(source.text, error);
    throw faultAt(source.file, lineAt(source.text, offset), cause);
  }
}

/** The values in a tree, or Infinity once they pass `budget` or the limit of nesting. */
function countValues(value: unknown, budget: number, depth: number): number {
  if (typeof value !== 'object' || value === null) return 1;
  if (depth > MAX_NESTING) return Infinity;
  let count = 1;
  for (const item of isList(value) ? value : Object.values(value)) {
    count += countValues(item, budget - count, depth + 1);
    if (count > budget) return Infinity;
  }
  return count;
}

function unshared(value: unknown): unknown {
  if (isList(value)) return value.map(unshared);
  if (!isMapping(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, unshared(item)]));
}

export function parseYaml(source: Source): unknown {
  const { file } = source;
  let [values, depth, aliased] = [0, 0, false];
  const roots: number[] = [];
  const documents = loadYaml(source, {
    open(state) {
      if (depth++ === 0) roots.push(state.line + 1);
    },
    close(state) {
      depth--;
      // An alias has a value but no kind of its own.
      const alias = !state.kind && typeof state.result === 'object' && state.result !== null;
      aliased ||= alias;
      values += alias ? countValues(state.result, MAX_VALUES - values, depth) : 1;
      if (values <= MAX_VALUES) return;
      const limits = `${MAX_VALUES} values or ${MAX_NESTING} levels`;
      const cause = alias
        ? `aliases expand past the limit of ${limits}`
        : `the file is over the limit of ${limits}`;
      throw faultAt(file, state.line + 1, cause);
    },
  });
  const [first, second] = documents.flatMap((root, i) => (root === null ? [] : [i]));
  if (first === undefined) throw faultAt(file, 1, 'the file is empty but for comments');
  if (second !== undefined)
    throw faultAt(file, roots[second], 'a second document starts here; keep one a file');
  if (!aliased) return documents[first];
  // An alias inside its own anchor shows only now that the anchor is whole.
  if (countValues(documents[first], MAX_VALUES, 0) > MAX_VALUES) {
    throw faultAt(file, roots[first], 'an alias refers to a list or mapping that holds it');
  }
  return unshared(documents[first]);
}
