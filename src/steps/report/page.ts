/** The report of a study or a project: one file that needs no network and no scripts, and holds no date. */
import { groups } from 'd3-array';
import type { CheckText } from '../../core/checks.ts';
import { VERSION } from '../../core/installation.ts';
import type { Method } from '../../core/references.ts';
import { counted, grouped } from '../../core/text/phrases.ts';
import type { TableView } from '../../figures/model.ts';
import { runsOf, typeset } from '../../figures/styled.ts';
import { svgElement } from '../../figures/svg/figure.ts';
import { type Drawing, element, forMarkup } from '../../figures/svg/markup.ts';
import type { Headline, SummaryLine } from '../../framework/tool.ts';
import { cited } from './citations.ts';
import { numberInPrint, textColumns } from './printed-table.ts';
import { STYLE } from './style.ts';

/** A figure or a table. */
export interface Exhibit {
  id: string;
  title: string;
  caption?: string;
  content: Drawing | TableView;
  /** Files that hold it too, by their paths from the page. */
  files?: string[];
}

export interface Chapter {
  heading: string;
  /** A sentence above its exhibits. */
  text?: string;
  exhibits: Exhibit[];
  /** Folded away. */
  more?: Exhibit[];
}

export interface Page {
  title: string;
  /** What the data is, such as its size. */
  subtitle: string;
  /** Passes too. `from` names the analysis that raised one. */
  checks: readonly (CheckText & { from?: string })[];
  findings: { title: string; headlines: Headline[] }[];
  /** The figure of the first screen. */
  lead?: Exhibit;
  /** One without exhibits is left out. */
  chapters: Chapter[];
  /** A paragraph each. */
  methods: Method[][];
  run?: { command: string; summary: readonly SummaryLine[] };
}

const MOST_ROWS = 1000;
const ROWS_IN_SIGHT = 32;
/** Figures up to this width stand two in a row. */
const WIDEST_BESIDE = 590;
/** Nothing may be loaded or run, whatever a name holds. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'";
const LEVELS = { warning: 'Warning', note: 'Note', pass: 'Passed' };

function styled(content: string): string {
  const runs = runsOf(content).map(({ text, italic, subscript }) =>
    italic || subscript ? element(italic ? 'i' : 'sub', {}, forMarkup(text)) : forMarkup(text),
  );
  return runs.join('');
}

function text(tag: string, content: string, className?: string): string {
  return element(tag, { class: className }, styled(content));
}

/** `children` are markup. */
function block(tag: string, children: (string | false | undefined)[], className?: string): string {
  return element(tag, { class: className }, `\n${children.filter(Boolean).join('\n')}\n`);
}

/** A line for each cause, which opens to its whole text and to what further analyses say of it. */
function checkList(checks: Page['checks']): string {
  const raised = new Set(checks.flatMap(({ code, level }) => (level === 'pass' ? [] : code)));
  const lines = Object.entries(LEVELS).flatMap(([level, word]) => {
    const ofLevel = checks.filter((check) => check.level === level && !(level === 'pass' && raised.has(check.code)));
    return groups(ofLevel, ({ code }) => code).map(([code, [first, ...others]]) => {
      const sentencesOf = ({ plain }: CheckText): string[] => plain.split(/(?<=\.) /);
      const said = new Set(sentencesOf(first));
      const further = others.map((other) => {
        const fresh = sentencesOf(other).filter((sentence) => !said.has(sentence) && said.add(sentence));
        return fresh.length > 0 && text('p', [...(other.from ? [`${other.from}:`] : []), ...fresh].join(' '));
      });
      const line = `${text('span', word, 'level')} ${text('b', `${first.title}.`)} ${styled(first.plain)}`;
      const source = `${first.from ? `First seen in: ${first.from}. ` : ''}The manual's page of checks explains this under "${code}".`;
      return block(
        'details',
        [element('summary', {}, line), ...further, text('p', source, 'byline')],
        `check ${level}`,
      );
    });
  });
  const warnings = new Set(checks.flatMap(({ code, level }) => (level === 'warning' ? code : []))).size;
  const verdict =
    warnings > 0
      ? `Read ${warnings > 1 ? `these ${counted(warnings, 'warning')}` : 'this warning'} before the results. A click opens a line.`
      : 'No check found a reason to doubt the results.';
  return [text('p', verdict, 'byline'), ...lines].join('\n');
}

function definitions(entries: readonly SummaryLine[], className?: string): string {
  return entries.length > 0
    ? block(
        'dl',
        entries.map((entry) => text('dt', entry.label) + text('dd', entry.text)),
        className,
      )
    : '';
}

function findingList(findings: Page['findings']): string {
  const entries = findings.flatMap(({ title, headlines }) => {
    const numbers = headlines.flatMap(({ label, value, decimals }) =>
      value === null
        ? []
        : `${typeset(label)}:\u00a0${numberInPrint(value, { decimals, isProbability: /\bp\b/.test(label) })}`,
    );
    return numbers.length > 0 ? { label: title, text: numbers.join(' · ') } : [];
  });
  return definitions(entries, 'findings');
}

function table(view: TableView): string {
  const columns = textColumns(view);
  const row = (tag: string, cells: string[]): string =>
    element('tr', {}, cells.map((cell, at) => text(tag, cell, columns[at].isNumeric ? 'number' : undefined)).join(''));
  const head = row(
    'th',
    columns.map(({ title }) => title),
  );
  const body = view.rows.slice(0, MOST_ROWS).map((_, at) =>
    row(
      'td',
      columns.map(({ texts }) => texts[at]),
    ),
  );
  const { length } = view.rows;
  const extent = `${length > MOST_ROWS ? `The first ${grouped(MOST_ROWS)} of ` : ''}${counted(length, 'row')}.`;
  const scrolling = block('div', [block('table', [block('thead', [head]), block('tbody', body)])], 'scroll');
  return scrolling + (length > ROWS_IN_SIGHT ? text('p', extent, 'byline') : '');
}

function exhibit({ id, title, caption = '', content, files = [] }: Exhibit): string {
  const links = files.map((path) =>
    element(
      'a',
      { href: `./${path.split('/').map(encodeURIComponent).join('/')}` },
      forMarkup(path.replace(/.*\//, '')),
    ),
  );
  const under = [styled(caption), ...links].filter(Boolean).join(' ');
  const isDrawn = 'body' in content;
  const parts = [
    text('h3', title),
    isDrawn ? svgElement(content, title) : table(content),
    under && element('figcaption', {}, under),
  ];
  const className = isDrawn && content.width <= WIDEST_BESIDE ? 'narrow' : undefined;
  return element('figure', { id: `view-${id}`, class: className }, parts.join('\n'));
}

function chapterText({ text: lead, exhibits, more = [] }: Chapter): string {
  const folded = [text('summary', counted(more.length, 'further result')), ...more.map(exhibit)];
  const parts = [
    lead && text('p', lead),
    ...exhibits.map(exhibit),
    more.length > 0 && block('details', folded, 'more'),
  ];
  return parts.filter(Boolean).join('\n');
}

function methodsText(paragraphs: Method[][]): string {
  const { paragraph, references } = cited(paragraphs.flat());
  if (paragraphs.flat().length === 0) return '';
  const list = block(
    'ul',
    references.map((reference) => text('li', reference.text)),
    'references',
  );
  return [...paragraphs.map((methods) => text('p', paragraph(methods), 'methods')), list].join('\n');
}

export function reportPage(page: Page): string {
  const { run, lead } = page;
  const summary = run?.summary.filter((line) => !page.checks.some((check) => check.text === line.text)) ?? [];
  const later = [
    ...page.chapters.map((chapter) => [chapter.heading, chapterText(chapter)]),
    ['Methods', methodsText(page.methods)],
    ['The run', run ? `${text('pre', run.command)}\n${definitions(summary)}` : ''],
  ].filter(([, content]) => content !== '');
  const anchor = (heading: string): string => heading.toLowerCase().replaceAll(' ', '-');
  const section = ([heading, content]: string[]): string =>
    content && block('section', [element('h2', { id: anchor(heading) }, heading), content]);
  const head = [
    '<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="${POLICY}">`,
    element('title', {}, forMarkup(page.title)),
    element('style', {}, STYLE),
  ];
  const opening = [section(['Checks', checkList(page.checks)]), section(['Main findings', findingList(page.findings)])];
  const body = [
    text('h1', page.title),
    text('p', `${page.subtitle} · PEAS Workbench ${VERSION}`, 'byline'),
    block(
      'nav',
      later.map(([heading]) => element('a', { href: `#${anchor(heading)}` }, heading)),
    ),
    block('div', [block('div', opening), lead && exhibit(lead)], lead && 'opening'),
    ...later.map(section),
  ];
  return `<!DOCTYPE html>\n${element('html', { lang: 'en' }, `\n${block('head', head)}\n${block('body', body)}\n`)}\n`;
}
