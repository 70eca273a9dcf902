// The analytical split (Yu and Wang, section 5.4): wiring becomes resistors for its straight runs, and junctions
// for boundary elements. Nodes are numbered as terminals are, and the cuts come after those.
import type { Structure } from '../../structure/structure.js';
import { Unions } from '../../structure/unions.js';
import { BoxIndex, overlap, widened } from '../boxes.js';
import { type Problem, terminalLabel, TOLERANCE, VOID } from '../problem.js';
import { Catalogue } from './congruence.js';
import { contactWith, type Piece, piecesOf } from './pieces.js';
import { cutRuns, type Run, type Stub } from './runs.js';

export interface Network {
  readonly runs: readonly Run[];
  /** Each has a node for every terminal of its shape. */
  readonly junctions: readonly { readonly shape: number; readonly nodes: readonly number[] }[];
  readonly shapes: readonly Structure[];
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

/** Whether each part can carry current: it is not in a dead end, nor on an island with fewer than two ports. */
function liveParts(parts: readonly (readonly number[])[], terminals: number, nodes: number): boolean[] {
  const holders = Array.from({ length: nodes }, () => new Set<number>());
  parts.forEach((own, part) => own.forEach((node) => holders[node].add(part)));
  const live = parts.map(() => true);
  const waiting = [...parts.keys()];
  for (let part = waiting.pop(); part !== undefined; part = waiting.pop()) {
    if (!live[part] || parts[part].filter((node) => node < terminals || holders[node].size > 1).length > 1)
      continue;
    live[part] = false;
    for (const node of parts[part])
      if (node >= terminals && holders[node].delete(part)) waiting.push(...holders[node]);
  }
  const islands = new Unions(parts.length);
  for (const held of holders.slice(terminals)) for (const part of held) islands.join(part, Math.min(...held));
  for (const members of islands.sets())
    if (new Set(members.flatMap((part) => parts[part].filter((node) => node < terminals))).size < 2)
      members.forEach((part) => (live[part] = false));
  return live;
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
  const live = liveParts(
    [...junctions, ...runs].map((part) => part.nodes),
    terminals,
    nodes,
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
    terminals,
    nodes,
  };
}
