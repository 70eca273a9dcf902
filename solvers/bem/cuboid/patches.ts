// The rectangles through which current enters or leaves a cuboid. Nothing else of its surface has unknowns.
import { divideRectangles, joinRectangles } from '../../structure/rectangles.js';
import { AXES, type Bounds, BoxIndex, intersection, sectionOf, sideOfBox } from '../boxes.js';
import { onLiveIslands } from '../conduction/islands.js';
import type { Item } from '../items.js';
import { type Problem, terminalLabel, VOID } from '../problem.js';
import type { Cuboid } from './partition.js';

export interface Patch {
  readonly box: Bounds;
  readonly axis: number;
  /** Below it on its axis, and above: a cuboid's number, or a terminal's label. */
  readonly sides: readonly [number, number];
}

export interface Block extends Cuboid {
  /** A terminal that covers whole faces is built into the Green's function, and has no patches there. */
  readonly held?: { readonly terminal: number; readonly faces: readonly number[] };
}

export interface Layout {
  readonly blocks: readonly Block[];
  /** Only those that can carry current. */
  readonly patches: readonly Patch[];
  readonly touched: ReadonlySet<number>;
}

interface Cell extends Item {
  readonly block: number;
}

function faceBetween(box: Bounds, face: number, own: number, other: number): Patch {
  return { box, axis: face % 3, sides: face < 3 ? [other, own] : [own, other] };
}

/** Whether a box that touches a rectangle lies against it with some area, on the side that a face looks to. */
function abuts(rectangle: Bounds, face: number, box: Bounds): boolean {
  const axis = face % 3;
  return box[(face + 3) % 6] === rectangle[axis] && sectionOf(intersection(rectangle, box), axis) > 0;
}

/** The contacts on one face of a cell, and its interfaces with cells further along the axis. */
function patchesOn(
  problem: Problem,
  cell: Cell,
  face: number,
  conductors: BoxIndex<Item>,
  cells: BoxIndex<Cell>,
): Patch[] {
  const [axis, side] = [face % 3, sideOfBox(cell.box, face)];
  if (side[face] === problem.box[face] && problem.outside[face] !== VOID)
    return [faceBetween(side, face, cell.block, problem.outside[face])];
  const contacts = new Map<number, number[][]>();
  const metal = conductors.touching(side).filter(({ box }) => abuts(side, face, box));
  const bare = (rectangle: number[], covers: readonly Item[]): number[][] =>
    covers.reduce((left, { box }) => divideRectangles(left, axis, box, 0).outside, [rectangle]);
  metal.forEach(({ box, label }, i) => {
    const before = metal.slice(0, i).filter((other) => other.label === label);
    contacts.set(label, [...(contacts.get(label) ?? []), ...bare(intersection(side, box), before)]);
  });
  for (const other of face < 3 ? [] : cells.touching(side))
    if (abuts(side, face, other.box))
      contacts.set(other.block, [
        ...(contacts.get(other.block) ?? []),
        ...bare(intersection(side, other.box), metal),
      ]);
  // Rectangles of unlike layers stay apart, since the current jumps between them.
  return [...contacts].flatMap(([other, rectangles]) =>
    (other < 0 || axis === 2 ? joinRectangles(rectangles, axis) : rectangles).map((box) =>
      faceBetween(box, face, cell.block, other),
    ),
  );
}

/** The terminal that covers most in whole faces, if any covers one. */
function heldFaces({ box }: Cuboid, byFace: readonly (readonly Patch[])[]): Block['held'] {
  const covering = byFace.map((patches, face) => {
    const label = Math.min(...(patches[0]?.sides ?? [VOID]));
    const area = patches.reduce(
      (sum, patch) => sum + (patch.sides.includes(label) ? sectionOf(patch.box, face % 3) : 0),
      0,
    );
    return { label, area: label < VOID && area >= (1 - 1e-12) * sectionOf(box, face % 3) ? area : 0 };
  });
  const { label, area } = covering.reduce((best, face) => (face.area > best.area ? face : best));
  const faces = covering.flatMap((face, i) => (face.label === label && face.area > 0 ? [i] : []));
  return area > 0 ? { terminal: terminalLabel(label), faces } : undefined;
}

/** Drops the patches of every island that does not join two terminals. */
function carrying(
  { infinity, floating }: Problem,
  blocks: readonly Block[],
  patches: readonly Patch[],
): Patch[] {
  const nodeOf = (side: number): number =>
    side < 0 ? terminalLabel(side) : infinity + 1 + floating.length + side;
  const links = [
    ...patches.map(({ sides }) => sides.map(nodeOf)),
    ...blocks.flatMap(({ held }, block) => (held ? [[held.terminal, nodeOf(block)]] : [])),
  ];
  const live = onLiveIslands(links, infinity + 1);
  return patches.filter((_, patch) => live[patch]);
}

/** The axes along which nothing changes, as in a cross-section or a wire of one thickness. */
export function uniformAxes({ blocks, patches }: Layout): number[] {
  const isUniform = (a: number, { box }: Patch, { box: whole, cells, held }: Block): boolean =>
    box[a] === whole[a] &&
    box[a + 3] === whole[a + 3] &&
    !(a === 2 && cells.length > 1) &&
    !held?.faces.some((face) => face % 3 === a);
  return AXES.filter((a) =>
    patches.every((patch) => patch.sides.every((side) => side < 0 || isUniform(a, patch, blocks[side]))),
  );
}

export function findPatches(problem: Problem, items: readonly Item[], cuboids: readonly Cuboid[]): Layout {
  const conductors = new BoxIndex(items.filter(({ label }) => label < VOID));
  const cellsOf = cuboids.map(({ cells }, block) => cells.map((cell): Cell => ({ ...cell, block })));
  const cells = new BoxIndex(cellsOf.flat());
  const touched = new Set<number>();
  const patches: Patch[] = [];
  const blocks = cuboids.map((cuboid, block): Block => {
    const byFace = cuboid.box.map((level, face) =>
      cellsOf[block]
        .filter(({ box }) => box[face] === level)
        .flatMap((cell) => patchesOn(problem, cell, face, conductors, cells)),
    );
    for (const { sides } of byFace.flat())
      if (Math.min(...sides) < VOID) touched.add(terminalLabel(Math.min(...sides)));
    const held = heldFaces(cuboid, byFace);
    for (const patch of byFace.filter((_, face) => !held?.faces.includes(face)).flat()) patches.push(patch);
    return { ...cuboid, held };
  });
  return { blocks, patches: carrying(problem, blocks, patches), touched };
}
