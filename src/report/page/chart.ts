// Curves, scatters and histograms.
import * as Plot from '@observablehq/plot';
import { printable } from '../../formats/plain-text.js';
import type { Axis, Chart } from '../figures.js';
import { multipleFor, quantity, rounded, withError } from '../quantities.js';
import { colourOf } from './colours.js';
import { fitted, make, swatch } from './dom.js';

interface Dot {
  readonly series: number;
  readonly x: number;
  readonly y: number;
  readonly error: number;
  readonly label: string;
}

export const FRAME = {
  marginLeft: 72,
  marginBottom: 42,
  marginRight: 26,
  marginTop: 28,
  style: { fontSize: '12px' },
};
const HEIGHT = 330;
const INK = '#5b6675';
const MOST_TICKS = 7;

/** The roundest numbers between two, with several to a decade if there are few decades. */
function logTicks(low: number, high: number): number[] | undefined {
  const [first, last] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))];
  const decades = Array.from({ length: last - first + 1 }, (_, k) => first + k);
  const ticks = [[1], [1, 3], [1, 2, 5], [1, 1.5, 2, 3, 5, 7]]
    .map((steps) =>
      decades
        .flatMap((power) => steps.map((step) => Number(`${step}e${power}`)))
        .filter((x) => low <= x && x <= high),
    )
    .find(({ length }) => length >= 4);
  return ticks?.filter((_, k) => k % Math.ceil(ticks.length / MOST_TICKS) === 0);
}

function scaleOf(
  { label, unit, isLog }: Axis,
  values: readonly number[],
  fromNil: boolean,
): Plot.ScaleOptions {
  const [least, most] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)));
  const common = { grid: true, labelArrow: 'none', tickSize: 0 } as const;
  if (isLog) {
    const margin = Math.max((most / least) ** 0.04, Math.sqrt((2 * least) / most));
    const domain = [least / margin, most * margin];
    const ticks = logTicks(domain[0], domain[1]);
    const tickFormat = (x: number): string => (unit === '' ? x.toLocaleString('en') : quantity(x, unit, 3));
    return { ...common, type: 'log', label, domain, ticks, tickFormat };
  }
  const { factor, name } = multipleFor(Math.max(-least, most), unit);
  return {
    ...common,
    label: name ? `${label} (${name})` : label,
    domain: [fromNil ? Math.min(0, least) : least, most],
    nice: true,
    ticks: MOST_TICKS - 1,
    tickFormat: (x: number) => rounded(x / factor, 6),
  };
}

function marksOf({ style, series, x, y }: Chart, dots: readonly Dot[]): Plot.Markish[] {
  const colour = (dot: Dot): string => colourOf(dot.series);
  if (style === 'bars') {
    const [{ x: edges, y: counts }] = series;
    const bins = counts.map((count, k) => ({ count, from: edges[k], to: edges[k + 1] }));
    const title = ({ count, from, to }: (typeof bins)[number]): string =>
      `${count} from ${quantity(from, x.unit, 3)} to ${quantity(to, x.unit, 3)}`;
    const place = { x1: 'from', x2: 'to', y: 'count', insetRight: 1 };
    return [Plot.rectY(bins, { ...place, fill: colourOf(0), title, tip: true, ariaLabel: title })];
  }
  const title = (dot: Dot): string =>
    `${printable(dot.label)}\n${x.label} ${quantity(dot.x, x.unit, 6)}\n${y.label} ${withError(dot.y, dot.error, y.unit).join(' ')}`;
  const doubted = dots.filter(({ y, error }) => error > 0 && error < y);
  const opacity = style === 'dots' && dots.length > 100 ? 0.45 : 1;
  return [
    style === 'lines'
      ? Plot.line(dots, { x: 'x', y: 'y', z: 'series', stroke: colour, strokeWidth: 2 })
      : null,
    Plot.ruleX(doubted, {
      x: 'x',
      y1: (dot: Dot) => dot.y - dot.error,
      y2: (dot: Dot) => dot.y + dot.error,
      stroke: colour,
      clip: true,
    }),
    Plot.dot(dots, {
      x: 'x',
      y: 'y',
      r: 3,
      fill: colour,
      fillOpacity: opacity,
      title,
      tip: true,
      ariaLabel: title,
    }),
  ];
}

export function drawChart(chart: Chart): HTMLElement {
  const { series, style, hasDiagonal, rules: { x: acrossX = [], y: acrossY = [] } = {} } = chart;
  const dots = series
    .flatMap(({ name, x, y, errors, labels }, k) =>
      y.map((value, i): Dot => ({
        series: k,
        x: x[i],
        y: value,
        error: errors?.[i] ?? 0,
        label: labels?.[i] ?? name,
      })),
    )
    .filter(({ x, y }) => (x > 0 || !chart.x.isLog) && (y > 0 || !chart.y.isLog));
  if (dots.length === 0) return make('p', 'note', 'Every value is nil.');
  const xs = [...(style === 'bars' ? series[0].x : dots.map(({ x }) => x)), ...acrossX];
  const ys = [...dots.map(({ y }) => y), ...acrossY];
  const [x, y] = [
    scaleOf(chart.x, hasDiagonal ? [...xs, ...ys] : xs, false),
    scaleOf(chart.y, hasDiagonal ? [...xs, ...ys] : ys, true),
  ];
  const dashed = { stroke: INK, strokeDasharray: '5 4' };
  const diagonal = hasDiagonal ? Array.from(x.domain as number[], (end) => [end, end]) : [];
  const key = series.map(({ name }, k) => make('span', '', swatch(colourOf(k)), name));
  return make(
    'div',
    'chart',
    series.length > 1 && make('div', 'key', ...key),
    fitted((width) =>
      Plot.plot({
        ...FRAME,
        width,
        height: HEIGHT,
        x: { ...x, labelAnchor: 'center' },
        y,
        marks: [
          Plot.frame({ stroke: '#d5dae2' }),
          Plot.line(diagonal, dashed),
          Plot.ruleX(acrossX, dashed),
          Plot.ruleY(acrossY, dashed),
          ...marksOf(chart, dots),
        ],
      }),
    ),
  );
}
