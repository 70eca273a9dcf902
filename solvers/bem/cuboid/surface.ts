// A Galerkin mesh and its current densities, for a probe.
import { toMetres } from '../../structure/lattice.js';
import type { Surface, SurfaceElement } from '../../structure/probe.js';
import { type Bounds, sectionOf, sideOfBox } from '../boxes.js';
import type { ConductionProblem } from '../conduction/problem.js';
import { reduce } from '../conduction/reduction.js';
import { terminalLabel } from '../problem.js';
import { unlessFailed } from '../surface.js';
import type { Team } from '../team.js';
import { assembleCuboids } from './assemble.js';
import { FieldSpace } from './fields.js';
import type { NumberedBlock, Numbering } from './numbering.js';
import type { Layout, Patch } from './patches.js';

/** By block, then by its function and driven terminal: the current along the patch's axis. */
type Currents = readonly (readonly Float64Array[])[];

async function solveCurrents(
  team: Team,
  problem: ConductionProblem,
  { blocks, potentials, size }: Numbering,
  tolerance: number,
  driven: readonly number[],
): Promise<Currents> {
  const leaves = await assembleCuboids(team, problem, blocks, tolerance);
  const equations = { leaves, terminals: problem.infinity + 1, potentials, size };
  const { waves } = await reduce(team, equations, true);
  const space = new FieldSpace(team, equations, waves, driven, problem.floating.length);
  const fields = space.create();
  await space.excite(fields);
  return blocks.map(({ fluxes }, l) => Array.from({ length: fluxes }, (_, i) => space.read(fields[l], i)));
}

/** Legendre's polynomial of degree n, scaled to a mean square of 1 on [-1, 1]. */
function legendre(n: number, x: number): number {
  let [previous, current] = [0, 1];
  for (let k = 1; k <= n; k++)
    [previous, current] = [current, ((2 * k - 1) * x * current - (k - 1) * previous) / k];
  return Math.sqrt(2 * n + 1) * current;
}

/** Its u and v are the two axes that follow `axis`, so u x v points along that. */
function quadOf({ geometry }: ConductionProblem, rectangle: Bounds, axis: number): SurfaceElement['quad'] {
  const box = toMetres(geometry.lattice, rectangle);
  const corner = (u: number, v: number): number[] =>
    [0, 1, 2].map((a) => box[a + 3 * [0, u, v][(a - axis + 3) % 3]]);
  return [corner(0, 0), corner(1, 0), corner(0, 1), corner(1, 1)];
}

function isCut({ blocks }: Layout, { sides, box }: Patch): boolean {
  const [below, above] = sides.map(
    (side) => blocks[side].cells.find((cell) => cell.box[2] <= box[2] && box[5] <= cell.box[5])?.label,
  );
  return below === above;
}

function elementsOf(
  problem: ConductionProblem,
  layout: Layout,
  { faces, held, box: whole }: NumberedBlock,
  currents: Currents[number] | undefined,
): SurfaceElement[] {
  const { step } = problem.geometry.lattice;
  const found: SurfaceElement[] = [];
  const constants: (readonly [row: number, inflow: number])[] = [];
  let rows = 0;
  for (const { patch, elements, inflow, across } of faces)
    for (const { box, degrees } of elements) {
      const first = rows;
      rows += degrees.length;
      constants.push([first, inflow]);
      // An interface is a face of two blocks.
      if (across === undefined && inflow < 0) continue;
      const scale = inflow / (sectionOf(box, patch.axis) * step);
      found.push({
        quad: quadOf(problem, box, patch.axis),
        orders: [0, 1].map((d) => 1 + Math.max(...degrees.map((pair) => pair[d]))),
        ...(across === undefined
          ? { role: isCut(layout, patch) ? 'cut' : 'interface' }
          : { role: 'terminal', terminal: terminalLabel(Math.min(...patch.sides)), facing: inflow }),
        density:
          currents &&
          ((k, u, v) =>
            scale *
            degrees.reduce(
              (sum, [i, j], n) => sum + currents[first + n][k] * legendre(i, u) * legendre(j, v),
              0,
            )),
      });
    }
  if (!held) return found;
  // Faces that a terminal covers have no unknowns. Only their mean is known, from the current that is left over.
  const area = held.faces.reduce((sum, face) => sum + sectionOf(whole, face % 3), 0);
  const covered = held.faces.map((face): SurfaceElement => ({
    quad: quadOf(problem, sideOfBox(whole, face), face % 3),
    orders: [1, 1],
    role: 'terminal',
    terminal: held.terminal,
    facing: face < 3 ? 1 : -1,
    density:
      currents &&
      ((k) => constants.reduce((sum, [row, inflow]) => sum - inflow * currents[row][k], 0) / (area * step)),
  }));
  return [...found, ...covered];
}

export async function cuboidSurface(
  team: Team,
  problem: ConductionProblem,
  { layout, numbering }: { layout: Layout; numbering: Numbering },
  tolerance: number,
  driven: readonly number[],
): Promise<Surface> {
  const currents = await unlessFailed(solveCurrents(team, problem, numbering, tolerance, driven));
  return {
    elements: numbering.blocks.flatMap((block, l) => elementsOf(problem, layout, block, currents?.[l])),
    driven: currents ? driven : [],
    blocks: numbering.blocks.map(({ box }) => toMetres(problem.geometry.lattice, box)),
  };
}
