// The congestion map.
import type { TileMap } from '../figures.js';
import { quantity, rounded } from '../quantities.js';
import { cellUnder, Ramp, raster } from './colours.js';
import { fill, make } from './dom.js';

/** The share of the supply at the end of the scale. */
const FULLEST = 1.25;
/** A tile with less than this many tracks has none. */
const NO_TRACK = 0.01;
const BLOCKED = [190, 196, 206, 255];
const TALLEST = 480;

export function drawTiles({ origin, side, columns, supply, demand }: TileMap): HTMLElement {
  const rows = supply.length / columns;
  const ramp = new Ramp('ylorrd');
  const tileAt = (column: number, fromTop: number): number => column + columns * (rows - 1 - fromTop);
  const canvas = raster(columns, rows, (cell) => {
    const tile = tileAt(cell % columns, Math.floor(cell / columns));
    return Math.max(supply[tile], demand[tile]) < NO_TRACK
      ? BLOCKED
      : ramp.at(demand[tile] / supply[tile] / FULLEST);
  });
  canvas.style.maxWidth = `${(TALLEST * columns) / rows}px`;
  const readout = make(
    'p',
    'readout',
    `${columns} by ${rows} tiles of ${quantity(side, 'm', 3)}. Grey ones have no tracks.`,
  );
  canvas.onpointermove = (event) => {
    const [column, fromTop] = cellUnder(canvas, event);
    const tile = tileAt(column, fromTop);
    const [x, y] = [column, rows - 1 - fromTop].map((place, a) =>
      rounded(1e6 * (origin[a] + place * side), 6),
    );
    fill(readout, `From (${x}, ${y}) µm: ${demand[tile].toFixed(1)} of ${supply[tile].toFixed(1)} tracks`);
  };
  const marks = [0, 0.25, 0.5, 0.75, 1].map((share) => [share / FULLEST, `${100 * share} %`] as const);
  return make('div', 'tiles', canvas, readout, ramp.legend('', marks));
}
