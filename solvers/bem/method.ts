// How one system is to be solved: the ways that fit in memory, fastest first.
import { RESTART } from '../linalg/gmres.js';
import { GROUP } from '../linalg/kernels/layout.js';
import { assemblySeconds } from './assemble.js';
import { clusterCost, clusterSize } from './clusters.js';
import { choosePatches, coarseCost, type Patches } from './coarse.js';
import { blockSeconds, type Condensation, planCondensation } from './condense.js';
import { type Iteration, MOST_TOGETHER } from './iterate.js';
import type { Numbering } from './numbering.js';
import { type Cost, SECONDS_A_PRODUCT_ENTRY } from './rates.js';

export type MethodName = Iteration['name'] | 'elimination';

/** Its cost includes assembly. */
export type Method = Cost & (Iteration | { readonly name: 'elimination'; readonly plan: Condensation });

/** About what clusters need on a few thousand to a hundred thousand unknowns, alone and over a coarse level. */
const [ITERATIONS, ITERATIONS_OVER_PATCHES] = [30, 13];

/** Beyond assembly. */
function iterationCost(numbering: Numbering, masters: number, patches?: Patches): Cost {
  const { nodes, entries } = numbering;
  const levels = [
    clusterCost(nodes, clusterSize(patches)),
    ...(patches ? [coarseCost(numbering, patches)] : []),
  ];
  const product = entries * Math.ceil(masters / GROUP) * SECONDS_A_PRODUCT_ENTRY;
  const pass = levels.reduce((sum, { secondsAVector }) => sum + masters * secondsAVector, product);
  return levels.reduce(together, {
    seconds: (patches ? ITERATIONS_OVER_PATCHES : ITERATIONS) * pass,
    bytes: 8 * nodes * Math.min(masters, MOST_TOGETHER) * (RESTART + 8),
  });
}

function together(a: Cost, b: Cost): Cost {
  return { seconds: a.seconds + b.seconds, bytes: a.bytes + b.bytes };
}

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
  const iterating = (iteration: Iteration): Method => ({
    ...iteration,
    ...together(assembly, iterationCost(numbering, masters, iteration.patches)),
  });
  const methods: Method[] = name === 'elimination' ? [] : [iterating({ name: name ?? 'clusters' })];
  const patches = methods.at(0)?.name === 'clusters' ? choosePatches(numbering, masters) : undefined;
  if (patches) methods.push(iterating({ name: 'clusters', patches }));
  const condensing = blocks.reduce((sum, block) => sum + blockSeconds(block), 0);
  if (name ? name === 'elimination' : condensing < Math.max(2, methods[0].seconds)) {
    const plan = planCondensation(numbering, infinity);
    methods.push({ name: 'elimination', plan, ...together(assembly, plan) });
  }
  return methods.sort((a, b) => a.seconds - b.seconds);
}
