// The sparse nodal solve that joins runs and junctions (Yu and Wang, section 5.4.3).
import { addEntry, type Triangle, triangleBytes } from '../../linalg/triangle.js';
import type { Matrix } from '../../structure/result.js';
import { reduce } from '../conduction/reduction.js';
import type { Team } from '../team.js';
import type { Network } from './split.js';

/** The conductance matrix between the network's terminals, given that of each shape. */
export async function solveNetwork(
  team: Team,
  { runs, junctions, terminals, nodes }: Network,
  shapes: readonly Matrix[],
): Promise<Matrix> {
  const { arena } = team.algebra;
  const mark = arena.used;
  const store = (size: number, between: (i: number, j: number) => number): Triangle => {
    const triangle = { size, address: arena.allocate(triangleBytes(size)) };
    for (let i = 0; i < size; i++)
      for (let j = 0; j < i; j++) addEntry(arena.doubles, triangle, i, j, between(i, j));
    return triangle;
  };
  const stored = shapes.map((matrix) => store(matrix.length, (i, j) => -matrix[i][j]));
  const leaves = [
    ...runs.map((run) => ({ triangle: store(2, () => run.conductance), variables: run.nodes })),
    ...junctions.map((junction) => ({ triangle: stored[junction.shape], variables: junction.nodes })),
  ];
  const { matrix } = await reduce(team, {
    leaves,
    terminals,
    potentials: nodes,
    size: nodes,
  });
  arena.release(mark);
  return matrix;
}
