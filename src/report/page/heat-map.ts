// A matrix, coloured by the size of each entry or of its relative error.
import type { HeatMap } from '../figures.js';
import { quantity, withError } from '../quantities.js';
import { cellUnder, Ramp, raster } from './colours.js';
import { button, fill, make, menu } from './dom.js';
import { onPick, pick } from './picked.js';

/** Up to this size, each cell has its figures in it. */
const [MOST_WRITTEN_ROWS, MOST_WRITTEN_COLUMNS] = [16, 6];
/** Up to this many, the rows or columns of a larger map are named. */
const MOST_NAMED = 32;
/** That the scale of sizes spans, as the entries need. That of errors has the most. */
const [FEWEST_DECADES, MOST_DECADES] = [2, 4];
/** In pixels, the least width of a cell with figures. */
const CELL = 90;
const NEIGHBOURS = 5;

interface Colouring {
  readonly ramp: Ramp;
  /** Along the ramp; nothing for an entry of nil. */
  readonly shareAt: (cell: number) => number | undefined;
  readonly legend: HTMLElement;
}

function colouring({ values, errors, unit }: HeatMap, byError: boolean): Colouring {
  const top = byError ? 1 : values.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;
  const ramp = new Ramp(byError ? 'ylorrd' : 'ylgnbu', 0, 0.9);
  const least = values.reduce((size, value) => Math.min(size, Math.abs(value) || size), top);
  const decades = byError
    ? MOST_DECADES
    : Math.max(FEWEST_DECADES, Math.min(MOST_DECADES, Math.log10(top / least)));
  const shareOf = (size: number): number => 1 + Math.log10(size / top) / decades;
  const marks = Array.from({ length: MOST_DECADES + 1 }, (_, k) => 10 ** (Math.floor(Math.log10(top)) - k))
    .filter((size) => shareOf(size) > -1e-9)
    .map((size) => [shareOf(size), quantity(size, byError ? '%' : unit)] as const);
  return {
    ramp,
    shareAt: (cell) =>
      values[cell] === 0
        ? undefined
        : shareOf(Math.abs(byError ? errors[cell] / values[cell] : values[cell])),
    legend: ramp.legend('', marks),
  };
}

function entryAt({ values, errors, unit }: HeatMap, cell: number): string[] {
  return withError(values[cell], errors[cell], unit);
}

function written(map: HeatMap, { ramp, shareAt }: Colouring): HTMLElement {
  const { rows, columns } = map;
  const head = (name: string): HTMLElement =>
    make(
      'th',
      '',
      button(name, () => pick(name)),
    );
  const cellAt = (cell: number): HTMLElement => {
    const [[value, error], share] = [entryAt(map, cell), shareAt(cell)];
    const element = make(
      'td',
      (share ?? 0) > 0.6 ? 'dark' : '',
      make('b', '', value),
      make('small', '', error),
    );
    if (share !== undefined) element.style.background = ramp.css(share);
    return element;
  };
  const lines = rows.map((name, i) =>
    make('tr', '', head(name), ...columns.map((_, j) => cellAt(i * columns.length + j))),
  );
  const table = make('table', 'matrix', make('tr', '', make('td'), ...columns.map(head)), ...lines);
  table.style.minWidth = `${CELL * (columns.length + 1)}px`;
  onPick(table, (name) => lines.forEach((line, i) => line.classList.toggle('picked', rows[i] === name)));
  return make('div', 'scrolls', table);
}

function painted(map: HeatMap, { ramp, shareAt }: Colouring): HTMLElement {
  const { rows, columns, values } = map;
  const canvas = raster(columns.length, rows.length, (cell) => {
    const share = shareAt(cell);
    return share === undefined ? undefined : ramp.at(share);
  });
  canvas.style.height = `${Math.min(420, 22 * rows.length)}px`;
  const [readout, largest, marker] = [
    make('p', 'readout', 'Point at an entry; click to pick its row.'),
    make('div'),
    make('div', 'marker'),
  ];
  canvas.onpointermove = (event) => {
    const [j, i] = cellUnder(canvas, event);
    fill(readout, `${rows[i]} to ${columns[j]}: ${entryAt(map, i * columns.length + j).join(' ')}`);
  };
  canvas.onclick = (event) => pick(rows[cellUnder(canvas, event)[1]]);
  onPick(canvas, (name) => {
    const i = rows.findIndex((row) => row === name);
    marker.hidden = i < 0;
    Object.assign(marker.style, { top: `${(100 * i) / rows.length}%`, height: `${100 / rows.length}%` });
    const cells =
      i < 0 ? [] : columns.map((_, j) => i * columns.length + j).filter((cell) => values[cell] !== 0);
    const lines = cells
      .sort((a, b) => Math.abs(values[b]) - Math.abs(values[a]))
      .slice(0, 1 + NEIGHBOURS)
      .map((cell) => [`${name} to ${columns[cell % columns.length]}`, ...entryAt(map, cell)])
      .map((texts) => make('tr', '', ...texts.map((text) => make('td', '', text))));
    fill(largest, make('table', 'list', ...lines));
  });
  const names = (list: readonly string[], className: string): HTMLElement =>
    make('div', className, ...(list.length > MOST_NAMED ? [] : list).map((name) => make('span', '', name)));
  const grid = make(
    'div',
    'painted',
    make('div'),
    names(columns, 'across'),
    names(rows, 'down'),
    make('div', 'marked', canvas, marker),
  );
  return make('div', '', grid, readout, largest);
}

export function drawHeatMap(map: HeatMap): HTMLElement {
  const isSmall = map.rows.length <= MOST_WRITTEN_ROWS && map.columns.length <= MOST_WRITTEN_COLUMNS;
  const [body, scale] = [make('div'), make('div')];
  const show = (byError: number): void => {
    const colours = colouring(map, byError > 0);
    fill(body, (isSmall ? written : painted)(map, colours));
    fill(scale, colours.legend);
  };
  show(0);
  return make(
    'div',
    'heat-map',
    body,
    make('div', 'controls', menu('Colour', ['size', 'relative error'], show), scale),
  );
}
