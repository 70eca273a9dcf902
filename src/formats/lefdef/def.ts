// A DEF file as a Design. Rows, regions and the like hold no metal, and are passed over.
import type { Design, Instance, Net, Pin, Routing } from '../../layout/design.js';
import type { Direction, Drawn } from '../../layout/layout.js';
import { placeAll } from '../../layout/network.js';
import { PER_MICROMETRE, placed, type Placement, rectOf, shift } from '../../layout/shapes.js';
import type { Source } from '../input/source.js';
import { quote } from '../plain-text.js';
import { suggest } from '../suggest.js';
import { type Catalogue, type LayerRule, placeOf, type Sketch } from './catalogue.js';
import { FloorReader } from './floor.js';
import { GeneratedVia } from './generated-via.js';
import { readOrientation, readOutline, readPoint, skipToPoint } from './geometry.js';
import { isSupplyUse, readDirection, readUse } from './lef.js';
import { readOptions, skipOption } from './options.js';
import { RoutingReader } from './routing.js';
import { skipStatement } from './statements.js';
import { Words } from './words.js';

const PASSED_OVER = [
  'PROPERTYDEFINITIONS',
  'REGIONS',
  'PINPROPERTIES',
  'BLOCKAGES',
  'SCANCHAINS',
  'GROUPS',
  'STYLES',
  'SLOTS',
  'IOTIMINGS',
];
/** The standard stops at 20000. */
const MOST_UNITS = 1e6;
const PLACED = ['PLACED', 'FIXED', 'COVER'];

/** For its placement, the room for wiring is read, and the wiring of regular nets is not. */
type Purpose = 'metal' | 'placement';

/** The wiring of every net that is read without any. */
const UNROUTED: Routing = { wires: [], vias: [], patches: [] };

interface Draft extends Net {
  isSupply: boolean;
  isClock: boolean;
  /** What USE says, if anything does. */
  supply?: boolean;
  isRegular: boolean;
  isSpecial: boolean;
}

/** A spread would overflow the stack on a via of very many cuts. */
function append(list: Drawn[], more: readonly Drawn[]): void {
  for (const shape of more) list.push(shape);
}

class DefReader {
  private readonly instances = new Map<string, Instance>();
  private readonly nets = new Map<string, Draft>();
  private readonly ports = new Map<string, Pin & { readonly shapes: Drawn[] }>();
  private readonly fills: Drawn[] = [];
  /** Connections are made last, so that sections may come in any order. */
  private readonly connections: (() => void)[] = [];
  /** Each connected pin, followed by its net. A port is its own key. */
  private readonly owners = new Map<Instance | Pin, (Pin | Draft)[]>();
  private readonly floor: FloorReader;

  constructor(
    private readonly words: Words,
    private readonly catalogue: Catalogue,
    private readonly purpose: Purpose,
  ) {
    this.floor = new FloorReader(words, catalogue);
  }

  read(): Design {
    const { words } = this;
    const naming = { divider: '/', busBits: '[]' };
    const sections = new Map<string, (name: string) => void>([
      ['VIAS', (name) => this.readVia(name)],
      ['NONDEFAULTRULES', (name) => this.readRule(name)],
      ['COMPONENTS', (name) => this.readInstance(name)],
      ['PINS', (name) => this.readPort(name)],
      ['SPECIALNETS', (name) => this.readNet(name, true)],
      ['NETS', (name) => this.readNet(name, false)],
      ['FILLS', (kind) => this.readFill(kind.toUpperCase())],
    ]);
    if (this.purpose === 'placement') sections.set('BLOCKAGES', (kind) => this.floor.readBlockage(kind));
    let name: string | undefined;
    for (let key = words.key(); key !== 'END'; key = words.key()) {
      const entry = sections.get(key);
      if (entry) this.readSection(key, entry);
      else if (key === 'BEGINEXT') words.skipPast('ENDEXT');
      else if (PASSED_OVER.includes(key)) {
        if (key === 'SLOTS') words.warn('SLOTS are not modelled; slotted metal is taken as solid');
        words.skipBlock(key);
      } else {
        if (key === 'DESIGN') name = words.next();
        else if (key === 'DIVIDERCHAR') naming.divider = this.readSigns(key, '"/"');
        else if (key === 'BUSBITCHARS') naming.busBits = this.readSigns(key, '"[]"');
        else if (key === 'UNITS' && words.takes('DISTANCE') && words.takes('MICRONS'))
          words.scale = PER_MICROMETRE / this.readUnits();
        else if (key === 'MACRO' || key === 'LAYER')
          words.fail('this is a LEF file; name the DEF file first, and give each LEF file with --lef');
        else if (!/^[A-Z]+$/.test(key)) words.fail(`expected a keyword of DEF, not ${quote(key)}`);
        else if (this.purpose === 'placement') this.floor.read(key);
        skipStatement(words, key);
      }
    }
    words.expect('DESIGN');
    while (words.takes(';'));
    if (words.peek() !== undefined) words.warn('what follows END DESIGN is ignored');
    for (const connect of this.connections) connect();
    for (const net of this.nets.values()) net.isSupply = net.supply ?? (net.isSpecial && !net.isRegular);
    const { die, tracks, blockages } = this.floor;
    return {
      file: words.source.file,
      name: name ?? words.fail('there is no DESIGN statement'),
      naming,
      instances: [...this.instances.values()],
      nets: [...this.nets.values()],
      ports: [...this.ports.values()],
      floor: { die, tracks, blockages },
      fills: this.fills,
    };
  }

  private readUnits(): number {
    const units = this.words.number();
    return units >= 1 && units <= MOST_UNITS
      ? units
      : this.words.fail(`UNITS must be from 1 to ${MOST_UNITS} a micrometre`);
  }

  /** As many as `usual` has between its quotes. */
  private readSigns(key: string, usual: string): string {
    const signs = this.words.next().replaceAll('"', '');
    return signs.length === usual.length - 2
      ? signs
      : this.words.fail(`${key} takes a value such as ${usual}, not ${quote(signs)}`);
  }

  private readSection(key: string, entry: (name: string) => void): void {
    const { words } = this;
    const stated = words.number();
    words.expect(';');
    let count = 0;
    for (; words.takes('-'); count++) entry(words.next());
    if (!words.takes('END')) words.fail(`expected - or END ${key}, not ${quote(words.next())}`);
    words.expect(key);
    if (count !== stated) words.warn(`${key} announces ${stated} entries, and has ${count}`);
  }

  /** After RECT, POLYGON or a pin's LAYER. */
  private readSketch(key: string): Sketch {
    const { words } = this;
    const [layer, place] = [words.next(), placeOf(words)];
    skipToPoint(words);
    return { ...place, layer, shapes: readOutline(words, key === 'POLYGON') };
  }

  private readVia(name: string): void {
    const [generated, sketches]: [GeneratedVia, Sketch[]] = [new GeneratedVia(this.words), []];
    readOptions(this.words, (key) =>
      key === 'RECT' || key === 'POLYGON' ? sketches.push(this.readSketch(key)) : generated.takes(key),
    );
    this.catalogue.defineVia(name, [...sketches, ...generated.sketches()]);
  }

  private readRule(name: string): void {
    const { words } = this;
    const layers = new Map<string, Pick<LayerRule, 'width' | 'extension'>>();
    readOptions(words, (key) => {
      if (key !== 'LAYER') return false;
      const layer = words.next();
      this.catalogue.layer(layer, placeOf(words));
      words.expect('WIDTH');
      const width = words.size('WIDTH');
      while (words.takes('DIAGWIDTH') || words.takes('SPACING')) words.length();
      layers.set(layer, { width, extension: words.takes('WIREEXT') ? words.size('WIREEXT') : undefined });
      return true;
    });
    this.catalogue.rules.set(name, layers);
  }

  /** The point given is where the lower left corner of the turned outline goes. */
  private readInstance(name: string): void {
    const { words } = this;
    const [macro, line] = [this.catalogue.macro(words.next(), placeOf(words)), words.line];
    if (this.instances.has(name)) words.fail(`there are two components named ${quote(name)}`);
    let placement: Placement | undefined;
    // Older versions list the nets here.
    skipOption(words);
    readOptions(words, (key) => {
      if (!PLACED.includes(key)) return false;
      const [x, y] = readPoint(words);
      const turn = readOrientation(words, [0, 0]);
      const [{ x0, y0 }] = placed(rectOf(0, 0, ...macro.size), turn);
      placement = [turn[0], turn[1], turn[2], turn[3], x - x0, y - y0];
      return true;
    });
    this.instances.set(name, { name, macro, placement, line });
  }

  private readPort(given: string): void {
    const { words, catalogue } = this;
    const [name, line] = [given.replace(/\.extra\d+(?=(\W\d+\W)?$)/, ''), words.line];
    const pin = { name, direction: 'B' as Direction, isSupply: false, shapes: [] as Drawn[] };
    const parts: { shapes: Drawn[]; placement?: Placement }[] = [{ shapes: [] }];
    let net: string | undefined;
    readOptions(words, (key) => {
      const part = parts[parts.length - 1];
      if (key === 'NET') net = words.next();
      else if (key === 'DIRECTION') pin.direction = readDirection(words);
      else if (key === 'USE') pin.isSupply = isSupplyUse(readUse(words));
      else if (key === 'PORT') parts.push({ shapes: [] });
      else if (key === 'LAYER' || key === 'POLYGON')
        append(part.shapes, catalogue.drawn([this.readSketch(key)]));
      else if (PLACED.includes(key)) part.placement = readOrientation(words, readPoint(words));
      else if (key === 'VIA') {
        const { shapes } = catalogue.via(words.next(), placeOf(words));
        skipToPoint(words);
        append(part.shapes, placeAll(shapes, shift(...readPoint(words))));
      } else return false;
      return true;
    });
    const port = this.ports.get(name) ?? pin;
    this.ports.set(name, port);
    for (const { shapes, placement } of parts) {
      if (placement) append(port.shapes, placeAll(shapes, placement));
      else if (shapes.length > 0)
        words.warn(`the pin ${quote(name)} is not placed, so its shape is left out`);
    }
    const own = net ?? words.fail(`the pin ${quote(name)} has no NET`, line);
    this.connections.push(() => {
      const draft = this.draftOf(own, line);
      if (pin.isSupply) draft.supply ??= true;
      this.connect(draft, undefined, port, line);
    });
  }

  private draftOf(name: string, line: number): Draft {
    const draft = this.nets.get(name) ?? {
      name,
      line,
      isSupply: false,
      isClock: false,
      supply: undefined,
      isRegular: false,
      isSpecial: false,
      terminals: [],
      wires: UNROUTED.wires,
      vias: UNROUTED.vias,
      patches: UNROUTED.patches,
    };
    this.nets.set(name, draft);
    return draft;
  }

  private connect(net: Draft, instance: Instance | undefined, pin: Pin, line: number): void {
    const owners = this.owners.get(instance ?? pin) ?? [];
    const other = owners.includes(pin) ? owners[owners.indexOf(pin) + 1] : undefined;
    if (other === net) return;
    if (other)
      this.words.fail(
        `the pin ${quote(pin.name)}${instance ? ` of ${quote(instance.name)}` : ''} is on both ${quote(other.name)} and ${quote(net.name)}`,
        line,
      );
    this.owners.set(instance ?? pin, owners.concat(pin, net));
    net.terminals.push({ instance, pin });
  }

  private connectNamed(net: Draft, owner: string, name: string, line: number): void {
    const missing = (what: string, known: Iterable<string>, word: string): never =>
      this.words.fail(`${what} ${quote(word)}; ${suggest(word, [...known])}`, line);
    if (owner === '*') {
      for (const instance of this.instances.values()) {
        const pin = instance.macro.pins.get(name);
        if (pin && !pin.isSupply && !this.owners.get(instance)?.includes(pin))
          this.connect(net, instance, pin, line);
      }
    } else if (owner === 'PIN' || (!this.instances.has(owner) && owner.toUpperCase() === 'PIN'))
      this.connect(
        net,
        undefined,
        this.ports.get(name.replace(/\.extra\d+/, '')) ?? missing('there is no pin', this.ports.keys(), name),
        line,
      );
    else {
      const instance =
        this.instances.get(owner) ?? missing('there is no component', this.instances.keys(), owner);
      const { pins, name: cell } = instance.macro;
      this.connect(
        net,
        instance,
        pins.get(name) ?? missing(`the cell ${quote(cell)} has no pin`, pins.keys(), name),
        line,
      );
    }
  }

  private readNet(name: string, isSpecial: boolean): void {
    const { words } = this;
    if (name === 'MUSTJOIN') return words.skipPast(';');
    const net = this.draftOf(name, words.line);
    if (net.isRegular && !isSpecial) words.fail(`there are two nets named ${quote(name)}`);
    net[isSpecial ? 'isSpecial' : 'isRegular'] = true;
    while (words.takes('(')) {
      const [owner, pin, line] = [words.next(), words.next(), words.line];
      if (words.takes('+')) words.next();
      words.expect(')');
      if (owner === 'VPIN') continue;
      // A placement can have millions of pins, too many to keep waiting, and the order of a net's does not matter there.
      if (this.purpose === 'placement' && !isSpecial && this.instances.has(owner))
        this.connectNamed(net, owner, pin, line);
      else this.connections.push(() => this.connectNamed(net, owner, pin, line));
    }
    if (!/^[+;]/.test(words.peek() ?? ';')) words.fail(`expected (, + or ; but not ${quote(words.next())}`);
    const isRouted = isSpecial || this.purpose === 'metal';
    if (isRouted && net.wires === UNROUTED.wires) Object.assign(net, { wires: [], vias: [], patches: [] });
    const routing = isRouted ? new RoutingReader(words, this.catalogue, net, isSpecial) : undefined;
    readOptions(words, (key) => {
      if (key !== 'USE') return routing ? routing.read(key) : skipOption(words);
      const use = readUse(words);
      [net.supply, net.isClock] = [isSupplyUse(use), use === 'CLOCK'];
      return true;
    });
    routing?.finish();
  }

  private readFill(kind: string): void {
    const { words, catalogue, fills } = this;
    if (kind !== 'LAYER' && kind !== 'VIA') words.fail(`a fill starts with LAYER or VIA, not ${quote(kind)}`);
    const [name, place] = [words.next(), placeOf(words)];
    while (words.takes('+')) if (words.key() === 'MASK') words.next();
    while (!words.takes(';')) {
      if (kind === 'VIA')
        append(fills, placeAll(catalogue.via(name, place).shapes, shift(...readPoint(words))));
      else
        append(
          fills,
          catalogue.drawn([{ ...place, layer: name, shapes: readOutline(words, words.key() === 'POLYGON') }]),
        );
    }
  }
}

export function readDef(source: Source, catalogue: Catalogue, purpose: Purpose = 'metal'): Design {
  return new DefReader(new Words(source), catalogue, purpose).read();
}
