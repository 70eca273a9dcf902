import { extname } from 'node:path';
import type { CapacitanceResult } from '../../../solvers/structure/result.js';
import { toCsv } from './csv.js';
import { toJson } from './json.js';
import { toSpice } from './spice.js';
import { toTable } from './table.js';

export const OUTPUT_FORMATS = ['table', 'json', 'csv', 'spice'] as const;

export type OutputFormat = (typeof OUTPUT_FORMATS)[number];

/** A writer gives its text in pieces, since a large matrix can outgrow a string. */
export type Writer<Result> = (result: Result, title: string) => Iterable<string>;

export const WRITERS: Readonly<Record<OutputFormat, Writer<CapacitanceResult>>> = {
  table: toTable,
  json: (result) => toJson(result),
  csv: toCsv,
  spice: toSpice,
};

const SPICE_EXTENSIONS = ['sp', 'spi', 'spice', 'cir', 'ckt', 'subckt'];

export function formatOfFile(file: string): OutputFormat {
  const extension = extname(file).slice(1).toLowerCase();
  if (extension === 'json' || extension === 'csv') return extension;
  return SPICE_EXTENSIONS.includes(extension) ? 'spice' : 'table';
}
