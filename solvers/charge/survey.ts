// Samples the residuals of a mesh's solutions on every thread.
import type { Arena } from '../runtime/arena.js';
import type { Run } from './blocks.js';
import type { Cluster } from './clusters.js';
import type { Complex } from './complex.js';
import type { Gang } from './gang.js';
import type { Step } from './hand.js';
import * as at from './kernels/layout.js';
import { type Marks, MOST_LINES } from './mesh.js';
import { type Probing, QUAD_NUMBERS } from './residuals.js';
import type { System } from './system.js';
import { highestOf, permittivityMet } from './tolerance.js';

interface Solution {
  readonly charges: Float64Array;
  /** The size of its own conductor's capacitance, and how much its error counts in the marks. */
  readonly total: number;
  readonly weight: number;
}

/** The terms that residuals.ts describes, between each pair of solutions. */
interface Survey extends Marks {
  readonly energy: Complex[][];
  readonly coupling: Complex[][];
  readonly blind: number[];
}

const ELEMENTS_A_TASK = 512;
/** The multipoles' errors, about a hundred in each sample, may together hold a tenth of the accuracy by their bounds. */
const NOISE = 1e-3;
/**
 * Inside a body of far higher permittivity than the field as a whole meets, the two terms are large and cancel, which
 * samples cannot follow. Above this many times that permittivity they only guide the mesh, scaled down to it.
 */
const CEILING = 4;

function writeNodes(arena: Arena, roots: readonly Cluster[], width: number): Run {
  const sizeOf = ({ children }: Cluster): number => children.reduce((sum, child) => sum + sizeOf(child), 1);
  const count = roots.reduce((sum, root) => sum + sizeOf(root), 0);
  const bytes = 4 * at.MULTIPOLE_TERMS * width;
  const [first, multipoles] = [arena.allocate(count * at.NODE_BYTES), arena.allocate(count * bytes)];
  let written = 0;
  const write = ({ box, diameter, children, ...run }: Cluster): void => {
    const [node, multipole] = [first + written * at.NODE_BYTES, multipoles + written++ * bytes];
    for (let a = 0; a < 3; a++) arena.doubles[((node + at.NODE_CENTRE) >> 3) + a] = (box[a] + box[a + 3]) / 2;
    arena.floats[(node + at.NODE_RADIUS) >> 2] = diameter / 2;
    children.forEach(write);
    arena.ints.set(
      [run.first, run.count, first + written * at.NODE_BYTES, multipole],
      (node + at.NODE_FIRST) >> 2,
    );
  };
  roots.forEach(write);
  return [first, first + count * at.NODE_BYTES];
}

export async function survey(
  gang: Gang,
  system: System,
  solutions: readonly Solution[],
  accuracy: number,
): Promise<Survey> {
  const { arena } = gang;
  const { forest, setting, records, size } = system;
  const { elements, conductors, interfaces } = forest;
  const { isPlane, parts } = setting;
  const [count, width] = [elements.length, 4 * Math.ceil((solutions.length * parts) / 4)];
  const [charges, strengths, errors, ends] = [4 * width, 4, 4 * MOST_LINES, MOST_LINES].map((bytes) =>
    arena.allocate(bytes * count),
  );
  const nodes = writeNodes(arena, interfaces ? [conductors, interfaces] : [conductors], width);
  const [weights, ceilings] = [0, 1].map(() => new Float64Array(width));
  const highest = highestOf(elements);
  const { floats } = arena;
  solutions.forEach((solution, k) => {
    const ceiling = CEILING * permittivityMet(system, solution.charges, solution.total);
    const strength = Math.sqrt(Math.min(ceiling, highest) / solution.total);
    weights.fill(solution.weight / solution.total, k * parts, (k + 1) * parts);
    ceilings.fill(ceiling, k * parts, (k + 1) * parts);
    for (let part = 0; part < parts; part++)
      for (let i = 0; i < count; i++) {
        const x = (floats[(charges >> 2) + i * width + k * parts + part] = solution.charges[part * size + i]);
        floats[(strengths >> 2) + i] = Math.max(floats[(strengths >> 2) + i], strength * Math.abs(x));
      }
  });
  const probing: Probing = {
    isPlane,
    parts,
    width,
    elements: records.elements,
    metal: conductors.count,
    charges,
    strengths,
    nodes,
    noise: (NOISE * accuracy) / count,
    weights,
    ceilings,
    errors,
    ends,
  };

  const step = 4 * ELEMENTS_A_TASK * at.NODE_BYTES;
  await gang.run(
    records.job,
    Array.from({ length: Math.ceil((nodes[1] - nodes[0]) / step) }, (_, k) => ({
      kind: 'gather',
      nodes: [nodes[0] + k * step, Math.min(nodes[1], nodes[0] + (k + 1) * step)],
      probing,
    })),
  );
  function* samplings(): Generator<Step> {
    for (let first = 0; first < count; first += ELEMENTS_A_TASK) {
      const own = elements.slice(first, first + ELEMENTS_A_TASK);
      const quads = new Float64Array(QUAD_NUMBERS * own.length);
      own.forEach(({ quad, sides }, i) =>
        [...quad, sides.front, sides.back].reduce(
          (from, numbers) => (quads.set(numbers, from), from + numbers.length),
          QUAD_NUMBERS * i,
        ),
      );
      yield { kind: 'sample', first, quads, probing };
    }
  }
  const sums = [0, 1, 2].map(() => new Float64Array(width * width));
  await gang.run(records.job, samplings(), ({ energy, coupling, blind }) =>
    [energy, coupling, blind].forEach((gram, i) => gram.forEach((value, k) => (sums[i][k] += value))),
  );
  const [energy, coupling] = sums.slice(0, 2).map((sum) =>
    solutions.map((_, k) =>
      solutions.map((_, l): Complex => {
        const at = parts * (k * width + l);
        return parts === 1 ? [sum[at], 0] : [sum[at] - sum[at + width + 1], sum[at + 1] + sum[at + width]];
      }),
    ),
  );
  return {
    energy,
    coupling,
    blind: solutions.map(
      ({ total }, k) => (sums[2][parts * k] + (parts - 1) * sums[2][parts * k + parts - 1]) / total,
    ),
    errors: arena.floats.slice(errors >> 2, (errors >> 2) + MOST_LINES * count),
    ends: new Uint8Array(arena.memory.buffer, ends, MOST_LINES * count).slice(),
  };
}
