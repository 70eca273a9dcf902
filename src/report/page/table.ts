// A table of any length, of which a search shows the first rows that match.
import type { Table } from '../figures.js';
import { fill, make, searchBox } from './dom.js';
import { onPick, pick } from './picked.js';

const MOST_SHOWN = 100;
/** A shorter table needs no search. */
const SEARCHED = 25;

export function drawTable({ heading, rows }: Table): HTMLElement {
  const [body, more] = [make('tbody'), make('p', 'note')];
  const show = (matches: (name: string) => boolean): void => {
    const found = rows.filter(([name]) => matches(name));
    const lines = found.slice(0, MOST_SHOWN).map((row) => {
      const line = make('tr', '', ...heading.map((_, k) => make('td', '', row[k])));
      line.onclick = () => pick(row[0]);
      return line;
    });
    fill(body, ...lines);
    fill(more, found.length > MOST_SHOWN && `The first ${MOST_SHOWN} of ${found.length}; search for others.`);
    onPick(body, (name) => lines.forEach((line, i) => line.classList.toggle('picked', found[i][0] === name)));
  };
  show(() => true);
  const head = make('thead', '', make('tr', '', ...heading.map((text) => make('th', '', text))));
  return make(
    'div',
    '',
    rows.length > SEARCHED && searchBox('Search the table', show),
    make('div', 'scrolls', make('table', 'list', head, body)),
    more,
  );
}
