// The electrical keywords of an ITF conductor or via. The file has micrometres.
import { constant, type Heating, type Metal, type Table } from '../../technology/process.js';
import { Block, type Entry } from './syntax.js';

export const MICROMETRE = 1e-6;

function lengths(block: Block, { key, line }: Entry, values: readonly number[]): number[] {
  if (values.some((value, i) => i > 0 && value <= values[i - 1]))
    block.fail(`${key} must rise from each to the next`, line);
  if (values[0] < 0) block.fail(`${key} cannot start below 0`, line);
  return values.map((value) => value * MICROMETRE);
}

function readTable(parent: Block, entry: Entry, unit: number): Table {
  const block = new Block(parent.source, entry);
  const [widths, spacings, values] = ['WIDTHS', 'SPACINGS', 'VALUES'].map((key) => {
    const list = block.one(key) ?? block.fail(`${key} is missing`);
    return key === 'VALUES' ? block.numbers(list) : lengths(block, list, block.numbers(list));
  });
  if (values.length !== widths.length * spacings.length)
    block.fail(
      `${widths.length} widths and ${spacings.length} spacings need ${widths.length * spacings.length} values, not ${values.length}`,
    );
  block.finish();
  return {
    widths,
    spacings,
    values: widths.map((_, i) => spacings.map((_, j) => unit * values[i * spacings.length + j])),
  };
}

/** A table for each value that follows the first in the tuples. */
export function readCurves(block: Block, entry: Entry, count: number): Table[] {
  const numbers = block.numbers(entry);
  if (numbers.length % (count + 1) !== 0)
    block.fail(`${entry.key} must list groups of ${count + 1} numbers`, entry.line);
  const column = (k: number): number[] => numbers.filter((_, i) => i % (count + 1) === k);
  const widths = lengths(block, entry, column(0));
  return Array.from({ length: count }, (_, k) => ({
    widths,
    spacings: [0],
    values: column(k + 1).map((value) => [value]),
  }));
}

export function readHeating(block: Block, temperature: number, curve?: Entry): Heating {
  const plain = ['CRT1', 'CRT2'].map((key) => constant(block.number(key) ?? 0));
  const [linear, square] = curve ? readCurves(block, curve, 2) : plain;
  return { reference: block.number('T0') ?? temperature, linear, square };
}

function readEtches(block: Block): Pick<Metal, 'capacitiveEtch' | 'resistiveEtch'> {
  const both = block.number('ETCH');
  const tables = block.all('ETCH_VS_WIDTH_AND_SPACING').map((entry) => {
    if (entry.words.includes('ETCH_FROM_TOP'))
      block.warn('ETCH_FROM_TOP is not modelled; the table etches the whole wall', entry.line);
    return { marks: entry.words, table: readTable(block, entry, MICROMETRE) };
  });
  const etchOf = (own: string, other: string): Table[] => {
    const fixed = (both ?? 0) + (block.number(`${own}_ETCH`) ?? 0);
    return [
      ...tables.filter(({ marks }) => !marks.includes(other)).map(({ table }) => table),
      ...(fixed ? [constant(fixed * MICROMETRE)] : []),
    ];
  };
  return {
    capacitiveEtch: etchOf('CAPACITIVE_ONLY', 'RESISTIVE_ONLY'),
    resistiveEtch: etchOf('RESISTIVE_ONLY', 'CAPACITIVE_ONLY'),
  };
}

export function asResistances(block: Block, { key, line }: Entry, table: Table): Table {
  return table.values.flat().some((ohms) => ohms < 0)
    ? block.fail(`${key} has a negative resistance`, line)
    : table;
}

/** A table overrides a plain value. RHO is in ohm micrometres, and so is divided by the thickness. */
function readSheet(block: Block, thickness: number): Metal['sheet'] {
  const plain = block.one('RPSQ', 'RHO');
  const entry =
    block.one('RPSQ_VS_WIDTH_AND_SPACING', 'RHO_VS_WIDTH_AND_SPACING', 'RPSQ_VS_SI_WIDTH') ?? plain;
  if (!entry) return undefined;
  const unit = entry.key.startsWith('RHO') ? 1 / thickness : 1;
  if (entry === plain)
    return { table: constant(unit * block.required(entry.key, -Number.MIN_VALUE)), isEtched: false };
  const isEtched = entry.key.endsWith('SI_WIDTH');
  const table = isEtched ? readCurves(block, entry, 1)[0] : readTable(block, entry, unit);
  return { table: asResistances(block, entry, table), isEtched };
}

/** Without its place in the stack. */
export function readMetal(
  block: Block,
  thickness: number,
  temperature: number,
): Omit<Metal, 'name' | 'bottom' | 'top' | 'coats' | 'isDevice'> {
  const sheet = readSheet(block, thickness);
  return {
    minWidth: block.required('WMIN', 0) * MICROMETRE,
    minSpacing: block.required('SMIN', 0) * MICROMETRE,
    ...readEtches(block),
    ...(sheet && { sheet }),
    heating: readHeating(block, temperature, block.one('CRT_VS_SI_WIDTH')),
  };
}
