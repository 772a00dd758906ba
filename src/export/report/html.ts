// Markup in which text stays text: whatever is put into a template is escaped, unless it is markup itself.
import type { Table } from '../recheck-table.ts';

export interface Markup {
  readonly markup: string;
}

export type Content = Markup | string | number | false | null | undefined | readonly Content[];

const escaped = (text: string): string =>
  text
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
    // Control and direction characters could make a name look like another.
    .replace(/[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069]/gu, ' ');

function written(content: Content): string {
  if (typeof content === 'string' || typeof content === 'number') return escaped(String(content));
  if (!content) return '';
  return 'markup' in content ? content.markup : content.map(written).join('');
}

export const markup = (parts: TemplateStringsArray, ...contents: Content[]): Markup => ({
  markup: parts.map((part, k) => part + written(contents[k])).join(''),
});

/** The first cell of a row is its heading. */
export const table = (caption: string, { head, rows }: Table): Markup =>
  markup`<table><caption>${caption}</caption>
<thead><tr>${head.map((title) => markup`<th scope="col">${title}</th>`)}</tr></thead>
<tbody>${rows.map(
    ([first, ...cells]) =>
      markup`<tr><th scope="row">${first}</th>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`,
  )}</tbody></table>\n`;

export const list = (kind: string, items: readonly string[]): Content =>
  items.length > 0 &&
  markup`<ul class="${kind}">${items.map((item) => markup`<li>${item}</li>`)}</ul>\n`;

export const section = (title: string, ...contents: Content[]): Markup =>
  markup`<section><h2>${title}</h2>\n${contents}</section>\n`;

export const sideBySide = (...contents: Content[]): Markup =>
  markup`<div class="pairs">${contents}</div>\n`;
