import type { Axis, Chart } from './figures.js';

const BINS = 40;

/** Equal bins from the least value to the greatest, in the logarithm if the axis is such. `reach` widens them. */
export function histogram(
  values: readonly number[],
  x: Axis,
  things: string,
  reach: readonly number[] = [],
): Chart {
  const [forth, back] = x.isLog ? [Math.log, Math.exp] : [Number, Number];
  const places = values.map((value) => forth(value)).filter(Number.isFinite);
  const all = [...places, ...reach.map((value) => forth(value))];
  const [least, most] = [Math.min, Math.max].map((pick) => all.reduce((a, b) => pick(a, b), all.at(0) ?? 0));
  const width = (most - least || 0.01) / BINS;
  const low = most > least ? least : least - (width * (BINS + 1)) / 2;
  const counts = Array.from({ length: BINS }, () => 0);
  for (const place of places) counts[Math.min(BINS - 1, Math.floor((place - low) / width))]++;
  const edges = Array.from({ length: BINS + 1 }, (_, k) => back(low + k * width));
  return {
    kind: 'chart',
    style: 'bars',
    x,
    y: { label: things, unit: '' },
    series: [{ name: things, x: edges, y: counts }],
    rules: { x: reach },
  };
}
