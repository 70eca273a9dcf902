// A DEF file's die, tracks and routing blockages.
import type { Floor } from '../../layout/design.js';
import type { Drawn } from '../../layout/layout.js';
import { quote } from '../plain-text.js';
import { type Catalogue, placeOf } from './catalogue.js';
import { readOutline } from './geometry.js';
import type { Words } from './words.js';

export class FloorReader implements Floor {
  die?: readonly number[];
  readonly tracks: Floor['tracks'][number][] = [];
  readonly blockages: Drawn[] = [];

  constructor(
    private readonly words: Words,
    private readonly catalogue: Catalogue,
  ) {}

  /** After a statement's keyword. It leaves the semicolon. */
  read(key: string): void {
    const { words } = this;
    if (key === 'DIEAREA') {
      const points: number[][] = [];
      for (; words.takes('('); words.expect(')')) points.push([words.length(), words.length()]);
      if (!words.sees(';')) words.fail(`expected a point or ; but not ${quote(words.next())}`);
      if (points.length > 1)
        this.die = [Math.min, Math.max].flatMap((pick) =>
          [0, 1].map((axis) => pick(...points.map((point) => point[axis]))),
        );
    } else if (key === 'TRACKS') {
      const isVertical = words.choice(key, ['X', 'Y']) === 'X';
      words.length();
      words.expect('DO');
      words.number();
      words.expect('STEP');
      const pitch = words.size('STEP');
      while (!words.sees(';')) {
        if (words.sees('TRACKS')) words.fail('a ; is missing before the next TRACKS');
        const metal = this.catalogue.metal(words.next());
        if (metal) this.tracks.push({ metal, isVertical, pitch });
      }
    }
  }

  /** After the entry's first word. Blockages of placement, fill and slots leave the tracks free. */
  readBlockage(kind: string): void {
    const { words } = this;
    if (kind.toUpperCase() !== 'LAYER') return words.skipPast(';');
    const [layer, place] = [words.next(), placeOf(words)];
    for (let key = words.key(), blocks = true; key !== ';'; key = words.key()) {
      if (key === 'FILLS' || key === 'SLOTS') blocks = false;
      if (blocks && (key === 'RECT' || key === 'POLYGON'))
        this.blockages.push(
          ...this.catalogue.drawn([{ ...place, layer, shapes: readOutline(words, key === 'POLYGON') }]),
        );
    }
  }
}
