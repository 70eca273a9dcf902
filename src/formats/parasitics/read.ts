// Capacitances by net from SPEF, DSPF or Greenwalk's JSON, told apart by their contents.
import * as z from 'zod/mini';
import { GROUND } from '../../../solvers/structure/structure.js';
import type { Lumped } from '../../compare/lumped.js';
import { faultAt, type Source } from '../input/source.js';
import { lineOfStored, parseStored, wordStored } from '../input/stored.js';
import { readSource } from '../input/text.js';
import { nilIfTiny } from './netlist.js';
import { readDspf } from './read-dspf.js';
import { type Corner, readSpef } from './read-spef.js';

/** In farads. Nothing that is solved comes near it. */
const LARGEST = 1e6;
const [farads, size] = [-LARGEST, 0].map((least) =>
  z.pipe(
    z.number().check(z.refine((x) => x >= least && x <= LARGEST, `it must be from ${least} to ${LARGEST} F`)),
    z.transform(nilIfTiny),
  ),
);
const isDistinct = (names: readonly string[]): boolean => new Set(names).size === names.length;
const TWICE = 'a name is listed twice';
const names = z.array(z.string()).check(z.refine(isDistinct, TWICE));

const results = z.discriminatedUnion('kind', [
  z.object({
    format: z.literal(1),
    kind: z.literal('nets'),
    nets: z
      .array(
        z.object({
          name: z.string(),
          total: size,
          sigma: size,
          couplings: z.array(z.object({ net: z.string(), value: farads, sigma: size })),
        }),
      )
      .check(z.refine((nets) => isDistinct(nets.map(({ name }) => name)), TWICE)),
  }),
  z
    .object({
      format: z.literal(1),
      kind: z.literal('capacitance'),
      unit: z.literal('F'),
      conductors: names,
      masters: names,
      matrix: z.array(z.array(farads)),
      sigma: z.optional(z.array(z.array(size))),
    })
    .check(
      z.refine(
        ({ conductors, masters, matrix, sigma = matrix }) =>
          [matrix, sigma].every(
            (rows) => rows.length === masters.length && rows.every((row) => row.length === conductors.length),
          ),
        { path: ['matrix'], error: 'it and its sigmas need a row a master, and a column a conductor' },
      ),
      z.refine(
        ({ conductors, masters, matrix }) =>
          masters.every((name, i) => matrix[i]?.[conductors.indexOf(name)] >= 0),
        { path: ['masters'], error: 'each must be a conductor, with a total from 0 up' },
      ),
    ),
]);

function readJson(source: Source): Lumped {
  const { data, error } = results.safeParse(parseStored(source, 'a result'), { error: wordStored });
  if (!data) {
    const [{ path, message }] = error.issues;
    throw faultAt(
      source.file,
      lineOfStored(source, path),
      `not a result of \`nets\` or of a 3-D \`capacitance\` that this version reads; see its ${path.join('.') || 'keys'}: ${message}`,
    );
  }
  if (data.kind === 'nets')
    return new Map(
      data.nets.map(({ name, total, sigma, couplings }) => [
        name,
        { value: total, sigma, couplings: new Map(couplings.map((each) => [each.net, each])) },
      ]),
    );
  const { conductors, masters, matrix, sigma } = data;
  return new Map(
    masters.map((name, i) => {
      const entries = conductors.map(
        (other, j) =>
          [
            other,
            { value: other === name ? matrix[i][j] : -matrix[i][j], sigma: sigma?.[i]?.[j] ?? 0 },
          ] as const,
      );
      return [
        name,
        {
          ...entries[conductors.indexOf(name)][1],
          couplings: new Map(entries.filter(([other]) => other !== name && other !== GROUND)),
        },
      ];
    }),
  );
}

export async function readLumped(
  file: string,
  corner: Corner,
  onWarning: Source['onWarning'],
): Promise<Lumped> {
  const source = await readSource(file, onWarning);
  if (/^\s*\{/.test(source.text)) return readJson(source);
  if (/^[ \t]*\*(SPEF|[DR]_NET)\b/im.test(source.text)) return readSpef(source, corner);
  if (/^[ \t]*\*\|\s*(DSPF|NET)\b/im.test(source.text)) return readDspf(source);
  throw faultAt(file, 1, "this is not SPEF, DSPF or Greenwalk's JSON");
}
