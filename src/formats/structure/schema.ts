// The structure file, described once.
import * as z from 'zod/mini';
import { isNumeral } from '../input/numeral.js';
import { isList, isMapping } from '../input/tree.js';
import { LENGTH_UNITS, plainWord } from '../input/units.js';
import { expecting } from '../input/validate.js';

export const FORMAT = 1;

/** YAML scalars arrive as text. `read` gives that text its meaning before `schema` judges it. */
function fromText<S extends z.ZodMiniType>(
  read: (text: string) => unknown,
  schema: S,
): z.ZodMiniPipe<z.ZodMiniTransform, S> {
  return z.pipe(
    z.transform((value: unknown) => (typeof value === 'string' ? read(value) : value)),
    schema,
  );
}

/** May be left out, left blank or null. */
function omittable<S extends z.ZodMiniType>(
  schema: S,
): z.ZodMiniOptional<z.ZodMiniPipe<z.ZodMiniTransform, z.ZodMiniNullable<S>>> {
  return z.optional(fromText((text) => (/^(~|null)$/i.test(text) ? null : text), z.nullable(schema)));
}

const NOT_BLANK = /\S/;

export const TRUTH = new Map([
  ['true', true],
  ['yes', true],
  ['false', false],
  ['no', false],
]);

const asNumber = (text: string): unknown => (isNumeral(text) ? Number(text) : text);
const flag = fromText((text) => TRUTH.get(plainWord(text)) ?? text, z.boolean());
const name = z.string().check(z.regex(NOT_BLANK, 'a name cannot be blank'));
const quantity = z.union([z.number(), z.string()], expecting('a number or an expression'));

export const FACE_WORDS = ['neumann', 'ground', 'open'] as const;

const face = z.optional(fromText(plainWord, z.enum(FACE_WORDS)));
export const faces = z.strictObject({
  default: face,
  xmin: face,
  xmax: face,
  ymin: face,
  ymax: face,
  zmin: face,
  zmax: face,
});

export const box = z.array(quantity);

export const prism = z.strictObject({
  polygon: z.array(z.array(quantity).check(z.length(2, 'a vertex is two numbers, [x, y]'))),
  z: z.array(quantity).check(z.length(2, 'give two heights, [bottom, top]')),
});

const shapes = { boxes: omittable(z.array(box)), prisms: omittable(z.array(prism)) };
const medium = z.strictObject({ permittivity: z.optional(quantity), resistivity: omittable(quantity) });
const layer = z.extend(medium, { name: z.optional(name), top: quantity });
const region = z.extend(medium, { name: z.optional(name), ...shapes });
const conductor = z.strictObject({ name, floating: z.optional(flag), ...shapes });

export const structureFile = z.strictObject({
  format: z.optional(fromText(asNumber, z.literal(FORMAT))),
  units: fromText(plainWord, z.enum(LENGTH_UNITS)),
  dimensions: z.optional(fromText(asNumber, z.literal([2, 3]))),
  parameters: omittable(z.record(z.string(), quantity)),
  domain: omittable(
    z.strictObject({ box, boundary: z.optional(fromText((word) => ({ default: word }), faces)) }),
  ),
  background: omittable(medium),
  layers: omittable(z.array(layer)),
  regions: omittable(z.array(region)),
  conductors: z.array(conductor),
  masters: omittable(z.array(name)),
  $schema: z.optional(z.string()),
});

// The same file a level at a time. Lists that can hold a million entries are taken as they are and
// checked an entry at a time, so that nothing large is copied and the first fault ends the work.
const bulk = z.custom<unknown[]>(Array.isArray, expecting('a list'));
const bulkShapes = { boxes: omittable(bulk), prisms: omittable(bulk) };
export const outline = z.extend(structureFile, { regions: omittable(bulk), conductors: bulk });
export const regionOutline = z.extend(region, bulkShapes);
export const conductorOutline = z.extend(conductor, bulkShapes);

/** A name and a list of boxes, which `conductorOutline` would pass unchanged, only slowly. */
export function isPlainConductor(entry: unknown): entry is z.output<typeof conductorOutline> {
  if (!isMapping(entry) || typeof entry.name !== 'string' || !isList(entry.boxes)) return false;
  const keys = typeof entry.floating === 'boolean' ? 3 : 2;
  return Object.keys(entry).length === keys && NOT_BLANK.test(entry.name);
}

export type Quantity = z.output<typeof quantity>;
export type MediumEntry = z.output<typeof medium>;
export type Outline = z.output<typeof outline>;
export type ShapesEntry = Pick<z.output<typeof conductorOutline>, 'boxes' | 'prisms'>;
