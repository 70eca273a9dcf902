// A via given by a rule's parameters, which LEF and DEF spell alike.
import { rectOf, type Shape } from '../../layout/shapes.js';
import { placeOf, type Sketch } from './catalogue.js';
import type { Words } from './words.js';

const LENGTHS = new Map([
  ['CUTSIZE', 2],
  ['CUTSPACING', 2],
  ['ENCLOSURE', 4],
  ['ORIGIN', 2],
  ['OFFSET', 4],
]);

/** From the bottom up, `2_F0_1_R3A` is two rows of F0 and one of AAA. Each digit stands for four cuts from the left. */
function rowsOf(words: Words, pattern: string): string[] {
  if (!/^([\dA-F]{1,3}_([\dA-F]|R[\dA-F]{2})+(_|$))+$/i.test(pattern))
    words.fail('PATTERN must be counts and rows in hexadecimal, joined by _');
  const bits = (digit: string): string => parseInt(digit, 16).toString(2).padStart(4, '0');
  return [...pattern.matchAll(/(\w+?)_([^_]+)_?/g)].flatMap(([, count, row]) =>
    Array<string>(parseInt(count, 16)).fill(
      row
        .replace(/R(.)(.)/gi, (_, times: string, digit: string) => digit.repeat(parseInt(times, 16)))
        .replace(/./g, bits),
    ),
  );
}

export class GeneratedVia {
  private readonly lengths = new Map<string, number[]>();
  private layers?: string[];
  private counts = [1, 1];
  private pattern?: string[];
  private isUsed = false;

  constructor(private readonly words: Words) {}

  /** Reads the values after a keyword, if it is a parameter. */
  takes(key: string): boolean {
    const { words } = this;
    const count = LENGTHS.get(key);
    if (count)
      this.lengths.set(
        key,
        Array.from({ length: count }, () => (key.startsWith('CUT') ? words.size(key) : words.length())),
      );
    else if (key === 'LAYERS') this.layers = [words.next(), words.next(), words.next()];
    else if (key === 'ROWCOL') this.counts = [words.count(), words.count()];
    else if (key === 'PATTERN') this.pattern = rowsOf(words, words.next());
    else if (key === 'VIARULE') words.next();
    else return false;
    return (this.isUsed = true);
  }

  sketches(): Sketch[] {
    if (!this.isUsed) return [];
    const missing = (key: string): never => this.words.fail(`a via made by a rule needs ${key}`);
    const [[width, height], [gapX, gapY], enclosure] = ['CUTSIZE', 'CUTSPACING', 'ENCLOSURE'].map(
      (key) => this.lengths.get(key) ?? missing(key),
    );
    const [[x, y], offset] = ['ORIGIN', 'OFFSET'].map((key) => this.lengths.get(key) ?? [0, 0, 0, 0]);
    const [rows, columns] = this.counts;
    if (rows * columns > 1e6) this.words.fail('a via has over a million cuts');
    const [halfX, halfY] = [(columns * (width + gapX) - gapX) / 2, (rows * (height + gapY) - gapY) / 2];
    this.words.bounded(2 * Math.max(halfX, halfY), "a via's width");
    if (width * height === 0) this.words.fail('CUTSIZE must be above 0');
    const cuts: Shape[] = [];
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) {
        const [left, bottom] = [x - halfX + column * (width + gapX), y - halfY + row * (height + gapY)];
        if (!this.pattern || this.pattern.at(row)?.[column] === '1')
          cuts.push(rectOf(left, bottom, left + width, bottom + height));
      }
    }
    const pad = (k: number): Shape[] => {
      const [cx, cy, dx, dy] = [
        x + offset[k],
        y + offset[k + 1],
        halfX + enclosure[k],
        halfY + enclosure[k + 1],
      ];
      return [rectOf(cx - dx, cy - dy, cx + dx, cy + dy)];
    };
    return (this.layers ?? missing('LAYERS')).map((layer, i) => ({
      ...placeOf(this.words),
      layer,
      shapes: i === 1 ? cuts : pad(i),
    }));
  }
}
