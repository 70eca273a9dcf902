// The structure file's JSON Schema, for editors. zod gives its shape. It cannot see what the reader does
// to a text before judging it, so those other spellings are added here.
import * as z from 'zod/mini';
import { box, FACE_WORDS, faces, structureFile, TRUTH } from './schema.js';

type JsonSchema = z.core.JSONSchema.BaseSchema;

/** A key means the same wherever it stands. */
const DESCRIPTIONS: Readonly<Record<string, string>> = {
  $schema: 'Where an editor finds this schema. Greenwalk ignores it.',
  format: 'The version of the file format.',
  units: 'The unit of every length in the file.',
  dimensions: '3, the default, or 2 for a cross-section in x and z, whose results are per unit length.',
  parameters: 'Named numbers or expressions, which any length, permittivity or resistivity may use.',
  domain: 'The box to solve in, and what its faces are. Without it, space is unbounded.',
  box: 'Two opposite corners: [x0, y0, z0, x1, y1, z1], or [x0, z0, x1, z1] in a cross-section.',
  boundary:
    'One word for all faces, or a word for each: neumann (a mirror, the default), ground (at 0 V) or open (no limit).',
  default: 'For the faces that are not named.',
  xmin: 'The face at the least x.',
  xmax: 'The face at the greatest x.',
  ymin: 'The face at the least y. A cross-section has none.',
  ymax: 'The face at the greatest y. A cross-section has none.',
  zmin: 'The bottom face.',
  zmax: 'The top face.',
  background: 'The medium wherever there is no layer or region. Vacuum if left out.',
  layers: 'Planar media, from the bottom up. The first has no bottom.',
  top: "The height of the layer's top.",
  regions: 'Media with shapes. They replace layers, and a later region replaces an earlier one.',
  permittivity: 'Relative permittivity. 1 if left out: a region inherits nothing from its layer.',
  resistivity: 'In ohm metres, or with a unit of its own, as in "10 ohm cm". Without it a medium insulates.',
  conductors: 'Perfect conductors: nets, ports or contacts. They replace every medium, and may not touch.',
  name: "A conductor's name in results, which must be its own; or a medium's name in messages.",
  floating: 'If true, the conductor carries no net charge and is left out of results.',
  boxes:
    'Each is [x0, y0, z0, x1, y1, z1], or [x0, z0, x1, z1] in a cross-section. No extent along one axis makes a sheet.',
  prisms: 'Polygons in the x-y plane, each drawn out between two heights.',
  polygon: 'Vertices [x, y], winding either way. The sides may not cross.',
  z: 'Two heights, [bottom, top].',
  masters: 'The names of the conductors whose rows to compute. All that do not float, if left out.',
};

/** The texts that `plainWord` turns into one of these. A JSON Schema pattern has no flag for letter case. */
function spellings(words: readonly unknown[]): JsonSchema {
  const anyCase = (letter: string): string =>
    `[${letter}${letter.toUpperCase()}${letter === 'u' ? '\u00b5\u03bc\u039c' : ''}]`;
  const choices = words.map((word) => String(word).replace(/[a-z]/g, anyCase));
  return { type: 'string', pattern: `^\\s*(${choices.join('|')})\\s*$` };
}

/** Rewrites `schema` in place, to take the others too. */
function widen(schema: JsonSchema, ...others: JsonSchema[]): void {
  const usual = { ...schema };
  for (const key of Object.keys(schema)) delete schema[key];
  schema.anyOf = [usual, ...others];
}

function complete(zod: z.core.$ZodType, schema: JsonSchema): void {
  const { type } = zod._zod.def;
  if (type === 'enum') widen(schema, spellings(schema.enum ?? []));
  if (type === 'boolean') widen(schema, spellings([...TRUTH.keys()]));
  if (type === 'literal') widen(schema, { enum: (schema.enum ?? [schema.const]).map(String) });
  if (zod === box) schema.anyOf = [4, 6].map((length) => ({ minItems: length, maxItems: length }));
  if (zod === faces) widen(schema, { type: 'string', enum: [...FACE_WORDS] }, spellings(FACE_WORDS));
}

function describe(schema: unknown): void {
  if (typeof schema !== 'object' || schema === null) return;
  Object.values(schema).forEach(describe);
  const { properties = {} } = schema as JsonSchema;
  for (const [key, value] of Object.entries(properties))
    properties[key] = { description: DESCRIPTIONS[key], ...(value as JsonSchema) };
}

/** In draft 7, which editors know best. */
export function structureJsonSchema(): JsonSchema {
  const schema = z.toJSONSchema(structureFile, {
    target: 'draft-7',
    override: ({ zodSchema, jsonSchema }) => complete(zodSchema, jsonSchema),
  });
  describe(schema);
  return { $schema: schema.$schema, title: 'Greenwalk structure file', ...schema };
}
