// The wires, vias and patches of a net in a DEF file.
import type { Vertex } from '../../../solvers/structure/structure.js';
import type { Routing } from '../../layout/design.js';
import { compose, hasArea, type Placement, rectOf, type Shape, shift } from '../../layout/shapes.js';
import { quote } from '../plain-text.js';
import { type Catalogue, placeOf, type WireRule } from './catalogue.js';
import {
  openPoint,
  readOrientation,
  readOutline,
  readPoint,
  seesOrientation,
  skipToPoint,
} from './geometry.js';
import { readRepeats } from './lef.js';
import type { Words } from './words.js';

const WIRING = ['ROUTED', 'FIXED', 'COVER', 'NOSHIELD', 'SHIELD'];
const END_OF_PATH = /^(NEW|;|\+.*|-)$/i;

/** A point of a path, and how many of the path's wires end there. */
interface Stop {
  readonly at: Vertex;
  readonly extension?: number;
  wires: number;
}

/** Reads one entry of NETS or SPECIALNETS. A net's rule may come after its wiring, so widths are settled by `finish`. */
export class RoutingReader {
  private rule?: WireRule;
  private readonly pending: (() => void)[] = [];

  constructor(
    private readonly words: Words,
    private readonly catalogue: Catalogue,
    private readonly routing: Routing,
    private readonly isSpecial: boolean,
  ) {}

  /** Reads what follows a keyword. False if that is not one of wiring. */
  read(key: string): boolean {
    const { words, catalogue } = this;
    if (key === 'NONDEFAULTRULE') this.rule = catalogue.rule(words.next(), placeOf(words));
    else if (key === 'SUBNET') while (!words.sees('+') && !words.sees(';')) this.read(words.key());
    else if (key === 'RECT' || key === 'POLYGON') {
      const layer = words.next();
      skipToPoint(words);
      this.addPatch(layer, readOutline(words, key === 'POLYGON'));
    } else if (key === 'VIA') {
      const master = catalogue.via(words.next(), placeOf(words));
      if (words.takes('+') && words.takes('MASK')) words.next();
      const turn = this.readTurn([0, 0]);
      for (let at: Vertex | undefined; words.sees('(');)
        this.routing.vias.push({ master, placement: compose(shift(...(at = readPoint(words, at))), turn) });
    } else if (WIRING.includes(key)) {
      if (key === 'SHIELD') words.next();
      if (words.sees('+')) return true;
      do this.readPath();
      while (words.takes('NEW'));
    } else return false;
    return true;
  }

  finish(): void {
    for (const add of this.pending) add();
  }

  private addPatch(layer: string, shapes: readonly Shape[]): void {
    for (const patch of this.catalogue.drawn([{ ...placeOf(this.words), layer, shapes }]))
      this.routing.patches.push(patch);
  }

  /** By default a wire runs on by half its width. A special one does so only where it bends. */
  private addWire(
    layer: string,
    given: number | undefined,
    taper: WireRule | undefined,
    from: Stop,
    to: Stop,
  ): void {
    const place = placeOf(this.words);
    const [stratum, usual] = [this.catalogue.stratum(layer, place), this.catalogue.layer(layer, place)];
    from.wires++;
    to.wires++;
    this.pending.push(() => {
      const rule = (taper ?? this.rule)?.get(layer) ?? usual;
      const width =
        given ?? rule.width ?? this.words.fail(`no LEF file gives ${quote(layer)} a WIDTH`, place.line);
      const extensions = [from, to].map(
        ({ extension, wires }) =>
          extension ?? (this.isSpecial ? (wires - 1) * (width / 2) : (rule.extension ?? width / 2)),
      );
      if (width === 0 && !this.isSpecial)
        this.words.fail(`wires on ${quote(layer)} have a WIDTH of 0`, place.line);
      if (stratum && width > 0)
        this.routing.wires.push({ stratum, from: from.at, to: to.at, width, extensions });
    });
  }

  private readTurn(at: Vertex): Placement {
    return seesOrientation(this.words) ? readOrientation(this.words, at) : shift(...at);
  }

  private readPath(): void {
    const { words, catalogue, routing, isSpecial } = this;
    let layer = words.next();
    catalogue.stratum(layer, placeOf(words));
    const given = isSpecial ? words.size("a wire's width") : undefined;
    let taper: WireRule | undefined;
    while (!words.sees('(')) {
      const key = words.key();
      if (key === 'TAPER') taper = new Map();
      else if (key === 'TAPERRULE') taper = catalogue.rule(words.next(), placeOf(words));
      else if (key === 'STYLE')
        words.fail('wires with a STYLE are not modelled; write the design without styles');
      else if (key === 'SHAPE' || key === 'MASK') words.next();
      else if (key !== '+') words.fail(`expected a point, not ${quote(key)}`);
    }
    let last: Stop | undefined;
    for (let word = words.peek(); !END_OF_PATH.test(word ?? ''); word = words.peek()) {
      if (word === '(') {
        const next: Stop = {
          at: openPoint(words, last?.at),
          extension: words.sees(')') ? undefined : words.size("a wire's extension"),
          wires: 0,
        };
        words.expect(')');
        if (last) this.addWire(layer, given, taper, last, next);
        last = next;
      } else if (words.takes('MASK')) words.next();
      else if (words.takes('VIRTUAL')) last = { at: readPoint(words, last?.at), wires: 0 };
      else if (words.takes('RECT')) {
        const [x, y] = last?.at ?? [0, 0];
        words.expect('(');
        this.addPatch(
          layer,
          [rectOf(x + words.length(), y + words.length(), x + words.length(), y + words.length())].filter(
            hasArea,
          ),
        );
        words.expect(')');
      } else {
        const master = catalogue.via(words.next(), placeOf(words));
        const placement = this.readTurn(last?.at ?? [0, 0]);
        for (const repeat of readRepeats(words))
          routing.vias.push({ master, placement: compose(repeat, placement) });
        if (END_OF_PATH.test(words.peek() ?? '')) continue;
        [layer, last] = [catalogue.beyond(master, layer), last && { at: last.at, wires: 0 }];
        taper = undefined;
      }
    }
  }
}
