// The fast path for documents: V8's JSON parser, wherever it loses nothing.
import { MAX_NESTING, MAX_VALUES } from './limits.js';
import { faultAt, lineAt, type Source } from './source.js';
import { isList, isMapping } from './tree.js';

const [QUOTE, COMMA, COLON, BACKSLASH] = [0x22, 0x2c, 0x3a, 0x5c];
const [OPEN_LIST, CLOSE_LIST, OPEN_MAPPING, CLOSE_MAPPING] = [0x5b, 0x5d, 0x7b, 0x7d];

/** JSON.parse would turn a bare name such as `1.50` into another, `1.5`. */
const BARE_NAME = /"name"\s*:\s*[^"\s]|"masters"\s*:\s*\[(?:\s*"(?:[^"\\]|\\.)*"\s*,)*\s*[^"\s\]]/;

/** Counts the keys as written, and refuses a text past the limits before any of it is built. */
function survey({ file, text }: Source): number {
  let [keys, values, depth] = [0, 0, 0];
  for (let at = 0; at < text.length; at++) {
    const c = text.charCodeAt(at);
    if (c === QUOTE) {
      for (at++; at < text.length && text.charCodeAt(at) !== QUOTE; at++) {
        if (text.charCodeAt(at) === BACKSLASH) at++;
      }
    } else if (c === COLON) keys++;
    else if (c === CLOSE_LIST || c === CLOSE_MAPPING) depth--;
    else if (c === COMMA || c === OPEN_LIST || c === OPEN_MAPPING) {
      if (c !== COMMA && ++depth > MAX_NESTING) {
        throw faultAt(file, lineAt(text, at), `nesting is over the limit of ${MAX_NESTING} levels`);
      }
      if (++values > MAX_VALUES) {
        throw faultAt(file, lineAt(text, at), `the file is over the limit of ${MAX_VALUES} values`);
      }
    }
  }
  return keys;
}

function countKeys(value: unknown): number {
  let keys = 0;
  if (isList(value)) {
    for (const item of value) if (typeof item === 'object') keys += countKeys(item);
  } else if (isMapping(value)) {
    for (const key in value) keys += 1 + countKeys(value[key]);
  }
  return keys;
}

/**
 * Returns nothing for a text that is not JSON, that repeats a key or that has a bare name.
 * The YAML parser then reads it, or says what is wrong and where.
 */
export function parseJson(source: Source): unknown {
  if (!/^\s*\{\s*"/.test(source.text)) return undefined;
  const keysWritten = survey(source);
  if (BARE_NAME.test(source.text)) return undefined;
  let root: unknown;
  try {
    root = JSON.parse(source.text);
  } catch {
    return undefined;
  }
  return countKeys(root) === keysWritten ? root : undefined;
}
