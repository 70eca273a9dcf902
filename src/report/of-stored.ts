// The page of a JSON file that Greenwalk wrote.
import * as z from 'zod/mini';
import { faultAt, type Source } from '../formats/input/source.js';
import { parseStored } from '../formats/input/stored.js';
import { parseLibrary } from '../formats/library/store.js';
import { UNFINISHED } from '../formats/output/heading.js';
import { quote } from '../formats/plain-text.js';
import type { Page } from './figures.js';
import { matrixCards, type Solved } from './matrices.js';
import { comparisonPage } from './of-comparison.js';
import { netsPage } from './of-nets.js';
import { estimatedPage } from './of-preroute.js';
import { libraryPage, stackPage } from './of-process.js';
import { counted } from './quantities.js';

const [names, numbers] = [z.array(z.string()), z.array(z.number())];
const grid = z.array(numbers);
const heights = { name: z.string(), bottom: z.number(), top: z.number() };
const estimate = { value: z.number(), sigma: z.number() };
const solved = {
  unit: z.string(),
  solver: z.string(),
  conductors: names,
  masters: names,
  converged: z.optional(z.boolean()),
  warnings: z.optional(names),
};
const part = z.object({
  differences: z.array(
    z.object({
      net: z.string(),
      other: z.optional(z.string()),
      fast: z.number(),
      golden: z.number(),
      error: z.number(),
      sigma: z.number(),
    }),
  ),
  off: z.optional(z.number()),
});

const KINDS = {
  capacitance: { ...solved, matrix: grid, imag: z.optional(grid), sigma: z.optional(grid), error: numbers },
  conductance: {
    ...solved,
    matrix: grid,
    entryError: grid,
    resistance: z.optional(z.array(z.array(z.nullable(z.number())))),
  },
  admittance: {
    ...solved,
    frequencies: numbers,
    real: z.array(grid),
    imag: z.array(grid),
    realError: z.array(grid),
    imagError: z.array(grid),
  },
  stack: {
    name: z.string(),
    warnings: names,
    dielectrics: z.array(z.object({ ...heights, permittivity: z.number() })),
    conductors: z.array(
      z.object({
        ...heights,
        minWidth: z.number(),
        minSpacing: z.number(),
        coats: z.array(
          z.object({ name: z.string(), permittivity: z.number(), side: z.number(), top: z.number() }),
        ),
      }),
    ),
    vias: z.array(z.object({ name: z.string(), from: z.string(), to: z.string() })),
  },
  nets: {
    design: z.string(),
    process: z.string(),
    nets: z.array(
      z.object({
        name: z.string(),
        total: z.number(),
        sigma: z.number(),
        ground: z.object(estimate),
        couplings: z.array(z.object({ net: z.string(), ...estimate })),
        open: z.optional(z.string()),
      }),
    ),
  },
  preroute: {
    design: z.string(),
    nets: z.array(
      z.object({
        name: z.string(),
        total: z.number(),
        length: z.number(),
        sinks: z.optional(z.array(z.object({ delay: z.number() }))),
      }),
    ),
  },
  comparison: {
    totals: part,
    couplings: part,
    onlyInFast: names,
    onlyInGolden: names,
    tolerances: z.object({ total: z.optional(z.number()), coupling: z.optional(z.number()) }),
    passed: z.optional(z.boolean()),
  },
};

const schema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('capacitance'), ...KINDS.capacitance }),
  z.object({ kind: z.literal('conductance'), ...KINDS.conductance }),
  z.object({ kind: z.literal('admittance'), ...KINDS.admittance }),
  z.object({ kind: z.literal('stack'), ...KINDS.stack }),
  z.object({ kind: z.literal('nets'), ...KINDS.nets }),
  z.object({ kind: z.literal('preroute'), ...KINDS.preroute }),
  z.object({ kind: z.literal('comparison'), ...KINDS.comparison }),
]);

/** Whether every matrix has a row a master and a column a conductor, and a sweep a matrix a frequency. */
function isRectangular(result: Solved): boolean {
  const fits = (matrix: readonly (readonly unknown[])[] | undefined): boolean =>
    matrix === undefined ||
    (matrix.length === result.masters.length &&
      matrix.every((row) => row.length === result.conductors.length));
  if (result.kind === 'capacitance')
    return (
      [result.matrix, result.imag, result.sigma].every(fits) && result.error.length === result.masters.length
    );
  if (result.kind === 'conductance') return [result.matrix, result.entryError, result.resistance].every(fits);
  return [result.real, result.imag, result.realError, result.imagError].every(
    (sweep) => sweep.length === result.frequencies.length && sweep.every(fits),
  );
}

export function storedPage(title: string, source: Source): Page {
  const fault = (message: string): Error => faultAt(source.file, undefined, message);
  const value = parseStored(source, 'a result');
  const { format, kind } = (value ?? {}) as { format?: unknown; kind?: unknown };
  if (kind === 'library') return libraryPage(parseLibrary(source));
  if (kind === 'shard') throw fault('this is one shard of a run; merge them all, and view the result');
  if (!Object.hasOwn(KINDS, String(kind)))
    throw fault(
      `there is no picture of ${quote(String(kind))}; there are of library, ${Object.keys(KINDS).join(', ')}`,
    );
  if (format !== 1) throw fault(`format ${String(format)} is not the one that this version reads (1)`);
  const { data, error } = schema.safeParse(value);
  if (!data) throw fault(`the result is damaged at ${error?.issues[0].path.join('.')}`);
  if (data.kind === 'stack') return stackPage(data, data.warnings);
  if (data.kind === 'nets') return netsPage(data);
  if (data.kind === 'preroute') return estimatedPage(data);
  if (data.kind === 'comparison') return comparisonPage(title, data);
  if (!isRectangular(data))
    throw fault('the result is damaged: a matrix does not fit its masters and conductors');
  return {
    title,
    summary: `A stored ${data.kind} matrix by ${data.solver === 'frw' ? 'random walks' : 'boundary elements'}: ${counted(data.masters.length, 'row')} of ${counted(data.conductors.length, 'column')}.`,
    warnings: [...(data.converged === false ? [UNFINISHED] : []), ...(data.warnings ?? [])],
    cards: matrixCards(data),
  };
}
