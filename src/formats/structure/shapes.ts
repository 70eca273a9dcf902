// Coordinates of a structure file, turned into metres.
import type { Box, Prism, Shapes, Structure, Vertex } from '../../../solvers/structure/structure.js';
import { cornersToBox } from '../input/geometry.js';
import { MAX_COORDINATE, overLimit } from '../input/limits.js';
import { FieldError, isList, type Path } from '../input/tree.js';
import { type LengthUnit, PER_METRE } from '../input/units.js';
import { validate } from '../input/validate.js';
import type { Parameters } from './parameters.js';
import * as schema from './schema.js';

/** What a file's numbers are read against. */
export interface Frame {
  readonly unit: LengthUnit;
  readonly dimensions: Structure['dimensions'];
  readonly parameters: Parameters;
}

const BOX_FORM = { 2: '[x0, z0, x1, z1]', 3: '[x0, y0, z0, x1, y1, z1]' };

/** Shared by every entry without boxes or without prisms, of which there may be a million. */
const NONE: readonly never[] = [];

function isCoordinate(value: unknown): value is number {
  return typeof value === 'number' && Math.abs(value) <= MAX_COORDINATE;
}

function readCoordinate(quantity: schema.Quantity, { parameters }: Frame, path: Path): number {
  const value = parameters.evaluate(quantity, path);
  if (Math.abs(value) <= MAX_COORDINATE) return value;
  throw new FieldError(path, overLimit(value));
}

export function readLength(quantity: schema.Quantity, frame: Frame, path: Path): number {
  return readCoordinate(quantity, frame, path) / PER_METRE[frame.unit];
}

/** A box of a cross-section comes back with no extent in y. */
function toBox(corners: number[], { unit, dimensions }: Frame): Box {
  return cornersToBox(
    dimensions === 3 ? corners : [corners[0], 0, corners[1], corners[2], 0, corners[3]],
    unit,
  );
}

export function readBox(entry: unknown, frame: Frame, path: Path): Box {
  const form = BOX_FORM[frame.dimensions];
  if (!isList(entry)) throw new FieldError(path, `a box is a list, and boxes are a list of them: [${form}]`);
  const wanted = 2 * frame.dimensions;
  if (entry.length !== wanted) {
    const hint =
      entry.length > wanted && frame.dimensions === 3 ? '; decimals take a point, not a comma' : '';
    throw new FieldError(path, `a box is ${wanted} numbers, ${form}, not ${entry.length}${hint}`);
  }
  const quantities = validate(schema.box, entry, path);
  return toBox(
    quantities.map((quantity, i) => readCoordinate(quantity, frame, [...path, i])),
    frame,
  );
}

function readPrism(entry: unknown, frame: Frame, path: Path): Prism {
  if (frame.dimensions === 2) throw new FieldError(path, 'a cross-section takes boxes only');
  const { polygon, z } = validate(schema.prism, entry, path);
  if (polygon.length < 3) {
    throw new FieldError([...path, 'polygon'], `a polygon needs 3 vertices or more, not ${polygon.length}`);
  }
  const [a, b] = z.map((height) => readLength(height, frame, [...path, 'z']));
  return {
    polygon: polygon.map(([x, y], i): Vertex => {
      const at = [...path, 'polygon', i];
      return [readLength(x, frame, at), readLength(y, frame, at)];
    }),
    z: [Math.min(a, b), Math.max(a, b)],
  };
}

/** Takes over the entry's lists, and rewrites them in place: a copy would double a large file's memory. */
export function readShapes({ boxes, prisms }: schema.ShapesEntry, frame: Frame, path: Path): Shapes {
  if (!boxes?.length && !prisms?.length) throw new FieldError(path, 'it has no shapes; give boxes or prisms');
  boxes?.forEach((entry, i) => {
    const plain = isList(entry) && entry.length === 2 * frame.dimensions && entry.every(isCoordinate);
    boxes[i] = plain ? toBox(entry, frame) : readBox(entry, frame, [...path, 'boxes', i]);
  });
  return {
    boxes: (boxes as Box[] | null | undefined) ?? NONE,
    prisms: prisms?.map((entry, i) => readPrism(entry, frame, [...path, 'prisms', i])) ?? NONE,
  };
}
