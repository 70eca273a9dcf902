// A process in cross-section, in micrometres and to scale.
import * as Plot from '@observablehq/plot';
import { printable } from '../../formats/plain-text.js';
import type { Stack } from '../figures.js';
import { rounded } from '../quantities.js';
import { FRAME } from './chart.js';
import { colourOf, Ramp } from './colours.js';
import { fitted, make } from './dom.js';

interface Block {
  readonly x1: number;
  readonly x2: number;
  readonly y1: number;
  readonly y2: number;
  readonly fill: string;
  readonly title: string;
}

const HEIGHT = 620;
const MARGINS = { marginLeft: 44, marginRight: 132, marginBottom: 14 };
/** In pixels: labels are no closer. */
const LINE = 13;
const MICRONS = 1e6;

/** Rising heights, moved apart to at least `gap`. */
function spreadOut(heights: readonly number[], gap: number): number[] {
  let last = -Infinity;
  return heights.map((height) => (last = Math.max(height, last + gap)));
}

function plotOf(
  { dielectrics, conductors, vias }: Stack,
  ramp: Ramp,
  shareOf: (er: number) => number,
  width: number,
): Node {
  const highest = (layers: readonly { top: number }[]): number =>
    Math.max(...layers.map((layer) => layer.top));
  // A thick cover would leave the metals little room.
  const top = Math.min(1.04 * highest([...dielectrics, ...conductors]), 1.25 * highest(conductors));
  const bottom = Math.min(-0.04 * top, ...conductors.map((layer) => layer.bottom));
  const pixel = (top - bottom) / (HEIGHT - FRAME.marginTop - MARGINS.marginBottom);
  const half = (pixel * (width - MARGINS.marginLeft - MARGINS.marginRight)) / 2;
  const block = (x1: number, x2: number, y1: number, y2: number, fill: string, name: string): Block => {
    const title = `${printable(name)}\n${rounded(MICRONS * y1, 5)} to ${rounded(MICRONS * y2, 5)} µm`;
    return { x1, x2, y1, y2, fill, title };
  };
  const slabs = dielectrics.map(({ name, permittivity, ...layer }) =>
    block(
      -half,
      half,
      layer.bottom,
      layer.top,
      ramp.css(shareOf(permittivity)),
      `${name}, ε ${permittivity}`,
    ),
  );
  // The left wire of every layer is on one axis, which the vias follow.
  const axis = -half / 3;
  const wires = conductors.map((metal, k) => {
    const lefts = [0, metal.minWidth + metal.minSpacing].map((x) => axis + x - metal.minWidth / 2);
    const grown = (side: number, over: number, fill: string, name: string): Block[] =>
      lefts.map((x) =>
        block(x - side, x + metal.minWidth + side, metal.bottom, metal.top + over, fill, name),
      );
    let [side, over] = [0, 0];
    const coats = metal.coats.flatMap(({ name, permittivity, ...coat }) =>
      grown(
        (side += coat.side),
        (over += coat.top),
        ramp.css(shareOf(permittivity)),
        `${name}, ε ${permittivity}`,
      ),
    );
    return {
      coats: coats.reverse(),
      metal: grown(0, 0, colourOf(k), metal.name),
    };
  });
  const plugs = vias.flatMap(({ name, from, to }) => {
    const [lower, upper] = [from, to].map((end) => conductors.find((metal) => metal.name === end));
    const reach = 0.35 * Math.min(lower?.minWidth ?? Infinity, upper?.minWidth ?? Infinity);
    return upper ? [block(axis - reach, axis + reach, lower?.top ?? 0, upper.bottom, '#6b7482', name)] : [];
  });
  const blocks = [
    ...slabs,
    block(-half, half, bottom, 0, '#aab1bc', 'under the ground plane'),
    ...wires.flatMap(({ coats }) => coats),
    ...plugs,
    ...wires.flatMap(({ metal }) => metal),
  ];
  const labels = (layers: readonly { name: string; bottom: number; top: number }[], x: number): object[] => {
    const shown = layers
      .filter((layer) => layer.top > 0 && layer.bottom < top)
      .sort((a, b) => a.bottom + a.top - b.bottom - b.top);
    const ys = spreadOut(
      shown.map((layer) => (Math.max(0, layer.bottom) + Math.min(top, layer.top)) / 2),
      LINE * pixel,
    );
    return shown.map(({ name }, k) => ({ x, y: ys[k], text: printable(name) }));
  };
  const named = dielectrics.map((layer) => ({ ...layer, name: `${layer.name}, ${layer.permittivity}` }));
  const text = { x: 'x', y: 'y', text: 'text', textAnchor: 'start', dx: 8 } as const;
  return Plot.plot({
    ...FRAME,
    ...MARGINS,
    width,
    height: HEIGHT,
    x: { axis: null, domain: [-half, half] },
    y: {
      domain: [bottom, top],
      label: 'height (µm)',
      labelArrow: 'none',
      tickFormat: (y: number) => rounded(MICRONS * y, 6),
    },
    color: { type: 'identity' },
    marks: [
      Plot.rect(blocks, {
        x1: 'x1',
        x2: 'x2',
        y1: 'y1',
        y2: 'y2',
        fill: 'fill',
        title: 'title',
        stroke: '#0003',
        strokeWidth: 0.6,
        clip: true,
      }),
      Plot.text(labels(named, half), { ...text, fill: '#5b6675', fontSize: 11 }),
      Plot.text(labels(conductors, -half), { ...text, fontWeight: 600 }),
    ],
  });
}

export function drawStack(stack: Stack): HTMLElement {
  const ramp = new Ramp('blues', 0.03, 0.5);
  const permittivities = [...stack.dielectrics, ...stack.conductors.flatMap(({ coats }) => coats)].map(
    ({ permittivity }) => permittivity,
  );
  const [least, most] = [Math.min(...permittivities), Math.max(...permittivities)];
  const shareOf = (permittivity: number): number =>
    Math.log(permittivity / least) / Math.log(most / least) || 0;
  return make(
    'div',
    'stack',
    fitted((width) => plotOf(stack, ramp, shareOf, width)),
    ramp.legend(
      'Relative permittivity',
      [least, most].map((end) => [shareOf(end), rounded(end, 4)]),
    ),
  );
}
