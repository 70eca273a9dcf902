// A LEF file's layers, vias, rules and cells. What bears only on design rules is passed over.
import type { Vertex } from '../../../solvers/structure/structure.js';
import type { Macro, Pin } from '../../layout/design.js';
import type { Direction, Drawn } from '../../layout/layout.js';
import { placeAll } from '../../layout/network.js';
import { polygonOf, trackOf } from '../../layout/outlines.js';
import { hasArea, PER_MICROMETRE, placed, type Placement, rectOf, shift } from '../../layout/shapes.js';
import { isNumeral } from '../input/numeral.js';
import type { Source } from '../input/source.js';
import { quote } from '../plain-text.js';
import { type Catalogue, type LayerRule, once, placeOf, type Sketch } from './catalogue.js';
import { GeneratedVia } from './generated-via.js';
import { skipStatement } from './statements.js';
import { Words } from './words.js';

/** Blocks that end with END and their keyword, or with END and their name. */
const KEYED = ['UNITS', 'PROPERTYDEFINITIONS', 'SPACING', 'NOISETABLE', 'CORRECTIONTABLE', 'IRDROP'];
const NAMED = ['SITE', 'VIARULE', 'ARRAY'];
const ONLY_IN_DEF = ['DESIGN', 'DIEAREA', 'COMPONENTS'];

const USES = ['SIGNAL', 'POWER', 'GROUND', 'CLOCK', 'ANALOG', 'TIEOFF', 'SCAN', 'RESET', 'DATA'];
const TYPES = ['ROUTING', 'CUT', 'MASTERSLICE', 'OVERLAP', 'IMPLANT', 'VIRTUAL'];
const DIRECTIONS = ['HORIZONTAL', 'VERTICAL', 'DIAG45', 'DIAG135'];
const SHAPES = ['RECT', 'POLYGON', 'PATH', 'VIA'];
const BESIDE_SHAPES = ['CLASS', 'PROPERTY', 'RESISTANCE', 'FOREIGN'];
/** From this version on, END LIBRARY may be left out. */
const OPEN_ENDED = 5.6;

export function readUse(words: Words): string {
  return words.choice('USE', USES);
}

export function readDirection(words: Words): Direction {
  const word = words.choice('DIRECTION', ['INPUT', 'OUTPUT', 'INOUT', 'FEEDTHRU']);
  words.takes('TRISTATE');
  return word === 'INPUT' ? 'I' : word === 'OUTPUT' ? 'O' : 'B';
}

export function isSupplyUse(word: string): boolean {
  return word === 'POWER' || word === 'GROUND';
}

/** Hands each statement's keyword to `read`, up to END and the name. It skips those for which that is false. */
function readBlock(words: Words, name: string | undefined, read: (key: string) => unknown): void {
  for (let key = words.key(); key !== 'END'; key = words.key())
    if (key !== ';' && read(key) === false) skipStatement(words, key);
  if (name !== undefined && words.next() !== name) words.fail(`expected END ${name}`);
}

function readLayer(words: Words, name: string): LayerRule {
  const rule: { -readonly [K in keyof LayerRule]: LayerRule[K] } = { type: '' };
  readBlock(words, name, (key) => {
    if (key === 'TYPE') rule.type = words.choice(key, TYPES);
    // A table of current densities has a WIDTH of its own.
    else if (key === 'WIDTH') rule.width ??= words.size(key);
    else if (key === 'DIRECTION') rule.isVertical = words.choice(key, DIRECTIONS) === 'VERTICAL';
    else if (key === 'AREA' && isNumeral(words.peek()))
      rule.leastArea = words.amount(key) * PER_MICROMETRE ** 2;
    else if (key === 'PITCH' && isNumeral(words.peek())) {
      const first = words.size(key);
      rule.pitches = [first, isNumeral(words.peek()) ? words.size(key) : first];
    } else if (key === 'WIREEXTENSION') rule.extension = words.size(key);
    else if (key === 'RESISTANCE' && rule.type !== 'ROUTING' && !words.sees('RPERSQ'))
      rule.ohms = words.amount(key);
    else if (key.endsWith('CURRENTDENSITY') && words.next() && !isNumeral(words.peek()))
      words.skipPast('TABLEENTRIES');
    return false;
  });
  if (rule.type === 'ROUTING' && rule.width === 0) words.fail(`the layer ${quote(name)} has a WIDTH of 0`);
  return rule;
}

function readPoints(words: Words): Vertex[] {
  const points: Vertex[] = [];
  while (words.takes('(') || isNumeral(words.peek())) {
    points.push([words.length(), words.length()]);
    words.takes(')');
  }
  return points;
}

/** One placement, or a grid of them. */
export function readRepeats(words: Words): Placement[] {
  if (!words.takes('DO')) return [shift(0, 0)];
  const columns = words.count();
  words.expect('BY');
  const rows = words.count();
  words.expect('STEP');
  const [dx, dy] = [words.length(), words.length()];
  if (rows * columns > 1e6) words.fail('an array has over a million members');
  for (const reach of [dx * (columns - 1), dy * (rows - 1)]) words.bounded(reach, "an array's side");
  // With no step, the members would all lie on the first.
  const [across, up] = [dx === 0 ? 1 : columns, dy === 0 ? 1 : rows];
  return Array.from({ length: across * up }, (_, i) => shift(dx * (i % across), dy * Math.floor(i / across)));
}

/** The shapes of a via, a port or an obstruction. */
class Geometry {
  readonly sketches: Sketch[] = [];
  private readonly vias: (() => readonly Drawn[])[] = [];
  private layer?: string;
  private width?: number;

  constructor(
    private readonly words: Words,
    private readonly catalogue: Catalogue,
  ) {}

  /** False for a statement that is not of shapes. */
  read(key: string): boolean {
    const { words } = this;
    if (key === 'LAYER') {
      [this.layer, this.width] = [words.next(), undefined];
      // Rules for spacing may follow.
      return SHAPES.some((shape) => words.sees(shape)) && words.fail(`a ; is missing before ${words.next()}`);
    }
    if (key === 'WIDTH') this.width = words.size(key);
    else if (SHAPES.includes(key)) this.readShape(key);
    else {
      if (!BESIDE_SHAPES.includes(key)) words.warnOnce(`${quote(key)} is no kind of shape, and is ignored`);
      return false;
    }
    words.expect(';');
    return true;
  }

  private readShape(key: string): void {
    const { words, catalogue } = this;
    while (words.takes('ITERATE') || (words.takes('MASK') && words.next()));
    const [place, points] = [placeOf(words), readPoints(words)];
    const fewest = key === 'POLYGON' ? 3 : key === 'RECT' ? 2 : 1;
    if (points.length < fewest || (key === 'RECT' && points.length > 2))
      words.fail(`${key} needs ${2 * fewest} numbers${key === 'RECT' ? '' : ' or more'}`);
    if (key === 'VIA') {
      const [name, repeats, [[x, y]]] = [words.next(), readRepeats(words), points];
      this.vias.push(() =>
        repeats.flatMap((repeat) =>
          placeAll(catalogue.via(name, place).shapes, shift(x + repeat[4], y + repeat[5])),
        ),
      );
      return;
    }
    const layer = this.layer ?? words.fail(`${key} comes before any LAYER`);
    const width =
      key === 'PATH'
        ? (this.width ?? catalogue.layer(layer, place).width ?? words.fail('PATH has no WIDTH'))
        : 0;
    const shapes =
      key === 'RECT'
        ? [rectOf(...points[0], ...points[1])]
        : key === 'POLYGON'
          ? polygonOf(points)
          : trackOf(points, width, [width / 2, width / 2]);
    const repeats = readRepeats(words);
    this.sketches.push({
      ...place,
      layer,
      shapes: repeats.flatMap((repeat) => shapes.filter(hasArea).flatMap((shape) => placed(shape, repeat))),
    });
  }

  drawn([x, y]: Vertex): readonly Drawn[] {
    return placeAll(
      [...this.catalogue.drawn(this.sketches), ...this.vias.flatMap((via) => via())],
      shift(x, y),
    );
  }
}

function readVia(words: Words, catalogue: Catalogue): void {
  const name = words.next();
  const [geometry, generated] = [new Geometry(words, catalogue), new GeneratedVia(words)];
  readBlock(
    words,
    name,
    (key) =>
      ['DEFAULT', 'GENERATED', 'TOPOFSTACKONLY'].includes(key) || generated.takes(key) || geometry.read(key),
  );
  catalogue.defineVia(name, [...geometry.sketches, ...generated.sketches()]);
}

function readRule(words: Words, catalogue: Catalogue): void {
  const name = words.next();
  const layers = new Map<string, LayerRule>();
  readBlock(words, name, (key) => {
    if (key === 'VIA') return readVia(words, catalogue);
    if (key === 'SPACING') return words.skipBlock(key);
    const layer = key === 'LAYER' && words.next();
    return layer && layers.set(layer, readLayer(words, layer));
  });
  catalogue.rules.set(name, layers);
}

function readPin(words: Words, catalogue: Catalogue): (origin: Vertex) => Pin {
  const name = words.next();
  const geometry = new Geometry(words, catalogue);
  let [direction, isSupply]: [Direction, boolean] = ['I', false];
  readBlock(words, name, (key) => {
    if (key === 'PORT') return readBlock(words, undefined, (inner) => geometry.read(inner));
    if (key === 'DIRECTION') direction = readDirection(words);
    else if (key === 'USE') isSupply = isSupplyUse(readUse(words));
    return false;
  });
  return (origin) => ({ name, direction, isSupply, shapes: geometry.drawn(origin) });
}

function readMacro(words: Words, catalogue: Catalogue): void {
  const [name, line] = [words.next(), words.line];
  const [pins, obstructions]: [((origin: Vertex) => Pin)[], Geometry] = [[], new Geometry(words, catalogue)];
  let origin: Vertex = [0, 0];
  let size: Vertex | undefined;
  readBlock(words, name, (key) => {
    if (key === 'PIN') return pins.push(readPin(words, catalogue));
    if (key === 'OBS' || key === 'DENSITY')
      return readBlock(words, undefined, (inner) => key === 'OBS' && obstructions.read(inner));
    if (key === 'TIMING') return words.skipBlock(key);
    if (key === 'ORIGIN') origin = readPoints(words).at(0) ?? words.fail('ORIGIN needs two numbers');
    else if (key === 'SIZE') size = [words.size(key), (words.expect('BY'), words.size(key))];
    return false;
  });
  const macro = (): Macro => ({
    name,
    size: size ?? words.fail(`the cell ${quote(name)} has no SIZE`, line),
    pins: new Map(pins.map((pin) => pin(origin)).map((pin) => [pin.name, pin])),
    obstructions: obstructions.drawn(origin),
  });
  catalogue.macros.set(name, once(macro));
}

/** A later definition of a name replaces an earlier one, but a layer keeps its first. */
export function readLef(source: Source, catalogue: Catalogue): void {
  const words = new Words(source);
  words.scale = PER_MICROMETRE;
  let needsEnd = false;
  while (words.peek() !== undefined) {
    const key = words.key();
    if (key === 'VERSION') needsEnd = Number(words.peek()) < OPEN_ENDED;
    else if (key === 'END') needsEnd = false;
    if (key === 'MACRO') readMacro(words, catalogue);
    else if (key === 'VIA') readVia(words, catalogue);
    else if (key === 'NONDEFAULTRULE') readRule(words, catalogue);
    else if (key === 'LAYER') {
      const name = words.next();
      const rule = readLayer(words, name);
      if (!catalogue.layers.has(name)) catalogue.layers.set(name, rule);
    } else if (KEYED.includes(key) || NAMED.includes(key))
      words.skipBlock(NAMED.includes(key) ? words.next() : key);
    else if (ONLY_IN_DEF.includes(key)) words.fail(`${key} belongs in a DEF file, and --lef takes LEF files`);
    else if (key === 'END') words.expect('LIBRARY');
    else if (key === 'BEGINEXT') words.skipPast('ENDEXT');
    else if (!/^([A-Z]+|;)$/.test(key)) words.fail(`expected a keyword of LEF, not ${quote(key)}`);
    else if (key !== ';') skipStatement(words, key);
  }
  if (needsEnd)
    words.warn('the file ends with no END LIBRARY, which its VERSION requires; it may have been cut short');
}
