// Elements and controls. Strings become text nodes, and never markup.
import { printable } from '../../formats/plain-text.js';

type Child = Node | string | undefined | false;

export function fill<E extends Element>(parent: E, ...children: Child[]): E {
  parent.replaceChildren(
    ...children.flatMap((child) => (typeof child === 'string' ? printable(child) : child || [])),
  );
  return parent;
}

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className = '',
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  if (className) element.className = className;
  return fill(element, ...children);
}

export function button(label: string, onPress: () => void): HTMLButtonElement {
  return Object.assign(make('button', '', label), { type: 'button', onclick: onPress });
}

/** `onChoose` gets the option's number. */
export function menu(
  label: string,
  options: readonly string[],
  onChoose: (index: number) => void,
  chosen = 0,
): HTMLElement {
  const select = make('select', '', ...options.map((option) => make('option', '', option)));
  select.ariaLabel = label;
  select.selectedIndex = chosen;
  select.onchange = () => onChoose(select.selectedIndex);
  return make('label', 'menu', label, select);
}

export function tick(
  label: string,
  isOn: boolean,
  onTick: (isOn: boolean) => void,
  mark?: Node,
): HTMLElement {
  const box = Object.assign(make('input'), { type: 'checkbox', checked: isOn });
  box.onchange = () => onTick(box.checked);
  return make('label', 'tick', box, mark, make('span', 'name', label));
}

/** `onSearch` gets a test of names, which ignores letter case. */
export function searchBox(
  label: string,
  onSearch: (matches: (name: string) => boolean) => void,
): HTMLElement {
  const box = Object.assign(make('input'), { type: 'search', placeholder: label, ariaLabel: label });
  box.oninput = () => {
    const wanted = box.value.toLowerCase();
    onSearch((name) => name.toLowerCase().includes(wanted));
  };
  return box;
}

export function swatch(colour: string): HTMLElement {
  const mark = make('span', 'swatch');
  mark.style.background = colour;
  return mark;
}

/** A holder whose content is drawn again whenever its width changes. */
export function fitted(draw: (width: number) => Node): HTMLElement {
  const holder = make('div', 'fitted');
  let drawn = 0;
  new ResizeObserver(() => {
    if (holder.clientWidth === drawn || holder.clientWidth === 0) return;
    drawn = holder.clientWidth;
    requestAnimationFrame(() => holder.replaceChildren(draw(drawn)));
  }).observe(holder);
  return holder;
}
