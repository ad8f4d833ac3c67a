import { columnWidths, printable } from '@contract-lab/language/presentation';
import type { FromPage } from '../messages.js';

declare function acquireVsCodeApi(): { postMessage(message: FromPage): void };
const extension = acquireVsCodeApi();

export const send = (message: FromPage) => extension.postMessage(message);

export type Child = Node | string | false | undefined;

/** Makes an element. A string becomes a text node, so no name is ever read as markup. */
export function h<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  properties: Partial<HTMLElementTagNameMap[K]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  const element = Object.assign(document.createElement(tag), properties);
  for (const child of children) if (child) element.append(typeof child === 'string' ? printable(child) : child);
  return element;
}

/** The id lets the keyboard's focus survive a redraw. */
export const button = (id: string, label: string, onclick: () => void, className = '') =>
  h('button', { id, onclick, className, type: 'button' }, label);

export const note = (text: string) => h('p', { className: 'note' }, text);

/** Numbers whose separators are only drawn, so that a copy can be pasted into a model. */
export function copyable(text: string): HTMLElement {
  const parts = text.split(',').flatMap((part, k) => (k > 0 ? [h('span', { className: 'comma' }), part] : part));
  const element = h('span', {}, ...parts);
  element.dataset.drawn = text;
  return element;
}

export function section(id: string, title: string, actions: Child[], ...content: Child[]): HTMLElement {
  return h('section', { id }, h('header', {}, h('h2', {}, title), ...actions), ...content);
}

/** The first `textColumns` columns hold text, or those that it picks, and the rest numbers. */
export function table(
  header: Child[],
  rows: Child[][],
  textColumns: number | ((column: number) => boolean) = 1,
): HTMLElement {
  const isText = (column: number) => (typeof textColumns === 'number' ? column < textColumns : textColumns(column));
  const drawn = (node: Node) => (node instanceof HTMLElement && node.dataset.drawn) || node.textContent;
  const textsOf = (row: Child[]) => row.map((cell) => (typeof cell === 'object' ? drawn(cell) : cell) || '');
  const titles = textsOf(header);
  const widths = columnWidths(titles, rows.map(textsOf), isText);
  const cells = (tag: 'th' | 'td', row: Child[]) =>
    h(
      'tr',
      {},
      ...row.map((content, k) => {
        const cell = h(tag, { className: isText(k) ? '' : 'number' }, content);
        cell.style.setProperty('--width', `${widths[k]}em`);
        if (k > 0 && isText(k) && titles[k]) cell.dataset.title = titles[k];
        return cell;
      }),
    );
  return h(
    'div',
    { className: 'scroller' },
    h('table', {}, h('thead', {}, cells('th', header)), h('tbody', {}, ...rows.map((row) => cells('td', row)))),
  );
}

/** Stacks the tables that are too wide, so that no column is off the edge. */
function fitTables(element: HTMLElement): void {
  const tables = [...element.querySelectorAll('.scroller')];
  for (const each of tables) each.classList.remove('stacked');
  for (const each of tables.filter((each) => each.scrollWidth > each.clientWidth)) each.classList.add('stacked');
}

/** Replaces an element's content, keeping the focus and what was unfolded. */
export function redraw(element: HTMLElement, children: Child[]): void {
  const focused = document.hasFocus() ? document.activeElement?.id : undefined;
  const unfolded = [...element.querySelectorAll('details[open] > summary')].map(({ id }) => id);
  element.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
  for (const id of unfolded) document.getElementById(id)?.parentElement?.setAttribute('open', '');
  fitTables(element);
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
}

export const folded = (id: string, summary: string, content: Child) =>
  h('details', {}, h('summary', { id }, summary), content);
