// The script of a report. It runs in the browser, and draws the content that the page holds.
import type { Content, Table } from '../content.js';
import { element, inflate } from './dom.js';
import { FigureCard } from './figure.js';
import { Player } from './player.js';

function tableCard({ title, header, rows, note }: Table): HTMLElement {
  const rowOf = (tag: 'th' | 'td', cells: readonly string[]): HTMLElement =>
    element('tr', {}, ...cells.map((cell) => element(tag, {}, cell)));
  const table = element(
    'table',
    {},
    element('thead', {}, rowOf('th', header)),
    element('tbody', {}, ...rows.map((row) => rowOf('td', row))),
  );
  return element(
    'div',
    { className: 'card sheet' },
    element('h3', {}, title),
    element('div', { className: 'scrolls' }, table),
    note && element('small', {}, note),
  );
}

function build({
  title,
  description,
  status,
  warnings,
  film,
  otherFilm,
  sections,
  tables,
  scenario,
}: Content): HTMLElement {
  const [results, ...others] = tables.map((table) => table.rows.length > 0 && tableCard(table));
  const drawn = sections.filter(({ figures, tables: own = [] }) => figures.length + own.length > 0);
  return element(
    'main',
    {},
    element('h1', {}, title),
    description && element('p', { className: 'lead' }, description),
    element('p', { className: 'status' }, `${status[0].toUpperCase()}${status.slice(1)}.`),
    element(
      'div',
      { className: 'opening' },
      film && new Player(film).node,
      otherFilm && new Player(otherFilm).node,
      results,
    ),
    ...warnings.map((warning) => element('p', { className: 'warning' }, warning)),
    ...drawn.map(({ title: heading, figures, tables: own = [] }, nth) =>
      element(
        'section',
        {},
        element(
          'h2',
          {},
          heading,
          nth === 0 && element('small', {}, 'Drag over a plot to zoom in, and double-click to zoom out.'),
        ),
        element(
          'div',
          { className: 'grid' },
          ...figures.map((figure) => new FigureCard(figure).node),
          ...own.map(tableCard),
        ),
      ),
    ),
    element(
      'section',
      {},
      element('h2', {}, 'How it was made'),
      element('div', { className: 'making' }, ...others),
      element('div', { className: 'card' }, element('h3', {}, 'Scenario'), element('pre', {}, scenario)),
    ),
  );
}

inflate(document.getElementById('content')?.textContent ?? '').then((bytes) =>
  document.body.append(build(JSON.parse(new TextDecoder().decode(bytes)))),
);
