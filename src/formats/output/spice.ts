// A result as a SPICE subcircuit: a port for each conductor and a capacitor for each coupling.
import type { CapacitanceResult } from '../../../solvers/structure/result.js';
import { printable } from '../plain-text.js';
import { provenance, UNFINISHED } from './heading.js';
import { spiceNames } from './spice-names.js';

const PORTS_A_LINE = 8;

function comment(text: string): string {
  return `* ${printable(text)}\n`;
}

/** Each coupling of a master once: a pair of masters is listed with the earlier of the two. */
function* couplings(
  result: CapacitanceResult,
  nodes: readonly string[],
): Generator<[string, string, number]> {
  const columnOf = new Map(result.conductors.map((name, column) => [name, column]));
  const listed = new Set<number | undefined>();
  for (const [row, master] of result.masters.entries()) {
    const self = columnOf.get(master) ?? -1;
    listed.add(self);
    for (const [column, entry] of result.matrix[row].entries()) {
      if (!listed.has(column)) yield [nodes[self], nodes[column], -entry];
    }
    if (result.toInfinity) yield [nodes[self], '0', result.toInfinity[row]];
  }
}

export function* toSpice(result: CapacitanceResult, title: string): Generator<string> {
  const { conductors, masters } = result;
  const nodes = spiceNames(conductors);
  const [subcircuit] = spiceNames([title]);
  yield comment(`${provenance(result)}.`);
  if (!result.converged) yield comment(UNFINISHED);
  if (result.unit === 'F/m') yield comment('A cross-section: the values are for one metre of length.');
  if (masters.length < conductors.length - 1) yield comment('Only the couplings of the masters are listed.');
  for (const warning of result.warnings) yield comment(`Note: ${warning}`);
  for (const [i, name] of conductors.entries()) {
    if (nodes[i] !== name) yield comment(`Port ${nodes[i]} is conductor ${JSON.stringify(name)}.`);
  }
  yield `.subckt ${subcircuit}`;
  for (const [i, node] of nodes.entries()) yield `${i > 0 && i % PORTS_A_LINE === 0 ? '\n+' : ''} ${node}`;
  yield '\n';
  let count = 0;
  for (const [from, to, farads] of couplings(result, nodes)) {
    // Noise can take a weak coupling below zero, and a negative capacitor can make a simulation diverge.
    if (farads < 0) yield comment(`Below zero, left out: ${from} ${to} ${farads.toExponential(5)}`);
    else if (farads > 0) yield `C${++count} ${from} ${to} ${farads.toExponential(5)}\n`;
  }
  yield `.ends ${subcircuit}\n`;
}
