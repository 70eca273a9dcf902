// The lists beside the 3-D view: its nets, and its layers.
import type { Scene } from '../../figures.js';
import { colourOf } from '../colours.js';
import { button, fill, make, searchBox, swatch, tick } from '../dom.js';
import { onPick, pick } from '../picked.js';
import { layerColour } from './model.js';

const MOST_LISTED = 200;

export function netList({ nets, layers }: Scene): HTMLElement {
  const named = [...nets.keys()].filter((net) => nets[net] !== '');
  const ground = layers.findIndex(({ role }) => role === 'ground');
  const list = make('div', 'nets');
  const show = (matches: (name: string) => boolean): void => {
    const found = named.filter((net) => matches(nets[net]));
    // A name that others contain must still be within reach.
    if (found.length > MOST_LISTED && found.length < named.length)
      found.sort((a, b) => nets[a].length - nets[b].length);
    const items = found.slice(0, MOST_LISTED).map((net) => {
      const item = button(nets[net], () => pick(item.ariaPressed === 'true' ? undefined : nets[net]));
      item.prepend(swatch(layers[ground]?.boxOwners[0] === net ? 'transparent' : colourOf(net)));
      return item;
    });
    const more = found.length > MOST_LISTED && `${found.length - MOST_LISTED} more; search for them.`;
    fill(
      list,
      ...items,
      more && make('p', 'note', more),
      found.length === 0 && make('p', 'note', 'No net matches.'),
    );
    onPick(list, (name) => items.forEach((item, i) => (item.ariaPressed = String(nets[found[i]] === name))));
  };
  show(() => true);
  return make('div', 'group', make('h3', '', 'Nets'), searchBox('Find a net', show), list);
}

export function layerList(scene: Scene, onTick: (layer: number, isOn: boolean) => void): HTMLElement {
  const ticks = scene.layers.map(({ name, role }, layer) => {
    const mark = swatch(layerColour(scene, layer));
    mark.classList.add(role);
    return tick(name, true, (isOn) => onTick(layer, isOn), mark);
  });
  return make('div', 'group', make('h3', '', 'Layers'), make('div', 'layers', ...ticks));
}
