// Builds elements. A string always becomes a text node, so no record is ever read as markup.
export type Child = Node | string | false | undefined | Child[];
type Attributes = Record<string, string | number | boolean | undefined | ((event: Event) => void)>;

function fill<E extends Element>(element: E, attributes: Attributes, children: Child[]): E {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name.slice('on'.length), value);
    else if (value !== undefined && value !== false) element.setAttribute(name, String(value));
  }
  return setChildren(element, children);
}

export function setChildren<E extends Element>(element: E, ...children: Child[]): E {
  const flat = (children as unknown[]).flat(Infinity) as (Node | string | false | undefined)[];
  element.replaceChildren(...flat.filter((child) => child !== false && child !== undefined));
  return element;
}

export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag: string, attributes: Attributes = {}, ...children: Child[]): SVGElement {
  return fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

export const classes = (...names: (string | false | undefined)[]): string => names.filter(Boolean).join(' ');

const HUES = 6;
/** The class that gives a partition, or a stage, its colour. */
export const hue = (index: number): string => `hue-${index % HUES}`;

export function section(id: string, title: string, hint: Child, ...children: Child[]): HTMLElement {
  const heading = h('div', { class: 'section-head' }, h('h2', {}, title), h('p', { class: 'muted' }, hint));
  return h('section', { id, 'aria-label': title }, heading, children);
}

export const bar = (share: number, name = ''): HTMLElement =>
  h('span', { class: 'bar' }, h('span', { class: name, style: `width: ${100 * share}%` }));

export const duration = (milliseconds: number): string =>
  milliseconds < 1000
    ? `${Number(milliseconds.toFixed(milliseconds < 10 ? 1 : 0))} ms`
    : `${Number((milliseconds / 1000).toFixed(2))} s`;
