// The variables of a meshed layout: the terminals, each cuboid's mean potential, and the currents on the patches.
import { type Problem, terminalLabel } from '../problem.js';
import type { Element } from './mesh.js';
import type { Block, Layout, Patch } from './patches.js';

/** A patch as one of its cuboids sees it. */
interface Face {
  readonly patch: Patch;
  readonly elements: readonly Element[];
  /** 1 if current along the axis flows in, else -1. */
  readonly inflow: number;
  /** The terminal that it is a contact of. */
  readonly across?: number;
}

export interface NumberedBlock extends Block {
  readonly faces: readonly Face[];
  /** Its currents, its own potential, then its neighbours', which it holds so that they are not eliminated before it. */
  readonly variables: readonly number[];
  readonly fluxes: number;
}

export interface Numbering {
  readonly blocks: readonly NumberedBlock[];
  readonly potentials: number;
  readonly size: number;
}

export function numberVariables(
  { infinity, floating }: Problem,
  layout: Layout,
  meshOf: (patch: Patch) => Element[],
): Numbering {
  const firstMean = infinity + 1 + floating.length;
  const potentialOf = (side: number): number =>
    side < 0 ? terminalLabel(side) : (layout.blocks[side].held?.terminal ?? firstMean + side);
  const found = layout.blocks.map((_, own) => ({
    faces: [] as Face[],
    fluxes: [] as number[],
    potentials: new Set([potentialOf(own)]),
  }));
  const potentials = firstMean + found.length;
  let size = potentials;
  for (const patch of layout.patches) {
    const elements = meshOf(patch);
    const count = elements.reduce((sum, { degrees }) => sum + degrees.length, 0);
    patch.sides.forEach((own, i) => {
      if (own < 0) return;
      const other = patch.sides[1 - i];
      found[own].faces.push({
        patch,
        elements,
        inflow: 2 * i - 1,
        across: other < 0 ? terminalLabel(other) : undefined,
      });
      found[own].potentials.add(potentialOf(other));
      for (let k = 0; k < count; k++) found[own].fluxes.push(size + k);
    });
    size += count;
  }
  const blocks = found.flatMap(({ faces, fluxes, potentials: held }, own) =>
    faces.length > 0
      ? [{ ...layout.blocks[own], faces, variables: [...fluxes, ...held], fluxes: fluxes.length }]
      : [],
  );
  return { blocks, potentials, size };
}
