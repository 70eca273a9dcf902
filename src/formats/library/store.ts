// A library's file. It is checked whole as it is read, so that a look-up never meets a hole.
import * as z from 'zod/mini';
import { type Library, LIBRARY_FORMAT } from '../../library/library.js';
import { faultAt, type Source } from '../input/source.js';
import { parseStored } from '../input/stored.js';

const { array, boolean, nullable, number, object, optional, string } = z;
const numbers = array(number());
const grid = array(numbers);
const table = object({ widths: numbers, spacings: numbers, values: grid });
const heating = object({ reference: number(), linear: table, square: table });
const context = { below: nullable(string()), above: nullable(string()) };
const capacitances = { coupling: grid, toBelow: grid, toAbove: grid, error: number() };
const misses = object({ total: number(), coupling: number() });
const fit = object({ powers: grid, coefficients: numbers, worstMiss: number() });
const crossedFits = object({ coupling: fit, toCrossing: fit, toPlanes: fit });
const heights = { name: string(), bottom: number(), top: number() };
const link = { name: string(), from: string(), to: string() };

const metal = object({
  ...heights,
  minWidth: number(),
  minSpacing: number(),
  isDevice: boolean(),
  coats: array(object({ name: string(), permittivity: number(), side: number(), top: number() })),
  capacitiveEtch: array(table),
  resistiveEtch: array(table),
  sheet: optional(object({ table, isEtched: boolean() })),
  heating,
});

const layer = object({
  name: string(),
  widths: numbers.check(z.minLength(4)),
  spacings: numbers.check(z.minLength(16)),
  resistance: array(array(nullable(number()))),
  sections: array(
    object({
      ...context,
      ...capacitances,
      interpolationError: object({ smooth: misses, bilinear: misses }),
      corners: array(
        object({
          variation: object({ width: number(), spacing: number(), thickness: number() }),
          ...capacitances,
        }),
      ),
    }),
  ),
  diagonals: array(object({ above: string(), gaps: numbers, coupling: numbers, error: number() })),
  crossings: array(
    object({
      layer: string(),
      ...context,
      samples: array(
        object({
          width: number(),
          spacing: number(),
          density: number(),
          coupling: number(),
          toCrossing: number(),
          toPlanes: number(),
          error: number(),
        }),
      ).check(z.minLength(1)),
      fits: object({
        empty: object({ coupling: fit, toPlanes: fit }),
        crossed: crossedFits,
        joint: crossedFits,
      }),
    }),
  ),
  ends: array(
    object({
      ...context,
      width: number(),
      gap: nullable(number()),
      added: number(),
      facing: number(),
      error: number(),
    }),
  ),
}).check(
  z.refine(({ widths, spacings, resistance, sections }) => {
    const grids = sections
      .flatMap((section) => [section, ...section.corners])
      .flatMap(({ coupling, toBelow, toAbove }) => [coupling, toBelow, toAbove]);
    return [resistance, ...grids].every(
      (rows) => rows.length === widths.length && rows.every((row) => row.length === spacings.length + 1),
    );
  }),
);

const schema: z.ZodMiniType<Library> = object({
  format: z.literal(LIBRARY_FORMAT),
  kind: z.literal('library'),
  version: string(),
  process: object({
    name: string(),
    ground: object({ face: z.enum(['top', 'bottom']), of: string() }),
    temperature: number(),
    shrink: number(),
    background: number(),
    dielectrics: array(object({ ...heights, permittivity: number() })),
    conductors: array(metal),
    vias: array(object({ ...link, area: optional(number()), resistance: optional(number()), heating })),
  }),
  options: object({
    layers: array(string()),
    only: nullable(z.enum(['2d', '3d'])),
    accuracy: number(),
    solver: z.enum(['bem', 'frw']),
    device: optional(z.literal('gpu')),
    corners: number(),
  }),
  layers: array(layer),
  vias: array(object({ ...link, resistance: nullable(number()) })),
});

export function parseLibrary(source: Source): Library {
  const value = parseStored(source, 'a library');
  const { format, kind } = (value ?? {}) as { format?: unknown; kind?: unknown };
  const fault = (message: string): Error => faultAt(source.file, undefined, message);
  if (kind !== 'library')
    throw fault(
      kind === 'shard'
        ? 'this is one shard of a library; join them all with `greenwalk library merge`'
        : 'not a library, which `greenwalk library build` writes',
    );
  if (Number(format) > LIBRARY_FORMAT)
    throw fault(
      `format ${Number(format)} is newer than this version reads (${LIBRARY_FORMAT}); upgrade Greenwalk`,
    );
  const { data, error } = schema.safeParse(value);
  if (!data) throw fault(`the library is damaged at ${error?.issues[0].path.join('.')}; build it again`);
  return data;
}
