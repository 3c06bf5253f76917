import { basename } from 'node:path';
import { VERSION } from '../../core/installation.ts';
import { counted, grouped } from '../../core/text/phrases.ts';
import type { TableView, View } from '../../figures/model.ts';
import { element, forMarkup } from '../../figures/svg/markup.ts';
import { cellText, isNumeric } from '../../figures/text/table.ts';
import type { SummaryLine } from '../../framework/tool.ts';
import { STYLE } from './style.ts';
import type { Method, ReportContent } from './write-report.ts';

interface Section {
  view: View;
  /** Of a figure: its markup, its width in pixels, and the file that holds it too. */
  svg?: string;
  width?: number;
  path?: string;
}

interface Page extends ReportContent {
  sections: Section[];
  summary: readonly SummaryLine[];
  warnings: readonly string[];
}

const MOST_ROWS = 1000;
const ROWS_IN_SIGHT = 27;
/** Figures up to this width stand two in a row. */
const WIDEST_BESIDE = 590;
/** Nothing may be loaded or run, whatever a name holds. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'";

function text(tag: string, content: string, className?: string): string {
  return element(tag, { class: className }, forMarkup(content));
}

function block(tag: string, children: string[], className?: string): string {
  return element(tag, { class: className }, `\n${children.filter(Boolean).join('\n')}\n`);
}

function table({ columns, rows }: TableView): string {
  const classes = columns.map((_, column) => (isNumeric(rows.map((row) => row[column])) ? 'number' : undefined));
  const row = (tag: string, cells: string[]): string =>
    element('tr', {}, cells.map((cell, column) => text(tag, cell, classes[column])).join(''));
  const body = rows.slice(0, MOST_ROWS).map((cells) => row('td', cells.map(cellText)));
  const scrolling = block(
    'div',
    [block('table', [block('thead', [row('th', columns)]), block('tbody', body)])],
    'scroll',
  );
  const extent = `${rows.length > MOST_ROWS ? `The first ${grouped(MOST_ROWS)} of ` : ''}${counted(rows.length, 'row')}.`;
  return scrolling + (rows.length > ROWS_IN_SIGHT ? text('p', extent, 'byline') : '');
}

function figure({ view, svg, width, path }: Section): string {
  const file = path && element('a', { href: `./${encodeURIComponent(basename(path))}` }, forMarkup(basename(path)));
  const caption = [view.caption && forMarkup(view.caption), file].filter(Boolean).join(' ');
  const content = view.kind === 'table' ? table(view) : (svg ?? '');
  const narrow = width !== undefined && width <= WIDEST_BESIDE;
  const parts = [text('h3', view.title), content, caption && element('figcaption', {}, caption)];
  return element('figure', { id: `view-${view.id}`, class: narrow ? 'narrow' : undefined }, parts.join('\n'));
}

function summaryList({ summary, warnings }: Page): string[] {
  const lines = summary.map(({ label, text: said }) => text('dt', label) + text('dd', said));
  return [block('dl', lines), ...warnings.map((warning) => text('p', `Warning: ${warning}`, 'warning'))];
}

function methodsText(methods: Method[]): string[] {
  const references = [...new Set(methods.flatMap(({ citations }) => citations))];
  const link = (citation: string): string => {
    const number = references.indexOf(citation) + 1;
    return element('a', { href: `#reference-${number}` }, String(number));
  };
  const sentences = methods.map(({ text: said, citations }) => {
    if (citations.length === 0) return forMarkup(said);
    return `${forMarkup(said.replace(/\.$/, ''))} [${citations.map(link).join(', ')}].`;
  });
  const items = references.map((each, index) => element('li', { id: `reference-${index + 1}` }, forMarkup(each)));
  return [block('p', sentences), block('ol', items, 'references')];
}

/** One file that needs no network and no scripts. It holds no date, so the same run gives the same bytes. */
export function reportPage(page: Page): string {
  const figures = (secondary: boolean): string =>
    page.sections
      .filter(({ view }) => (view.secondary ?? false) === secondary)
      .map(figure)
      .join('\n');
  const chapters: [heading: string, content: string][] = [
    ['Summary', summaryList(page).join('\n')],
    ['Main results', figures(false)],
    ['Further results', figures(true)],
    ['Methods', page.methods.length > 0 ? methodsText(page.methods).join('\n') : ''],
    ['Commands', page.commands.map((command) => text('pre', command)).join('\n')],
  ];
  const filled = chapters.filter(([, content]) => content !== '');
  const anchor = (heading: string): string => heading.toLowerCase().replace(' ', '-');
  const head = [
    '<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="${POLICY}">`,
    text('title', page.title),
    element('style', {}, STYLE),
  ];
  const body = [
    text('h1', page.title),
    text('p', `PEAS Workbench ${VERSION}`, 'byline'),
    block(
      'nav',
      filled.map(([heading]) => element('a', { href: `#${anchor(heading)}` }, heading)),
    ),
    ...filled.map(([heading, content]) => block('section', [element('h2', { id: anchor(heading) }, heading), content])),
  ];
  return `<!DOCTYPE html>\n${element('html', { lang: 'en' }, `\n${block('head', head)}\n${block('body', body)}\n`)}\n`;
}
