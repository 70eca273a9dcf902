// The discrete equations in shared memory, ready to be assembled: each block's H u - G q = 0.
// The matrices hold geometry alone. Coefficients enter only through what each column is multiplied by.
import { TILE } from '../linalg/kernels/layout.js';
import type { Arena } from '../runtime/arena.js';
import { LATTICE_RADIUS } from '../structure/lattice.js';
import type { Point } from '../structure/vectors.js';
import type { Boundary } from './faces.js';
import * as at from './kernels/layout.js';
import type { Element } from './mesh.js';
import { type Basis, writeBasis, writeRules } from './nodes.js';
import { type Block, nodeCount, type Numbering, type Side, tileCount } from './numbering.js';
import { type Problem, terminalLabel, VOID } from './problem.js';
import { frameOf, pointOn } from './quad.js';

/** The kernels' unit of length, in lattice steps. */
export const UNIT = LATTICE_RADIUS;

export interface BlockSystem extends Block {
  readonly record: number;
  readonly matrix: number;
  readonly coefficient: number;
  /** For each column, the variable that it multiplies: an unknown, or a terminal numbered on after the nodes. */
  readonly variables: Int32Array;
  /** The flux across an interface is its owner's outward one; the other block takes it times this. */
  readonly factors: Float64Array;
  /** For each row: its node's area, its terminal or -1, and the columns of its flux (or -1) and of its potential. */
  readonly areas: Float64Array;
  readonly terminalOf: Int32Array;
  readonly fluxColumns: Int32Array;
  readonly potentialColumns: Int32Array;
}

export interface System {
  readonly blocks: readonly BlockSystem[];
  readonly nodes: number;
  /** The terminals are the columns of the result, then infinity, then those that float. */
  readonly infinity: number;
  readonly floating: number;
}

/** The float that holds entry (row, column) of a block's matrix. */
export function entryAt(
  { matrix, columns }: Pick<BlockSystem, 'matrix' | 'columns'>,
  row: number,
  column: number,
): number {
  return (matrix >> 2) + TILE * (Math.floor(row / TILE) * columns + column) + (row % TILE);
}

/** A point as the kernels have it. A cross-section lies in the plane y = 0. */
function scaled([x, y, z]: Point, isPlane: boolean): number[] {
  return [x / UNIT, isPlane ? 0 : y / UNIT, z / UNIT];
}

function writeSource(
  { ints, floats, doubles }: Arena,
  source: number,
  { element, sign }: Side,
  bases: readonly Basis[],
  isPlane: boolean,
): number[] {
  const { centre, axes, width, height, skew, taper } = frameOf(element.quad);
  const middle = scaled(centre, isPlane);
  const rest = [
    ...axes[0],
    ...axes[1],
    ...axes[2].map((x) => sign * x),
    width / UNIT,
    height / UNIT,
    skew / UNIT,
    taper / UNIT,
  ];
  doubles.set([...middle, ...rest], source >> 3);
  floats.set(
    [...middle, ...middle.map((x) => x - Math.fround(x)), ...rest],
    (source + at.SOURCE_SINGLES) >> 2,
  );
  ints.set([...element.nodes, bases[0].address, bases[1].address], (source + at.SOURCE_NODES) >> 2);
  // The area that goes with each row of nodes, per unit of the integral along u.
  return bases[1].integrals.map((integral, j) =>
    isPlane ? width / UNIT : ((width * integral + taper * bases[1].moments[j]) * height) / UNIT ** 2,
  );
}

function writeTargets(arena: Arena, block: BlockSystem, points: Float64Array): number {
  const count = TILE * tileCount(block);
  const targets = arena.allocate((count / 4) * at.TARGETS_BYTES);
  for (let padded = 0; padded < count; padded++) {
    const row = Math.min(padded, block.rows - 1);
    const word = ((targets + (padded >> 2) * at.TARGETS_BYTES) >> 2) + (padded & 3);
    for (let a = 0; a < 3; a++) {
      const x = points[3 * (block.first + row) + a];
      arena.floats[word + 4 * a] = x;
      arena.floats[word + at.TARGETS_REMAINDER / 4 + 4 * a] = x - Math.fround(x);
    }
    arena.ints[word + at.TARGETS_COLUMN / 4] = block.potentialColumns[row];
  }
  return targets;
}

export function writeSystem(
  arena: Arena,
  problem: Problem,
  boundary: Boundary,
  numbering: Numbering,
  tolerance: number,
): System {
  const { isPlane } = problem;
  const rules = writeRules(arena, tolerance);
  const known = new Map<string, Basis>();
  const basesOf = ({ nodes, ends }: Element): Basis[] =>
    nodes.map((count, d) => {
      const key = `${count} ${ends[2 * d]} ${ends[2 * d + 1]}`;
      const basis = known.get(key) ?? writeBasis(arena, count, ends[2 * d], ends[2 * d + 1]);
      known.set(key, basis);
      return basis;
    });
  const coefficientOf = (block: number): number => problem.coefficients[boundary.media[block]];
  const points = new Float64Array(3 * numbering.nodes);

  const blocks = numbering.blocks.map((numbered, own): BlockSystem => {
    const { sides, rows, columns, first, shared, terminals } = numbered;
    const block: BlockSystem = {
      ...numbered,
      record: arena.allocate(at.BLOCK_BYTES),
      matrix: arena.allocate(4 * TILE * tileCount(numbered) * columns),
      coefficient: coefficientOf(own),
      variables: Int32Array.from({ length: columns }, (_, c) =>
        c < rows + shared ? first + c : numbering.nodes + terminals[c - rows - shared],
      ),
      factors: new Float64Array(columns).fill(1),
      areas: new Float64Array(rows),
      terminalOf: new Int32Array(rows).fill(-1),
      fluxColumns: new Int32Array(rows),
      potentialColumns: new Int32Array(rows),
    };
    const sources = arena.allocate(sides.length * at.SOURCE_BYTES);
    sides.forEach((side, s) => {
      const { element, row, across, twin, twinColumn } = side;
      const source = sources + s * at.SOURCE_BYTES;
      const bases = basesOf(element);
      const strips = writeSource(arena, source, side, bases, isPlane);
      const terminal = across < VOID ? terminalLabel(across) : -1;
      const flux = across === VOID ? -1 : across > own ? twinColumn : row;
      const potential =
        terminal >= 0 ? rows + shared + terminals.indexOf(terminal) : twin && across < own ? twinColumn : row;
      const step = terminal >= 0 ? 0 : 1;
      // The double layers of a sheet's two sides cancel.
      arena.ints.set([flux, element.face.isSheet ? -1 : potential, step], (source + at.SOURCE_FLUX) >> 2);
      for (let k = 0; k < nodeCount(element); k++) {
        const [i, j] = [k % element.nodes[0], Math.floor(k / element.nodes[0])];
        points.set(
          scaled(pointOn(element.quad, (1 + bases[0].nodes[i]) / 2, (1 + bases[1].nodes[j]) / 2), isPlane),
          3 * (first + row + k),
        );
        block.areas[row + k] = bases[0].integrals[i] * strips[j];
        block.terminalOf[row + k] = terminal;
        block.fluxColumns[row + k] = flux < 0 ? -1 : flux + k;
        block.potentialColumns[row + k] = potential + step * k;
        if (!twin) continue;
        block.variables[twinColumn + k] = numbering.blocks[across].first + twin.row + k;
        if (across > own) block.factors[twinColumn + k] = -coefficientOf(across) / block.coefficient;
      }
    });
    const targets = writeTargets(arena, block, points);
    arena.ints.set(
      [sources, sides.length, targets, block.matrix, columns, rules, Number(isPlane)],
      block.record >> 2,
    );
    arena.floats[(block.record + at.BLOCK_ROW_SUM) >> 2] = own === boundary.unbounded ? 1 : 0;
    arena.doubles[(block.record + at.BLOCK_REFERENCE) >> 3] = referenceLength(sides) ** 2;
    return block;
  });
  return {
    blocks,
    nodes: numbering.nodes,
    infinity: problem.infinity,
    floating: problem.floating.length,
  };
}

/** Twice a block's size. The logarithm's own length must exceed it, or the single layer could be singular. */
function referenceLength(sides: readonly Side[]): number {
  const [origin] = sides[0].element.quad;
  const reach = ({ element: { quad } }: Side): number =>
    Math.max(...quad.map(([x, , z]) => Math.hypot(x - origin[0], z - origin[2])));
  return (4 * sides.reduce((most, side) => Math.max(most, reach(side)), 0)) / UNIT;
}
