// The statements of one cap3d section, as `key value` or `key(x,y,z)`.
import { MAX_COORDINATE, overLimit } from '../input/limits.js';
import { isNumeral, NUMERAL } from '../input/numeral.js';
import { faultAt, located, type Source } from '../input/source.js';
import { quote } from '../plain-text.js';
import { nearest } from '../suggest.js';
import type { Section, Statement } from './sections.js';

export type Vector = readonly [x: number, y: number, z: number];

const BLOCK_KEYS = ['name', 'layer', 'basepoint', 'v1', 'v2', 'hvector'];

const KEYS: Readonly<Record<string, readonly string[]>> = {
  window: ['name', 'v1', 'v2', 'dirichlet', 'neumann'],
  plate_medium: ['name', 'diel', 'z_top'],
  medium: ['name', 'diel'],
  conductor: ['name'],
  block: BLOCK_KEYS,
  poly: BLOCK_KEYS,
};

const VECTOR = new RegExp(String.raw`^\(\s*(${NUMERAL})\s*,\s*(${NUMERAL})\s*,\s*(${NUMERAL})\s*\)$`);
const KEY_END = /[\s(]|$/;

export class Fields {
  private readonly values = new Map<string, Statement>();

  /** `warned` holds the unknown keys that this file has been warned of. */
  constructor(
    private readonly source: Source,
    readonly section: Section,
    warned: Set<string>,
  ) {
    const { tag, statements } = section;
    const known = KEYS[tag] ?? [];
    for (const { line, text } of statements) {
      const end = text.search(KEY_END);
      const key = text.slice(0, end).toLowerCase();
      if (known.includes(key)) {
        if (this.values.has(key))
          throw faultAt(source.file, line, `${key} is given twice in this <${tag}>; keep one`);
        this.values.set(key, { line, text: text.slice(end).trimStart() });
      } else if (!warned.has(key)) {
        const unknown = `unknown keyword ${quote(key || text)} in <${tag}>`;
        const likely = nearest(key, known);
        if (likely) throw faultAt(source.file, line, `${unknown}; did you mean ${quote(likely)}?`);
        source.onWarning(located(source.file, line, `${unknown} is ignored`));
        warned.add(key);
      }
    }
  }

  has(key: string): boolean {
    return this.values.has(key);
  }

  text(key: string): string {
    return this.values.get(key)?.text || this.fail(`this <${this.section.tag}> has no ${key}`, key);
  }

  number(key: string): number {
    const text = this.text(key);
    if (isNumeral(text)) return this.bounded(text, key);
    return this.fail(`${key} takes one number, with a point for decimals, not ${quote(text)}`, key);
  }

  vector(key: string): Vector {
    const text = this.text(key);
    const match = VECTOR.exec(text);
    if (!match) this.fail(`${key} takes three numbers, (x,y,z), not ${quote(text)}`, key);
    return [this.bounded(match[1], key), this.bounded(match[2], key), this.bounded(match[3], key)];
  }

  /** Reports at the key's line, or else at the section's. */
  fail(message: string, key = ''): never {
    throw faultAt(this.source.file, (this.values.get(key) ?? this.section).line, message);
  }

  private bounded(numeral: string, key: string): number {
    const value = Number(numeral);
    return Math.abs(value) <= MAX_COORDINATE ? value : this.fail(`${key}: ${overLimit(value)}`, key);
  }
}
