// A GDSII stream as cells of elements, in its own database units.
import type { Vertex } from '../../../solvers/structure/structure.js';
import { faultAt } from '../input/source.js';

const RECORD = {
  units: 0x03,
  endLibrary: 0x04,
  cellName: 0x06,
  endCell: 0x07,
  layer: 0x0d,
  datatype: 0x0e,
  width: 0x0f,
  points: 0x10,
  endElement: 0x11,
  referenceName: 0x12,
  columnsAndRows: 0x13,
  textType: 0x16,
  text: 0x19,
  transform: 0x1a,
  magnification: 0x1b,
  angle: 0x1c,
  pathType: 0x21,
  boxType: 0x2e,
  firstExtension: 0x30,
  lastExtension: 0x31,
} as const;

/** The records that begin an element, and the fewest points that each needs. */
const KINDS = new Map<number, readonly [Element['kind'], number]>([
  [0x08, ['polygon', 3]],
  [0x09, ['path', 1]],
  [0x0a, ['reference', 1]],
  [0x0b, ['array', 3]],
  [0x0c, ['text', 1]],
  [0x2d, ['polygon', 4]],
]);

/** An element for connectivity, which draws nothing. */
const NODE = 0x15;
const PATH_TYPES = [0, 1, 2, 4];
/** In metres. */
const [FINEST_UNIT, COARSEST_UNIT] = [1e-15, 1e-3];

const REFLECTED = 0x8000;
const ABSOLUTE = 0x0006;

export interface Element {
  readonly kind: 'polygon' | 'path' | 'reference' | 'array' | 'text';
  layer: number;
  datatype: number;
  points: Vertex[];
  /** A label's text, or the cell referred to. */
  name: string;
  width: number;
  pathType: number;
  readonly extensions: number[];
  counts: readonly number[];
  /** In x, before it is turned. */
  isReflected: boolean;
  magnification: number;
  degrees: number;
}

export interface Stream {
  /** Metres in a database unit. */
  readonly unit: number;
  readonly cells: ReadonlyMap<string, readonly Element[]>;
}

export function isStream(bytes: Buffer): boolean {
  return bytes.length >= 4 && bytes.readUInt32BE(0) === 0x00060002;
}

/** A sign, a power of 16 less 64, and 56 bits of fraction. */
function realAt(data: Buffer, at: number): number {
  const fraction = (data.readUIntBE(at + 1, 3) * 2 ** 32 + data.readUInt32BE(at + 4)) / 2 ** 56;
  return (data[at] & 0x80 ? -1 : 1) * fraction * 16 ** ((data[at] & 0x7f) - 64);
}

function textOf(data: Buffer): string {
  return data.toString().replace(/\0+$/, '');
}

function fill(element: Element, type: number, data: Buffer): void {
  if (type === RECORD.layer) element.layer = data.readUInt16BE();
  else if (type === RECORD.datatype || type === RECORD.textType || type === RECORD.boxType)
    element.datatype = data.readUInt16BE();
  else if (type === RECORD.points)
    for (let at = 0; at < data.length; at += 8)
      element.points.push([data.readInt32BE(at), data.readInt32BE(at + 4)]);
  else if (type === RECORD.referenceName || type === RECORD.text) element.name = textOf(data);
  else if (type === RECORD.width) element.width = Math.abs(data.readInt32BE());
  else if (type === RECORD.pathType) element.pathType = data.readInt16BE();
  else if (type === RECORD.firstExtension || type === RECORD.lastExtension)
    element.extensions[type - RECORD.firstExtension] = data.readInt32BE();
  else if (type === RECORD.columnsAndRows) element.counts = [data.readUInt16BE(), data.readUInt16BE(2)];
  else if (type === RECORD.transform) element.isReflected = (data.readUInt16BE() & REFLECTED) !== 0;
  else if (type === RECORD.magnification) element.magnification = realAt(data, 0);
  else if (type === RECORD.angle) element.degrees = realAt(data, 0);
}

/** What a whole element may not be. One with no layer record has the layer -1. */
function faultOf({
  kind,
  layer,
  points,
  name,
  counts,
  pathType,
  magnification,
}: Element): string | undefined {
  const isReference = kind === 'reference' || kind === 'array';
  if (isReference ? name === '' : layer < 0) return isReference ? 'names no cell' : 'has no layer';
  if (isReference && points.length > (kind === 'array' ? 3 : 1)) return 'has too many points';
  if (kind === 'array' && counts.includes(0)) return 'has no columns or no rows';
  if (isReference && !(magnification > 0)) return `is magnified ${magnification} times`;
  if (kind === 'path' && !PATH_TYPES.includes(pathType)) return `has the unknown type ${pathType}`;
  return undefined;
}

export function readStream(file: string, bytes: Buffer): Stream {
  const cells = new Map<string, Element[]>();
  let [unit, fewest, at] = [NaN, 0, 0];
  let cell: Element[] | undefined;
  let element: Element | undefined;
  let isInNode = false;
  const fail = (cause: string): never => {
    throw faultAt(file, undefined, `at byte ${at}: ${cause}`);
  };
  for (let length; ; at += length) {
    length = at + 4 <= bytes.length ? bytes.readUInt16BE(at) : Infinity;
    if (at + length > bytes.length) fail('the file ends before its last record; it may have been cut short');
    if (length < 4) fail('a record has no length; the file is damaged');
    const [type, data] = [bytes[at + 2], bytes.subarray(at + 4, at + length)];
    const [kind, needed = 0] = KINDS.get(type) ?? [];
    const isOuter = type === RECORD.cellName || type === RECORD.endCell || type === RECORD.endLibrary;
    if (element && (kind ?? isOuter)) fail(`the ${element.kind} before this has no end; the file is damaged`);
    if (cell && isOuter && type !== RECORD.endCell)
      fail('the cell before this has no end; the file is damaged');
    if (type === RECORD.endLibrary) break;
    try {
      if (kind) {
        element = {
          kind,
          layer: -1,
          datatype: 0,
          points: [],
          name: '',
          width: 0,
          pathType: 0,
          extensions: [0, 0],
          counts: kind === 'array' ? [0, 0] : [1, 1],
          isReflected: false,
          magnification: 1,
          degrees: 0,
        };
        fewest = needed;
      } else if (type === RECORD.units) {
        unit = realAt(data, 8);
        if (!(unit >= FINEST_UNIT && unit <= COARSEST_UNIT))
          fail(`no layout has a database unit of ${unit} m`);
      } else if (type === RECORD.endCell) cell = undefined;
      else if (type === NODE && !element) isInNode = true;
      else if (type === RECORD.endElement && !element)
        isInNode = !isInNode && fail('an element ends that never began; the file is damaged');
      else if (type === RECORD.cellName) {
        if (cells.has(textOf(data))) fail(`a second cell is named "${textOf(data)}"`);
        cells.set(textOf(data), (cell = []));
      } else if (element && type === RECORD.endElement) {
        if (element.points.length < fewest) fail(`a ${element.kind} has too few points`);
        const fault = faultOf(element);
        if (fault) fail(`the ${element.kind} that ends here ${fault}`);
        (cell ?? fail('an element is outside any cell')).push(element);
        element = undefined;
      } else if (element) {
        if (type === RECORD.transform && element.kind !== 'text' && data.readUInt16BE() & ABSOLUTE)
          fail('an absolute angle or magnification is not modelled');
        if (type === RECORD.columnsAndRows && element.kind !== 'array')
          fail(`a ${element.kind} has columns and rows`);
        fill(element, type, data);
      }
    } catch (error) {
      if (error instanceof RangeError) fail('a record is too short for its kind; the file is damaged');
      throw error;
    }
  }
  if (!(unit > 0)) fail('the file gives no units');
  return { unit, cells };
}
