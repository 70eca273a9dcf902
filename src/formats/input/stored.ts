// JSON that Greenwalk wrote itself.
import { faultAt, lineAt, type Source } from './source.js';

const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[{}[\],:]|[^\s{}[\],:"]+/g;
/** V8 gives an error's position, or else this many characters before it and as many after. */
const CONTEXT = 10;

function offsetOfError(text: string, message: string): number {
  const [, position] = /at position (\d+)/.exec(message) ?? [];
  if (position !== undefined) return Number(position);
  const [, dots, excerpt] = /, (\.\.\.)?"(.*)"(?:\.\.\.)? is not valid JSON$/s.exec(message) ?? [];
  if (excerpt === undefined) return text.length;
  return dots ? text.indexOf(excerpt) + CONTEXT : Math.max(0, excerpt.length - CONTEXT);
}

export function parseStored({ file, text }: Source, what: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const end = text.trimEnd().length;
    const offset = Math.min(end, offsetOfError(text, String(error)));
    const column = offset - text.lastIndexOf('\n', offset - 1);
    const cause = offset === end ? 'it has been cut short' : `at column ${column} it is not JSON`;
    throw faultAt(file, lineAt(text, offset), `not ${what}: ${cause}`);
  }
}

/** The line of the value at `path` in valid JSON, or of its nearest parent that is there. */
export function lineOfStored({ text }: Source, path: readonly PropertyKey[]): number {
  /** The index or key in each open list or mapping. A mapping has none until its next key is read. */
  const steps: (string | number | undefined)[] = [];
  let offset = 0;
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    const last = steps.length - 1;
    const step = steps.at(-1);
    if (token === ']' || token === '}') steps.pop();
    else if (token === ',') steps[last] = typeof step === 'number' ? step + 1 : undefined;
    else if (last >= 0 && step === undefined) steps[last] = token.slice(1, -1);
    else if (token !== ':') {
      if (steps.every((each, k) => each === path[k])) offset = index;
      if (token === '[' || token === '{') steps.push(token === '[' ? 0 : undefined);
    }
  }
  return lineAt(text, offset);
}

/** The cause of a fault that a schema has no words of its own for. */
export function wordStored({ input }: { readonly input?: unknown }): string {
  return input === undefined ? 'it is missing' : 'it is of the wrong kind';
}
