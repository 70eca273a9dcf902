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

const { array, boolean, literal, nullable, number, object, optional, string } = z;
const [names, numbers] = [array(string()), array(number())];
const grid = array(numbers);
const heights = { name: string(), bottom: number(), top: number() };
const estimate = { value: number(), sigma: number() };
const solved = {
  unit: string(),
  solver: string(),
  conductors: names,
  masters: names,
  converged: optional(boolean()),
  warnings: optional(names),
};
const part = object({
  differences: array(
    object({
      net: string(),
      other: optional(string()),
      fast: number(),
      golden: number(),
      error: number(),
      sigma: number(),
    }),
  ),
  off: optional(number()),
});

const KINDS = {
  capacitance: { ...solved, matrix: grid, imag: optional(grid), sigma: optional(grid), error: numbers },
  conductance: {
    ...solved,
    matrix: grid,
    entryError: grid,
    resistance: optional(array(array(nullable(number())))),
  },
  admittance: {
    ...solved,
    frequencies: numbers,
    real: array(grid),
    imag: array(grid),
    realError: array(grid),
    imagError: array(grid),
  },
  stack: {
    name: string(),
    warnings: names,
    dielectrics: array(object({ ...heights, permittivity: number() })),
    conductors: array(
      object({
        ...heights,
        minWidth: number(),
        minSpacing: number(),
        coats: array(object({ name: string(), permittivity: number(), side: number(), top: number() })),
      }),
    ),
    vias: array(object({ name: string(), from: string(), to: string() })),
  },
  nets: {
    design: string(),
    process: string(),
    nets: array(
      object({
        name: string(),
        total: number(),
        sigma: number(),
        ground: object(estimate),
        couplings: array(object({ net: string(), ...estimate })),
        open: optional(string()),
      }),
    ),
  },
  preroute: {
    design: string(),
    nets: array(
      object({
        name: string(),
        total: number(),
        length: number(),
        sinks: optional(array(object({ delay: number() }))),
      }),
    ),
  },
  comparison: {
    totals: part,
    couplings: part,
    onlyInFast: names,
    onlyInGolden: names,
    tolerances: object({ total: optional(number()), coupling: optional(number()) }),
    passed: optional(boolean()),
  },
};

const schema = z.discriminatedUnion('kind', [
  object({ kind: literal('capacitance'), ...KINDS.capacitance }),
  object({ kind: literal('conductance'), ...KINDS.conductance }),
  object({ kind: literal('admittance'), ...KINDS.admittance }),
  object({ kind: literal('stack'), ...KINDS.stack }),
  object({ kind: literal('nets'), ...KINDS.nets }),
  object({ kind: literal('preroute'), ...KINDS.preroute }),
  object({ kind: literal('comparison'), ...KINDS.comparison }),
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
