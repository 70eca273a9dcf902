// Elements of graded size and order on a patch. Each rung adds a layer at every edge, and raises the order.
//
// Slabs are peeled off the sides, thickest first. They end a power of four from an edge, the same on every
// plane, so that current can pass straight through a thin layer from one plane's elements to the next's.
import { FIRST_TRUSTED } from '../climb.js';
import { MOST_ORDER } from '../kernels/layout.js';
import { type Bounds, type BoxIndex, extentOf, gapAlong, widened } from '../boxes.js';
import { type Feature, POINT_GAIN } from './features.js';
import type { Patch } from './patches.js';

export interface Element {
  readonly box: Bounds;
  /** Legendre degrees along the two axes that follow the patch's own. The constant is first. */
  readonly degrees: readonly (readonly [number, number])[];
}

const RATIO = 4;
/** In lattice steps; thinner elements would not keep their ends apart. */
const THINNEST = 1 / 256;
/** An edge this many times an element's length away asks no more than the least order. */
const FAR = 3;
/** The first rung's layers at a knife's edge, and its order where the energy is. */
const FIRST_LAYERS = 1;
const FIRST_ORDER = 1.8;
/** Orders that cut the error fourfold. A rung adds this, and a layer that holds a quarter of the energy loses it. */
const ORDERS_A_LAYER = 0.7;
/** The least gain from a degree, in that of an element from one power of four to the next. */
const SLOWEST = 0.5;
/** The layers cannot keep up with an exponent below this. */
export const PINCHED = 0.2;
/** Every element is at least linear along each axis. */
const LEAST_ORDER = 1.01;
/** No slab leaves a remainder under this share of itself, unless it ends on an edge. */
const SLIVER = 0.4;

/** A feature as one patch sees it along one of its axes, on which the feature lies at `level`. */
interface Source extends Feature {
  readonly level: number;
  /** Its ends along the patch's other axis, and its distance from the patch's plane. */
  readonly from: number;
  readonly to: number;
  readonly height: number;
  /** The thickness of the elements that touch it. */
  readonly floor: number;
}

/** An element along one of its axes, with the sources that matter along it. */
interface Span {
  readonly from: number;
  readonly to: number;
  readonly sources: readonly Source[];
}

const POWERS = Float64Array.from({ length: 32 }, (_, k) => THINNEST * RATIO ** k);

/** The power of four that is nearest by ratio, and no less than the thinnest. */
function nearestPower(length: number): number {
  const steps = length / THINNEST;
  const bits = steps < 2 ** 31 ? 32 - Math.clz32(steps) : 63 - Math.clz32(steps / 2 ** 31);
  return POWERS[bits >> 1] ?? length;
}

/**
 * How many powers of four the elements at a feature lie below its scale. Every feature gains a layer at each
 * rung, weak ones too: a part of the error that stood still for a rung would be missed by the estimate.
 */
function layersAt(exponent: number, rung: number): number {
  const each = 0.5 / Math.max(PINCHED, exponent);
  return (FIRST_TRUSTED + FIRST_LAYERS) * each + (rung - FIRST_TRUSTED) * Math.max(1, each);
}

/** The share of a feature's error that each rung leaves, at most. */
export function shareLeft({ exponent }: Feature): number {
  return RATIO ** -Math.min(1, exponent / PINCHED);
}

/** Whether a rung would have no thinner elements than the last at a sharp edge, and so hide its error. */
export function isExhausted({ exponent, scale }: Feature, rung: number): boolean {
  return (
    exponent < 2 * PINCHED && rung > FIRST_TRUSTED && scale / RATIO ** layersAt(exponent, rung - 1) < THINNEST
  );
}

function asideOf({ from, to, height }: Source, across: Span): number {
  return Math.max(height, from - across.to, across.from - to);
}

/** Beside a step of a slanted side. It ends on a coarse grid, so that the strips of a staircase share their spans. */
function slabBeside({ floor }: Source, ahead: number, aside: number, start: number): number {
  const slab = Math.max(floor, 2 * aside, -2 * ahead, (2 * ahead) / 3);
  const grid = nearestPower(slab / 2);
  return Math.max(grid, Math.round((start + slab) / grid) * grid - start);
}

/** How thick a slab from the low end (sign 1) or the high end of a span may be; infinite if it may be all of it. */
function slabOf({ from, to, sources }: Span, across: Span, sign: number): number {
  let thickest = Infinity;
  for (const source of sources) {
    const aside = asideOf(source, across);
    const inner = Math.max(source.floor, nearestPower(2 * aside));
    const ahead = sign > 0 ? source.level - from : to - source.level;
    let slab = ahead;
    if (source.step) slab = slabBeside(source, ahead, aside, sign > 0 ? from : -to);
    else if (ahead > 2 * inner) slab -= Math.max(inner, nearestPower(ahead / RATIO));
    else if (ahead <= aside) slab += Math.max(inner, nearestPower(Math.max(0, -RATIO * ahead)));
    const sliver = slab === ahead ? aside : SLIVER * Math.min(slab, Math.abs(ahead - slab));
    if (slab < thickest && to - from - slab > sliver) thickest = slab;
  }
  return thickest;
}

/** The thickest slab that a span has to lose, if any, and the levels to cut it at. */
function cutOf(span: Span, across: Span): { slab: number; levels: number[] } {
  const [low, high] = [slabOf(span, across, 1), slabOf(span, across, -1)];
  const { from, to } = span;
  const slab = Math.max(low, high);
  if (slab === Infinity) return { slab: 0, levels: [] };
  // Equal slabs go together, so that a symmetric structure keeps a symmetric mesh.
  if (low === high && to - from > (2 + SLIVER) * slab) return { slab, levels: [from + slab, to - slab] };
  if (low === high && !span.sources.some(({ level }) => level === from + slab))
    return { slab, levels: [(from + to) / 2] };
  return { slab, levels: [low >= high ? from + low : to - high] };
}

/** How many powers of four less of the energy an element holds than the field round its nearest feature. */
function depthOf(span: Span, across: Span): number {
  let share = 1;
  for (const source of span.sources) {
    const reach = Math.max(
      span.to - span.from,
      span.from - source.level,
      source.level - span.to,
      asideOf(source, across),
    );
    if (reach < source.scale)
      share = Math.min(share, (reach / source.scale) ** Math.min(1, 2 * source.exponent));
  }
  return -Math.log(share) / Math.log(RATIO);
}

/** The degree at which the error of a polynomial along a span meets the rung's, as a real number. */
function orderAlong(span: Span, across: Span, rung: number): number {
  const half = (span.to - span.from) / 2;
  const highest = FIRST_ORDER + ORDERS_A_LAYER * (rung - depthOf(across, span) / 2);
  let order = Math.max(LEAST_ORDER, 1 + rung / 3 - ORDERS_A_LAYER * depthOf(span, across));
  for (const source of span.sources) {
    // The error falls with each degree by the sum of the half axes of the ellipse through the singularity.
    const [x, y] = [Math.abs(source.level - span.from - half) / half, asideOf(source, across) / half];
    const major = (Math.sqrt((x - 1) ** 2 + y * y) + Math.sqrt((x + 1) ** 2 + y * y)) / 2;
    // At the edge itself it is the layers that cut the error, not the degree.
    const isInnermost = half * Math.max(x - 1, y) < source.floor / 2;
    const rate = Math.max(isInnermost ? 1 : SLOWEST, Math.acosh(Math.max(1, major)) / Math.log(3));
    if (highest <= order * rate) continue;
    const depth =
      (2 * source.exponent * Math.log(source.scale / (half * Math.max(2, x - 1, y)))) / Math.log(RATIO);
    order = Math.max(order, (highest - ORDERS_A_LAYER * Math.max(0, depth)) / rate);
  }
  return Math.min(MOST_ORDER, order);
}

function withinReach(span: Span, across: Span): Span {
  const { from, to } = span;
  const reach = FAR * (to - from);
  return {
    from,
    to,
    sources: span.sources.filter(
      (source) => Math.max(from - source.level, source.level - to, asideOf(source, across)) <= reach,
    ),
  };
}

function degreesFor([u, v]: readonly number[]): [number, number][] {
  const degrees: [number, number][] = [];
  for (let j = 0; j < v; j++) for (let i = 0; i / u + j / v < 1; i++) degrees.push([i, j]);
  return degrees;
}

function spanOf(
  { box, axis }: Patch,
  along: number,
  features: readonly Feature[],
  isPlane: boolean,
  rung: number,
): Span {
  const other = 3 - axis - along;
  const sources = features
    .filter((feature) => feature.step !== undefined || extentOf(feature.box, along) === 0)
    .map(({ box: place, scale, exponent: own, step }): Source => {
      // An edge that pierces the patch is a point on it, unless nothing varies across.
      const exponent = own + (!step && extentOf(place, axis) > 0 && !isPlane ? POINT_GAIN : 0);
      const floor = step
        ? Math.max(step, extentOf(place, along))
        : nearestPower(scale / RATIO ** layersAt(exponent, rung));
      const [level, height] = [
        (place[along] + place[along + 3]) / 2,
        Math.max(0, gapAlong(place, box, axis)),
      ];
      return {
        box: place,
        scale,
        exponent,
        step,
        level,
        from: place[other],
        to: place[other + 3],
        height,
        floor,
      };
    });
  return { from: box[along], to: box[along + 3], sources };
}

/** Nothing varies along the `uniform` axes, so they are neither cut nor given a degree. */
export function meshPatch(
  patch: Patch,
  features: BoxIndex<Feature>,
  uniform: readonly number[],
  rung: number,
): Element[] {
  const axes = [1, 2].map((a) => (patch.axis + a) % 3);
  const varies = axes.map((a) => !uniform.includes(a));
  const near = features.touching(
    widened(patch.box, FAR * Math.max(...axes.map((a, d) => (varies[d] ? extentOf(patch.box, a) : 0)))),
  );
  const elements: Element[] = [];
  const waiting = [axes.map((a, d) => spanOf(patch, a, varies[d] ? near : [], varies.includes(false), rung))];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const spans = [withinReach(next[0], next[1]), withinReach(next[1], next[0])];
    const cuts = [cutOf(spans[0], spans[1]), cutOf(spans[1], spans[0])];
    const d = cuts[0].slab >= cuts[1].slab ? 0 : 1;
    const [{ levels }, { from, to, sources }] = [cuts[d], spans[d]];
    if (levels.length > 0) {
      [from, ...levels].forEach((level, i) =>
        waiting.push(spans.with(d, { from: level, to: levels[i] ?? to, sources })),
      );
      continue;
    }
    const box = [...patch.box];
    axes.forEach((a, k) => ([box[a], box[a + 3]] = [spans[k].from, spans[k].to]));
    elements.push({
      box,
      degrees: degreesFor(spans.map((span, k) => (varies[k] ? orderAlong(span, spans[1 - k], rung) : 1))),
    });
  }
  return elements;
}
