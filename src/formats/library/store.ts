// A library's file. It is checked whole as it is read, so that a look-up never meets a hole.
import * as z from 'zod/mini';
import { type Library, LIBRARY_FORMAT } from '../../library/library.js';
import { faultOf } from '../../technology/limits.js';
import { MOST_SHRINK, type Table } from '../../technology/process.js';
import { MAX_PERMITTIVITY, MIN_PERMITTIVITY } from '../input/limits.js';
import { faultAt, type Source } from '../input/source.js';
import { lineOfStored, parseStored, wordStored } from '../input/stored.js';
import { type Path, valueAt } from '../input/tree.js';
import { quote } from '../plain-text.js';

const between = (least: number, most: number): z.ZodMiniNumber =>
  z.number().check(z.refine((x) => x >= least && x <= most, `it must be from ${least} to ${most}`));
const rising = (item: z.ZodMiniNumber, fewest: number): z.ZodMiniArray<z.ZodMiniNumber> =>
  z.array(item).check(
    z.minLength(fewest, `it needs ${fewest} values or more`),
    z.refine((list) => list.every((x, i) => i === 0 || x > list[i - 1]), 'its values must rise'),
  );

// The bounds are far outside any process, and keep every product finite.
const [signed, amount] = [between(-1e30, 1e30), between(0, 1e30)];
const length = between(1e-12, 10);
/** In F or F/m. What walks find may be a little below 0. */
const [farads, noisyFarads] = [between(0, 1e-3), between(-1e-3, 1e-3)];
const permittivity = between(MIN_PERMITTIVITY, MAX_PERMITTIVITY);
const change = between(-0.5, 0.5);
const numbers = z.array(z.number());
const grid = z.array(z.array(farads));
const UNEVEN = 'a table does not have a value for each of its widths and spacings';
const tableOf = (value: z.ZodMiniNumber): z.ZodMiniType<Table> =>
  z
    .object({ widths: rising(signed, 1), spacings: rising(signed, 1), values: z.array(z.array(value)) })
    .check(
      z.refine(
        ({ widths, spacings, values }) =>
          values.length === widths.length && values.every((row) => row.length === spacings.length),
        UNEVEN,
      ),
    );
const table = tableOf(signed);
const heating = z.object({ reference: signed, linear: table, square: table });
const context = { below: z.nullable(z.string()), above: z.nullable(z.string()) };
const capacitances = { coupling: grid, toBelow: grid, toAbove: grid, error: amount };
const misses = z.object({ total: amount, coupling: amount });
const fit = z.object({ powers: z.array(numbers), coefficients: numbers, worstMiss: z.number() });
const crossedFits = z.object({ coupling: fit, toCrossing: fit, toPlanes: fit });
const heights = { name: z.string(), bottom: z.number(), top: z.number() };
const link = { name: z.string(), from: z.string(), to: z.string() };

const metal = z.object({
  ...heights,
  minWidth: z.number(),
  minSpacing: z.number(),
  isDevice: z.boolean(),
  coats: z.array(z.object({ name: z.string(), permittivity, side: z.number(), top: z.number() })),
  capacitiveEtch: z.array(table),
  resistiveEtch: z.array(table),
  sheet: z.optional(z.object({ table: tableOf(amount), isEtched: z.boolean() })),
  heating,
});

const layer = z
  .object({
    name: z.string(),
    widths: rising(length, 4),
    spacings: rising(length, 16),
    resistance: z.array(z.array(z.nullable(amount))),
    sections: z.array(
      z.object({
        ...context,
        ...capacitances,
        interpolationError: z.object({ smooth: misses, bilinear: misses }),
        corners: z.array(
          z.object({
            variation: z.object({ width: change, spacing: change, thickness: change }),
            ...capacitances,
          }),
        ),
      }),
    ),
    diagonals: z.array(
      z
        .object({ above: z.string(), gaps: rising(amount, 1), coupling: z.array(noisyFarads), error: amount })
        .check(
          z.refine(
            ({ gaps, coupling }) => gaps.length === coupling.length,
            'it needs one coupling for each gap',
          ),
        ),
    ),
    crossings: z.array(
      z.object({
        layer: z.string(),
        ...context,
        samples: z
          .array(
            z.object({
              width: length,
              spacing: length,
              density: between(0, 1),
              coupling: noisyFarads,
              toCrossing: noisyFarads,
              toPlanes: noisyFarads,
              error: amount,
            }),
          )
          .check(z.minLength(1)),
        fits: z.object({
          empty: z.object({ coupling: fit, toPlanes: fit }),
          crossed: crossedFits,
          joint: crossedFits,
        }),
      }),
    ),
    ends: z.array(
      z.object({
        ...context,
        width: length,
        gap: z.nullable(length),
        added: noisyFarads,
        facing: noisyFarads,
        error: amount,
      }),
    ),
  })
  .check(
    z.refine(({ widths, spacings, resistance, sections }) => {
      const grids = sections
        .flatMap((section) => [section, ...section.corners])
        .flatMap(({ coupling, toBelow, toAbove }) => [coupling, toBelow, toAbove]);
      return [resistance, ...grids].every(
        (rows) => rows.length === widths.length && rows.every((row) => row.length === spacings.length + 1),
      );
    }, UNEVEN),
  );

const schema: z.ZodMiniType<Library> = z.object({
  format: z.literal(LIBRARY_FORMAT),
  kind: z.literal('library'),
  version: z.string(),
  process: z.object({
    name: z.string(),
    ground: z.object({ face: z.enum(['top', 'bottom']), of: z.string() }),
    temperature: signed,
    shrink: between(1 / MOST_SHRINK, MOST_SHRINK),
    background: permittivity,
    dielectrics: z.array(z.object({ ...heights, permittivity })),
    conductors: z.array(metal),
    vias: z.array(z.object({ ...link, area: z.optional(amount), resistance: z.optional(amount), heating })),
  }),
  options: z.object({
    layers: z.array(z.string()),
    only: z.nullable(z.enum(['2d', '3d'])),
    accuracy: z.number(),
    solver: z.enum(['bem', 'frw']),
    device: z.optional(z.literal('gpu')),
    corners: change,
  }),
  layers: z.array(layer),
  vias: z.array(z.object({ ...link, resistance: z.nullable(amount) })),
});

/** The path to the first name of a layer that the library's own process lacks. */
function findStranger({ process, layers }: Library): Path | undefined {
  const known = new Set([null, ...process.conductors.map(({ name }) => name)]);
  for (const [i, layer] of layers.entries()) {
    if (!known.has(layer.name)) return ['layers', i, 'name'];
    for (const list of ['sections', 'diagonals', 'crossings', 'ends'] as const)
      for (const [k, entry] of layer[list].entries()) {
        const key = ['below', 'above', 'layer'].find(
          (each) => !known.has((valueAt(entry, [each]) as string | null | undefined) ?? null),
        );
        if (key) return ['layers', i, list, k, key];
      }
  }
  return undefined;
}

export function parseLibrary(source: Source): Library {
  const value = parseStored(source, 'a library');
  const { format, kind } = (value ?? {}) as { format?: unknown; kind?: unknown };
  const fault = (message: string): Error => faultAt(source.file, 1, message);
  const damage = (path: readonly PropertyKey[], cause: string): Error =>
    faultAt(
      source.file,
      lineOfStored(source, path),
      `the library is damaged at ${path.join('.')}: ${cause}; build it again`,
    );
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
  const { data, error } = schema.safeParse(value, { error: wordStored });
  if (!data) throw damage(error.issues[0].path, error.issues[0].message);
  const [flaw, stranger] = [faultOf(data.process), findStranger(data)];
  if (flaw) throw damage(['process', `${flaw.kind}s`], `${quote(flaw.name)}: ${flaw.message}`);
  if (stranger) throw damage(stranger, 'its process has no such layer');
  return data;
}
