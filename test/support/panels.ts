import { expect } from 'vitest';
import { byCharges } from '../../src/analysis/by-charges.js';
import { readSource } from '../../src/formats/input/text.js';
import { readPanels } from '../../src/formats/panels/read.js';
import { save } from '../formats/fixtures.js';

/** The six faces of a box as lists of corners: the lower x, y and z, then the upper. */
export function faces(box) {
  return [0, 1, 2, 3, 4, 5].map((face) =>
    [
      [0, 0],
      [3, 0],
      [3, 3],
      [0, 3],
    ].map(([u, v]) => {
      const [a, b] = [(face + 1) % 3, (face + 2) % 3];
      return Object.assign([], { [face % 3]: box[face], [a]: box[a + u], [b]: box[b + v] });
    }),
  );
}

export const lines = (name, polygons) =>
  polygons.map((corners) => `${'STQ'[corners.length - 2]} ${name} ${corners.flat().join(' ')}\n`).join('');

export const section = (file, name, polygons) => `File ${file}\n${lines(name, polygons)}End\n`;

/** A regular polygon's sides, with the area of a circle of that radius. */
export function circle(radius, sides = 200) {
  const outer = radius / Math.sqrt((sides / (2 * Math.PI)) * Math.sin((2 * Math.PI) / sides));
  const at = (k) => [Math.cos, Math.sin].map((part) => outer * part((2 * Math.PI * (k % sides)) / sides));
  return Array.from({ length: sides }, (_, k) => [at(k), at(k + 1)]);
}

export async function panelsIn(text, { onWarning = expect.unreachable, ...options } = {}) {
  return readPanels(await readSource(save('input.lst', text), onWarning), options);
}

export const solvePanels = async (text, options) =>
  byCharges(await panelsIn(text), { accuracy: 0.003, threads: 1, ...options });
