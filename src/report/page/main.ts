// Draws the page's data: a heading, then a card for each figure.
import type { Card, Figure } from '../figures.js';
import { drawChart } from './chart.js';
import { fill, make, menu } from './dom.js';
import { drawHeatMap } from './heat-map.js';
import { drawScene } from './solid/panel.js';
import { drawStack } from './stack.js';
import { drawTable } from './table.js';
import { drawTiles } from './tiles.js';
import { unpack } from './unpack.js';

function draw(figure: Figure): HTMLElement {
  switch (figure.kind) {
    case 'scene':
      return drawScene(figure);
    case 'heat map':
      return drawHeatMap(figure);
    case 'chart':
      return drawChart(figure);
    case 'table':
      return drawTable(figure);
    case 'stack':
      return drawStack(figure);
    case 'tiles':
      return drawTiles(figure);
  }
}

function failure(what: string, error: unknown): HTMLElement {
  return make('p', 'warning', `This ${what} cannot be drawn: ${String(error)}`);
}

/** Each menu offers what those before it leave, and keeps its choice if it can. */
function cardOf({ title, note, isWide, choices = [], figures }: Card): HTMLElement {
  const [menus, body] = [make('div', 'controls'), make('div')];
  const show = (wanted: readonly string[], focused?: number): void => {
    let left = figures;
    const controls = choices.map((label, k) => {
      const options = [...new Set(left.map(({ keys = [] }) => keys[k]))];
      const chosen = Math.max(0, options.indexOf(wanted[k]));
      left = left.filter(({ keys = [] }) => keys[k] === options[chosen]);
      return menu(label, options, (index) => show((left[0].keys ?? []).with(k, options[index]), k), chosen);
    });
    fill(menus, ...controls);
    if (focused !== undefined) controls[focused].focus();
    // The card keeps its height while a chart waits for its width, so that the page does not jump.
    body.style.minHeight = `${body.clientHeight}px`;
    try {
      fill(body, draw(left[0]));
    } catch (error) {
      fill(body, failure('figure', error));
    }
  };
  show([]);
  return make(
    'section',
    isWide ? 'wide' : '',
    make('h2', '', title),
    note && make('p', 'note', note),
    menus,
    body,
  );
}

async function main(root: HTMLElement): Promise<void> {
  const { title, summary, warnings, cards } = await unpack(
    document.getElementById('data')?.textContent ?? '',
  );
  const notices = warnings.map((warning) => make('p', 'warning', warning));
  fill(
    root,
    make('header', '', make('h1', '', title), make('p', '', summary), ...notices),
    ...cards.map(cardOf),
  );
}

for (const root of document.querySelectorAll('main'))
  main(root).catch((error: unknown) => fill(root, failure('page', error)));
