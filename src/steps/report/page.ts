import { basename } from 'node:path';
import type { CheckText } from '../../core/checks.ts';
import { VERSION } from '../../core/installation.ts';
import { type Method, REFERENCES, type Reference } from '../../core/references.ts';
import { counted, grouped } from '../../core/text/phrases.ts';
import type { TableView, View } from '../../figures/model.ts';
import { element, forMarkup } from '../../figures/svg/markup.ts';
import { cellText, isNumeric } from '../../figures/text/table.ts';
import type { SummaryLine } from '../../framework/tool.ts';
import { checkList } from './check-list.ts';
import { block, text } from './markup.ts';
import { STYLE } from './style.ts';
import { captionOf, headingOf } from './wording.ts';
import type { ReportContent } from './write-report.ts';

export interface DrawnView {
  view: View;
  /** Of a figure: its markup, its width in pixels, and the file that holds it too. */
  svg?: string;
  width?: number;
  path?: string;
}

interface Page extends ReportContent {
  sections: Map<View, DrawnView>;
  summary: readonly SummaryLine[];
  checks: readonly CheckText[];
}

const MOST_ROWS = 1000;
const ROWS_IN_SIGHT = 27;
/** Figures up to this width stand two in a row. */
const WIDEST_BESIDE = 590;
/** Nothing may be loaded or run, whatever a name holds. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'";

function table({ columns, headings, rows }: TableView): string {
  const titles = headings?.map(({ title }) => title) ?? columns.map(headingOf);
  const classes = columns.map((_, column) => (isNumeric(rows.map((row) => row[column])) ? 'number' : undefined));
  const row = (tag: string, cells: string[]): string =>
    element('tr', {}, cells.map((cell, column) => text(tag, cell, classes[column])).join(''));
  const body = rows.slice(0, MOST_ROWS).map((cells) => row('td', cells.map(cellText)));
  const scrolling = block(
    'div',
    [block('table', [block('thead', [row('th', titles)]), block('tbody', body)])],
    'scroll',
  );
  const extent = `${rows.length > MOST_ROWS ? `The first ${grouped(MOST_ROWS)} of ` : ''}${counted(rows.length, 'row')}.`;
  return scrolling + (rows.length > ROWS_IN_SIGHT ? text('p', extent, 'byline') : '');
}

function figure({ view, svg, width, path }: DrawnView): string {
  const file = path && element('a', { href: `./${encodeURIComponent(basename(path))}` }, forMarkup(basename(path)));
  const caption = [forMarkup(captionOf(view)), file].filter(Boolean).join(' ');
  const content = view.kind === 'table' ? table(view) : (svg ?? '');
  const narrow = width !== undefined && width <= WIDEST_BESIDE;
  const parts = [text('h3', view.title), content, caption && element('figcaption', {}, caption)];
  return element('figure', { id: `view-${view.id}`, class: narrow ? 'narrow' : undefined }, parts.join('\n'));
}

function summaryList({ summary, checks }: Page): string {
  const lines = summary.filter((line) => !checks.some((check) => check.text === line.text));
  return block(
    'dl',
    lines.map(({ label, text: said }) => text('dt', label) + text('dd', said)),
  );
}

function methodsText(methods: Method[]): string[] {
  const references = [...new Set(methods.flatMap(({ citations }) => citations))];
  const link = (citation: Reference): string => {
    const number = references.indexOf(citation) + 1;
    return element('a', { href: `#reference-${number}` }, String(number));
  };
  const sentences = methods.map(({ text: said, citations }) => {
    if (citations.length === 0) return forMarkup(said);
    return `${forMarkup(said.replace(/\.$/, ''))} [${citations.map(link).join(', ')}].`;
  });
  const items = references.map((each, index) =>
    element('li', { id: `reference-${index + 1}` }, forMarkup(REFERENCES[each])),
  );
  return [block('p', sentences), block('ol', items, 'references')];
}

/** One file that needs no network and no scripts. It holds no date, so the same run gives the same bytes. */
export function reportPage(page: Page): string {
  const chapters: [heading: string, content: string][] = [
    ['Checks', checkList(page.checks, page.parameters)],
    ...page.chapters.map(({ heading, views }): [string, string] => [
      heading,
      views.map((view) => figure(page.sections.get(view) as DrawnView)).join('\n'),
    ]),
    ['Methods', page.methods.length > 0 ? methodsText(page.methods).join('\n') : ''],
    ['The run', [...page.commands.map((command) => text('pre', command)), summaryList(page)].join('\n')],
  ];
  const filled = chapters.filter(([, content]) => content !== '');
  const anchor = (heading: string): string => heading.toLowerCase().replaceAll(' ', '-');
  const head = [
    '<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="${POLICY}">`,
    text('title', page.title),
    element('style', {}, STYLE),
  ];
  const body = [
    text('h1', page.title),
    text('p', `${page.subtitle} · PEAS Workbench ${VERSION}`, 'byline'),
    block(
      'nav',
      filled.map(([heading]) => element('a', { href: `#${anchor(heading)}` }, heading)),
    ),
    ...filled.map(([heading, content]) => block('section', [element('h2', { id: anchor(heading) }, heading), content])),
  ];
  return `<!DOCTYPE html>\n${element('html', { lang: 'en' }, `\n${block('head', head)}\n${block('body', body)}\n`)}\n`;
}
