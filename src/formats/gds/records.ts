// A GDSII stream as cells of elements, in its own database units.
import type { Vertex } from '../../../solvers/structure/structure.js';
import { faultAt } from '../input/source.js';

const RECORD = {
  units: 0x03,
  endLibrary: 0x04,
  cellName: 0x06,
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

export function readStream(file: string, bytes: Buffer): Stream {
  const cells = new Map<string, Element[]>();
  let [unit, fewest, at] = [NaN, 0, 0];
  let cell: Element[] | undefined;
  let element: Element | undefined;
  const fail = (cause: string): never => {
    throw faultAt(file, undefined, `at byte ${at}: ${cause}`);
  };
  for (let length; ; at += length) {
    length = at + 4 <= bytes.length ? bytes.readUInt16BE(at) : Infinity;
    if (at + length > bytes.length) fail('the file ends before its last record; it may have been cut short');
    if (length < 4) fail('a record has no length; the file is damaged');
    const [type, data] = [bytes[at + 2], bytes.subarray(at + 4, at + length)];
    if (type === RECORD.endLibrary) break;
    const [kind, needed = 0] = KINDS.get(type) ?? [];
    try {
      if (kind) {
        element = {
          kind,
          layer: 0,
          datatype: 0,
          points: [],
          name: '',
          width: 0,
          pathType: 0,
          extensions: [0, 0],
          counts: [1, 1],
          isReflected: false,
          magnification: 1,
          degrees: 0,
        };
        fewest = needed;
      } else if (type === RECORD.units) unit = realAt(data, 8);
      else if (type === RECORD.cellName) {
        if (cells.has(textOf(data))) fail(`a second cell is named "${textOf(data)}"`);
        cells.set(textOf(data), (cell = []));
      } else if (element && type === RECORD.endElement) {
        if (element.points.length < fewest) fail(`a ${element.kind} has too few points`);
        (cell ?? fail('an element is outside any cell')).push(element);
        element = undefined;
      } else if (element) {
        if (type === RECORD.transform && element.kind !== 'text' && data.readUInt16BE() & ABSOLUTE)
          fail('an absolute angle or magnification is not modelled');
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
