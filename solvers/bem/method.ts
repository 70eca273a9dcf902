// How one system is to be solved: the ways that fit in memory, fastest first.
import { RESTART } from '../linalg/gmres.js';
import { GROUP } from '../linalg/kernels/layout.js';
import { assemblySeconds } from './assemble.js';
import { clusterCost } from './clusters.js';
import { blockSeconds, type Condensation, planCondensation } from './condense.js';
import { MOST_TOGETHER } from './iterate.js';
import type { BookPreconditioner } from './neighbours.js';
import type { Numbering } from './numbering.js';
import { SECONDS_A_PRODUCT_ENTRY } from './rates.js';

export type Preconditioner = BookPreconditioner | 'clusters';
export type MethodName = Preconditioner | 'elimination';

/** Seconds on one core and bytes, assembly included. */
export type Method = { readonly seconds: number; readonly bytes: number } & (
  { readonly name: Preconditioner } | { readonly name: 'elimination'; readonly plan: Condensation }
);

/** About what the cluster preconditioner needs on structures of a few thousand to a hundred thousand unknowns. */
const ITERATIONS = 30;

/** With a name, that way alone. Elimination is planned only where its blocks by themselves do not already lose. */
export function methodsFor(
  numbering: Numbering,
  masters: number,
  infinity: number,
  name?: MethodName,
): Method[] {
  const { blocks, nodes, entries } = numbering;
  const assembly = {
    seconds: blocks.reduce((sum, block) => sum + assemblySeconds(block), 0),
    bytes: 4 * entries + 400 * nodes,
  };
  const clusters = clusterCost(nodes);
  const pass =
    entries * Math.ceil(masters / GROUP) * SECONDS_A_PRODUCT_ENTRY + masters * clusters.secondsAVector;
  const iteration = {
    seconds: assembly.seconds + clusters.seconds + ITERATIONS * pass,
    bytes: assembly.bytes + clusters.bytes + 8 * nodes * Math.min(masters, MOST_TOGETHER) * (RESTART + 8),
  };
  if (name && name !== 'elimination') return [{ ...iteration, name }];
  const methods: Method[] = name ? [] : [{ ...iteration, name: 'clusters' }];
  const condensing = blocks.reduce((sum, block) => sum + blockSeconds(block), 0);
  if (name || condensing < Math.max(2, iteration.seconds)) {
    const plan = planCondensation(numbering, infinity);
    methods.push({
      name: 'elimination',
      plan,
      seconds: assembly.seconds + plan.seconds,
      bytes: assembly.bytes + plan.bytes,
    });
  }
  return methods.sort((a, b) => a.seconds - b.seconds);
}
