// Straight runs: stretches of one solid, of rectangular section, that nothing else touches (Yu and Wang, section 5.4.2).
import { clip } from '../../structure/polygon.js';
import type { Vertex } from '../../structure/structure.js';
import { type BoxIndex, extentOf, overlap, widened } from '../boxes.js';
import { terminalLabel, TOLERANCE, VOID } from '../problem.js';
import type { Straight } from '../straights.js';
import { contactWith, type Piece, pieceOf, sidesOf } from './pieces.js';

/** Where a solid has two parallel sides: its direction and width, and how far along it they both reach. */
interface Corridor {
  readonly along: Vertex;
  readonly width: number;
  readonly from: number;
  readonly to: number;
}

export interface Run {
  /** The nodes at its two cuts. */
  readonly nodes: readonly [number, number];
  /** In siemens a metre times lattice steps. */
  readonly conductance: number;
  /** Where it is, if it follows an axis. */
  readonly straight?: Straight;
}

/** What is left of a solid between its runs, and the cuts on it as terminals. */
export interface Stub {
  readonly piece: Piece;
  readonly cuts: readonly Piece[];
}

/** Rounding the corners can make parallel sides differ by this many steps. */
const SKEW = 3;
/** In widths: the shortest run worth cutting out, and the length of the terminal that plugs a cut. */
const SHORTEST = 1 / 2;
const PLUG = 1 / 8;

function projected([dx, dy]: Vertex, points: readonly Vertex[]): number[] {
  return points.map(([x, y]) => dx * x + dy * y);
}

function corridorOf(solid: Piece): Corridor | undefined {
  const sides = sidesOf(solid);
  const corridors = sides.flatMap(({ ends, along }, i) =>
    sides.slice(i + 1).flatMap((other): Corridor[] => {
      const normal: Vertex = [-along[1], along[0]];
      const [near, far] = [projected(normal, ends), projected(normal, other.ends)];
      const [[start, end], [last, first]] = [projected(along, ends), projected(along, other.ends)];
      const [from, to] = [Math.max(start, first), Math.min(end, last)];
      const width = (far[0] + far[1] - near[0] - near[1]) / 2;
      return Math.abs(far[0] - far[1]) <= SKEW && to > from && width > TOLERANCE
        ? [{ along, width, from, to }]
        : [];
    }),
  );
  return corridors.sort((a, b) => (b.to - b.from) / b.width - (a.to - a.from) / a.width).at(0);
}

/** The stretches of a corridor that are clear of everything else. */
function clearStretches(solid: Piece, { along, from, to }: Corridor, all: BoxIndex<Piece>): number[][] {
  const taken = all
    .touching(widened(solid.box, TOLERANCE))
    .filter(
      (other) =>
        other !== solid &&
        (other.label !== VOID || (other.rank > solid.rank && overlap(other.box, solid.box))),
    )
    .map((other) => projected(along, contactWith(solid, other)))
    .filter((levels) => levels.length > 0)
    .map((levels) => [Math.min(...levels), Math.max(...levels)])
    .sort((a, b) => a[0] - b[0]);
  let start = from;
  return [...taken, [to, to]].map(([low, high]) => {
    const stretch = [start, Math.min(low, to)];
    start = Math.max(start, high);
    return stretch;
  });
}

/**
 * Cuts the runs out of a solid. A disturbance dies along a wire as exp(-pi x / w), for the larger side w of its
 * section, so a cut at x changes the power by under 2 exp(-2 pi x / w). `newNode` numbers the cuts.
 */
export function cutRuns(
  solid: Piece,
  conductivity: number,
  all: BoxIndex<Piece>,
  tolerance: number,
  newNode: () => number,
): { runs: Run[]; stubs: Stub[] } {
  const corridor = corridorOf(solid);
  if (!corridor) return { runs: [], stubs: [{ piece: solid, cuts: [] }] };
  const { along, width } = corridor;
  const thickness = extentOf(solid.box, 2);
  const side = Math.max(width, thickness);
  const distance = Math.ceil((side * Math.log(2 / tolerance)) / (2 * Math.PI));
  const between = (from: number, to: number, label = solid.label): Piece =>
    pieceOf(
      clip(solid.outline, [
        [-along[0], -along[1], -from],
        [...along, to],
      ]),
      { ...solid, label },
    );
  const spans =
    corridor.to - corridor.from < 2 * distance
      ? []
      : clearStretches(solid, corridor, all)
          .map(([from, to]) => [Math.round(from) + distance, Math.round(to) - distance])
          .filter(([from, to]) => to - from > SHORTEST * side + 4 * TOLERANCE);
  const runs = spans.map(([from, to]): Run => ({
    nodes: [newNode(), newNode()],
    conductance: (conductivity * width * thickness) / (to - from),
    straight:
      along[0] * along[1] === 0
        ? { box: between(from, to).box.map(Math.round), axis: along[0] === 0 ? 1 : 0 }
        : undefined,
  }));
  const plug = Math.ceil(PLUG * side) + TOLERANCE;
  const stubs = [...spans, [Infinity]].map(([to], i): Stub => {
    const from = spans[i - 1]?.[1] ?? -Infinity;
    const cuts = [
      ...(i > 0 ? [between(from - plug, from, terminalLabel(runs[i - 1].nodes[1]))] : []),
      ...(i < runs.length ? [between(to, to + plug, terminalLabel(runs[i].nodes[0]))] : []),
    ];
    return { piece: between(from, to), cuts };
  });
  return { runs, stubs };
}
