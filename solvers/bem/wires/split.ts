// The analytical split (Yu and Wang, section 5.4): wiring becomes resistors for its straight runs, and junctions
// for boundary elements. Nodes are numbered as terminals are, and the cuts come after those.
import type { Structure } from '../../structure/structure.js';
import { Unions } from '../../structure/unions.js';
import { BoxIndex, overlap, widened } from '../boxes.js';
import { carryCurrent } from '../conduction/islands.js';
import { type Problem, terminalLabel, TOLERANCE, VOID } from '../problem.js';
import { Catalogue } from './congruence.js';
import { contactWith, type Piece, piecesOf } from './pieces.js';
import { cutRuns, type Run, type Stub } from './runs.js';

export interface Network {
  readonly runs: readonly Run[];
  /** Each has a node for every terminal of its shape. */
  readonly junctions: readonly { readonly shape: number; readonly nodes: readonly number[] }[];
  readonly shapes: readonly Structure[];
  /** By shape, where its origin lies in its first junction. */
  readonly origins: readonly (readonly number[])[];
  /** The first so many nodes are the result's. */
  readonly terminals: number;
  readonly nodes: number;
}

interface Junction {
  readonly regions: readonly Piece[];
  readonly terminals: readonly (readonly Piece[])[];
  readonly nodes: readonly number[];
}

/** Gathers stubs that touch, with the ports on them and the insulators that cut into them. */
function gather(stubs: readonly Stub[], others: BoxIndex<Piece>): Junction[] {
  const metal = stubs.map(({ piece }, number) => ({ ...piece, number }));
  const index = new BoxIndex(metal);
  const unions = new Unions(stubs.length);
  const touching = <T extends Piece>(piece: Piece, among: BoxIndex<T>): T[] =>
    among
      .touching(widened(piece.box, TOLERANCE))
      .filter((other) => other !== piece && contactWith(piece, other).length > 0);
  for (const piece of metal)
    for (const other of touching(piece, index)) unions.join(piece.number, other.number);
  return unions.sets().map((members) => {
    const pieces = members.map((member) => metal[member]);
    const near = new Set(
      pieces.flatMap((piece) =>
        touching(piece, others).filter(
          ({ label, rank, box }) => label < VOID || (rank > piece.rank && overlap(box, piece.box)),
        ),
      ),
    );
    const byNode = new Map<number, Piece[]>();
    for (const port of [...near, ...members.flatMap((member) => stubs[member].cuts)].filter(
      ({ label }) => label < VOID,
    ))
      byNode.set(terminalLabel(port.label), [...(byNode.get(terminalLabel(port.label)) ?? []), port]);
    const regions = [...pieces, ...[...near].filter(({ label }) => label === VOID)].sort(
      (a, b) => a.rank - b.rank,
    );
    return { regions, terminals: [...byNode.values()], nodes: [...byNode.keys()] };
  });
}

/** Nothing if there is no run to cut out. The cuts change the result by under `tolerance`. */
export function splitWires(problem: Problem, tolerance: number): Network | undefined {
  if (problem.layers.some(({ label }) => label !== VOID)) return undefined;
  const pieces = piecesOf(problem);
  const all = new BoxIndex(pieces);
  const terminals = problem.infinity + 1;
  let nodes = terminals + problem.floating.length;
  const cut = pieces
    .filter(({ label }) => label >= 0)
    .map((solid) => cutRuns(solid, problem.coefficients[solid.label], all, tolerance, () => nodes++));
  const runs = cut.flatMap((solid) => solid.runs);
  if (runs.length === 0) return undefined;
  const junctions = gather(
    cut.flatMap(({ stubs }) => stubs),
    new BoxIndex(pieces.filter(({ label }) => label < 0)),
  );
  const live = carryCurrent(
    [...junctions, ...runs].map((part) => part.nodes),
    terminals,
  );
  const catalogue = new Catalogue(problem.coefficients);
  return {
    runs: runs.filter((_, run) => live[junctions.length + run]),
    // One with a port is kept even so, since only its solver can tell whether the port touches it.
    junctions: junctions
      .filter((junction, j) => live[j] || junction.nodes.some((node) => node < terminals))
      .map((junction) => {
        const { shape, terminals: order } = catalogue.identify(junction);
        return { shape, nodes: order.map((terminal) => junction.nodes[terminal]) };
      }),
    shapes: catalogue.shapes,
    origins: catalogue.origins,
    terminals,
    nodes,
  };
}
