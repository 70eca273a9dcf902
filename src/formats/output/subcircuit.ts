// The frame of a SPICE subcircuit, with a port for each conductor.
import type {
  AdmittanceResult,
  CapacitanceResult,
  ConductanceResult,
} from '../../../solvers/structure/result.js';
import { printable } from '../plain-text.js';
import { UNFINISHED } from './heading.js';
import { spiceNames } from './spice-names.js';

type Result = CapacitanceResult | ConductanceResult | AdmittanceResult;

/** Between two nodes, and the entry of the matrix that it stands for. One to infinity has no column. */
interface Branch {
  readonly from: string;
  readonly to: string;
  readonly row: number;
  readonly column?: number;
}

const PORTS_A_LINE = 8;

export function comment(text: string): string {
  return `* ${printable(text)}\n`;
}

/** Each coupling of a master once: a pair of masters is listed with the earlier of the two. */
export function* branchesOf(
  { conductors, masters, toInfinity }: Result,
  nodes: readonly string[],
): Generator<Branch> {
  const columnOf = new Map(conductors.map((name, column) => [name, column]));
  const listed = new Set<number>();
  for (const [row, master] of masters.entries()) {
    const self = columnOf.get(master) ?? -1;
    listed.add(self);
    for (const [column, to] of nodes.entries())
      if (!listed.has(column)) yield { from: nodes[self], to, row, column };
    if (toInfinity) yield { from: nodes[self], to: '0', row };
  }
}

/** The first line, after comments on the ports that had to be renamed. */
export function* opening(
  name: string,
  conductors: readonly string[],
  nodes: readonly string[],
): Generator<string> {
  for (const [i, conductor] of conductors.entries()) {
    if (nodes[i] !== conductor) yield comment(`Port ${nodes[i]} is conductor ${JSON.stringify(conductor)}.`);
  }
  yield `.subckt ${name}`;
  for (const [i, node] of nodes.entries()) yield `${i > 0 && i % PORTS_A_LINE === 0 ? '\n+' : ''} ${node}`;
  yield '\n';
}

export function* subcircuit(
  result: Result,
  title: string,
  provenance: string,
  elements: (nodes: readonly string[]) => Iterable<string>,
): Generator<string> {
  const { conductors, masters } = result;
  const nodes = spiceNames(conductors);
  const [name] = spiceNames([title]);
  yield comment(`${provenance}.`);
  if (!result.converged) yield comment(UNFINISHED);
  if (result.unit.endsWith('/m')) yield comment('A cross-section: the values are for one metre of length.');
  if (masters.length < conductors.length - 1) yield comment('Only the couplings of the masters are listed.');
  for (const warning of result.warnings) yield comment(`Note: ${warning}`);
  yield* opening(name, conductors, nodes);
  yield* elements(nodes);
  yield `.ends ${name}\n`;
}
