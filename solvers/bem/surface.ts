// A collocation mesh and its flux densities, for a probe. Elimination keeps no densities, so GMRES solves for them anew.
import { SolveFailure } from '../linalg/algebra.js';
import { jacobiRoots } from '../linalg/gauss.js';
import { gmres } from '../linalg/gmres.js';
import { OutOfRoom } from '../runtime/arena.js';
import { Interrupted } from '../runtime/interrupted.js';
import { fromLattice } from '../structure/lattice.js';
import type { Surface, SurfaceElement } from '../structure/probe.js';
import type { Point } from '../structure/vectors.js';
import { assemble } from './assemble.js';
import { choosePatches } from './coarse.js';
import type { Ladder } from './discretise.js';
import { isFictitious } from './faces.js';
import { preconditionerFor } from './iterate.js';
import type { Element } from './mesh.js';
import type { Numbering } from './numbering.js';
import { Equations } from './operator.js';
import { type Problem, terminalLabel, VOID } from './problem.js';
import { UNIT, writeSystem } from './system.js';
import type { Team } from './team.js';

const QUADRATURE = 1e-5;
/** The residual that GMRES aims at, and the most that it may end on. */
const [RESIDUAL, WORST_RESIDUAL] = [1e-5, 1e-3];

/** Nothing if the solve fails or is stopped, since a picture must not cost a run its result. */
export function unlessFailed<T>(solving: Promise<T>): Promise<T | undefined> {
  return solving.catch((cause: unknown) => {
    if (cause instanceof SolveFailure || cause instanceof OutOfRoom || cause instanceof Interrupted)
      return undefined;
    throw cause;
  });
}

async function solveNodes(
  team: Team,
  problem: Problem,
  { boundary }: Ladder,
  numbering: Numbering,
  driven: readonly number[],
): Promise<Float64Array[]> {
  const { algebra } = team;
  const system = writeSystem(algebra.arena, problem, boundary, numbering, QUADRATURE);
  await assemble(team, system);
  const patches = choosePatches(numbering, driven.length);
  const precondition = await preconditionerFor(team, system, { name: 'clusters', patches }, driven.length);
  const equations = new Equations(team, system, driven.length);
  const { solutions } = await gmres(
    algebra,
    { size: equations.size, multiply: (from, to) => equations.multiply(from, to), precondition },
    driven.map((terminal) => equations.rightSide(terminal)),
    RESIDUAL,
    WORST_RESIDUAL,
  );
  const nodes = solutions.map((at) => algebra.arena.doubles.slice(at >> 3, (at >> 3) + system.nodes));
  if (!nodes.every((values) => values.every(Number.isFinite)))
    throw new SolveFailure('the equations are singular');
  return nodes;
}

/** The Lagrange polynomials of the nodes, at x. */
function lagrange(nodes: readonly number[], x: number): number[] {
  return nodes.map((own) =>
    nodes.reduce((p, node) => (node === own ? p : (p * (x - node)) / (own - node)), 1),
  );
}

/** An element's polynomial, whose values at the nodes begin at `first` in each solution. */
function interpolant(
  { nodes, ends }: Element,
  solutions: readonly Float64Array[],
  first: number,
  scale: number,
): SurfaceElement['density'] {
  const [us, vs] = nodes.map((count, d) => jacobiRoots(count, ends[2 * d + 1], ends[2 * d]));
  return (k, u, v) => {
    const along = lagrange(us, u);
    const rowAt = (j: number): number =>
      along.reduce((sum, weight, i) => sum + weight * solutions[k][first + j * us.length + i], 0);
    return scale * lagrange(vs, v).reduce((sum, weight, j) => sum + weight * rowAt(j), 0);
  };
}

/** A flat pattern `isLaidDown` if it was meshed as a cross-section, with its z along -y. */
export async function collocationSurface(
  team: Team,
  problem: Problem,
  ladder: Ladder,
  rung: number,
  driven: readonly number[],
  isLaidDown = false,
): Promise<Surface> {
  const { lattice } = problem.geometry;
  const numbering = ladder.numbering(rung);
  const asMeshed = { ...problem, isPlane: problem.isPlane || isLaidDown };
  const solutions = await unlessFailed(solveNodes(team, asMeshed, ladder, numbering, driven));
  const { media } = ladder.boundary;
  const inMetres = ([x, y, z]: Point): Point =>
    (isLaidDown ? [x, z, -y] : [x, y, z]).map((steps, a) => fromLattice(lattice, steps, a));
  const elements = numbering.blocks.flatMap(({ sides, first }, own) =>
    // Of an interface's two blocks, the later one owns the flux.
    sides
      .filter(({ across }) => across < own)
      .map(({ element, row, across, sign }): SurfaceElement => {
        const [a, b, c, d] = element.quad.map(inMetres);
        const shape = { quad: [a, b, c, d] as const, orders: element.nodes };
        if (across === VOID) return { ...shape, role: 'wall' };
        const scale = problem.coefficients[media[own]] / (UNIT * lattice.step);
        const density = solutions && interpolant(element, solutions, first + row, scale);
        return across < VOID
          ? { ...shape, role: 'terminal', terminal: terminalLabel(across), facing: -sign, density }
          : { ...shape, role: isFictitious(element.face, media) ? 'cut' : 'interface', density };
      }),
  );
  return { elements, driven: solutions ? driven : [] };
}
