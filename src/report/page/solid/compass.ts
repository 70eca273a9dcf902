// The axes and a scale bar, over a corner of the 3-D view.
import { quantity } from '../../quantities.js';
import { fill, make } from '../dom.js';
import type { Viewer } from './viewer.js';

/** In pixels. */
const [ARM, LONGEST_BAR] = [22, 130];

/** `unit` is the scene's, in metres. */
export function drawCompass(holder: HTMLElement, { axes, pixelSize }: Viewer, unit: number): void {
  const arms = axes.flatMap(([right, up], a) => {
    const length = Math.hypot(right, up);
    if (length < 0.1) return [];
    const [arm, name] = [make('i'), make('span', '', 'xyz'[a])];
    Object.assign(arm.style, { width: `${ARM * length}px`, rotate: `${Math.atan2(-up, right)}rad` });
    const reach = ARM + 8 / length;
    name.style.translate = `calc(${reach * right}px - 50%) calc(${-reach * up}px - 55%)`;
    return [arm, name];
  });
  const longest = LONGEST_BAR * pixelSize * unit;
  const decade = 10 ** Math.floor(Math.log10(longest));
  const metres = decade * ([5, 2].find((step) => step * decade <= longest) ?? 1);
  const bar = make('div', 'ruler', quantity(metres, 'm'));
  bar.style.width = `${metres / unit / pixelSize}px`;
  fill(holder, make('div', 'axes', ...arms), bar);
}
