// Transition tables, computed when a walk first needs them and then shared by every thread.
import type { Arena } from '../runtime/arena.js';
import { writeAliasTable } from './alias.js';
import * as at from './kernels/layout.js';
import { type Cell, greensCells, type Profile, type Quantity } from './layered-box.js';

const QUANTITIES: readonly Quantity[] = ['potential', 'axialFlux', 'lateralSlope'];
/** Cells a half width. Each carries its mass and first moments, so the error falls as the fourth power. */
const RESOLUTION: Record<Quantity, number> = { potential: 4, axialFlux: 6, lateralSlope: 4 };
/** Faces are set out by a few roundings of f32. The kernel clamps, so a hop lands exactly on an obstacle. */
const OVERSHOOT = 1 + 4e-7;

function writeCells(arena: Arena, cells: readonly Cell[], scale: number, unit: number): number {
  const masses = cells.map(({ mass }) => Math.abs(mass));
  const table = writeAliasTable(arena, masses, at.CELL_BYTES);
  const { floats } = arena;
  floats[(table + at.TABLE_MASS) >> 2] = masses.reduce((sum, mass) => sum + mass, 0) * unit;
  cells.forEach(({ corner, size, tilt }, i) => {
    const cell = (table + at.TABLE_ENTRIES + i * at.CELL_BYTES) >> 2;
    for (let a = 0; a < 3; a++) {
      floats[cell + at.CELL_CORNER / 4 + a] = corner[a] * scale * (size[a] === 0 ? OVERSHOOT : 1);
      floats[cell + at.CELL_SIZE / 4 + a] = size[a] * scale;
      floats[cell + at.CELL_TILT / 4 + a] = Math.max(-0.999, Math.min(0.999, tilt[a]));
    }
  });
  return table;
}

/** Tabulates a box whose half width is `scale`. */
function writeTable(arena: Arena, profile: Profile, quantity: Quantity, scale: number): number {
  const cells = greensCells(profile, quantity, RESOLUTION[quantity]);
  const unit = quantity === 'potential' ? 1 : 1 / scale;
  const table = writeCells(
    arena,
    cells.filter(({ mass }) => mass > 0),
    scale,
    unit,
  );
  if (quantity === 'axialFlux') {
    const negative = writeCells(
      arena,
      cells.filter(({ mass }) => mass < 0),
      scale,
      unit,
    );
    arena.ints[(table + at.TABLE_NEGATIVE) >> 2] = negative;
  }
  return table;
}

function rung(index: number): number {
  return 2 ** (index >> 1) * (index & 1 ? 1.5 : 1);
}

/** The table of a uniform box whose nearest face is at z = -1. `key` holds quantity, far rung and lateral rung in octal. */
export function uniformTable(arena: Arena, key: number): number {
  const [far, lateral] = [rung((key >> 3) & 7), rung(key & 7)];
  const profile = {
    levels: [-1 / lateral, 0, far / lateral],
    permittivity: [1, 1],
    mirrors: [false, false],
  } as const;
  return writeTable(arena, profile, QUANTITIES[key >> 6], lateral);
}

/** All that a walk can use after its first hop, for the scene at an address. */
export function buildUniformTables(arena: Arena, scene: number): void {
  const keys = [at.AXIAL_FLUX << 6];
  for (let far = 0; far <= at.TOP_RUNG; far++)
    for (let lateral = far; lateral <= Math.min(at.TOP_RUNG, far + 3); lateral++)
      keys.push((far << 3) | lateral);
  for (const key of keys) {
    const table = uniformTable(arena, key);
    arena.ints[(arena.ints[(scene + at.SCENE_UNIFORM) >> 2] >> 2) + key] = table;
  }
}

type Span = readonly [from: number, to: number, permittivity: number];

/** The media on a described box's axis, measured from its centre; later spans prevail. */
function spansOf({ ints, floats }: Arena, box: number, end: number): Span[] {
  const word = (address: number): number => ints[address >> 2];
  const spans: Span[] = [];
  const world = word(box + at.BOX_WORLD);
  if (world === 0) spans.push([-Infinity, Infinity, floats[(box + at.BOX_SETTING) >> 2]]);
  else {
    const [height, radius] = [word(box + at.BOX_SETTING), word(box + at.BOX_RADIUS)];
    const [planes, media] = [word(world + at.WORLD_PLANES) >> 2, word(world + at.WORLD_PERMITTIVITY) >> 2];
    for (let i = 0; ints[planes + i] - height < radius; i++) {
      const top = ints[planes + i + 1] - height;
      if (top > -radius) spans.push([ints[planes + i] - height, top, floats[media + i]]);
    }
  }
  for (let span = box + at.BOX_SPANS; span < end; span += at.SPAN_BYTES) {
    spans.push([word(span), word(span + 4), floats[(span + 8) >> 2]]);
  }
  return spans;
}

function profileOf(arena: Arena, box: number, end: number): Profile {
  const [radius, below, above, mirrors] = [at.BOX_RADIUS, at.BOX_BELOW, at.BOX_ABOVE, at.BOX_MIRRORS].map(
    (field) => arena.ints[(box + field) >> 2],
  );
  const spans = spansOf(arena, box, end);
  const cuts = new Set([-below, 0, above]);
  for (const [from, to] of spans) for (const z of [from, to]) if (z > -below && z < above) cuts.add(z);
  const sorted = [...cuts].sort((a, b) => a - b);
  const levels: number[] = [];
  const permittivity: number[] = [];
  for (let i = 0; i + 1 < sorted.length; i++) {
    const medium = spans.findLast(([from, to]) => from <= sorted[i] && sorted[i] < to)?.[2] ?? NaN;
    if (sorted[i] !== 0 && medium === permittivity.at(-1)) continue;
    levels.push(sorted[i] / radius);
    permittivity.push(medium);
  }
  return { levels: [...levels, above / radius], permittivity, mirrors: [(mirrors & 1) > 0, mirrors > 1] };
}

/** The table, in lattice steps, of the layered box described from address `box` to `end`. */
export function layeredTable(arena: Arena, box: number, end: number): number {
  const quantity = QUANTITIES[arena.ints[(box + at.BOX_QUANTITY) >> 2]];
  return writeTable(arena, profileOf(arena, box, end), quantity, arena.ints[(box + at.BOX_RADIUS) >> 2]);
}
