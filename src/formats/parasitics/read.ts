// Capacitances by net from SPEF, DSPF or Greenwalk's JSON, told apart by their contents.
import * as z from 'zod/mini';
import { GROUND } from '../../../solvers/structure/structure.js';
import type { Lumped } from '../../compare/lumped.js';
import { faultAt, type Source } from '../input/source.js';
import { parseStored } from '../input/stored.js';
import { readSource } from '../input/text.js';
import { readDspf } from './read-dspf.js';
import { type Corner, readSpef } from './read-spef.js';

const { array, literal, number, object, optional, string } = z;
const grid = array(array(number()));

const results = z.discriminatedUnion('kind', [
  object({
    format: literal(1),
    kind: literal('nets'),
    nets: array(
      object({
        name: string(),
        total: number(),
        sigma: number(),
        couplings: array(object({ net: string(), value: number(), sigma: number() })),
      }),
    ),
  }),
  object({
    format: literal(1),
    kind: literal('capacitance'),
    unit: literal('F'),
    conductors: array(string()),
    masters: array(string()),
    matrix: grid,
    sigma: optional(grid),
  }).check(
    z.refine(
      ({ conductors, masters, matrix }) =>
        matrix.length === masters.length &&
        matrix.every((row) => row.length === conductors.length) &&
        masters.every((name) => conductors.includes(name)),
    ),
  ),
]);

function readJson(source: Source): Lumped {
  const { data, error } = results.safeParse(parseStored(source, 'a result'));
  if (!data)
    throw faultAt(
      source.file,
      undefined,
      `not a result of \`nets\` or of a 3-D \`capacitance\` that this version reads; see its ${error?.issues[0].path.join('.') || 'keys'}`,
    );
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
  throw faultAt(file, undefined, "this is not SPEF, DSPF or Greenwalk's JSON");
}
