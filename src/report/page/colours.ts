// Colours for names, and for values with their scales.
import { type ColorScheme, scale } from '@observablehq/plot';
import { make } from './dom.js';

export const PALETTE = [
  ...['#4c7fd6', '#f0a830', '#e8604c', '#4fb89e', '#a070d8'],
  ...['#58a84e', '#ee86b4', '#6cc0e8', '#b08054', '#b5bd3c'],
];

export function colourOf(index: number): string {
  return PALETTE[index % PALETTE.length];
}

export const STEPS = 255;

/** A scheme as STEPS colours of four bytes. */
export class Ramp {
  readonly bytes: Uint8ClampedArray;

  /** It takes the scheme from the share `from` to the share `to`. */
  constructor(scheme: ColorScheme, from = 0, to = 1) {
    const colours = scale({ color: { type: 'linear', scheme, domain: [0, 1] } });
    const context = Object.assign(make('canvas'), { width: STEPS, height: 1 }).getContext('2d');
    if (!context) throw new Error('this browser has no canvas');
    for (let step = 0; step < STEPS; step++) {
      context.fillStyle = String(colours.apply(from + ((to - from) * step) / (STEPS - 1)));
      context.fillRect(step, 0, 1, 1);
    }
    this.bytes = context.getImageData(0, 0, STEPS, 1).data;
  }

  at(share: number): Uint8ClampedArray {
    const step = Math.round((STEPS - 1) * Math.max(0, Math.min(1, share)));
    return this.bytes.subarray(4 * step, 4 * step + 4);
  }

  css(share: number): string {
    return `rgb(${this.at(share).slice(0, 3).join(' ')})`;
  }

  /** Each mark is a share of the way along, and its label. */
  legend(title: string, marks: readonly (readonly [number, string])[]): HTMLElement {
    const bar = make('div', 'bar');
    const stops = Array.from({ length: 21 }, (_, k) => this.css(k / 20));
    bar.style.background = `linear-gradient(to right, ${stops.join()})`;
    for (const [share, label] of marks) {
      const mark = bar.appendChild(make('span', '', label));
      mark.style.left = `${100 * share}%`;
    }
    return make('div', 'legend', make('div', '', title), bar);
  }
}

/** A canvas with a pixel for each cell, by rows from the top. A cell with no colour is left clear. */
export function raster(
  columns: number,
  rows: number,
  colourAt: (cell: number) => ArrayLike<number> | undefined,
): HTMLCanvasElement {
  const canvas = Object.assign(make('canvas', 'raster'), { width: columns, height: rows });
  const image = new ImageData(columns, rows);
  for (let cell = 0; cell < columns * rows; cell++) image.data.set(colourAt(cell) ?? [], 4 * cell);
  canvas.getContext('2d')?.putImageData(image, 0, 0);
  return canvas;
}

/** The column and the row of a raster that the pointer is on. */
export function cellUnder(canvas: HTMLCanvasElement, { clientX, clientY }: MouseEvent): [number, number] {
  const { left, top, width, height } = canvas.getBoundingClientRect();
  const place = (share: number, count: number): number =>
    Math.max(0, Math.min(count - 1, Math.floor(share * count)));
  return [place((clientX - left) / width, canvas.width), place((clientY - top) / height, canvas.height)];
}
