// Multifrontal elimination of everything but the terminals, which leaves their conductance matrix. Fronts of
// equal height in the tree go to the threads together, and a large one is shared out a panel at a time.
import { type Merge, planMerges } from '../../linalg/merges.js';
import {
  bandCount,
  factorBytes,
  readEntry,
  symmetricFlops,
  type Triangle,
  triangleBytes,
} from '../../linalg/triangle.js';
import { Pool } from '../../runtime/pool.js';
import { SECONDS_A_FLOP, SECONDS_A_SCATTER } from '../rates.js';
import { type Call, inTurn, type Work } from '../tasks.js';
import type { Team } from '../team.js';
import type { Equations, Leaf } from './equations.js';

/** Its variables are the fluxes and potentials that go, then the potentials and fluxes that are kept. */
export interface Front extends Leaf {
  readonly fluxes: number;
  readonly count: number;
}

interface Reduction {
  /** Between the terminals. It is symmetric, and its rows sum to nil. */
  readonly matrix: number[][];
  /** By height in the tree. Their factors are there only if they were asked for. */
  readonly waves: readonly (readonly Front[])[];
}

const PANEL = 96;
/** In seconds: a front that takes longer is shared out, in pieces of about the second length. */
const LONG = 0.02;
const PIECE = 0.002;

function mergeSeconds({ eliminated, kept }: Merge): number {
  const size = eliminated.length + kept.length;
  return SECONDS_A_FLOP * symmetricFlops(size, eliminated.length) + SECONDS_A_SCATTER * size ** 2;
}

/** On one core, for leaves that hold these variables. */
export function reductionSeconds(leaves: readonly (readonly number[])[], terminals: number): number {
  return planMerges(leaves, (v) => v < terminals).reduce((sum, merge) => sum + mergeSeconds(merge), 0);
}

/** Runs of bands from `first` on that cost about the same, when a band costs as much as it is long. */
export function bandRuns(
  first: number,
  end: number,
  seconds: number,
): [from: number, to: number, seconds: number][] {
  const pieces = Math.max(1, Math.min(Math.round(seconds / PIECE), (end - first) >> 3));
  const cut = (piece: number): number => first + Math.round((end - first) * Math.sqrt(piece / pieces));
  return Array.from({ length: pieces }, (_, piece) => [cut(piece), cut(piece + 1), seconds / pieces]);
}

/** Each phase must be over before the next begins. */
function phasesOf(front: Front, gather: readonly Call[], seconds: number, potentialsEnd: number): Work[][] {
  const { address, size } = front.triangle;
  const phases: Work[][] = [];
  let calls = [...gather];
  for (let from = 0, to = 0; from < front.count; from = to) {
    const isFlux = from < front.fluxes;
    to = Math.min(isFlux ? front.fluxes : front.count, (from & ~3) + PANEL);
    calls.push(['factorColumns', address, size, from, to, isFlux ? 0 : potentialsEnd]);
    const rest = SECONDS_A_FLOP * (size - to) ** 2 * (to - from);
    const update = (first: number, end: number): Call => [
      'updateBands',
      address,
      from,
      to,
      isFlux ? 1 : -1,
      first,
      end,
    ];
    if (seconds < LONG || rest < 2 * PIECE) calls.push(update(bandCount(to), bandCount(size)));
    else {
      const runs = bandRuns(bandCount(to), bandCount(size), rest);
      phases.push(
        [inTurn(PIECE, calls)],
        runs.map(([first, end, cost]) => inTurn(cost, [update(first, end)])),
      );
      calls = [];
    }
  }
  return [...phases, [inTurn(phases.length > 0 ? PIECE : seconds, calls)]];
}

function byHeight(merges: readonly Merge[], leaves: number): number[][] {
  const heights: number[] = [];
  const waves: number[][] = [];
  merges.forEach(({ parts }, m) => {
    heights[m] = parts.reduce(
      (most, part) => Math.max(most, part < leaves ? 0 : heights[part - leaves] + 1),
      0,
    );
    (waves[heights[m]] ??= []).push(m);
  });
  return waves;
}

function matrixOf(
  doubles: Float64Array,
  { triangle, variables, count }: Front,
  terminals: number,
): number[][] {
  const matrix = Array.from({ length: terminals }, () => new Array<number>(terminals).fill(0));
  for (let i = count; i < variables.length; i++) {
    const row = matrix[variables[i]];
    for (let j = count; j < variables.length; j++) {
      if (j === i) continue;
      const conductance = readEntry(doubles, triangle, i, j);
      row[variables[j]] -= conductance;
      row[variables[i]] += conductance;
    }
  }
  return matrix;
}

export async function reduce(team: Team, equations: Equations, keepsFactors = false): Promise<Reduction> {
  const { leaves, terminals, potentials } = equations;
  const { arena, kernels } = team.algebra;
  const pool = new Pool(arena);
  const merges = planMerges(
    leaves.map(({ variables }) => variables),
    (v) => v < terminals,
  );
  const elements: Front[] = leaves.map((leaf) => ({ ...leaf, fluxes: 0, count: 0 }));
  const placeOf = new Int32Array(equations.size);
  const ofKind = (variables: readonly number[], isFlux: boolean): number[] =>
    variables.filter((v) => v >= potentials === isFlux).sort((a, b) => a - b);
  const retire = ({ triangle: { address, size }, count }: Front): void => {
    if (keepsFactors) kernels.packFactor(address, size, count);
    pool.give(address, triangleBytes(size), keepsFactors ? factorBytes(size, count) : 0);
  };

  const waves: Front[][] = [];
  for (const wave of byHeight(merges, leaves.length)) {
    const parts = wave.flatMap((m) => merges[m].parts);
    const listBytes = 4 * parts.reduce((sum, part) => sum + elements[part].variables.length, 0);
    const lists = pool.take(listBytes);
    let list = lists;
    const plans = wave.map((m) => {
      const { eliminated, kept } = merges[m];
      const [going, shared] = [ofKind(eliminated, true), ofKind(kept, true)];
      const variables = [...going, ...ofKind(eliminated, false), ...ofKind(kept, false), ...shared];
      const triangle: Triangle = {
        size: variables.length,
        address: pool.take(triangleBytes(variables.length)),
      };
      const front = { triangle, variables, fluxes: going.length, count: eliminated.length };
      elements[leaves.length + m] = front;
      variables.forEach((v, place) => (placeOf[v] = place));
      const gather = merges[m].parts.map((part): Call => {
        const { triangle: source, variables: held, count } = elements[part];
        const places = list;
        for (let i = count; i < held.length; i++, list += 4) arena.ints[list >> 2] = placeOf[held[i]];
        return ['addCorner', triangle.address, source.address, source.size, count, places];
      });
      return phasesOf(front, gather, mergeSeconds(merges[m]), variables.length - shared.length);
    });
    for (let phase = 0; plans.some((plan) => phase < plan.length); phase++)
      await team.run(plans.flatMap((plan) => plan[phase] ?? []));
    pool.give(lists, listBytes);
    for (const part of parts) if (part >= leaves.length) retire(elements[part]);
    waves.push(wave.map((m) => elements[leaves.length + m]));
  }
  const root = elements[elements.length - 1];
  const matrix = matrixOf(arena.doubles, root, terminals);
  retire(root);
  return { matrix, waves };
}
